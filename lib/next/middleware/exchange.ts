import type { NextRequest } from 'next/server.js';
import { HANDLER_PREFIX } from '../../http/site.js';
import { goesOn, ownOrigin, REWRITE_HEADER } from '../../next-internals/quirks.js';
import { ELSEWHERE, incomingAt, type Incoming } from '../../routing/app-router.js';
import type { InternalRequest } from '../../routing/plan.js';
import type { Planned } from '../../routing/planning.js';
import type { Route } from '../../routing/route-table.js';
import { incomingOf, type App } from './app.js';
import type { MiddlewareRunner } from './runner.js';

/** The state of one request in the middleware. */
export interface Exchange {
  app: App;
  request: NextRequest;
  url: URL;
  plan: Planned;
  runner: MiddlewareRunner;
  /** Whether the response hook will finish the response. */
  hooked: boolean;
  /** Set if the library sent the request. */
  internal?: InternalRequest;
}

/** Where `answer` rewrites the request to: a root-relative URL, unless that is on another server. */
function rewriteOf(request: NextRequest, answer: Response | undefined): string | undefined {
  const rewrite = answer?.headers.get(REWRITE_HEADER);
  if (!rewrite) return undefined;
  const url = new URL(rewrite, request.url);
  // Under `next start -H 127.0.0.1`, the request's own URL names `localhost`.
  const isOwn =
    [new URL(request.url).host, request.headers.get('host')].includes(url.host) || url.origin === ownOrigin();
  return isOwn ? url.pathname + url.search : url.href;
}

/** Whether `answer` lets the request go on to the URL that it has. Clerk does that by rewriting it to that URL. */
export function letsThrough(request: NextRequest, answer: Response): boolean {
  const { pathname, search } = new URL(request.url);
  return (
    answer.status === 200 && goesOn(answer) && (rewriteOf(request, answer) ?? pathname + search) === pathname + search
  );
}

/** The request as `answer` passes it on. `undefined` if it goes to another server. */
export function passedOn(request: NextRequest, answer: Response | undefined): Incoming | undefined {
  const [sent, rewrite] = [incomingOf(request), rewriteOf(request, answer)];
  if (rewrite === undefined) return sent;
  return rewrite.startsWith('/') ? { ...sent, ...incomingAt(rewrite, sent.header, sent.method) } : undefined;
}

/** The decoded path that Next's router gets, unless `answer` ends the request or sends it to another server. */
export function pathAfter({ app, request }: Exchange, answer: Response): string | undefined {
  const passed = goesOn(answer) ? passedOn(request, answer) : undefined;
  return passed && app.pathOf(passed.pathname);
}

/** The route that Next will find for the request, after the middleware has returned `answer`. */
export function routeAfter({ app, request }: Exchange, answer: Response | undefined): Route | undefined {
  const passed = passedOn(request, answer);
  return passed ? app.rewrite(passed).route : ELSEWHERE;
}

export function isToHandler({ headers }: Response): boolean {
  return headers.get(REWRITE_HEADER)?.includes(`${HANDLER_PREFIX}/`) ?? false;
}
