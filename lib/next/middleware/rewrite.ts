import type { NextRequest } from 'next/server.js';
import { goesOn, REWRITE_HEADER } from '../../next-internals/quirks.js';
import type { App } from './app.js';
import { requestAt } from './request-at.js';
import type { ResolvedRoute } from './rules/config-routes.js';

/** Where `answer` rewrites the request to: a root-relative URL, unless that is on another server. */
export function rewriteOf(request: NextRequest, answer: Response | undefined): string | undefined {
  const rewrite = answer?.headers.get(REWRITE_HEADER);
  if (!rewrite) return undefined;
  const url = new URL(rewrite, request.url);
  const isOwn = url.host === new URL(request.url).host || url.host === request.headers.get('host');
  return isOwn ? url.pathname + url.search : url.href;
}

/** Whether `answer` lets the request go on to the URL that it has. Clerk does that by rewriting it to that URL. */
export function letsThrough(request: NextRequest, answer: Response): boolean {
  const { pathname, search } = new URL(request.url);
  return (
    answer.status === 200 && goesOn(answer) && (rewriteOf(request, answer) ?? pathname + search) === pathname + search
  );
}

/** The request as the app's middleware has passed it on. `undefined` if it went to another server. */
export function passedOn(app: App, request: NextRequest, answer: Response | undefined): NextRequest | undefined {
  const rewrite = rewriteOf(request, answer);
  if (rewrite === undefined) return request;
  if (!rewrite.startsWith('/')) return undefined;
  return requestAt(app.site, app.routes.locales, request, new URL(new URL(request.url).origin + rewrite));
}

/** The route that Next resolves the request to, after the app's middleware has returned `answer`. */
export function resolveRoute(app: App, request: NextRequest, answer: Response | undefined): ResolvedRoute {
  const passed = passedOn(app, request, answer);
  return passed ? app.configRoutes.follow(passed) : { route: { kind: 'own', dynamic: true } };
}
