import type { NextRequest } from 'next/server.js';
import { forwardedHeaders, goesOn, setForwardedHeaders } from '../../routing/quirks.js';

/** Whether a negotiator of the app's own could take the request for one that wants markdown. Few of them weigh q. */
export function namesText({ headers }: NextRequest): boolean {
  return /markdown|text\/plain/i.test(headers.get('accept') ?? '');
}

/** Once HTML is chosen, the rewrites of next.config must not choose again. */
export function settledAsHtml(request: NextRequest, response: Response): Response {
  if (!namesText(request) || !goesOn(response)) return response;
  const forwarded = forwardedHeaders(response.headers) ?? new Headers(request.headers);
  forwarded.set('accept', 'text/html');
  setForwardedHeaders(response.headers, forwarded);
  return response;
}
