import { isReadPreflight } from '../http/cors.js';
import type { ReadHeader } from '../http/request.js';
import { settingsFor, type Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import type { Matcher, MatcherEntry } from '../store/types.js';
import type { AppMap } from './app-map.js';
import { withoutRouterSuffix } from '../next-internals/quirks.js';

// Decides which requests may need negotiation. The matcher that `init` writes, the middleware and the hook all use
// this, and leave every other request to the app.

/**
 * Matches every Accept header for which a format other than HTML could win, and none that a browser sends for a page
 * or an image. A matcher takes no flags, so `[^ -@[-~]` lets in any header that has a capital letter.
 *
 * `needsOf` in build/middleware/matcher.ts copies this into the matcher that `init` writes. An app keeps its old copy
 * for as long as that still matches the sample requests there.
 */
export const OTHER_FORMAT_ACCEPT = '.*(?:markdown|json|plain|[tn]/\\*|html\\s*;|[^ -@[-~]).*';

/** The paths of suffix URLs, indexes and the files beside a source, with no leading slash. */
export const OUR_PATHS = '_content/.*|.*\\.(?:mdx?|json|jsonld|txt|html|variants|xml)';

/** The Accept header of our own request for a page's HTML. The weight makes the matcher send it to the middleware. */
export const INTERNAL_ACCEPT = 'text/html;q=1';

const ACCEPT = new RegExp(`^${OTHER_FORMAT_ACCEPT}$`);

export function entriesOf(matcher: Matcher): MatcherEntry[] {
  return [matcher].flat().map((entry) => (typeof entry === 'string' ? { source: entry } : entry));
}

export function isRead(method: string | undefined): boolean {
  return method === 'GET' || method === 'HEAD';
}

/**
 * Whether a URL could show a source's page while avoiding its guard: a router file, or a doubly encoded path. Next
 * decodes a route's params once, and `getPage` decodes them again.
 */
export function leadsToSource(site: Site, pathname: string): boolean {
  const routed = withoutRouterSuffix(pathname);
  const plain = routed.replace(/%(25){1,3}(?=[\da-f]{2})/gi, '%').replace(/(\/|%2f)+/gi, '/');
  return plain !== pathname && resolveTarget(site, plain).kind === 'page';
}

/** Whether our middleware has any work to do for a request. */
export function isInScope(map: AppMap, method: string, pathname: string, header: ReadHeader): boolean {
  const { site, routes } = map;
  const target = resolveTarget(site, pathname);
  const isSource = target.kind === 'page';
  if (site.cors && isReadPreflight(method, header('access-control-request-method'))) return true;
  // A form posts to the page's URL, which has no route when every route is under `[locale]`.
  if (!isRead(method)) return isSource && site.localeRoutes === 'always' && !target.locale;
  if (target.kind === 'file' || target.kind === 'internal') return true;
  if (isSource && (site.localePrefixes || target.moved)) return true;
  if (!isSource && leadsToSource(site, pathname)) return true;
  const mayBeOurs =
    target.suffix !== '' ||
    pathname.endsWith('.xml') ||
    ACCEPT.test(header('accept') ?? '') ||
    routes.suggestsPages === true ||
    settingsFor(site.rules, target.path).strict;
  if (!mayBeOurs) return false;
  // A handler with parameters may take a page's suffix URL too.
  const route = isSource ? undefined : map.routeAt(pathname);
  return route?.kind !== 'nonPage' || (route.dynamic && target.suffix !== '');
}
