import type { NextRequest } from 'next/server.js';
import { forwardedHeaders, isRoutingHeader, setForwardedHeaders } from '../../next-internals/quirks.js';

/**
 * Changes the request headers that a middleware response forwards. `headers` are that response's. `undefined` removes
 * one.
 */
export function forward(request: NextRequest, headers: Headers, changes: Record<string, string | undefined>): void {
  const forwarded = forwardedHeaders(headers) ?? new Headers(request.headers);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) forwarded.delete(name);
    else forwarded.set(name, value);
  }
  setForwardedHeaders(headers, forwarded);
}

/**
 * Collects what the app's middleware added while letting a request through: response headers, and request headers if
 * the `original` ones are given. Its cookies are left to `MiddlewareRunner.finish`, which adds them to every response.
 */
export function carriedHeaders(passes: Response[], original?: Headers): Headers {
  const carried = new Headers();
  let forwarded: Headers | undefined;
  for (const { headers } of passes) {
    headers.forEach((value, name) => {
      if (name !== 'set-cookie' && !isRoutingHeader(name)) carried.set(name, value);
    });
    forwarded = forwardedHeaders(headers) ?? forwarded;
  }
  if (forwarded && original) {
    // Restore Accept-Language, which we may have replaced with the chosen language for the app's middleware.
    const language = original.get('accept-language');
    if (language !== null) forwarded.set('accept-language', language);
    setForwardedHeaders(carried, forwarded);
  }
  return carried;
}

/** Whether Accept mentions markdown or plain text at any q. An app's own negotiation usually ignores q. */
export function namesText({ headers }: NextRequest): boolean {
  return /markdown|text\/plain/i.test(headers.get('accept') ?? '');
}
