// The dictionary codings, for commands. zstd's package works on any Node, but reads a file beside itself, so no server
// bundles it.
import { promisify } from 'node:util';
import { brotliDecompress } from 'node:zlib';
import type { DictionaryCoding } from '../http/dictionary.js';
import type { DictionaryEncoder } from './dictionary.js';
import { decodeFrames } from './zstd-frames.js';

type Wasm = typeof import('@bokuweb/zstd-wasm');

let loading: Promise<Wasm> | undefined;

function load(): Promise<Wasm> {
  return (loading ??= import('@bokuweb/zstd-wasm').then(async (wasm) => (await wasm.init(), wasm)));
}

export const zstdWithDictionary: DictionaryEncoder = async (bytes, dictionary, level) => {
  const wasm = await load();
  const context = wasm.createCCtx();
  try {
    return wasm.compressUsingDict(context, bytes, dictionary, level);
  } finally {
    wasm.freeCCtx(context);
  }
};

/** Throws on bad input, and past `limit` bytes. */
export async function unzstdWithDictionary(bytes: Uint8Array, dictionary: Uint8Array, limit: number): Promise<Buffer> {
  const wasm = await load();
  const context = wasm.createDCtx();
  try {
    const decoded = decodeFrames(bytes, limit, (frame, room) =>
      wasm.decompressUsingDict(context, frame, dictionary, { defaultHeapSize: room }),
    );
    if (!decoded) throw new Error(`it holds more than ${limit} bytes`);
    return decoded;
  } finally {
    wasm.freeDCtx(context);
  }
}

/** Undoes the stream that follows the header. dcb needs a Node that can encode it. Throws as above. */
export function decodeStream(
  coding: DictionaryCoding,
  stream: Uint8Array,
  dictionary: Uint8Array,
  limit: number,
): Promise<Buffer> {
  const options = { dictionary, maxOutputLength: limit };
  return coding === 'dcb'
    ? promisify(brotliDecompress)(stream, options)
    : unzstdWithDictionary(stream, dictionary, limit);
}
