// Turns a plan into the middleware's response: continue to the page, or hand over to the hook or the route handler.
import type { NextRequest } from 'next/server.js';
import type { Decision, Inquiry } from '../../http/decide.js';
import { formatOf } from '../../http/formats.js';
import { setAll, type HeaderMap } from '../../http/headers.js';
import { isShareable, mergeHeaders, privately, withoutPrivateCors } from '../../http/merge.js';
import { noticeFor, type Notice } from '../../http/notice.js';
import { HANDLER_PREFIX, isMultilingual, PRIVATE_CACHE_CONTROL, type Site } from '../../http/site.js';
import { canonicalHref, encodePath, routeHref } from '../../http/urls.js';
import { applySetCookie } from '../../routing/cookies.js';
import type { ResultSigner } from '../../routing/middleware-result.js';
import {
  encodePlan,
  isStored,
  MISS_HEADER,
  PATH_HEADER,
  PLAN_HEADER,
  SHARED_HEADERS,
  VARIANT_HEADERS,
  type Plan,
} from '../../routing/plan.js';
import {
  CONTINUE_HEADER,
  forwardedHeaders,
  goesOn,
  mayBeNavigation,
  onVercel,
  REWRITE_HEADER,
  rewriteUrl,
} from '../../next-internals/quirks.js';
import { isRead } from '../../routing/scope.js';
import type { App } from './app.js';
import { forward } from './carry.js';
import { resolveRoute } from './rewrite.js';
import type { MiddlewareRunner } from './runner.js';

/**
 * The state of one request in the middleware: the request itself, what was negotiated, and the plan for the response.
 */
export interface Exchange {
  app: App;
  /** For one of the app's own pages, this holds only that page. */
  site: Site;
  request: NextRequest;
  url: URL;
  inquiry: Inquiry;
  decision: Decision;
  plan: Plan;
  runner: MiddlewareRunner;
  signer: ResultSigner;
  /** Whether the response hook is watching this request. */
  hooked: boolean;
  /** Whether it is our own request for a page's HTML. */
  isInternal: boolean;
  /** The secret that is sent with the plan, so that a client cannot forge one. */
  token: string;
  addAppHeaders(request: NextRequest, headers: Headers): void;
  /** Makes an exchange for the same request with another decision. */
  withDecision(site: Site, decision: Decision): Exchange;
}

function withTheirs(ours: HeaderMap, headers: Headers): HeaderMap {
  const theirs = SHARED_HEADERS.map((name) => [name, headers.get(name) ?? undefined]);
  return mergeHeaders(ours, Object.fromEntries(theirs));
}

/** Forwards the requested path in a header, so that a 404 can suggest the nearest pages. */
export function forwardPath({ request, url }: Exchange, headers: Headers): void {
  forward(request, headers, { [PATH_HEADER]: url.pathname });
}

/**
 * The route handler's path to rewrite to. It differs for each variant and each form of URL, so that no cache behind the
 * rewrite mixes them.
 */
function handlerPath({ site, decision, plan: { subject } }: Exchange): string {
  const { target, locale, format } = decision;
  const base = site.basePath + HANDLER_PREFIX;
  if (subject.kind === 'file') return `${base}/file${encodePath(target.path)}`;
  const pins = `${target.suffix ? 'pinned' : 'open'}-${target.locale ? 'pinned' : 'open'}`;
  const skipsRecord = 'skipsRecord' in subject && subject.skipsRecord ? '-live' : '';
  // The route is part of the path, because the app's middleware may rewrite one URL to different pages.
  const source =
    subject.kind === 'derived' ? `app-${encodeURIComponent(encodeURIComponent(subject.route ?? ''))}` : locale;
  const suffix = (decision.outcome === 'choices' ? target.suffix : '') + formatOf(format).suffix;
  return `${base}/${pins}${skipsRecord}/${source}${encodePath(target.path.replace(/\/?$/, '/index'))}${suffix}`;
}

export function hasCredentials({ headers }: NextRequest): boolean {
  return headers.has('cookie') || headers.has('authorization');
}

