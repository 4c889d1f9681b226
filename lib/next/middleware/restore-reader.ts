import type { NextRequest } from 'next/server.js';
import { goesOn, REWRITE_HEADER, rewriteUrl } from '../../next-internals/quirks.js';
import { isReaderHeader, READER_HEADER, type ReaderHeaders } from '../../routing/reader-headers.js';
import type { App } from './app.js';
import { forward } from './carry.js';
import { requestAt } from './request-at.js';
import { passedOn } from './rewrite.js';

function refusal(reason: string): Response {
  console.warn(`next-negotiate: a page is withheld from its other formats, because ${reason}.`);
  return new Response(null, { status: 502, headers: { 'cache-control': 'no-store' } });
}

/**
 * A platform may evaluate next.config's rewrites with the headers that our request arrived with. If that leads to a
 * different page than the reader's headers would, this rewrites to the reader's page. It returns false if the platform
 * would still route elsewhere.
 */
function routeAsReader(app: App, request: NextRequest, arrived: NextRequest, response: Response): boolean {
  const passed = passedOn(app, request, response);
  if (!passed || app.configRoutes.isEmpty) return true;
  const hostsWay = (url: string): string =>
    app.configRoutes.follow(requestAt(app.site, app.routes.locales, arrived, new URL(url))).url ?? url;
  const wanted = app.configRoutes.follow(passed).url ?? passed.url;
  if (hostsWay(passed.url) === wanted) return true;
  const { origin, pathname, search } = new URL(wanted);
  const isOwn = origin === new URL(passed.url).origin;
  if (isOwn && hostsWay(wanted) !== wanted) return false;
  response.headers.set(REWRITE_HEADER, isOwn ? rewriteUrl(request, pathname, search) : wanted);
  return true;
}

/**
 * Restores the reader's headers on our internal request, and then calls `answer`. `reader` is `undefined` if the
 * signature is invalid.
 */
export async function asReader(
  app: App,
  request: NextRequest,
  reader: ReaderHeaders | undefined,
  answer: () => Promise<Response>,
): Promise<Response> {
  if (!reader) return refusal("the signature of the reader's headers is not this build's, or has expired");
  const arrived = requestAt(app.site, app.routes.locales, request, new URL(request.url));
  const { headers } = request;
  for (const name of [...headers.keys()]) if (isReaderHeader(name) || name === READER_HEADER) headers.delete(name);
  for (const [name, value] of Object.entries(reader)) headers.set(name, value);
  const answered = await answer();
  const response = new Response(answered.body, answered);
  response.headers.set(READER_HEADER, 'restored');
  if (!goesOn(response)) return response;
  forward(request, response.headers, {});
  return routeAsReader(app, request, arrived, response)
    ? response
    : refusal("a rewrite in next.config applies to the server's own request, and not to the reader's");
}
