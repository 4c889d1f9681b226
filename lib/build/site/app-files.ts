import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Observer } from '../../content/source/discover.js';
import { SCRIPT_FILE } from '../../input/imports-of.js';
import { compileMatcher } from '../../next-internals/compile-matcher.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import type { AppRoutes, AppRouting } from '../../store/types.js';
import { isFile } from '../../system/files.js';
import { filesUnder, pathsUnder } from '../../system/walk.js';
import { middlewareFiles, readMiddlewareFile, type MiddlewareFile } from '../middleware/file.js';
import { isOurEntry } from '../middleware/matcher.js';
import { pathOf, routesOf, type RoutingFiles } from './app-routes.js';

/** What an app's files tell of it. */
export interface App {
  routes: AppRoutes;
  middleware?: MiddlewareFile;
  /** The paths of all files in `public/`. */
  publicPaths: string[];
  /** The routes that are named like files. */
  fileRoutes: string[];
  /** The routes of its pages, markdown files included, without a parameter for the language. */
  pagePaths: string[];
  /** Whether it renders its sources itself: it has pages, and never uses our `getPage` or `Content`. */
  rendersSources: boolean;
}

/** A page named `v1.2` is the app's HTML for that path, not a file. */
const FILE_ROUTE = /\.(txt|xml|json|jsonld|mdx?|html|webmanifest)$/;
const NOT_THE_APPS = /^(\.|node_modules$|public$|out$|dist$|coverage$)/;
const ENTRY = /['"]next-negotiate\/(server|pages)['"]/;
const SEARCH_ENTRY = /['"]next-negotiate\/search['"]/;
const LANGUAGE_PARAMETER = /\/\[(locale|lang|lng|language)\](?=\/|$)/g;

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

export function readApp(root: string, basePath: string, given?: Partial<AppRouting>, observer?: Observer): App {
  const routing = { ...NO_ROUTES, ...given };
  const files = routingFiles(root, observer);
  const candidates = middlewareFiles(root, routing.pageExtensions);
  for (const file of candidates) observer?.file(file);
  const middleware = readMiddlewareFile(root, candidates);
  const importers = pathsUnder(root, { skip: (name) => NOT_THE_APPS.test(name), skipsUnreadable: true })
    .flatMap((file) => (SCRIPT_FILE.test(file) && isFile(file) ? readFileSync(file, 'utf8') : []))
    .filter((code) => code.includes('next-negotiate/'));
  const uses = (from: RegExp, names: RegExp): boolean => importers.some((code) => from.test(code) && names.test(code));
  const routes = {
    ...routing,
    ...routesOf(files, routing.pageExtensions),
    wrapped: middleware?.wrapped ?? true,
    ...matchersOf(middleware, { basePath, locales: routing.locales }),
    ...(uses(SEARCH_ENTRY, /\bsuggestPages\b|\*\s+from\b/) && { suggestsPages: true }),
  };
  const written = routesOf({ ...files, app: [] }, routing.pageExtensions).pages;
  const { pages } = routesOf(files, ['js', 'jsx', 'ts', 'tsx', 'md', 'mdx']);
  return {
    routes,
    middleware,
    publicPaths: files.public.map(pathOf),
    fileRoutes: [...routes.handlers, ...written].filter((route) => FILE_ROUTE.test(route)),
    pagePaths: pages.map((route) => route.replace(LANGUAGE_PARAMETER, '') || '/'),
    rendersSources: pages.length > 0 && !uses(ENTRY, /\b(Content|getPage)\b|\*\s+(as|from)\b/),
  };
}
