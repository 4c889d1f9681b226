import type { AppRoutes } from '../store/types.js';

export interface Route {
  /** `nonPage` is a route handler, an API route or a file. */
  kind: 'page' | 'nonPage';
  /** Whether it has parameters. */
  dynamic: boolean;
}

interface Branch {
  kind?: Route['kind'];
  /** The children by segment. A dynamic segment is keyed by its brackets alone, such as `[]`. */
  children: Map<string, Branch>;
}

/** The routes of an app with an empty next.config and no pages. */
export const NO_ROUTES: AppRoutes = {
  distDir: '.next',
  pageExtensions: ['tsx', 'ts', 'jsx', 'js'],
  locales: [],
  redirects: [],
  rewrites: { beforeFiles: [], afterFiles: [], fallback: [] },
  pages: [],
  handlers: [],
  files: [],
  wrapped: false,
};

const [ONE, MANY, ANY] = ['[]', '[...]', '[[...]]'];
const PLATFORM = /^\/(_next|_vercel)(\/|$)|^\/__nextjs/;
/** Within a route group, Next adds a hash to the name of a metadata file. */
const METADATA_HASH = /(?<=\/(?:icon|apple-icon|opengraph-image|twitter-image|sitemap)\d?)-\w{5,6}(?=$|[./])/;

function add(root: Branch, route: string, kind: Route['kind']): void {
  let branch = root;
  for (const segment of route.split('/').filter(Boolean)) {
    const key = segment.replace(/^(\[\[?(?:\.\.\.)?)[^\]]+(\]\]?)$/, '$1$2');
    if (!branch.children.has(key)) branch.children.set(key, { children: new Map() });
    branch = branch.children.get(key)!;
  }
  branch.kind = kind;
}

/** In Next's order: a fixed segment, a parameter, a catch-all. */
function find({ kind, children }: Branch, segments: string[], at: number, dynamic: boolean): Route | undefined {
  const ending = (key: string): Route | undefined => {
    const found = children.get(key)?.kind;
    return found && { kind: found, dynamic: true };
  };
  if (at === segments.length) return kind ? { kind, dynamic } : ending(ANY);
  const [fixed, one] = [children.get(segments[at]!), children.get(ONE)];
  return (
    (fixed && find(fixed, segments, at + 1, dynamic)) ??
    (one && find(one, segments, at + 1, true)) ??
    ending(MANY) ??
    ending(ANY)
  );
}

/** Makes a function that tells which of the app's routes takes a decoded path, with no base path. */
export function compileRouteTable(
  routes: Pick<AppRoutes, 'pages' | 'handlers' | 'files'>,
): (path: string) => Route | undefined {
  const root: Branch = { children: new Map() };
  for (const route of routes.pages) add(root, route, 'page');
  for (const route of routes.handlers) add(root, route, 'nonPage');
  const files = new Set(routes.files);
  const routeAt = (path: string): Route | undefined => find(root, path.split('/').filter(Boolean), 0, false);
  return (path) => {
    if (files.has(path) || PLATFORM.test(path)) return { kind: 'nonPage', dynamic: false };
    const metadata = METADATA_HASH.test(path) ? routeAt(path.replace(METADATA_HASH, '')) : undefined;
    return metadata?.kind === 'nonPage' ? metadata : routeAt(path);
  };
}
