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
  type Plan,
} from '../../routing/plan.js';
import {
  CONTINUE_HEADER,
  forwardedHeaders,
  goesOn,
  onVercel,
  REWRITE_HEADER,
  rewriteUrl,
} from '../../routing/quirks.js';
import { isRead } from '../../routing/scope.js';
import type { App } from './app.js';
import { forward } from './carry.js';
import { arrival } from './rewrite.js';
import type { MiddlewareRunner } from './runner.js';

/** One request, and what negotiation has decided for it. */
export interface Exchange {
  app: App;
  /** For a page that has no source, a site of that page alone. */
  site: Site;
  request: NextRequest;
  url: URL;
  inquiry: Inquiry;
  decision: Decision;
  plan: Plan;
  runner: MiddlewareRunner;
  signer: ResultSigner;
  /** Whether the response hook has this request. */
  hooked: boolean;
  /** Whether it is our own request for a page's HTML. */
  isInternal: boolean;
  /** Shows that the middleware wrote the plan. */
  token: string;
  addAppHeaders(request: NextRequest, headers: Headers): void;
  /** The same request, decided otherwise. */
  withDecision(site: Site, decision: Decision): Exchange;
}

function withTheirs(ours: HeaderMap, headers: Headers): HeaderMap {
  const theirs = SHARED_HEADERS.map((name) => [name, headers.get(name) ?? undefined]);
  return mergeHeaders(ours, Object.fromEntries(theirs));
}

/** For a 404 to name the nearest pages. */
export function forwardPath({ request, url }: Exchange, headers: Headers): void {
  forward(request, headers, { [PATH_HEADER]: url.pathname });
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

/** A guard may have let this request in for its credentials, so no shared cache may hand the answer to another. */
export function keepPersonal({ app, request, plan, runner }: Exchange, guarded: boolean): void {
  const personal = runner.cookies.length > 0 || (hasCredentials(request) && (guarded || app.routes.wrapped));
  if (personal) plan.headers['cache-control'] = privately(plan.headers['cache-control'] ?? 'no-cache');
}

/**
 * With no hook, a page's HTML has no `Vary: Accept`, and a cache that ignores ours could give a browser what an agent
 * asked for at the same URL. Only Vercel's cache is known to tell them apart.
 */
function keepFromBrowsers({ decision: { target }, plan }: Exchange, headers: Headers): void {
  if (target.kind !== 'page' || target.suffix || onVercel()) return;
  plan.headers['cache-control'] = privately(plan.headers['cache-control'] ?? 'no-cache');
  withoutPrivateCors(plan.headers);
  if (headers.has('cache-control')) headers.set('cache-control', privately(headers.get('cache-control')!));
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
  forward(request, headers, {
    [PLAN_HEADER]: encodePlan({ ...plan, headers: merged, href: url.pathname + url.search }, token),
  });
  headers.set(
    REWRITE_HEADER,
    rewriteUrl(request, handlerPath(exchange), plan.subject.kind === 'file' ? '' : url.search),
  );
  return new Response(null, { headers });
}

/** With no hook, all that can be said of a page must be said before it renders. */
function describeUnhookedPage({ site, request, decision, plan }: Exchange, headers: Headers): void {
  // Next would take a Cache-Control from here over a dynamic page's own `no-store`.
  const { 'cache-control': _cacheControl, ...rest } = withTheirs(plan.headers, headers);
  setAll(headers, rest);
  // Next is about to drop Vary. Vercel's cache is behind the middleware; any other could mix languages.
  // Nor may one keep what a guard let in, which a static page's own `s-maxage` would allow.
  const choseLanguage = !decision.target.locale && isMultilingual(site);
  const unsafe =
    (choseLanguage || !isShareable(plan.headers['cache-control'] ?? '')) && isRead(request.method) && !onVercel();
  if (decision.settings.private || unsafe) headers.set('cache-control', PRIVATE_CACHE_CONTROL);
}

/** The app's response that leads to a page, with the headers that say that the page has other formats. */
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

/** What follows must not see a cookie that the app's middleware has replaced, such as a token that is now spent. */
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

/** The response for a request that names something of ours. `headers` holds what the app's middleware added. */
export function dispatch(exchange: Exchange, headers: Headers): Response {
  const { site, request, url, decision, plan, hooked, token, runner } = exchange;
  const stored = isStored(plan.subject);
  const notice = stored ? undefined : noticeFor(site, decision, url.search);
  if (stored || runner.runs > 1) forwardCookies(exchange, headers);
  if (!stored && !notice) return withPageHeaders(exchange, toRoute(exchange, headers));
  if (hooked) {
    headers.set(PLAN_HEADER, encodePlan(plan, token));
    // The hook sends its bytes in place of this empty answer, which spares a second trip through Next's router.
    return notice ? noticeResponse(notice, url, headers) : new Response(null, { headers });
  }
  // Left on this response, the middleware's Link would replace the handler's, which has the page's canonical.
  if (plan.subject.kind === 'derived' && headers.has('link')) {
    plan.headers = mergeHeaders(plan.headers, { link: headers.get('link')! });
    headers.delete('link');
  }
  exchange.addAppHeaders(request, headers);
  keepFromBrowsers(exchange, headers);
  if (notice) {
    setAll(headers, withTheirs(plan.headers, headers));
    return noticeResponse(notice, url, headers);
  }
  // Next would gzip a 206, whose Content-Range counts unencoded bytes.
  if (plan.subject.kind === 'file' && request.headers.has('range'))
    forward(request, headers, { 'accept-encoding': 'identity' });
  return toHandler(exchange, headers);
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

/** The app's own response for a URL that is no page. If no route takes it, its 404 can still be negotiated. */
export function passOn(exchange: Exchange, answer: Response): Response {
  const { app, request, decision, hooked } = exchange;
  if (!goesOn(answer) || !isRead(request.method)) return answer;
  const route = arrival(app, request, answer).route;
  // The hook replaces Next's 404 page by itself.
  const isMiss = !route && !hooked && decision.error !== 'html';
  if (isMiss || (app.routes.suggestsPages && route?.kind !== 'own')) forwardPath(exchange, answer.headers);
  if (isMiss) forward(request, answer.headers, { [MISS_HEADER]: decision.error });
  return answer;
}
