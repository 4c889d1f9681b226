import http from 'node:http';
import https from 'node:https';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { Decompress } from 'fzstd';
import { toUrl } from '../../../_site/url';

export interface Answer {
  status: number;
  statusText: string;
  /** In the order and spelling that they came in. */
  headers: [name: string, value: string][];
  type?: string;
  language?: string;
  encoding: string;
  /** The size of the body as it was sent, and as it is once decoded. */
  wireBytes: number;
  bytes: number;
  text: string;
}

const TIMEOUT = 10_000;
const MAX_BYTES = 8 * 1024 * 1024;

function checkSize(size: number): void {
  if (size > MAX_BYTES) throw new Error(`the body is over ${MAX_BYTES} bytes`);
}

function unzstd(body: Buffer): Buffer {
  const chunks: Uint8Array[] = [];
  let size = 0;
  new Decompress((chunk) => {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }).push(body, true);
  return Buffer.concat(chunks);
}

async function decode(body: Buffer, encoding: string): Promise<Buffer> {
  if (encoding === 'identity') return body;
  if (encoding === 'zstd') return unzstd(body);
  const limit = { maxOutputLength: MAX_BYTES };
  return encoding === 'br' ? promisify(zlib.brotliDecompress)(body, limit) : promisify(zlib.unzip)(body, limit);
}

async function read(response: http.IncomingMessage): Promise<Answer> {
  const chunks: Buffer[] = [];
  let wireBytes = 0;
  for await (const chunk of response) {
    checkSize((wireBytes += chunk.length));
    chunks.push(chunk);
  }
  const { headers, rawHeaders } = response;
  const encoding = headers['content-encoding'] ?? 'identity';
  const body = await decode(Buffer.concat(chunks), encoding);
  return {
    status: response.statusCode!,
    statusText: response.statusMessage ?? '',
    headers: rawHeaders
      .flatMap((name, index): Answer['headers'] => (index % 2 ? [] : [[name, rawHeaders[index + 1]]]))
      .filter(([name]) => name.toLowerCase() !== 'set-cookie'),
    type: headers['content-type']?.split(';')[0],
    language: headers['content-language'],
    encoding,
    wireBytes,
    bytes: body.length,
    text: body.toString(),
  };
}

/** Where this site is. Next sets `PORT` to the port it listens on; a Vercel function has none, but has `SITE_URL`. */
function ownAddress(page: URL): URL {
  if (process.env.VERCEL) return page;
  const url = toUrl('/');
  url.pathname = page.pathname;
  return url;
}

/**
 * Asks this site for one of its pages, with only the given headers. `page` must come from the store, never from the
 * visitor. Not `fetch`: that adds headers, follows redirects and hides the size on the wire.
 */
export function ask(page: URL, headers: Record<string, string>): Promise<Answer> {
  const url = ownAddress(page);
  const options = { headers, agent: false, signal: AbortSignal.timeout(TIMEOUT) };
  return new Promise((resolve, reject) => {
    (url.protocol === 'https:' ? https : http)
      .get(url, options, (response) => read(response).then(resolve, reject))
      .on('error', reject);
  });
}
