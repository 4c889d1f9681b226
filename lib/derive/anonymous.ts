import type { Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { canonicalHref } from '../http/urls.js';
import { AppMap } from '../routing/app-map.js';
import { ownHref } from '../routing/own-page.js';
import { prerenderedPaths } from '../store/next-output.js';
import type { StoreIndex } from '../store/types.js';
import { routeInfoOf, type AppAnswer, type FetchHtml } from './answer.js';
import type { PageRef } from './variants.js';

/** Reserved for documentation (RFC 5737), so that it is on no list of trusted addresses. Nothing is sent to it. */
const ANONYMOUS_ADDRESS = '192.0.2.1';

/** The headers of an anonymous visitor of `origin`: a guard that trusts localhost must not open. */
export function anonymousHeaders(origin: string): Record<string, string> {
  const { host, protocol } = new URL(origin);
  return {
    host,
    'x-forwarded-host': host,
    'x-forwarded-proto': protocol.slice(0, -1),
    'x-forwarded-for': ANONYMOUS_ADDRESS,
    'x-real-ip': ANONYMOUS_ADDRESS,
  };
}

export function hrefOf(site: Site, { path, locale }: PageRef): string {
  return locale === undefined ? ownHref(site, path) : canonicalHref(site, path, locale);
}

export function sourcePages({ pages }: StoreIndex): PageRef[] {
  return Object.entries(pages).flatMap(([path, records]) => Object.keys(records).map((locale) => ({ path, locale })));
}

/** The pages with no source that the build in `dist` has prerendered. */
export function ownPages({ site, routes }: StoreIndex, dist: string): PageRef[] {
  if (!routes.appPages) return [];
  const map = new AppMap(site, routes);
  // With `i18n`, Next keeps the default language's pages under a prefix that their URLs lack.
  const prefix = new RegExp(`^/${routes.locales[0] ?? '\0'}(/|$)`);
  const paths = new Set(prerenderedPaths(dist).map((path) => path.normalize('NFC').replace(prefix, '/')));
  const isOwn = (href: string): boolean =>
    map.routeAt(href)?.kind === 'page' && resolveTarget(site, href).kind === 'foreign';
  return [...paths]
    .filter((path) => !/\/(404|500)$/.test(path) && isOwn(ownHref(site, path)))
    .map((path) => ({ path }));
}

/** Asks for a page. Where the app takes a language prefix off its URL, the page is the one found there. */
export async function fetchPage(
  site: Site,
  fetchHtml: FetchHtml,
  page: PageRef,
  method?: 'HEAD',
): Promise<[PageRef, AppAnswer]> {
  const answer = await fetchHtml(hrefOf(site, page), { language: page.locale, method });
  const shorter = { path: page.path.replace(/^\/[^/]+/, '') || '/' };
  const href = hrefOf(site, shorter);
  const location = page.locale === undefined && answer.headers.location?.replace(/^https?:\/\/[^/]+/, '');
  if (location !== href || resolveTarget(site, href).kind !== 'foreign') return [page, answer];
  const there = await fetchHtml(href, { method });
  // A guard that sends anonymous visitors home has not moved the page.
  return routeInfoOf(there)?.route === page.path ? [shorter, there] : [page, answer];
}
