// Turns a reader's request for another format into one for the page's HTML, before Next reads it.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AppAnswer } from '../../../derive/answer.js';
import type { HeaderMap } from '../../../http/headers.js';
import { isUnder } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { pageHref } from '../../../http/urls.js';
import { isRouterHeader, NOT_A_NAVIGATION, renderedPathOf, REWRITE_HEADER } from '../../../next-internals/quirks.js';
import { incomingAt, type AppRouter, type Incoming } from '../../../routing/app-router.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER, type Plan } from '../../../routing/plan.js';
import { INTERNAL_ACCEPT } from '../../../routing/scope.js';
import { everSet, type HookContext } from './context.js';

export function incomingOf({ url = '', method, headers }: IncomingMessage): Incoming {
  return incomingAt(url, (name) => headers[name]?.toString(), method);
}

/** Next reads `.` and `..` in a path as a browser does. */
export function withoutDotSegments(request: Incoming): Incoming {
  const hasDots = /\/(\.|%2e){1,2}(\/|$)/i.test(request.pathname) && !/\/\/|\\/.test(request.pathname);
  return hasDots ? { ...request, pathname: new URL(`http://n${request.pathname}`).pathname } : request;
}

/**
 * Makes the request an unconditional GET, so that Next writes the page and the hook can answer HEAD and If-None-Match
 * itself. Node still knows to send no body for HEAD.
 */
export function requestWholePage(request: IncomingMessage): void {
  request.method = 'GET';
  delete request.headers['if-none-match'];
  delete request.headers['if-modified-since'];
}

/**
 * Changes the request into the one for HTML that `plan` names, which the reader could have sent. An index, and a URL
 * that may be no page, go to the app as they came. Returns whether the middleware would still see work to do.
 */
export function askForHtml(router: AppRouter, request: IncomingMessage, { subject }: Plan): boolean {
  if (!('href' in subject) || (subject.kind === 'derived' && subject.asSent)) return true;
  const { headers } = request;
  request.url = subject.href;
  headers.accept = 'text/html';
  headers['sec-fetch-dest'] ??= NOT_A_NAVIGATION['sec-fetch-dest'];
  for (const name in headers) if (isRouterHeader(name)) delete headers[name];
  requestWholePage(request);
  const asked = incomingOf(request);
  if (subject.kind === 'derived') return resolveTarget(router.bare, asked.pathname).suffix !== '';
  // Only the middleware takes `/en/x` to the route `/x`, and its matcher may leave browsers out there.
  if (!router.site.localePrefixes || router.matches('file', asked)) return false;
  headers.accept = INTERNAL_ACCEPT;
  return true;
}

/** The path that Next is rendering, as the middleware names it: decoded, with no base path or default locale. */
export function renderedRouteOf(router: AppRouter, { req }: ServerResponse): string | undefined {
  const rendered = renderedPathOf(req);
  const route = rendered && router.pathOf(rendered);
  const prefix = `/${router.routes.locales[0]}`;
  return route && isUnder(route, prefix) ? route.slice(prefix.length) || '/' : route;
}

/** What the app has answered, but for the body, in the form that a request over HTTP would give. */
export function answerOf(context: HookContext): Omit<AppAnswer, 'body'> {
  const { response, map, plan, routeInfo } = context;
  const { 'set-cookie': cookies, ...fields } = response.getHeaders();
  const headers: HeaderMap = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, String(value)]));
  for (const name of ['vary', 'link'] as const) headers[name] = everSet(context, name);
  // Next has applied the rules of next.config for the HTML's URL. Those for the reader's own hold too.
  const asked = incomingOf(response.req);
  const named = { ...asked, ...incomingAt(plan.href, asked.header) };
  for (const [name, value] of named.pathname === asked.pathname ? [] : map.headersFor(named, asked))
    headers[name] = /^(vary|link)$/.test(name) ? `${headers[name]},${value}` : value;
  const route = renderedRouteOf(map, response);
  // The app's middleware may have answered itself, with a page of its own.
  const routed =
    (route !== undefined || !response.hasHeader(REWRITE_HEADER)) &&
    map.routeAt(route ? pageHref(map.site, route) : asked.pathname)?.kind === 'page';
  if (routeInfo || plan.subject.kind !== 'file')
    headers[ROUTE_INFO_HEADER] = encodeRouteInfo({ route, routed, mayBeGuarded: true });
  return { status: response.statusCode, headers, cookies: cookies === undefined ? [] : [cookies].flat().map(String) };
}
