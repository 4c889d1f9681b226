import { COMPRESSIONS } from '../../system/compress.js';
import { DECOMPRESSORS } from '../../system/decompress.js';

/** How gzip and zstd start, in hex. */
const MAGIC = /^(1f8b|28b52ffd)/;

/** Compressed bytes are about one eighth control characters, and text has next to none. */
function looksCompressed(bytes: Buffer): boolean {
  const sample = bytes.subarray(0, 2000);
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  return MAGIC.test(bytes.toString('hex', 0, 4)) || controls > sample.length / 50;
}

export function decoderFor(contentType: string = ''): TextDecoder {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]);
  } catch {
    return new TextDecoder();
  }
}

/** The text of a body. Throws if the bytes are not what the labels say, or decode to more than `limit`. */
export async function decodeBody(
  body: Buffer,
  codings: string,
  type: string | undefined,
  limit: number,
): Promise<string> {
  let bytes = body;
  for (const coding of codings.split(',').reverse()) {
    if (coding.trim() === 'identity') continue;
    const known = COMPRESSIONS.find((name) => name === coding.trim().replace('x-gzip', 'gzip'));
    if (!known) throw new Error('that is no known coding');
    const decoded = await DECOMPRESSORS[known](bytes, limit);
    if (!decoded) throw new Error(`it holds more than ${limit} bytes`);
    bytes = Buffer.from(decoded);
  }
  const decoder = decoderFor(type);
  if (!decoder.encoding.startsWith('utf-16') && looksCompressed(bytes))
    throw new Error('it is compressed once more than that');
  return decoder.decode(bytes);
}
