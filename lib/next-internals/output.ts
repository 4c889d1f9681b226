import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isMissing } from '../system/errors.js';

/** `turbopackIgnore` stops Next from tracing the whole app because of this dynamic path. */
function readText(...parts: string[]): string | undefined {
  try {
    return readFileSync(/* turbopackIgnore: true */ parts.join(path.sep), 'utf8');
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** `dist` is Next's `distDir`. */
export function buildIdOf(dist: string): string | undefined {
  return readText(dist, 'BUILD_ID')?.trim();
}

/** Those of the Pages Router's pages that have no data function, which Next writes as plain files. */
export function plainPagesOf(dist: string): Record<string, string> {
  const pages = JSON.parse(readText(dist, 'server', 'pages-manifest.json') ?? '{}') as Record<string, string>;
  return Object.fromEntries(Object.entries(pages).filter(([, file]) => file.endsWith('.html')));
}

function prerenderedRoutes(
  dist: string,
): Record<string, { initialRevalidateSeconds?: unknown; experimentalPPR?: boolean }> {
  return JSON.parse(readText(dist, 'prerender-manifest.json') ?? '{}').routes ?? {};
}

/** The decoded paths for which Next only sends a file, until the app revalidates it on demand. */
export function staticPaths(dist: string): string[] {
  const routes = Object.entries(prerenderedRoutes(dist));
  const fixed = routes.filter(([, route]) => route.initialRevalidateSeconds === false && !route.experimentalPPR);
  return [...fixed.map(([path]) => path), ...Object.keys(plainPagesOf(dist))];
}

/** The decoded paths that `next build` rendered. Route handlers and error pages are among them. */
export function prerenderedPaths(dist: string): string[] {
  const paths = Object.keys({ ...prerenderedRoutes(dist), ...plainPagesOf(dist) });
  return [...new Set(paths)].filter((each) => !/\[|^\/_(not-found|global-error)$|^\/(404|500)$/.test(each)).sort();
}

/** The data needed to check that a prerendered page has not been rendered again since the build. */
export interface Fingerprint {
  /** The file in `distDir` that Next writes when it renders the page again, and the hash of the build's HTML. */
  file: string;
  hash: string;
  /** The file that the build wrote, which may be another. */
  built: string;
  /** The page's cache tags, if the app has code that can revalidate one. */
  tags?: string[];
}
