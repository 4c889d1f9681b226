import type { IncomingMessage, ServerResponse } from 'node:http';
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

/** A signal that aborts if the reader hangs up before the response is whole. */
export function hangUpOf(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  if (response.destroyed) controller.abort();
  else response.once('close', () => response.writableFinished || controller.abort());
  return controller.signal;
}

export function requesterOf(headers: Headers, method: string | undefined, socket?: Socket): Requester {
  const conditions = readConditions((name) => headers.get(name), method);
  // Unlike iterating, `get` gives every `Set-Cookie` line.
  const fields = { ...Object.fromEntries(headers), 'set-cookie': headers.get('set-cookie') ?? undefined };
  return { headers: fields, conditions, socket };
}
