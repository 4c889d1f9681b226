import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { readConditions } from '../../http/conditional.js';
import type { Requester } from './app/fetch-html.js';

/** The headers of a request to an API route, as a route handler would get them. */
export function webHeadersOf(request: IncomingMessage): Headers {
  const headers = new Headers();
  for (const [name, value] of Object.entries(request.headers))
    if (value !== undefined) headers.set(name, String(value));
  return headers;
}

export function requesterOf(headers: Headers, method: string | undefined, socket?: Socket): Requester {
  const conditions = readConditions((name) => headers.get(name), method);
  // Unlike iterating, `get` gives every `Set-Cookie` line.
  const fields = { ...Object.fromEntries(headers), 'set-cookie': headers.get('set-cookie') ?? undefined };
  return { headers: fields, conditions, socket };
}
