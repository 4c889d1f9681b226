// The middleware's part in the requests that the library sends to the app. They meet the app's guards as any other does.
import type { NextRequest } from 'next/server.js';
import { goesOn, REWRITE_HEADER, rewriteUrl } from '../../next-internals/quirks.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER, type InternalRequest, type RouteInfo } from '../../routing/plan.js';
import { mayGuardSource } from '../../routing/planning.js';
import { isReaderHeader } from '../../routing/reader-headers.js';
import { languageAt } from '../../routing/settle.js';
import { incomingOf, type App } from './app.js';
import { carriedHeaders } from './carry.js';
import { isToHandler, letsThrough, passedOn, routeAfter, pathAfter, type Exchange } from './exchange.js';
import type { MiddlewareRunner } from './runner.js';

/**
 * Runs the app's middleware for an index or an asset, and answers 204 if that lets the request through. A rewrite under
 * a tenant or language prefix does, unless the app has a file of its own at the new path.
 */
export async function checkFile(exchange: Exchange): Promise<Response> {
  const { app, request, url, plan, runner } = exchange;
  const answer = await runner.runAsSent();
  const addsPrefix = answer.status === 200 && pathAfter(exchange, answer)?.endsWith(app.pathOf(url.pathname)!);
  if (!letsThrough(request, answer) && !(addsPrefix && routeAfter(exchange, answer)?.kind !== 'nonPage')) return answer;
  const headers = carriedHeaders([answer]);
  headers.set(ROUTE_INFO_HEADER, encodeRouteInfo({ routed: false, mayBeGuarded: plan.mayBeGuarded! }));
  return new Response(null, { status: 204, headers });
}

function routeInfoOf(exchange: Exchange, answer: Response): RouteInfo {
  const { app, request, plan } = exchange;
  const { kind, path, suffix } = plan.decision.target;
  const route = pathAfter(exchange, answer);
  const isSource = kind === 'page' && !suffix;
  return {
    route: isSource && languageAt(app, path, route) === undefined ? undefined : route,
    routed: routeAfter(exchange, answer)?.kind === 'page',
    mayBeGuarded: isSource ? mayGuardSource(app, plan.decision) : app.mayGuard(incomingOf(request)),
    vary: answer.headers.get('vary') ?? undefined,
    robots: answer.headers.get('x-robots-tag') ?? new Map(app.headersFor(incomingOf(request))).get('x-robots-tag'),
  };
}

/**
 * A platform may evaluate next.config's rewrites with the headers that our request arrived with. If that leads to a
 * different page than the reader's headers would, this rewrites to the reader's page. It returns false if the platform
 * would still route elsewhere.
 */
function routeAsReader(app: App, request: NextRequest, arrived: Headers, response: Response): boolean {
  const passed = passedOn(request, response);
  if (!passed) return true;
  const hostsWay = (pathname: string, search: string): string =>
    app.rewrite({ ...passed, pathname, search, header: (name) => arrived.get(name) }).href;
  const wanted = app.rewrite(passed).href;
  if (hostsWay(passed.pathname, passed.search) === wanted) return true;
  const isOwn = wanted.startsWith('/');
  const { pathname, search } = new URL(wanted, request.url);
  if (isOwn && hostsWay(pathname, search) !== wanted) return false;
  response.headers.set(REWRITE_HEADER, isOwn ? rewriteUrl(request, pathname, search) : wanted);
  return true;
}

/** Restores the reader's headers on our own request, calls `answer`, and reports where the request went. */
export async function answerInternalRequest(
  app: App,
  request: NextRequest,
  { reader, pagesOnly }: InternalRequest,
  runner: MiddlewareRunner,
  answer: () => Promise<[Exchange, Response]>,
): Promise<Response> {
  const arrived = new Headers(request.headers);
  for (const name of reader ? [...arrived.keys()] : []) if (isReaderHeader(name)) runner.takeHeader(name);
  for (const [name, value] of Object.entries(reader ?? {})) request.headers.set(name, value);

  const [exchange, answered] = await answer();
  const response = new Response(answered.body, answered);
  if (response.status === 204 && response.headers.has(ROUTE_INFO_HEADER)) return response;
  response.headers.set(ROUTE_INFO_HEADER, encodeRouteInfo(routeInfoOf(exchange, response)));
  if (!goesOn(response) || isToHandler(response)) return response;
  if (pagesOnly && routeAfter(exchange, response)?.kind === 'nonPage') return new Response(null, { status: 404 });
  if (!reader || routeAsReader(app, request, arrived, response)) return response;
  console.warn("next-negotiate: a page is withheld, because a rewrite applies to the server's own request alone.");
  return new Response(null, { status: 502, headers: { 'cache-control': 'no-store' } });
}
