import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import zlib from 'node:zlib';
import { request } from '../../lib/system/client';
import type { Visit } from './clients';

export interface Counter {
  /** `host:port`. */
  address: string;
  /** How many requests have passed. */
  count(): number;
  stop(): Promise<void>;
}

/** A proxy to put between a cache and the origin, so that misses are counted and not taken on the cache's word. */
export async function startCounter(origin: string): Promise<Counter> {
  let count = 0;
  const server = http.createServer((incoming, response) => {
    count++;
    const options = { path: incoming.url, method: incoming.method, headers: incoming.rawHeaders };
    const outgoing = http.request(origin, options, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.rawHeaders)),
    );
    incoming.pipe(outgoing.on('error', () => response.destroy()));
  });
  server.keepAliveTimeout = 120_000;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    count: () => count,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

const IDENTIFYING = ['content-type', 'content-language', 'content-location', 'etag'];

/** What tells one variant from another. A cache that `recodes` may choose the encoding by itself. */
async function variantAt(origin: string, { href, headers: sent }: Visit, recodes: boolean): Promise<string> {
  const { status, headers, body } = await request(origin + href, { headers: sent });
  const coding = headers['content-encoding'];
  const decode = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync }[coding ?? ''];
  // Next's own gzip, on what is not a page, depends on how the body was cut into chunks.
  const isStreamed = status === 404;
  const bytes = decode && (recodes || isStreamed || !headers['content-location']) ? decode(body) : body;
  // The order of React's data in a streamed page depends on timing.
  const lasting = isStreamed ? String(bytes).replace(/<script>self\.__next_f[^]*?<\/script>/g, '') : bytes;
  const hash = createHash('sha1').update(lasting).digest('hex');
  const vary = headers.vary?.toLowerCase().split(/,\s*/).sort();
  return [status, ...IDENTIFYING.map((name) => headers[name]), recodes ? '' : coding, vary, hash].join(' ');
}

const known = new Map<string, Promise<string>>();

/** Sends the visits through a cache, a few at a time, and describes each answer that is not the origin's own. */
export async function wrongAnswers(cache: string, origin: string, visits: Visit[], recodes = false): Promise<string[]> {
  const wrong: string[] = [];
  const queue = visits.values();
  const client = async () => {
    for (const visit of queue) {
      const id = JSON.stringify([origin, visit, recodes]);
      if (!known.has(id)) known.set(id, variantAt(origin, visit, recodes));
      const [got, right] = await Promise.all([variantAt(cache, visit, recodes), known.get(id)]);
      if (got !== right) wrong.push(`${id}\n  got ${got}\n  not ${right}`);
    }
  };
  await Promise.all([client(), client(), client(), client()]);
  return wrong.slice(0, 5);
}
