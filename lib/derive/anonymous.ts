import { interruptionOf } from '../html/index.js';
import type { Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { canonicalHref } from '../http/urls.js';
import { AppMap } from '../routing/app-map.js';
import { ownHref } from '../routing/own-page.js';
import { NOT_A_NAVIGATION } from '../next-internals/quirks.js';
import { prerenderedPaths } from '../next-internals/output.js';
import type { StoreIndex } from '../store/types.js';
import { routeInfoOf, type AppAnswer, type FetchHtml } from './answer.js';
import type { PageRef } from './variants.js';

/** Reserved for documentation (RFC 5737), so that it is on no list of trusted addresses. Nothing is sent to it. */
const ANONYMOUS_ADDRESS = '192.0.2.1';

/** The headers of an anonymous request to `origin`. They hide that it is local, since a guard may trust localhost. */
export function anonymousHeaders(origin: string): Record<string, string> {
  const { host, protocol } = new URL(origin);
  return {
    ...NOT_A_NAVIGATION,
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

export type Home = PageRef & { route?: string };

const MAX_REDIRECTS = 4;

/** The path that a redirect leads to. Its host is ignored, because we only ever send requests to the app. */
export function redirectedPath({ site, routes }: StoreIndex, { status, headers, body }: AppAnswer): string | undefined {
  const location = status === 200 ? interruptionOf(body.toString())?.location : headers.location;
  const url = location && URL.canParse(location, site.origin) && new URL(location, site.origin);
  return url && !url.search ? new AppMap(site, routes).pathOf(url.pathname) : undefined;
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
  const path = page.locale === undefined && answer.status !== 200 ? redirectedPath(index, answer) : undefined;
  if (path === undefined || path === page.path || pageAt(index, path).locale) return [page, answer];
  const there = await fetchHtml(ownHref(index.site, path), { method });
  // Follow the redirect only if it leads to the same route, possibly under a tenant's prefix. A redirect to a login
  // page does not.
  return routeInfoOf(there)?.route?.endsWith(page.path) ? [{ path }, there] : [page, answer];
}

/** The page that `/` leads an anonymous visitor to, unless `/` has a source. */
export async function findHome(index: StoreIndex, fetchHtml: FetchHtml): Promise<Home | undefined> {
  let path: string | undefined = !pageAt(index, '/').locale ? '/' : undefined;
  for (let redirects = 0; path !== undefined && redirects <= MAX_REDIRECTS; redirects++) {
    const answer = await fetchHtml(ownHref(index.site, path));
    const next = redirectedPath(index, answer);
    if (next === undefined)
      return answer.status === 200 ? { ...pageAt(index, path), route: routeInfoOf(answer)?.route } : undefined;
    path = next;
  }
  return undefined;
}

/** The page at a URL's path: a source's, or else the app's own. */
function pageAt({ site }: StoreIndex, path: string): PageRef {
  const target = resolveTarget(site, ownHref(site, path));
  return target.kind === 'page' ? { path: target.path, locale: target.locale ?? site.defaultLocale } : { path };
}