/** Makes the response private if it sets cookies, or if a guard may have let the request in for its credentials. */
export function keepPersonal({ app, request, plan, runner }: Exchange, guarded: boolean): void {
  const personal = runner.cookies.length > 0 || (hasCredentials(request) && (guarded || app.routes.wrapped));
  if (personal) plan.headers['cache-control'] = privately(plan.headers['cache-control'] ?? 'no-cache');
}

/**
 * Makes a negotiated format private. Without the hook, HTML has no `Vary: Accept`, so a shared cache could serve
 * markdown to a browser. Only Vercel's cache is known to be safe.
 */
function keepOutOfSharedCaches({ decision: { target }, plan }: Exchange, headers: Headers): void {
  if (target.kind !== 'page' || target.suffix || onVercel()) return;
  plan.headers['cache-control'] = privately(plan.headers['cache-control'] ?? 'no-cache');
  withoutPrivateCors(plan.headers);
  if (headers.has('cache-control')) headers.set('cache-control', privately(headers.get('cache-control')!));
}

/**
 * Rewrites the request to a static file, or else to the route handler. Headers from middleware and `headers()` override the handler's, and only
 * the handler sees the app's page. So Link and Cache-Control are mostly left to it, and merged here where the app has
 * set them.
 */
function toHandler(exchange: Exchange, headers: Headers): Response {
  const { request, url, plan, token } = exchange;
  const merged = withTheirs(plan.headers, headers);
  const { vary, link, 'cache-control': cacheControl } = merged;
  if (vary) headers.set('vary', vary);
  for (const name of VARIANT_HEADERS) if (headers.has(name) && merged[name]) headers.set(name, merged[name]);
  if (link && headers.has('link')) headers.set('link', link);
  if (cacheControl && headers.has('cache-control')) {
    headers.set('cache-control', hasCredentials(request) ? privately(cacheControl) : cacheControl);
  }
  forward(request, headers, {
    [PLAN_HEADER]: encodePlan({ ...plan, headers: merged, href: url.pathname + url.search }, token),
  });
  const search = plan.subject.kind === 'file' ? '' : url.search;
  headers.set(REWRITE_HEADER, rewriteUrl(request, handlerPath(exchange), search));
  return new Response(null, { headers });
}

/** Sets a page's headers when there is no response hook, which means before the page is rendered. */
function describeUnhookedPage({ site, request, decision, plan }: Exchange, headers: Headers): void {
  // Next would take a Cache-Control from here over a dynamic page's own `no-store`.
  const { 'cache-control': _cacheControl, ...rest } = withTheirs(plan.headers, headers);
  if (plan.subject.kind === 'page' && plan.subject.isAppsOwn)
    for (const name of VARIANT_HEADERS) if (headers.has(name) || mayBeNavigation(request.headers)) delete rest[name];
  setAll(headers, rest);
  // Next will overwrite Vary, so any cache but Vercel's, which is behind the middleware, could mix languages. A guarded
  // page must also be private, although a static page has its own `s-maxage`.
  const choseLanguage = !decision.target.locale && isMultilingual(site);
  const unsafe =
    (choseLanguage || !isShareable(plan.headers['cache-control'] ?? '')) && isRead(request.method) && !onVercel();
  if (decision.settings.private || unsafe) headers.set('cache-control', PRIVATE_CACHE_CONTROL);
}

/** Adds the page's `Vary` and `Link` to a response that continues to a page, or hands the plan to the hook to do so. */
export function withPageHeaders(exchange: Exchange, answer: Response): Response {
  const { headers } = answer;
  if (exchange.hooked) headers.set(PLAN_HEADER, encodePlan(exchange.plan, exchange.token));
  else {
    exchange.addAppHeaders(exchange.request, headers);
    describeUnhookedPage(exchange, headers);
  }
  return answer;
}

/** The URL that Next's router is given for a source's page: its route, unless next.config rewrites its public URL. */
export function routedHref({ app, site, request, decision: { target, locale } }: Exchange): string {
  const [route, canonical] = [routeHref(site, target.path, locale), canonicalHref(site, target.path, locale)];
  if (route === canonical || app.configRoutes.isEmpty) return route;
  return app.configRoutes.rewritesEarly(app.at(request, canonical), app.at(request, route)) ? canonical : route;
}

