import type { NextRequest } from 'next/server.js';
import { goesOn } from '../../routing/quirks.js';
import { forward } from './carry.js';

export const AS_HTML = { accept: 'text/html' };

/** Whether a negotiator of the app's own could take the request for one that wants markdown. Few of them weigh q. */
export function namesText({ headers }: NextRequest): boolean {
  return /markdown|text\/plain/i.test(headers.get('accept') ?? '');
}

/** Once HTML is chosen, the rewrites of next.config must not choose again. */
export function settledAsHtml(request: NextRequest, response: Response): Response {
  if (namesText(request) && goesOn(response)) forward(request, response.headers, AS_HTML);
  return response;
}
