import { LRUCache } from 'lru-cache';

/** What an entry costs beyond its bytes, so that many tiny ones are bounded too. */
const OVERHEAD = 256;

/** zlib and Buffer hand out views of larger blocks, which a cache would keep alive uncounted. */
export function ownBytes<Bytes extends Uint8Array>(bytes: Bytes): Bytes | Buffer {
  return bytes.buffer.byteLength > bytes.length ? Buffer.from(new Uint8Array(bytes).buffer) : bytes;
}

type Load = () => Promise<Uint8Array | undefined>;

export type ByteCache = <Given extends Load>(key: string, load: Given) => ReturnType<Given>;

/** Keeps the most recently used bytes, up to `limit` in all. Concurrent loads of one key share their work. */
export function createByteCache(limit: number): ByteCache {
  const cache = new LRUCache<string, Uint8Array, Load>({
    maxSize: limit,
    maxEntrySize: Math.floor(limit / 4),
    sizeCalculation: ({ length }) => length + OVERHEAD,
    // A load that is pushed out before it ends must still reach its readers.
    ignoreFetchAbort: true,
    fetchMethod: (_key, _stale, { context: load }) => load().then((bytes) => bytes && ownBytes(bytes)),
  });
  return (async (key, load) => cache.get(key) ?? cache.fetch(key, { context: load })) as ByteCache;
}
