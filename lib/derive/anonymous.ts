import type { Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { canonicalHref, UNKNOWN_ORIGIN } from '../http/urls.js';
import { AppMap } from '../routing/app-map.js';
import { appPageHref } from '../routing/app-page.js';
import { NOT_A_NAVIGATION } from '../next-internals/quirks.js';
import { prerenderedPaths } from '../next-internals/output.js';
import type { StoreIndex } from '../store/types.js';
import { routeInfoOf, type AppAnswer, type FetchHtml } from './answer.js';
import { redirectOf } from './links.js';
import type { PageRef } from './variants.js';

/** Reserved for documentation (RFC 5737), so that it is on no list of trusted addresses. Nothing is sent to it. */
const ANONYMOUS_ADDRESS = '192.0.2.1';

/**
 * The headers of an anonymous request to `origin`. They hide that it is local, since a guard may trust localhost.
 * `hostHeader` is for a proxy that names the host in `X-Forwarded-Host` alone.
 */
export function anonymousHeaders(origin: string, hostHeader?: string): Record<string, string> {
  const { host, protocol } = new URL(origin === UNKNOWN_ORIGIN ? 'http://localhost:3000' : origin);
  return {
    ...NOT_A_NAVIGATION,
    host: hostHeader ?? host,
    'x-forwarded-host': host,
    'x-forwarded-proto': protocol.slice(0, -1),
    'x-forwarded-for': ANONYMOUS_ADDRESS,
    'x-real-ip': ANONYMOUS_ADDRESS,
  };
}

export function hrefOf(site: Site, { path, locale }: PageRef): string {
  return locale === undefined ? appPageHref(site, path) : canonicalHref(site, path, locale);
}

export function sourcePages({ pages }: StoreIndex): PageRef[] {
  return Object.entries(pages).flatMap(([path, records]) => Object.keys(records).map((locale) => ({ path, locale })));
}

/** The pages with no source that the build in `dist` has prerendered. */
export function prerenderedAppPages({ site, routes }: StoreIndex, dist: string): PageRef[] {
  const map = new AppMap(site, routes);
  // With `i18n`, Next keeps the default language's pages under a prefix that their URLs lack.
  const prefix = new RegExp(`^/${routes.locales[0] ?? '\0'}(/|$)`);
  const paths = new Set(prerenderedPaths(dist).map((path) => path.normalize('NFC').replace(prefix, '/')));
  return [...paths].flatMap((path) => {
    const href = appPageHref(site, path);
    const isOwn = map.routeAt(href)?.kind === 'page' && resolveTarget(site, href).kind === 'foreign';
    return isOwn && !/\/(404|500)$/.test(path) ? { path } : [];
  });
}

/**
 * Fetches a page's HTML. If the app redirects a route's path to its public URL (with no language prefix, or
 * translated), the result is the page at that URL.
 */
export async function fetchPage(
  index: StoreIndex,
  fetchHtml: FetchHtml,
  page: PageRef,
  method?: 'HEAD',
): Promise<[PageRef, AppAnswer]> {
  const answer = await fetchHtml(hrefOf(index.site, page), { language: page.locale, method });
  const to = page.locale === undefined && answer.status !== 200 ? redirectOf(index, answer) : undefined;
  const path = to && new AppMap(index.site, index.routes).pathOf(to);
  if (!path || path === page.path || resolveTarget(index.site, to).kind === 'page') return [page, answer];
  const there = await fetchHtml(appPageHref(index.site, path), { method });
  // Follow the redirect only if it leads to the same route, possibly under a tenant's prefix. A redirect to a login
  // page does not.
  return routeInfoOf(there)?.route?.endsWith(page.path) ? [{ path }, there] : [page, answer];
}
