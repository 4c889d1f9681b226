import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import manifest from 'next-negotiate/generated/manifest';
import { hasCallback, readersHeaders, report, eventOf } from '../../../routing/report.js';
import { annotateSpan } from '../../../routing/tracing.js';
import { requesterOf, webHeadersOf } from '../requester.js';
import { currentStore } from '../store.js';
import { withBasePath, type Call } from './call.js';
import { answerMcp } from './endpoint.js';

/** The response, and a function that reports it to the app's callback. */
async function answer(request: Request, socket?: Socket): Promise<[Response, () => unknown]> {
  const started = performance.now();
  const { method, headers } = request;
  const requester = requesterOf(headers, method, socket);
  const call: Call = { store: await currentStore(), requester, cookies: [], event: {} };
  const response = await answerMcp(request, call);
  // Next takes the base path off the URL that it gives a route.
  const url = manifest.site.origin + withBasePath(manifest.site, new URL(request.url).pathname);
  const bytes = Number(response.headers.get('content-length'));
  const sent = { coding: 'identity', ...call.event, status: response.status, bytes };
  const event = eventOf('mcp', url, { method, headers: readersHeaders(headers) }, started, sent);
  annotateSpan(event);
  return [response, () => report(event)];
}

/** The MCP endpoint. Export this from `app/mcp/route.ts`. */
export async function POST(request: Request): Promise<Response> {
  const [response, reportIt] = await answer(request);
  if (hasCallback()) (await import('next/server.js')).after(reportIt);
  return response;
}

/** Export this as the default from `pages/api/mcp.ts`, in an app with no `app/` folder. */
export async function apiHandler(
  request: IncomingMessage & { body?: unknown },
  response: ServerResponse,
): Promise<void> {
  if (request.method !== 'POST') return void response.writeHead(405, { allow: 'POST' }).end();
  // Next has parsed the body already.
  const init = { method: 'POST', headers: webHeadersOf(request), body: JSON.stringify(request.body) };
  const [answered, reportIt] = await answer(new Request(manifest.site.origin + request.url, init), request.socket);
  response.statusCode = answered.status;
  for (const [name, value] of answered.headers) response.appendHeader(name, value);
  response.end(Buffer.from(await answered.arrayBuffer()));
  await reportIt();
}
