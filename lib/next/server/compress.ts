import { pipeline, Readable, Transform } from 'node:stream';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Coding } from '../../http/encoding.js';
import type { HeaderMap } from '../../http/headers.js';
import { isShareable } from '../../http/merge.js';
import { createByteCache } from '../../system/byte-cache.js';
import { zstdCompress } from '../../system/zstd.js';

// Levels for request time, where a reader is waiting. The store's own are higher.
const BROTLI = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 5 } };
/** A stream's length is not known, so Brotli would set 4 MB aside for each. This window is 256 KB. */
const BROTLI_STREAM = { params: { ...BROTLI.params, [zlib.constants.BROTLI_PARAM_LGWIN]: 18 } };
const ZLIB = { level: 6 };
const ZSTD_LEVEL = 3;

const WHOLE: Record<Coding, (bytes: Uint8Array) => Promise<Uint8Array>> = {
  br: (bytes) => promisify(zlib.brotliCompress)(bytes, BROTLI),
  zstd: (bytes) => zstdCompress(bytes, ZSTD_LEVEL),
  gzip: (bytes) => promisify(zlib.gzip)(bytes, ZLIB),
  deflate: (bytes) => promisify(zlib.deflate)(bytes, ZLIB),
  identity: (bytes) => Promise.resolve(bytes),
};

export function compress(bytes: Uint8Array, coding: Coding): Promise<Uint8Array> {
  return WHOLE[coding](bytes);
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
  if (coding === 'br')
    return zlib.createBrotliCompress({ ...BROTLI_STREAM, flush: zlib.constants.BROTLI_OPERATION_FLUSH });
  const options = { ...ZLIB, flush: zlib.constants.Z_SYNC_FLUSH };
  return coding === 'gzip' ? zlib.createGzip(options) : zlib.createDeflate(options);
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
