import type { DictionaryCoding } from '../../http/dictionary.js';
import { COMPRESSIONS } from '../../system/compress.js';
import { DECOMPRESSORS } from '../../system/decompress.js';
import { decodeStream } from '../../system/dictionary-wasm.js';
import { dictionaryIdOf, headerFor, nativeEncoders } from '../../system/dictionary.js';

const ZSTD_MAGIC = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

function startsWith(bytes: Buffer, magic: Buffer): boolean {
  return bytes.subarray(0, magic.length).equals(magic);
}

async function undo(coding: string, bytes: Buffer, maxBytes: number): Promise<Buffer> {
  if (coding === 'identity') return bytes;
  const known = COMPRESSIONS.find((name) => name === coding.replace('x-gzip', 'gzip'));
  if (!known) throw new Error('that is no known coding');
  const decoded = await DECOMPRESSORS[known](bytes, maxBytes);
  if (!decoded) throw new Error(`it holds more than ${maxBytes} bytes`);
  return Buffer.from(decoded);
}

/** Compressed bytes are about one eighth control characters, and text has next to none. */
function looksCompressed(bytes: Buffer): boolean {
  const sample = bytes.subarray(0, 2000);
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  return startsWith(bytes, GZIP_MAGIC) || startsWith(bytes, ZSTD_MAGIC) || controls > sample.length / 50;
}

function decoderFor(contentType: string): TextDecoder {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]);
  } catch {
    return new TextDecoder();
  }
}

/** The text of a body. Throws if the bytes are not what the labels say, or decode to more than `maxBytes`. */
export async function decodeBody(
  body: Buffer,
  codings: string,
  contentType: string,
  maxBytes: number,
): Promise<string> {
  let bytes = body;
  for (const coding of codings.split(',').reverse()) bytes = await undo(coding.trim(), bytes, maxBytes);
  const decoder = decoderFor(contentType);
  if (!decoder.encoding.startsWith('utf-16') && looksCompressed(bytes))
    throw new Error('it is compressed once more than that');
  return decoder.decode(bytes);
}

/** The text of a body in dcb or dcz. `undefined` if its header is right, but this Node cannot undo dcb. */
export async function decodeWithDictionary(
  { body, coding, headers }: { body: Buffer; coding: string; headers: Record<string, string | undefined> },
  dictionary: Buffer,
  maxBytes: number,
): Promise<string | undefined> {
  const header = headerFor(coding as DictionaryCoding, dictionaryIdOf(dictionary));
  if (!startsWith(body, header)) throw new Error("it does not start with that coding's mark and the dictionary's hash");
  const stream = body.subarray(header.length);
  if (coding === 'dcb' && !(await nativeEncoders()).dcb) return undefined;
  const bytes = await decodeStream(coding as DictionaryCoding, stream, dictionary, maxBytes);
  return decoderFor(headers['content-type'] ?? '').decode(bytes);
}
