import { SUFFIXES } from '../../content/source/page-path.js';
import { compileRouteTable } from '../../routing/route-table.js';
import type { AppRoutes } from '../../store/types.js';

/** The names that lead to each file of the app's routing folders. */
export interface RoutingFiles {
  app: string[][];
  pages: string[][];
  public: string[][];
}

type Found = [kind: 'pages' | 'handlers', segments: string[]];

const IMAGE = /^(icon|apple-icon|opengraph-image|twitter-image)\d?$/;
const METADATA_FILE =
  /^(favicon\.ico|sitemap\.xml|robots\.txt|manifest\.(json|webmanifest)|(icon|apple-icon|opengraph-image|twitter-image)\d?\.\w+)$/;
/** Next's metadata routes: the name of the code, and the URLs that it may serve. */
const METADATA: Record<string, string[]> = {
  sitemap: ['sitemap.xml', 'sitemap/[id]'],
  robots: ['robots.txt'],
  manifest: ['manifest.webmanifest'],
};

function inApp(folders: string[], file: string, stem: string | undefined): Found[] {
  // A private folder has no URL, and an intercepting route has none of its own.
  if (folders.some((name) => /^_|^\(\.{1,3}\)/.test(name))) return [];
  const segments = folders.filter((name) => !/^\(.*\)$|^@/.test(name)).map((name) => name.replace(/^%5F/i, '_'));
  const handlers = (names: string[]): Found[] => names.map((name) => ['handlers', [...segments, name]]);
  if (stem === undefined) return handlers(METADATA_FILE.test(file) ? [file] : []);
  if (stem === 'page' || stem === 'route') return [[stem === 'page' ? 'pages' : 'handlers', segments]];
  if (IMAGE.test(stem)) return handlers([stem, `${stem}/[id]`]);
  return handlers(Object.hasOwn(METADATA, stem) ? METADATA[stem]! : []);
}

function inPages(folders: string[], _file: string, stem: string | undefined): Found[] {
  if (stem === undefined || (folders.length === 0 && /^(_app|_document|_error|404|500)$/.test(stem))) return [];
  const segments = stem === 'index' ? folders : [...folders, stem];
  // A page that is named like a file, such as `sitemap.xml.js`, serves that file and counts as a handler.
  return [[segments[0] === 'api' || /\.(xml|txt|rss|atom)$/.test(stem) ? 'handlers' : 'pages', segments]];
}

export function pathOf(segments: string[]): string {
  return `/${segments.join('/')}`.normalize('NFC');
}

/** The app's routes, by the conventions of both routers. */
export function routesOf(files: RoutingFiles, extensions: string[]): Pick<AppRoutes, 'pages' | 'handlers' | 'files'> {
  const longestFirst = [...extensions].sort((a, b) => b.length - a.length);
  const read = (all: string[][], rule: typeof inApp): Found[] =>
    all.flatMap((names) => {
      const file = names.at(-1)!;
      const extension = longestFirst.find((each) => file.endsWith(`.${each}`));
      return rule(names.slice(0, -1), file, extension && file.slice(0, -extension.length - 1));
    });
  const found = [...read(files.app, inApp), ...read(files.pages, inPages)];
  const ofKind = (wanted: Found[0]): string[] => [
    ...new Set(found.flatMap(([kind, segments]) => (kind === wanted ? pathOf(segments) : []))),
  ];
  const routes = { pages: ofKind('pages'), handlers: ofKind('handlers'), files: [] };
  const routeAt = compileRouteTable(routes);
  // The list is bundled into the middleware, which has no use for most images.
  const isAmbiguous = (path: string): boolean =>
    routeAt(path) !== undefined || [...SUFFIXES, '.mdx', '.xml'].some((suffix) => path.endsWith(suffix));
  return { ...routes, files: files.public.map(pathOf).filter(isAmbiguous) };
}
