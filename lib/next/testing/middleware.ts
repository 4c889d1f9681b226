import { NextRequest } from 'next/server.js';
import { makeSite } from '../../http/testing/site.js';
import { createNegotiator } from '../middleware/negotiator.js';
import { decodePlan, HOOK_HEADER, PLAN_HEADER, tokensOf } from '../../routing/plan.js';
import { NO_ROUTES } from '../../routing/route-table.js';

export const secret = '0123456789abcdef0123456789abcdef';
export const tokens = tokensOf(secret);
export const HOOKED = { [HOOK_HEADER]: tokens.hook };

/** Runs the middleware, and reads what it asks of Next. */
export function middlewareWith(options = {}, overrides = {}, error?: string, routes = NO_ROUTES) {
  const manifest = { site: makeSite(overrides), version: 'v', storeDir: '', root: '', secret, error, routes };
  const middleware = createNegotiator(manifest, options);
  return async (href: string, headers = {}, method = 'GET') => {
    const request = new NextRequest(`https://host.test${href}`, { headers, method });
    const response = await middleware(request, { waitUntil: () => {} } as never);
    const signed = response.headers.get(PLAN_HEADER) ?? response.headers.get(`x-middleware-request-${PLAN_HEADER}`);
    return {
      response,
      status: response.status,
      headers: Object.fromEntries(response.headers),
      rewrite: response.headers.get('x-middleware-rewrite')?.replace('https://host.test', ''),
      plan: decodePlan(signed, tokens.plan),
    };
  };
}

/** The same around the app's `middleware`. Each answer comes with the paths that it ran for. */
export function countingRuns(middleware, { matcher, site, routes, runOnce = true } = {}) {
  let runs = [];
  const counted = (request) => (runs.push(request.nextUrl.pathname), middleware(request));
  const ask = middlewareWith({ middleware: counted, matcher, runOnce }, site, undefined, routes);
  return async (...args) => ((runs = []), { ...(await ask(...args)), runs });
}
