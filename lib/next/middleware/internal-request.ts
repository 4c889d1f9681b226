import { NextResponse, type NextRequest } from 'next/server.js';
import { RESULT_HEADER, type MiddlewareResult } from '../../routing/middleware-result.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER, type RouteInfo } from '../../routing/plan.js';
import { goesOn, REWRITE_HEADER, rewriteUrl } from '../../routing/quirks.js';
import type { App } from './app.js';
import { AS_HTML } from './as-html.js';
import { forward } from './carry.js';
import type { Exchange } from './dispatch.js';
import { passedOn } from './rewrite.js';
import type { MiddlewareRunner } from './runner.js';

// Our own request for a page's HTML comes through the middleware too. When it is made for a reader, it carries what the
// app's middleware decided for that reader, so that the app's middleware does not run again.

/** Next hides the default locale of `i18n` from middleware, so a URL is compared as `nextUrl` reads it. */
export function pageKeyOf({ nextUrl }: NextRequest): string {
  return `${nextUrl.locale} ${nextUrl.pathname}`;
}

/** For a page that has no source, once the app's middleware has let the request go on. */
export function ownRouteInfo(app: App, request: NextRequest, answer: Response | undefined): RouteInfo {
  const passed = passedOn(app, request, answer);
  const route = passed && app.pathOf(new URL(passed.url).pathname);
  return { route, routed: true, mayBeGuarded: app.mayGuard(request) };
}

/** Signs the result into the plan, for the request that will fetch the subject's HTML. */
export async function attachResult(exchange: Exchange, result: Omit<MiddlewareResult, 'page'>): Promise<void> {
  const { app, request, plan, signer } = exchange;
  const { subject } = plan;
  if (subject.kind !== 'variant' && subject.kind !== 'derived') return;
  const page = pageKeyOf(app.at(request, subject.href.split('?', 1)[0]!));
  subject.middlewareResult = await signer.sign({ ...result, page });
}

/** Does what the app's middleware decided for the reader. The page does not get to see the signature. */
export function replayResult(request: NextRequest, { rewrite, routeInfo }: MiddlewareResult): Response {
  const response = NextResponse.next();
  const { headers } = response;
  forward(request, headers, { ...AS_HTML, [RESULT_HEADER]: undefined });
  if (routeInfo) headers.set(ROUTE_INFO_HEADER, encodeRouteInfo(routeInfo));
  if (rewrite) headers.set(REWRITE_HEADER, rewrite.startsWith('/') ? rewriteUrl(request, rewrite, '') : rewrite);
  return response;
}

/** Our own request with no result, for a page that has no source: the app treats it as anyone's. */
export async function passInternal(app: App, request: NextRequest, runner: MiddlewareRunner): Promise<Response> {
  const answer = (await runner.run(request)) ?? NextResponse.next();
  if (goesOn(answer)) answer.headers.set(ROUTE_INFO_HEADER, encodeRouteInfo(ownRouteInfo(app, request, answer)));
  return answer;
}
