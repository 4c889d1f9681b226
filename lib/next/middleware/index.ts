import manifest from 'next-negotiate/generated/manifest';
import type { MiddlewareOptions } from './app.js';
import { createNegotiator, type Middleware } from './negotiator.js';

export type { MiddlewareOptions };

/** Makes the function to export from `middleware.ts` or `proxy.ts`. It runs on the Edge and Node runtimes. */
export function createMiddleware(options: MiddlewareOptions = {}): Middleware {
  if (typeof options !== 'object' || (options.middleware !== undefined && typeof options.middleware !== 'function')) {
    // If this were ignored, the app's guard would never run and its pages would be public.
    throw new TypeError('createMiddleware() takes your own middleware as an option: createMiddleware({ middleware }).');
  }
  return createNegotiator(manifest, options);
}
