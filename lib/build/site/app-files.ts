import path from 'node:path';
import type { Observer } from '../../content/source/discover.js';
import type { Addressing } from '../../http/site.js';
import { compileMatcher } from '../../next-internals/compile-matcher.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import type { AppRoutes, AppRouting } from '../../store/types.js';
import { filesUnder } from '../../system/walk.js';
import { middlewareFiles, readMiddlewareFile, type MiddlewareFile } from '../middleware/file.js';
import { isOurEntry } from '../middleware/matcher.js';
import { routesOf, type RoutingFiles } from './app-routes.js';

function routingFiles(root: string, observer?: Observer): RoutingFiles {
  const under = (name: string): string[][] => {
    observer?.file(path.join(root, name));
    return filesUnder(path.join(root, name), { onFolder: (folder) => observer?.folder(folder, 'names') });
  };
  return {
    app: ['app', 'src/app'].flatMap(under),
    pages: ['pages', 'src/pages'].flatMap(under),
    public: under('public'),
  };
}

export function readRoutes(root: string, extensions: string[]): ReturnType<typeof routesOf> {
  return routesOf(routingFiles(root), extensions);
}

/** Where the matcher of the app's middleware cannot be read, that middleware counts as running everywhere. */
function matchersOf(
  middleware: MiddlewareFile | undefined,
  config: Parameters<typeof compileMatcher>[1],
): Pick<AppRoutes, 'matcher' | 'appMatcher'> {
  const [entries, own] = [middleware?.matcher?.entries, middleware?.own?.matcher];
  const written = own === 'unknown' && entries?.some(isOurEntry) ? entries.filter((entry) => !isOurEntry(entry)) : own;
  return {
    ...(entries && { matcher: compileMatcher(entries, config) }),
    ...(written && {
      appMatcher: Array.isArray(written) ? compileMatcher(written, config) : [{ source: '', regexp: '' }],
    }),
  };
}

/** What the app serves itself. */
export class AppFiles {
  /** The paths of all files in `public/`, and of the routes that are named like files. */
  readonly paths = new Set<string>();
  readonly routes: AppRoutes;
  readonly middleware: MiddlewareFile | undefined;

  constructor(
    root: string,
    site: Pick<Addressing, 'locales' | 'basePath'>,
    given?: Partial<AppRouting>,
    observer?: Observer,
  ) {
    const routing = { ...NO_ROUTES, ...given };
    const files = routingFiles(root, observer);
    const candidates = middlewareFiles(root, routing.pageExtensions);
    for (const file of candidates) observer?.file(file);
    const middleware = (this.middleware = readMiddlewareFile(root, candidates));
    this.routes = {
      ...routing,
      ...routesOf(files, routing.pageExtensions),
      wrapped: middleware?.wrapped ?? true,
      ...matchersOf(middleware, { basePath: site.basePath, locales: routing.locales }),
    };

    for (const names of files.public) this.add(names);
    const written = routesOf({ ...files, app: [] }, routing.pageExtensions).pages;
    for (const route of [...this.routes.handlers, ...written]) {
      // A page named `v1.2` is the app's HTML for that path, not a file.
      if (!/\.(txt|xml|json|jsonld|mdx?|html|webmanifest)$/.test(route)) continue;
      const names = route.split('/').slice(1);
      if (!/^\[\w+\]$/.test(names[0]!)) this.add(names);
      else for (const segment of Object.values(site.locales)) this.add([segment, ...names.slice(1)]);
    }
  }

  /** The app's own paths that an index could have. A page at `/sitemap` has `/sitemap.md` for its markdown. */
  get indexPaths(): string[] {
    const files = [...this.paths].filter((path) => /\.(txt|xml)$|^\/sitemap\.md$/.test(path));
    const hasSitemapPage = this.routes.pages.some((route) => /^(\/\[\w+\])?\/sitemap$/.test(route));
    return hasSitemapPage ? [...files, '/sitemap.md'] : files;
  }

  private add(names: string[]): void {
    this.paths.add(`/${names.join('/')}`.normalize('NFC'));
  }
}
