// The dictionary codings, for commands. zstd's package works on any Node, but reads a file beside itself, so no server
// bundles it.
import { promisify } from 'node:util';
import { brotliDecompress, type BrotliOptions } from 'node:zlib';
import type { DictionaryCoding } from '../http/dictionary.js';
import type { DictionaryEncoder } from './dictionary.js';
import { decodeFrames } from './zstd-frames.js';

type Wasm = typeof import('@bokuweb/zstd-wasm');

async function load(): Promise<{ wasm: Wasm; encoder: number; decoder: number }> {
  const wasm = await import('@bokuweb/zstd-wasm');
  await wasm.init();
  // Each call is synchronous and starts anew, so one context of each kind serves them all.
  return { wasm, encoder: wasm.createCCtx(), decoder: wasm.createDCtx() };
}

let loading: ReturnType<typeof load> | undefined;

export const zstdWithDictionary: DictionaryEncoder = async (bytes, dictionary, level) => {
  const { wasm, encoder } = await (loading ??= load());
  return wasm.compressUsingDict(encoder, bytes, dictionary, level);
};

/**
 * Undoes the stream that follows the header. dcb needs a Node that can encode it. Throws on bad input, and past `limit`
 * bytes.
 */
export async function decodeStream(
  coding: DictionaryCoding,
  stream: Uint8Array,
  dictionary: Uint8Array,
  limit: number,
): Promise<Buffer> {
  if (coding === 'dcb')
    return promisify(brotliDecompress)(stream, { dictionary, maxOutputLength: limit } as BrotliOptions);
  const { wasm, decoder } = await (loading ??= load());
  const decoded = decodeFrames(stream, limit, (frame, room) =>
    wasm.decompressUsingDict(decoder, frame, dictionary, { defaultHeapSize: room }),
  );
  if (!decoded) throw new Error(`it holds more than ${limit} bytes`);
  return decoded;
}
