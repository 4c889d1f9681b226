import { readFileSync } from 'node:fs';
import path from 'node:path';
import { SCRIPT_FILE } from '../../input/imports-of.js';
import { isFile } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';
import { readRoutes } from './app-files.js';

const NOT_THE_APPS = /^(\.|node_modules$|public$|out$|dist$|coverage$)/;
const ENTRY = /['"]next-negotiate\/(server|pages)['"]/;
const SEARCH_ENTRY = /['"]next-negotiate\/search['"]/;
const LANGUAGE_PARAMETER = /\/\[(locale|lang|lng|language)\](?=\/|$)/g;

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
    return (this.code ??= filesUnder(root, { skip, skipsUnreadable: true }).flatMap((names) => {
      const file = path.join(root, ...names);
      const code = SCRIPT_FILE.test(file) && isFile(file) ? readFileSync(file, 'utf8') : '';
      return code.includes('next-negotiate/') ? code : [];
    }));
  }

  private get routes(): string[] {
    return (this.paths ??= readRoutes(this.root, ['js', 'jsx', 'ts', 'tsx', 'md', 'mdx']).pages.map(
      (route) => route.replace(LANGUAGE_PARAMETER, '') || '/',
    ));
  }
}
