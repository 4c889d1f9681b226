import { NextRequest } from 'next/server.js';
import { makeSite } from '../../http/testing/site.js';
import { compileMatcher } from '../../next-internals/compile-matcher.js';
import { createNegotiator } from '../middleware/negotiator.js';
import { INTERNAL_HEADER, PLAN_HEADER } from '../../routing/plan.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { entriesOf, INTERNAL_ACCEPT } from '../../routing/scope.js';
import { createSigner } from '../../routing/signer.js';

export const secret = '0123456789abcdef0123456789abcdef';
export const signer = createSigner(secret);

/** The headers of the library's own request for `href`. */
export async function ownRequest(href: string, more = {}) {
  return {
    accept: INTERNAL_ACCEPT,
    [INTERNAL_HEADER]: await signer.sign(INTERNAL_HEADER, { href, asks: 'html', ...more }),
  };
}

/** Runs the middleware, and reads what it asks of Next. */
export function middlewareWith(options = {}, overrides = {}, error?: string, given = NO_ROUTES) {
  const own = options.matcher ? compileMatcher(entriesOf(options.matcher)) : [{ source: '', regexp: '' }];
  const routes = { ...given, ...(options.middleware && { appMatcher: own }) };
  const manifest = { site: makeSite(overrides), version: 'v', storeDir: '', root: '', secret, error, routes };
  const middleware = createNegotiator(manifest, options);
  return async (href: string, headers = {}, method = 'GET') => {
    const request = new NextRequest(`https://host.test${href}`, { headers, method });
    const response = await middleware(request, { waitUntil: () => {} } as never);
    return {
      response,
      status: response.status,
      headers: Object.fromEntries(response.headers),
      rewrite: response.headers.get('x-middleware-rewrite')?.replace('https://host.test', ''),
      plan: await signer.verify(PLAN_HEADER, response.headers.get(`x-middleware-request-${PLAN_HEADER}`)),
    };
  };
}

/** The same around the app's `middleware`. Each answer comes with the paths that it ran for. */
export function countingRuns(middleware, { matcher, site, routes } = {}) {
  let runs = [];
  const counted = (request) => (runs.push(request.nextUrl.pathname), middleware(request));
  const ask = middlewareWith({ middleware: counted, matcher }, site, undefined, routes);
  return async (...args) => ((runs = []), { ...(await ask(...args)), runs });
}
