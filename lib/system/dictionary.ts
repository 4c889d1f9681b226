import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { DICTIONARY_CODINGS, type DictionaryCoding } from '../http/dictionary.js';
import { ZSTD_C_COMPRESSION_LEVEL, type Native } from './zstd.js';

/** Gives the stream that follows the header. */
export type DictionaryEncoder = (bytes: Uint8Array, dictionary: Uint8Array, level: number) => Promise<Uint8Array>;

export type DictionaryEncoders = Partial<Record<DictionaryCoding, DictionaryEncoder>>;

const MAGIC = { dcb: [0xff, 0x44, 0x43, 0x42], dcz: [0x5e, 0x2a, 0x4d, 0x18, 0x20, 0, 0, 0] };

const NATIVE = {
  dcb: { name: 'brotliCompress', levelKey: zlib.constants.BROTLI_PARAM_QUALITY },
  dcz: { name: 'zstdCompress', levelKey: ZSTD_C_COMPRESSION_LEVEL },
};

function digestOf(bytes: Uint8Array | string): Buffer {
  return createHash('sha256').update(bytes).digest();
}

/** As `Available-Dictionary` names it. */
export function dictionaryIdOf(dictionary: Uint8Array): string {
  return `:${digestOf(dictionary).toString('base64')}:`;
}

/** What a body in `coding` starts with (RFC 9842 §4, §5). */
export function headerFor(coding: DictionaryCoding, id: string): Buffer {
  return Buffer.concat([Buffer.from(MAGIC[coding]), Buffer.from(id.slice(1, -1), 'base64')]);
}

/**
 * A Node that lacks the `dictionary` option ignores it silently. So support is tested on bytes that only the dictionary
 * could shorten.
 */
async function nativeEncoder(coding: DictionaryCoding): Promise<DictionaryEncoder | undefined> {
  const { name, levelKey } = NATIVE[coding];
  const call = (zlib as unknown as Record<string, Native | undefined>)[name];
  if (!call) return undefined;
  const encode: DictionaryEncoder = (bytes, dictionary, level) =>
    promisify(call)(bytes, { dictionary, params: { [levelKey]: level } });
  const noise = Buffer.concat([...'abcdefgh'].map(digestOf));
  return (await encode(noise, noise, 9)).length < noise.length / 2 ? encode : undefined;
}

let found: DictionaryEncoders | undefined;

/** The dictionary encoders that this version of Node has. */
export async function nativeEncoders(): Promise<DictionaryEncoders> {
  if (found) return found;
  const encoders = await Promise.all(DICTIONARY_CODINGS.map(async (coding) => [coding, await nativeEncoder(coding)]));
  return (found = Object.fromEntries(encoders.filter(([, encoder]) => encoder)) as DictionaryEncoders);
}
