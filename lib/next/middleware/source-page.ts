// The middleware's handling of a URL that the store knows: it checks access, and then dispatches.
import type { NextRequest } from 'next/server.js';
import { decide } from '../../http/decide.js';
import { serverError } from '../../http/notice.js';
import { pageHref } from '../../http/urls.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER, type RouteInfo } from '../../routing/plan.js';
import { hrefsOf } from '../../routing/planning.js';
import { goesOn, REWRITE_HEADER } from '../../next-internals/quirks.js';
import type { App } from './app.js';
import { carriedHeaders } from './carry.js';
import { checkOnce } from './check-once.js';
import { checkEachUrl, samePage, type Access } from './check-page.js';
import {
  dispatch,
  hasCredentials,
  keepingFormat,
  keepPersonal,
  noticeResponse,
  routedHref,
  toRoute,
  withPageHeaders,
  type Exchange,
} from './dispatch.js';
import { attachResult } from './internal-request.js';
import { resolveRoute, letsThrough, passedOn, rewriteOf } from './rewrite.js';

const UNCHECKED: Access = { allowed: true, checked: false, passes: [] };

/**
 * Whether the middleware only rewrote the URL under a tenant or language prefix. That does not refuse an index, unless
 * the app has its own at the new path.
 */
function addsPrefix(app: App, request: NextRequest, response: Response): boolean {
  const passed = goesOn(response) && passedOn(app, request, response);
  const [from, to] = [request, passed].map((each) => each && app.pathOf(new URL(each.url).pathname));
  return Boolean(from && to && to.endsWith(from)) && resolveRoute(app, request, response).route?.kind !== 'own';
}

/** Runs the app's middleware on the request as it was sent. This is for an index or a file, which has only one URL. */
async function checkAsSent({ app, request, runner }: Exchange): Promise<Access> {
  const response = await runner.run(request);
  if (!response) return UNCHECKED;
  const allowed = letsThrough(request, response) || addsPrefix(app, request, response);
  return allowed ? { allowed, checked: true, passes: [response] } : { allowed, response };
}

/** Our own requests are checked under every URL, so that no index lists a page that is guarded under one of them. */
function runsOnce({ app, isInternal }: Exchange): boolean {
  return app.options.runOnce === true && !isInternal;
}

function checkAccess(exchange: Exchange): Promise<Access> | Access {
  const { app, site, decision, runner } = exchange;
  if (app.isOpen || decision.target.kind === 'internal') return UNCHECKED;
  if (decision.target.kind !== 'page') return checkAsSent(exchange);
  if (runsOnce(exchange)) return checkOnce(exchange);
  return checkEachUrl(exchange, hrefsOf(site, decision), (shown) => runner.redirectOrRun(shown));
}

function mayBeGuarded({ app, site, request, decision }: Exchange): boolean {
  if (app.isOpen || decision.target.kind !== 'page') return false;
  const prefixed = site.localePrefixes ? [pageHref(site, decision.target.path, decision.locale)] : [];
  return [...hrefsOf(site, decision), ...prefixed].some((href) => app.mayGuard(app.at(request, href)));
}

function routeInfoOf(exchange: Exchange, href: string): RouteInfo {
  const { app, request } = exchange;
  const routed = app.configRoutes.follow(app.at(request, href)).route !== undefined;
  return { route: app.pathOf(href), routed, mayBeGuarded: mayBeGuarded(exchange) };
}

/** The app's middleware has rewritten the page's URL. Every format follows it, to a translation or to another page. */
async function followRewrite(given: Exchange, answer: Response, href: string): Promise<Response> {
  const { site, request, url, decision } = given;
  const { target } = decision;
  const rewrite = rewriteOf(request, answer);
  const reached = rewrite === undefined ? undefined : samePage(site, target.path, request, rewrite);
  const locale = reached && (reached.locale ?? site.defaultLocale);
  const isSource = locale !== undefined && site.pages[target.path]![locale] !== undefined;
  const isTranslation = isSource && (target.locale ?? locale) === locale;
  const exchange = isTranslation
    ? given.withDecision(site, decide(site, target, { ...given.inquiry, acceptLanguage: locale }))
    : given;
  const { subject } = exchange.plan;
  const carried = carriedHeaders([answer], request.headers);
  if (subject.kind === 'notice' && isTranslation) return dispatch(exchange, carried);
  if (subject.kind !== 'variant') {
    if (!isTranslation) return answer;
    if (url.pathname !== href) keepPersonal(exchange, true);
    else if (subject.kind === 'page') subject.isAppsOwn = true;
    return withPageHeaders(exchange, answer);
  }
  subject.href = href + url.search;
  if (!isTranslation) subject.skipsRecord = true;
  const routeInfo = isTranslation ? routeInfoOf(exchange, new URL(rewrite!, url).pathname) : undefined;
  await attachResult(exchange, { rewrite, routeInfo });
  keepPersonal(exchange, true);
  return dispatch(exchange, carried);
}

/** Answers a request for a source's page, an index or an asset. In dev, `failure` is the report of a failed compile. */
export async function answerSource(exchange: Exchange, failure?: string): Promise<Response> {
  const { request, url, decision, plan, runner } = exchange;
  const { subject } = plan;
  const access = await checkAccess(exchange);
  const isRewritten = !access.allowed && access.response.headers.has(REWRITE_HEADER) && goesOn(access.response);
  const follows = isRewritten && decision.target.kind === 'page' && (subject.kind === 'variant' || runsOnce(exchange));
  if (!access.allowed && !follows) return keepingFormat(exchange, access.response);
  // A request for HTML continues to the page, where Next shows the error and reloads once it is fixed.
  if (process.env.NODE_ENV !== 'production' && failure && decision.format !== 'html') {
    return noticeResponse(serverError(failure, decision.error === 'problem' ? 'problem' : 'markdown'), url);
  }
  if (!access.allowed) return followRewrite(exchange, access.response, access.href!);

  const carried = carriedHeaders(access.passes, request.headers);
  if (exchange.isInternal && subject.kind === 'page') {
    carried.set(ROUTE_INFO_HEADER, encodeRouteInfo(routeInfoOf(exchange, routedHref(exchange))));
    return toRoute(exchange, carried);
  }
  if (subject.kind === 'variant' && runner.runs > 0) {
    const route = routedHref(exchange);
    const rewrite = route + url.search === subject.href ? undefined : route + url.search;
    await attachResult(exchange, { rewrite, routeInfo: routeInfoOf(exchange, route) });
  }
  const isHtml = subject.kind === 'page' || subject.kind === 'navigation';
  if (isHtml && exchange.app.cachesOwnHtml && routedHref(exchange) === url.pathname) {
    if (subject.kind === 'page') subject.isAppsOwn = true;
  } else keepPersonal(exchange, access.checked || (hasCredentials(request) && mayBeGuarded(exchange)));
  return dispatch(exchange, carried);
}
