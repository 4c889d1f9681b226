import { readFileSync } from 'node:fs';
import path from 'node:path';
import { SCRIPT_FILE } from '../../input/imports-of.js';
import { filesUnder } from '../../system/walk.js';

const ROUTERS = ['app', 'src/app', 'pages', 'src/pages'];
const NOT_THE_APPS = /^(\.|node_modules$|public$|out$|dist$|coverage$)/;
const ENTRY = /['"]next-negotiate\/(server|pages)['"]/;
const SEARCH_ENTRY = /['"]next-negotiate\/search['"]/;
/** Folders to ignore in a route's path: a language parameter, a route group or a slot. */
const NO_PART = /^(\[(locale|lang|lng|language)\]|\(.*\)|@.*)$/;

/** How an app turns sources into pages, as far as its files tell. Each answer is worked out when first asked for. */
export class Rendering {
  private paths?: string[];
  private code?: string[];

  constructor(private readonly root: string) {}

  /** Whether the app renders its sources itself: it has pages, and never uses our `getPage` or `Content`. */
  get byApp(): boolean {
    const usesUs = (code: string): boolean => ENTRY.test(code) && /\b(Content|getPage)\b|\*\s+(as|from)\b/.test(code);
    return this.routes.length > 0 && !this.importers.some(usesUs);
  }

  get suggestsPages(): boolean {
    return this.importers.some((code) => SEARCH_ENTRY.test(code) && /\bsuggestPages\b|\*\s+from\b/.test(code));
  }

  /** Whether a route is written for this very path, and so does not follow a page that moves. */
  hasFixedRoute(pagePath: string): boolean {
    return this.routes.includes(pagePath);
  }

  /** The code of the app's files that import from this package. */
  private get importers(): string[] {
    const { root } = this;
    const skip = (name: string): boolean => NOT_THE_APPS.test(name);
    return (this.code ??= filesUnder(root, { skip, followLinks: true, onFault() {} }).flatMap((names) => {
      const code = SCRIPT_FILE.test(names.at(-1)!) ? readFileSync(path.join(root, ...names), 'utf8') : '';
      return code.includes('next-negotiate/') ? code : [];
    }));
  }

  private get routes(): string[] {
    return (this.paths ??= ROUTERS.flatMap((router) =>
      filesUnder(path.join(this.root, router), { followLinks: true }).flatMap((names) => {
        const name = /^(.*)\.([jt]sx?|mdx?)$/.exec(names.at(-1)!)?.[1];
        const isPage = router.endsWith('app') ? name === 'page' : name && names[0] !== 'api' && !name.startsWith('_');
        const last = router.endsWith('app') || name === 'index' ? [] : [name!];
        return isPage ? `/${[...names.slice(0, -1), ...last].filter((each) => !NO_PART.test(each)).join('/')}` : [];
      }),
    ));
  }
}
