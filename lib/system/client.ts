import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { messageOf, UserError } from './errors.js';

export interface RequestOptions {
  /** Default: GET. */
  method?: 'GET' | 'HEAD';
  /** Sent as they are. Nothing is added but `Host` and `Connection`. */
  headers?: Record<string, string>;
  /** For the whole exchange, so that a trickle cannot hold it open. Default: 30 seconds. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Default: Node's own. */
  agent?: http.Agent;
  /** Default: 64 MiB. */
  maxBytes?: number;
  /** Given the status and headers, says whether to download the body. Default: yes. */
  wantsBody?(head: Omit<RawResponse, 'body'>): boolean;
}

export interface RawResponse {
  status: number;
  /** By lower-case name, with repeated fields joined by commas. */
  headers: Record<string, string | undefined>;
  /** Each `Set-Cookie`, which commas cannot join. */
  cookies?: string[];
  /** As it came: still encoded. */
  body: Buffer;
}

/** A request that got no whole answer: refused, cut off, too slow or too large. */
export class RequestError extends UserError {}

export const MAX_BYTES = 64 * 1024 * 1024;

export async function readWithin(body: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > maxBytes) throw new RangeError(`the body is larger than ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function open(url: URL, options: http.RequestOptions): Promise<IncomingMessage> {
  const outgoing = (url.protocol === 'https:' ? https : http).request(url, options).end();
  // An error after the response has begun is thrown by its body too.
  outgoing.on('error', () => undefined);
  try {
    return (await once(outgoing, 'response'))[0] as IncomingMessage;
  } catch (error) {
    // A server may close an idle connection just as it is used again (RFC 9112 §9.3.1).
    if (outgoing.reusedSocket && (error as NodeJS.ErrnoException).code === 'ECONNRESET') return open(url, options);
    throw error;
  }
}

/** One request, as on the wire: it follows no redirect and decodes nothing. */
export async function request(url: string | URL, options: RequestOptions = {}): Promise<RawResponse> {
  const { method = 'GET', headers, agent, timeoutMs = 30_000, maxBytes = MAX_BYTES, wantsBody = () => true } = options;
  const timeout = AbortSignal.timeout(timeoutMs);
  const signal = options.signal ? AbortSignal.any([timeout, options.signal]) : timeout;
  try {
    const response = await open(new URL(url), { method, headers, agent, signal, maxHeaderSize: 256 * 1024 });
    const { statusCode, headersDistinct } = response;
    const fields = Object.entries(headersDistinct).map(([name, values]) => [name, values?.join(', ')]);
    const head = { status: statusCode!, headers: Object.fromEntries(fields), cookies: headersDistinct['set-cookie'] };
    if (wantsBody(head)) return { ...head, body: await readWithin(response, maxBytes) };
    response.destroy();
    return { ...head, body: Buffer.alloc(0) };
  } catch (error) {
    const reason = timeout.aborted ? `no whole answer within ${timeoutMs / 1000} s` : messageOf(error);
    throw new RequestError(`${method} ${url}: ${reason}`, { cause: error });
  }
}

/** `text/html` for `Text/HTML; charset=utf-8`. */
export function mediaTypeOf(response: Pick<RawResponse, 'headers'>): string {
  return (response.headers['content-type'] ?? '').split(';')[0]!.trim().toLowerCase();
}

/** Where a redirect leads, if `response` is one. */
export function redirectOf(response: RawResponse, from: URL): URL | undefined {
  const { location } = response.headers;
  const redirects = [301, 302, 303, 307, 308].includes(response.status);
  return redirects && location !== undefined && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
}
