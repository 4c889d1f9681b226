import type { NextRequest } from 'next/server.js';
import type { Decision } from '../../http/decide.js';
import { formatOf } from '../../http/formats.js';
import { setAll, type HeaderMap } from '../../http/headers.js';
import { isShareable, joinVary, mergeHeaders, privately } from '../../http/merge.js';
import { noticeFor, type Notice } from '../../http/notice.js';
import { HANDLER_PREFIX, isMultilingual, PRIVATE_CACHE_CONTROL, type Site } from '../../http/site.js';
import { canonicalHref, encodePath, routeHref } from '../../http/urls.js';
import {
  SHARED_HEADERS,
  encodePlan,
  isSentByHook,
  isStored,
  MISS_HEADER,
  PATH_HEADER,
  PLAN_HEADER,
  ROUTE_INFO_HEADER,
  type Plan,
} from '../../routing/plan.js';
import {
  CONTINUE_HEADER,
  forwardedHeaders,
  goesOn,
  onVercel,
  REWRITE_HEADER,
  rewriteUrl,
  setForwardedHeaders,
} from '../../routing/quirks.js';
import type { App } from './app.js';

/** One request on its way out of the middleware. */
export interface Exchange {
  app: App;
  /** For a page that has no source, a site of that page alone. */
  site: Site;
  request: NextRequest;
  url: URL;
  decision: Decision;
  plan: Plan;
  /** Whether the response hook has this request. */
  hooked: boolean;
  /** The `Seen` for a request of our own. */
  seen?: string;
  /** Signs the plan. */
  token: string;
  addAppHeaders(request: NextRequest, headers: Headers): void;
}

function withTheirs(ours: HeaderMap, headers: Headers): HeaderMap {
  const theirs = SHARED_HEADERS.map((name) => [name, headers.get(name) ?? undefined]);
  return mergeHeaders(ours, Object.fromEntries(theirs));
}

function forward(request: NextRequest, headers: Headers, name: string, value: string): void {
  const forwarded = forwardedHeaders(headers) ?? new Headers(request.headers);
  forwarded.set(name, value);
  setForwardedHeaders(headers, forwarded);
}

/** For a 404 to name the nearest pages. Where there is a hook, that has done it. */
export function forwardPath({ request, url }: Exchange, headers: Headers): void {
  forward(request, headers, PATH_HEADER, url.pathname);
}

/** A path of its own for each variant and each way of asking for it, so that no cache behind the rewrite mixes them. */
function handlerPath({ site, decision, plan: { subject } }: Exchange): string {
  const { target, locale, format } = decision;
  const base = site.basePath + HANDLER_PREFIX;
  if (subject.kind === 'file') return `${base}/file${encodePath(target.path)}`;
  const pins = `${target.suffix ? 'pinned' : 'open'}-${target.locale ? 'pinned' : 'open'}`;
  const skipsRecord = 'skipsRecord' in subject && subject.skipsRecord ? '-live' : '';
  // The app's middleware may lead one URL to several pages.
  const source =
    subject.kind === 'derived' ? `app-${encodeURIComponent(encodeURIComponent(subject.route ?? ''))}` : locale;
  const suffix = (decision.outcome === 'choices' ? target.suffix : '') + formatOf(format).suffix;
  return `${base}/${pins}${skipsRecord}/${source}${encodePath(target.path.replace(/\/?$/, '/index'))}${suffix}`;
}

export function hasCredentials({ headers }: NextRequest): boolean {
  return headers.has('cookie') || headers.has('authorization');
}

/**
 * Next lets the headers of the middleware, and of `headers()`, win over a handler's. Only the handler learns what the
 * app says of the page, so it is left to speak, unless the app's own value would win in its place.
 */
function toHandler(exchange: Exchange, headers: Headers): Response {
  const { app, request, url, plan, token } = exchange;
  const merged = withTheirs(plan.headers, headers);
  const { vary, link, 'cache-control': cacheControl } = merged;
  if (vary) headers.set('vary', vary);
  if (link && (headers.has('link') || !app.routes.appPages)) headers.set('link', link);
  if (cacheControl && headers.has('cache-control')) {
    headers.set('cache-control', hasCredentials(request) ? privately(cacheControl) : cacheControl);
  }
  forward(request, headers, PLAN_HEADER, encodePlan({ ...plan, headers: merged }, token));
  headers.set(
    REWRITE_HEADER,
    rewriteUrl(request, handlerPath(exchange), plan.subject.kind === 'file' ? '' : url.search),
  );
  return new Response(null, { headers });
}

