import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Coding } from '../http/encoding.js';
import { zstdCompress } from './zstd.js';

export type Compression = Exclude<Coding, 'identity'>;

export type Levels = Record<Compression, number>;

export const BEST: Levels = { br: 11, zstd: 15, gzip: 9, deflate: 9 };
/** Faster levels for large indexes, which change with every edit. */
export const FAST: Levels = { br: 5, zstd: 6, gzip: 6, deflate: 6 };
export const CHEAP: Levels = { br: 1, zstd: 1, gzip: 1, deflate: 1 };

const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_SIZE_HINT, BROTLI_PARAM_LGWIN } = zlib.constants;

function brotli(bytes: Uint8Array, level: number): Promise<Uint8Array> {
  // The encoder clears a table as large as its window, so a small body gets a small one.
  const window = Math.min(22, Math.max(16, Math.ceil(Math.log2(bytes.length + 16))));
  return promisify(zlib.brotliCompress)(bytes, {
    params: { [BROTLI_PARAM_QUALITY]: level, [BROTLI_PARAM_SIZE_HINT]: bytes.length, [BROTLI_PARAM_LGWIN]: window },
  });
}

export const COMPRESSORS: Record<Compression, (bytes: Uint8Array, level: number) => Promise<Uint8Array>> = {
  br: brotli,
  zstd: zstdCompress,
  gzip: (bytes, level) => promisify(zlib.gzip)(bytes, { level }),
  // HTTP's deflate is the zlib format, not the raw stream (RFC 9110 §8.4.1.2).
  deflate: (bytes, level) => promisify(zlib.deflate)(bytes, { level }),
};

export const COMPRESSIONS = Object.keys(COMPRESSORS) as Compression[];