/** Sends the request on to the app's route for a source's page. */
export function toRoute(exchange: Exchange, headers: Headers): Response {
  const { request, url } = exchange;
  const href = routedHref(exchange);
  if (href === url.pathname) headers.set(CONTINUE_HEADER, '1');
  else headers.set(REWRITE_HEADER, rewriteUrl(request, href, url.search));
  return new Response(null, { headers });
}

/** Forwards the cookies that the app's middleware has set, so that later code does not use an expired session token. */
function forwardCookies({ request, runner }: Exchange, headers: Headers): void {
  if (runner.cookies.length === 0) return;
  const cookie = (forwardedHeaders(headers) ?? request.headers).get('cookie') ?? '';
  forward(request, headers, { cookie: applySetCookie(cookie, runner.cookies) || undefined });
}

export function noticeResponse(notice: Notice, url: URL, headers: Headers = new Headers()): Response {
  setAll(headers, notice.headers);
  // Next wants an absolute Location, and makes it relative again.
  if (notice.headers.location) headers.set('location', url.origin + notice.headers.location);
  return new Response(notice.body || null, { status: notice.status, headers });
}

/**
 * Builds the middleware's response from the plan: continue to the page, send a notice such as a 406, or hand over to
 * the hook or the route handler. `headers` holds what the app's middleware added.
 */
export function dispatch(exchange: Exchange, headers: Headers): Response {
  const { site, request, url, decision, plan, hooked, token, runner } = exchange;
  const stored = isStored(plan.subject);
  const notice = stored ? undefined : noticeFor(site, decision, url.search);
  if (stored || runner.runs > 1) forwardCookies(exchange, headers);
  if (!stored && !notice) return withPageHeaders(exchange, toRoute(exchange, headers));
  if (hooked) {
    headers.set(PLAN_HEADER, encodePlan(plan, token));
    // The hook replaces this empty body with the real one, which saves a second pass through Next's router.
    return notice ? noticeResponse(notice, url, headers) : new Response(null, { headers });
  }
  // Left on this response, the middleware's Link would replace the handler's, which has the page's canonical.
  if (plan.subject.kind === 'derived' && headers.has('link')) {
    plan.headers = mergeHeaders(plan.headers, { link: headers.get('link')! });
    headers.delete('link');
  }
  exchange.addAppHeaders(request, headers);
  keepOutOfSharedCaches(exchange, headers);
  if (notice) {
    setAll(headers, withTheirs(plan.headers, headers));
    return noticeResponse(notice, url, headers);
  }
  // Next would gzip a 206, whose Content-Range counts unencoded bytes.
  if (plan.subject.kind === 'file' && request.headers.has('range'))
    forward(request, headers, { 'accept-encoding': 'identity' });
  return toHandler(exchange, headers);
}

/** Adds the requested suffix, such as `.md`, to the app's redirect if its target is a page that negotiates. */
export function keepingFormat({ app, url, decision }: Exchange, answer: Response): Response {
  const location = answer.headers.get('location');
  const kept = location && app.withSuffix(location, url, decision.target.suffix);
  if (!kept) return answer;
  const headers = new Headers(answer.headers);
  headers.set('location', new URL(kept, url).href);
  return new Response(null, { status: answer.status, headers });
}

/**
 * Returns the app's response for a URL that is not a page. If no route matches, it marks the request for a negotiated
 * 404.
 */
export function passOn(exchange: Exchange, answer: Response): Response {
  const { app, request, decision, hooked } = exchange;
  if (!goesOn(answer) || !isRead(request.method)) return answer;
  const route = resolveRoute(app, request, answer).route;
  // The hook replaces Next's 404 page by itself.
  const isMiss = !route && !hooked && decision.error !== 'html';
  if (isMiss || (app.routes.suggestsPages && route?.kind !== 'own')) forwardPath(exchange, answer.headers);
  if (isMiss) forward(request, answer.headers, { [MISS_HEADER]: decision.error });
  return answer;
}
