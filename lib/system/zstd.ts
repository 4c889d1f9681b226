import { promisify } from 'node:util';
import zlib from 'node:zlib';

export type Native = (bytes: Uint8Array, options: object, done: (error: Error | null, result: Buffer) => void) => void;

const native = (zlib as { zstdCompress?: Native }).zstdCompress;
export const ZSTD_C_COMPRESSION_LEVEL = 100;

/** Node has zstd from 22.15. Before that it takes WebAssembly. Levels up to 19 keep the 8 MB window of RFC 9659. */
export async function zstdCompress(bytes: Uint8Array, level: number): Promise<Uint8Array> {
  if (!native) {
    const { Zstd } = await import('@hpcc-js/wasm-zstd');
    return (await Zstd.load()).compress(bytes, level);
  }
  return promisify(native)(bytes, { params: { [ZSTD_C_COMPRESSION_LEVEL]: level } });
}
