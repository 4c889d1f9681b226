import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Compression } from './compress.js';
import { decodeFrames } from './zstd-frames.js';

type Decompressor = (bytes: Uint8Array, limit: number) => Promise<Uint8Array | undefined>;

function bounded(undo: (bytes: Uint8Array, options: zlib.ZlibOptions) => Promise<Buffer>): Decompressor {
  return (bytes, limit) =>
    undo(bytes, { maxOutputLength: limit }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_BUFFER_TOO_LARGE') return undefined;
      throw error;
    });
}

/** Uses the streaming call, as only that takes a size limit. It reads one frame, and gives nothing for a broken one. */
async function unzstd(bytes: Uint8Array, limit: number): Promise<Uint8Array | undefined> {
  const zstd = await (await import('@hpcc-js/wasm-zstd')).Zstd.load();
  return decodeFrames(bytes, limit, (frame, room) => {
    zstd.reset();
    const part = zstd.decompressChunk(frame, room + 1);
    if (part.length === 0) throw new Error('the zstd frame is broken');
    return part;
  });
}

/** Each stops once it has made more than `limit` bytes, and gives `undefined`. It throws on bad input. */
export const DECOMPRESSORS: Record<Compression, Decompressor> = {
  br: bounded(promisify(zlib.brotliDecompress)),
  zstd: unzstd,
  gzip: bounded(promisify(zlib.gunzip)),
  deflate: bounded(promisify(zlib.inflate)),
};
