import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import manifest from 'next-negotiate/generated/manifest';
import { readConditions } from '../../../http/conditional.js';
import { tokensOf } from '../../../routing/plan.js';
import { currentStore } from '../store.js';
import { answerMcp } from './endpoint.js';

async function answer(request: Request, socket?: Socket): Promise<Response> {
  const requester = {
    headers: Object.fromEntries(request.headers),
    conditions: readConditions(() => undefined, 'GET'),
    socket,
    token: tokensOf(manifest.secret).hook,
  };
  return answerMcp(request, { store: await currentStore(), requester, cookies: [] });
}

/** The MCP endpoint. Export this from `app/mcp/route.ts`. */
export function POST(request: Request): Promise<Response> {
  return answer(request);
}

/** Export this as the default from `pages/api/mcp.ts`, in an app with no `app/` folder. */
export async function apiHandler(
  request: IncomingMessage & { body?: unknown },
  response: ServerResponse,
): Promise<void> {
  if (request.method !== 'POST') return void response.writeHead(405, { allow: 'POST' }).end();
  const headers = new Headers();
  for (const [name, value] of Object.entries(request.headers)) if (typeof value === 'string') headers.set(name, value);
  // Next has parsed the body already.
  const init = { method: 'POST', headers, body: JSON.stringify(request.body) };
  const answered = await answer(new Request(manifest.site.origin + request.url, init), request.socket);
  response.statusCode = answered.status;
  for (const [name, value] of answered.headers) response.appendHeader(name, value);
  response.end(Buffer.from(await answered.arrayBuffer()));
}
