import type { Coding } from '../http/encoding.js';

/** Undoes a coding. It stops as soon as there are more than `limit` bytes, and gives `undefined`. Throws on bad input. */
export type Decoder = (bytes: Uint8Array, limit: number) => Promise<Uint8Array | undefined>;

export type Decoders = Partial<Record<Coding, Decoder>>;

/** Reads a stream to its end. Past `limit` bytes it returns `undefined`, and leaves the rest unread. */
export async function readUpTo(stream: ReadableStream<Uint8Array>, limit: number): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    // Cancelling a request's body would close the connection before the 413 is sent.
    if (size > limit) return void reader.releaseLock();
    chunks.push(read.value);
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** Input is fed to the decompressor in small pieces, because a runtime may inflate each piece whole. */
const PIECE_BYTES = 1024;

function inflater(format: CompressionFormat): Decoder {
  return (bytes, limit) => {
    let at = 0;
    const pieces = new ReadableStream({
      pull(controller) {
        if (at < bytes.length) controller.enqueue(bytes.subarray(at, (at += PIECE_BYTES)));
        else controller.close();
      },
    });
    return readUpTo(pieces.pipeThrough(new globalThis.DecompressionStream(format)), limit);
  };
}

/**
 * The decoders of a runtime that lacks Node's modules. Next's Edge runtime has none, as it has no
 * `DecompressionStream`.
 */
export function webDecoders(): Decoders {
  return 'DecompressionStream' in globalThis ? { gzip: inflater('gzip'), deflate: inflater('deflate') } : {};
}
