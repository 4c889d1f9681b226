import { NextResponse, type NextRequest } from 'next/server.js';
import { RESULT_HEADER, type MiddlewareResult } from '../../routing/middleware-result.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER, type RouteInfo } from '../../routing/plan.js';
import { goesOn, REWRITE_HEADER, rewriteUrl } from '../../next-internals/quirks.js';
import type { App } from './app.js';
import { AS_HTML } from './as-html.js';
import { forward } from './carry.js';
import type { Exchange } from './dispatch.js';
import { passedOn } from './rewrite.js';
import type { MiddlewareRunner } from './runner.js';

// Our own request for a page's HTML comes through the middleware too. When it is made for a reader, it carries what the
// app's middleware decided for that reader, so that the app's middleware does not run again.

/**
 * Identifies the page that a request is for. It uses `nextUrl`, because Next hides the default `i18n` locale from
 * middleware.
 */
export function pageKeyOf({ nextUrl }: NextRequest): string {
  return `${nextUrl.locale} ${nextUrl.pathname}`;
}

/** The route information for one of the app's own pages, after the app's middleware has let the request continue. */
export function ownRouteInfo(app: App, request: NextRequest, answer: Response | undefined): RouteInfo {
  const passed = passedOn(app, request, answer);
  const route = passed && app.pathOf(new URL(passed.url).pathname);
  return { route, routed: true, mayBeGuarded: app.mayGuard(request) };
}

/**
 * Adds the signed result of the app's middleware to the plan, for the internal request that will fetch the page's HTML.
 */
export async function attachResult(exchange: Exchange, result: Omit<MiddlewareResult, 'page'>): Promise<void> {
  const { app, request, plan, signer } = exchange;
  const { subject } = plan;
  if (subject.kind !== 'variant' && subject.kind !== 'derived') return;
  const page = pageKeyOf(app.at(request, subject.href.split('?', 1)[0]!));
  subject.middlewareResult = await signer.sign({ ...result, page });
}

/** Repeats the decision of the app's middleware on our internal request. The signed header is hidden from the page. */
export function replayResult(request: NextRequest, { rewrite, routeInfo }: MiddlewareResult): Response {
  const response = NextResponse.next();
  const { headers } = response;
  forward(request, headers, { ...AS_HTML, [RESULT_HEADER]: undefined });
  if (routeInfo) headers.set(ROUTE_INFO_HEADER, encodeRouteInfo(routeInfo));
  if (rewrite) headers.set(REWRITE_HEADER, rewrite.startsWith('/') ? rewriteUrl(request, rewrite, '') : rewrite);
  return response;
}

/** Handles an internal request that has no signed result. The app's middleware runs as it would for any request. */
export async function passInternal(app: App, request: NextRequest, runner: MiddlewareRunner): Promise<Response> {
  const answer = (await runner.run(request)) ?? NextResponse.next();
  if (goesOn(answer)) answer.headers.set(ROUTE_INFO_HEADER, encodeRouteInfo(ownRouteInfo(app, request, answer)));
  return answer;
}
