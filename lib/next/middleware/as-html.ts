import type { NextRequest } from 'next/server.js';
import { goesOn } from '../../next-internals/quirks.js';
import { forward } from './carry.js';

export const AS_HTML = { accept: 'text/html' };

/**
 * Whether Accept mentions markdown or plain text at any q. An app's own negotiation usually ignores q, and would send
 * markdown.
 */
export function namesText({ headers }: NextRequest): boolean {
  return /markdown|text\/plain/i.test(headers.get('accept') ?? '');
}

/** Forwards `Accept: text/html` once HTML is chosen, so that the app's rewrites on Accept do not choose markdown. */
export function settledAsHtml(request: NextRequest, response: Response): Response {
  if (namesText(request) && goesOn(response)) forward(request, response.headers, AS_HTML);
  return response;
}
