import http from 'node:http';
import zlib from 'node:zlib';
import { decompress as unzstd } from 'fzstd';

export interface Link {
  href: string;
  rel: string;
  type?: string;
  hreflang?: string;
}

export interface Answer {
  status: number;
  headers: http.IncomingHttpHeaders;
  /** Names and values in turn, as they came. */
  rawHeaders: string[];
  /** The size of all header lines. */
  headerBytes: number;
  /** The body as it came. */
  raw: Buffer;
  /** The body, decoded here by what Content-Encoding says. */
  text: string;
  /** Lower case, repeats kept. */
  vary: string[];
  links: Link[];
}

const DECODERS: Record<string, (bytes: Buffer) => Uint8Array> = {
  br: zlib.brotliDecompressSync,
  zstd: (bytes) => unzstd(bytes),
  gzip: zlib.gunzipSync,
  deflate: zlib.inflateSync,
  identity: (bytes) => bytes,
  // These two take a dictionary, which the caller has.
  dcb: (bytes) => bytes,
  dcz: (bytes) => bytes,
};

function parseLinks(header: string): Link[] {
  return [...header.matchAll(/<([^>]*)>([^<]*)/g)].map(([, href, rest]) => {
    const parameters = [...rest.matchAll(/(\w+)="?([^";,]*)/g)].map(([, name, value]) => [name, value]);
    return { href, ...Object.fromEntries(parameters) };
  });
}

async function read(response: http.IncomingMessage): Promise<Answer> {
  const { headers } = response;
  const raw = Buffer.concat(await response.toArray());
  const decoded = raw.length === 0 ? raw : DECODERS[headers['content-encoding'] ?? 'identity'](raw);
  return {
    status: response.statusCode!,
    headers,
    rawHeaders: response.rawHeaders,
    headerBytes: response.rawHeaders.reduce((sum, part) => sum + part.length + 2, 0),
    raw,
    text: Buffer.from(decoded).toString(),
    vary: headers.vary?.toLowerCase().split(/\s*,\s*/) ?? [],
    links: parseLinks(String(headers.link ?? '')),
  };
}

/** Sends `path` byte for byte with only the given headers. It follows no redirect, and Node decodes nothing. */
export function ask(
  origin: string,
  path: string,
  headers: Record<string, string> = {},
  method = 'GET',
  body?: Buffer,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const options = { path, method, headers, agent: false, signal: AbortSignal.timeout(90_000) };
    http
      .request(origin, options, (response) => read(response).then(resolve, reject))
      .on('error', reject)
      .end(body);
  });
}

/** Whether HTML came from `next-negotiate postbuild`, whose ETags are longer than Next's. */
export function isPacked({ headers }: Answer): boolean {
  return /^W\/"[\da-f]{24}-/.test(headers.etag ?? '');
}

export const BROWSER = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8',
  'accept-language': 'en-US,en;q=0.9',
  'accept-encoding': 'gzip, deflate, br, zstd',
};
