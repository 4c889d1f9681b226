import {
  createMcpHandler,
  isJSONRPCNotification,
  isJSONRPCRequest,
  INVALID_REQUEST,
  PARSE_ERROR,
  readRequestBody,
} from '@modelcontextprotocol/server';
import { parseJson } from '../../../document/json.js';
import { PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { canonicalOrigin } from '../../../http/urls.js';
import type { StoreIndex } from '../../../store/types.js';
import type { Call } from './call.js';
import { createServer } from './tools.js';

const MAX_BODY_BYTES = 64 * 1024;
/** One revision of the protocol allows batches. Each message in one may make the app render a page. */
const MAX_BATCH = 10;

/** Their servers are reported to send these. No CORS is granted, so their pages can read no answer. */
const CONNECTORS = ['https://claude.ai', 'https://chatgpt.com'];
const LOOPBACK = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/**
 * Whether a request with this `Origin` may call the endpoint. It is never compared with `Host`,
 * because a page that has rebound its own name to this server controls both.
 */
function isAllowedOrigin({ site, settings }: StoreIndex, origin: string | null): boolean {
  const named = [site.origin, canonicalOrigin(site), ...CONNECTORS, ...(settings.mcpOrigins ?? [])];
  if (origin === null || named.includes(origin)) return true;
  return LOOPBACK.test(origin) && (LOOPBACK.test(site.origin) || process.env.NODE_ENV === 'development');
}

function refusal(status: number, message: string, code: number = INVALID_REQUEST): Response {
  return Response.json({ jsonrpc: '2.0', id: null, error: { code, message } }, { status });
}

function callsIn(body: unknown): Call['event']['calls'] {
  return [body].flat().flatMap((message) => {
    if (!isJSONRPCRequest(message) && !isJSONRPCNotification(message)) return [];
    const { method, params } = message;
    return method === 'tools/call' ? { method, tool: String(params?.name), arguments: params?.arguments } : { method };
  });
}

async function respond(request: Request, call: Call): Promise<Response> {
  if (!isAllowedOrigin(call.store.index, request.headers.get('origin')))
    return refusal(403, 'Pages of this origin may not call the endpoint.');
  const body = await readRequestBody(request, MAX_BODY_BYTES);
  if (body.tooLarge) return refusal(413, `The body is over ${MAX_BODY_BYTES} bytes.`);
  const parsedBody = parseJson(body.text);
  if (parsedBody === undefined) return refusal(400, 'The body is not JSON.', PARSE_ERROR);
  if (Array.isArray(parsedBody) && parsedBody.length > MAX_BATCH)
    return refusal(400, `A batch may hold ${MAX_BATCH} messages.`);
  call.event.calls = callsIn(parsedBody);
  // The tools never change, so there is nothing to subscribe to, and no response stays open.
  return createMcpHandler(() => createServer(call), { maxSubscriptions: 0 }).fetch(request, { parsedBody });
}

/** Answers a POST. The body is read to its end first, because the tools decide its cookies and status. */
export async function answerMcp(request: Request, call: Call): Promise<Response> {
  const response = await respond(request, call);
  const body = response.body && (await response.arrayBuffer());
  const headers = new Headers(response.headers);
  headers.set('cache-control', PRIVATE_CACHE_CONTROL);
  if (body) headers.set('content-length', String(body.byteLength));
  for (const cookie of call.cookies) headers.append('set-cookie', cookie);
  if (call.challenge) headers.set('www-authenticate', call.challenge.header);
  return new Response(body, { status: call.challenge?.status ?? response.status, headers });
}
