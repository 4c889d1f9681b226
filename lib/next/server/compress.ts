import { pipeline, Readable, Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { Coding } from '../../http/encoding.js';
import type { HeaderMap } from '../../http/headers.js';
import { isShareable } from '../../http/merge.js';
import { createByteCache } from '../../system/byte-cache.js';
import { COMPRESSORS } from '../../system/compress.js';

/** Levels for request time, where a reader is waiting. The store's own are higher. */
const LEVELS = { br: 5, zstd: 3, gzip: 6, deflate: 6 };
const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_LGWIN, BROTLI_OPERATION_FLUSH, Z_SYNC_FLUSH } = zlib.constants;

export async function compress(bytes: Uint8Array, coding: Coding): Promise<Uint8Array> {
  return coding === 'identity' ? bytes : COMPRESSORS[coding](bytes, LEVELS[coding]);
}

const copies = createByteCache(64 * 1024 * 1024);

/** Calls `make` at most once for each `key`, if `headers` say that anyone may read the result. */
export function compressOnce(key: string, headers: HeaderMap, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  return isShareable(headers['cache-control'] ?? '') ? copies(key, make) : make();
}

/** The WebAssembly encoder has one state for the whole process, so a zstd stream goes out in one piece at its end. */
function bufferedZstd(): Transform {
  const chunks: Buffer[] = [];
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      chunks.push(chunk);
      done();
    },
    flush(done) {
      compress(Buffer.concat(chunks), 'zstd').then((bytes) => done(null, bytes), done);
    },
  });
}

/** Flushes after every write, so that a streamed page still streams. */
export function compressStream(coding: Exclude<Coding, 'identity'>): Transform {
  if (coding === 'zstd') return bufferedZstd();
  // A stream's length is not known, so Brotli would set 4 MB aside for each. This window is 256 KB.
  const params = { [BROTLI_PARAM_QUALITY]: LEVELS.br, [BROTLI_PARAM_LGWIN]: 18 };
  if (coding === 'br') return zlib.createBrotliCompress({ params, flush: BROTLI_OPERATION_FLUSH });
  return (coding === 'gzip' ? zlib.createGzip : zlib.createDeflate)({ level: LEVELS[coding], flush: Z_SYNC_FLUSH });
}

/** A zstd stream may be any number of frames, so a large file is never held whole. */
async function* zstdFrames(source: Readable): AsyncGenerator<Uint8Array> {
  for await (const piece of source) yield compress(piece as Buffer, 'zstd');
}

export function compressPieces(source: Readable, coding: Exclude<Coding, 'identity'>): Readable {
  if (coding === 'zstd') return Readable.from(zstdFrames(source), { objectMode: false });
  // An error destroys the last stream too, and its reader reports it.
  return pipeline(source, compressStream(coding), () => undefined);
}
