import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { NextConfig } from 'next';
import type { PrerenderManifest } from 'next/dist/build/index.js';
import { HOOK_HEADER, PLAN_HEADER } from '../../routing/plan.js';
import { isRouterHeader } from '../../next-internals/quirks.js';
import { plainPagesOf } from '../../next-internals/output.js';
import type { AppHeaderRule, AppRule } from '../../store/types.js';
import { UserError } from '../../system/errors.js';

export type RoutePattern = AppRule & { regex: string };

/** The parts of `next build`'s output that say how a URL is answered. */
export interface NextBuild {
  root: string;
  /** Absolute. */
  dist: string;
  id: string;
  config: NextConfig;
  /** Where the app is within a standalone folder. */
  relativeAppDir: string;
  /** By decoded path, with no base path. */
  prerendered: PrerenderManifest['routes'];
  /** With this in `x-prerender-revalidate`, a request has Next render a page again. */
  revalidateToken: string;
  /** In the order in which Next tries them. */
  routes: { page: string; pattern: RegExp }[];
  /** The rewrites that Next may try before a page's route. */
  rewrites: RegExp[];
  /** The app's redirects and headers that depend on the request. */
  conditional: RegExp[];
  routesManifest: RoutesManifest;
  pagesRouterRoutes: string[];
  /** Those of them that are plain files, with each file. */
  plainPages: Record<string, string>;
}

export interface RoutesManifest {
  staticRoutes: (RoutePattern & { page: string })[];
  dynamicRoutes: RoutesManifest['staticRoutes'];
  rewrites: RoutePattern[] | Partial<Record<'beforeFiles' | 'afterFiles', RoutePattern[]>>;
  redirects: RoutePattern[];
  headers: (RoutePattern & AppHeaderRule)[];
  caseSensitive?: boolean;
  rsc: { varyHeader: string };
}

/** Whether a rule depends on the request. Our own rules and conditions on the router's headers do not count. */
function isConditional({ has = [], missing = [] }: RoutePattern): boolean {
  return (
    [...has, ...missing].some(({ key = '' }) => !isRouterHeader(key)) && !missing.some(({ key }) => key === HOOK_HEADER)
  );
}

/** Whether a rule applies only to Next's client router, as the rewrite for an intercepting route does. */
export function isForNavigation({ has = [] }: Pick<RoutePattern, 'has'>): boolean {
  return has.some(({ key = '' }) => isRouterHeader(key));
}

export function readNextBuild(root: string, distDir: string): NextBuild {
  const dist = path.resolve(root, distDir);
  if (!existsSync(path.join(dist, 'BUILD_ID'))) {
    throw new UserError(
      `There is no production build in ${dist}. Run \`next build\` first, or name your \`distDir\` with --dist-dir.`,
    );
  }
  const text = (name: string): string => readFileSync(path.join(dist, name), 'utf8');
  const { config, relativeAppDir } = JSON.parse(text('required-server-files.json')) as NextBuild;
  const routesManifest = JSON.parse(text('routes-manifest.json')) as RoutesManifest;
  const { staticRoutes, dynamicRoutes, rewrites, redirects, headers } = routesManifest;
  const prerender = JSON.parse(text('prerender-manifest.json')) as PrerenderManifest;
  const early = Array.isArray(rewrites) ? rewrites : [rewrites.beforeFiles ?? [], rewrites.afterFiles ?? []].flat();
  return {
    root,
    dist,
    id: text('BUILD_ID').trim(),
    config,
    relativeAppDir,
    prerendered: prerender.routes,
    revalidateToken: prerender.preview.previewModeId,
    routes: [...staticRoutes, ...dynamicRoutes].map(({ page, regex }) => ({ page, pattern: new RegExp(regex) })),
    rewrites: early
      // Negotiated requests skip the app's markdown rewrites, which have this condition.
      .filter((rule) => !rule.missing?.some(({ key }) => key === PLAN_HEADER) && !isForNavigation(rule))
      .map(({ regex }) => new RegExp(regex, 'i')),
    conditional: [...redirects, ...headers].filter(isConditional).map(({ regex }) => new RegExp(regex, 'i')),
    routesManifest,
    plainPages: plainPagesOf(dist),
    pagesRouterRoutes: Object.keys(JSON.parse(text('server/pages-manifest.json')) as object),
  };
}