/** With no hook, all that can be said of a page must be said before it renders. */
export function describeUnhookedPage({ site, decision, plan }: Exchange, headers: Headers): void {
  // Next would take a Cache-Control from here over a dynamic page's own `no-store`.
  const { 'cache-control': cacheControl = '', ...rest } = withTheirs(plan.headers, headers);
  setAll(headers, rest);
  const pinned = decision.target.format && (decision.target.locale || !isMultilingual(site));
  // Next is about to drop Vary. Vercel's cache is behind the middleware; any other could mix variants.
  // Nor may one keep what a guard let in, which a static page's own `s-maxage` would allow.
  const unsafe = !(pinned && isShareable(cacheControl)) && !onVercel();
  if (decision.settings.private || unsafe) headers.set('cache-control', PRIVATE_CACHE_CONTROL);
}

/** The URL that Next's router is given for a source's page: its route, unless next.config rewrites its public URL. */
export function routedHref({ app, site, request, decision: { target, locale } }: Exchange): string {
  const [route, canonical] = [routeHref(site, target.path, locale), canonicalHref(site, target.path, locale)];
  if (route === canonical || app.configRoutes.isEmpty) return route;
  return app.configRoutes.rewritesEarly(app.at(request, canonical), app.at(request, route)) ? canonical : route;
}

function toPage(exchange: Exchange, headers: Headers): Response {
  const { request, url, hooked, seen } = exchange;
  const href = routedHref(exchange);
  if (seen) headers.set(ROUTE_INFO_HEADER, seen);
  else if (!hooked) describeUnhookedPage(exchange, headers);
  if (href === url.pathname) headers.set(CONTINUE_HEADER, '1');
  else headers.set(REWRITE_HEADER, rewriteUrl(request, href, url.search));
  return new Response(null, { headers });
}

export function noticeResponse(notice: Notice, url: URL, headers: Headers = new Headers()): Response {
  setAll(headers, notice.headers);
  // Next wants an absolute Location, and makes it relative again.
  if (notice.headers.location) headers.set('location', url.origin + notice.headers.location);
  return new Response(notice.body || null, { status: notice.status, headers });
}

/** The response for a request that names something of ours. `headers` holds what the app's middleware added. */
export function dispatch(exchange: Exchange, headers: Headers): Response {
  const { site, url, decision, plan, hooked, token } = exchange;
  if (exchange.seen) return toPage(exchange, headers);
  if (hooked) headers.set(PLAN_HEADER, encodePlan(plan, token));
  else exchange.addAppHeaders(exchange.request, headers);
  // The hook sends its bytes in place of this empty answer, which spares a second trip through Next's router.
  if (hooked && isSentByHook(plan.subject)) return new Response(null, { headers });
  // Next would gzip a 206, whose Content-Range counts unencoded bytes.
  const ranged = plan.subject.kind === 'file' && exchange.request.headers.has('range');
  if (ranged) forward(exchange.request, headers, 'accept-encoding', 'identity');
  if (isStored(plan.subject)) return toHandler(exchange, headers);
  const notice = noticeFor(site, decision, url.search);
  if (!notice) return toPage(exchange, headers);
  if (!hooked) setAll(headers, withTheirs(plan.headers, headers));
  return noticeResponse(notice, url, headers);
}

/** A redirect for a suffix URL, to the same format of its target where that negotiates. */
export function keepingFormat({ app, url, decision }: Exchange, answer: Response): Response {
  const location = answer.headers.get('location');
  const kept = location && app.withSuffix(location, url, decision.target.suffix);
  if (!kept) return answer;
  const headers = new Headers(answer.headers);
  headers.set('location', new URL(kept, url).href);
  return new Response(null, { status: answer.status, headers });
}

/** The app's own response for one of its routes, with a path's settings and the means to negotiate a 404. */
export function passOn(exchange: Exchange, answer: Response): Response {
  const { request, decision, plan, hooked, token } = exchange;
  if (!goesOn(answer)) return answer;
  const { headers } = answer;
  if (hooked) {
    headers.set(PLAN_HEADER, encodePlan(plan, token));
    return answer;
  }
  const { vary, ...rest } = plan.headers;
  setAll(headers, rest);
  if (vary) headers.set('vary', joinVary(headers.get('vary') ?? '', vary));
  const reads = request.method === 'GET' || request.method === 'HEAD';
  if (reads) forwardPath(exchange, headers);
  if (reads && decision.error !== 'html') forward(request, headers, MISS_HEADER, decision.error);
  return answer;
}
