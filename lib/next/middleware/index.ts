import manifest from 'next-negotiate/generated/manifest';
import type { MiddlewareOptions } from './app.js';
import { createNegotiator, type Middleware } from './negotiator.js';

export type { MiddlewareOptions };

/** Makes the function to export from `middleware.ts` or `proxy.ts`. It runs on the Edge and Node runtimes. */
export function createMiddleware(options: MiddlewareOptions = {}): Middleware {
  const isValid =
    typeof options === 'object' &&
    (options.middleware === undefined || (typeof options.middleware === 'function' && options.runOnce === true));
  // If this were ignored, the app's guard could be skipped and its pages would be public.
  if (!isValid)
    throw new TypeError(
      'Pass your own middleware like this: createMiddleware({ middleware, matcher, runOnce: true }).',
    );
  return createNegotiator(manifest, options);
}
