import { readFileSync, statSync } from 'node:fs';
import { peekHead, type Peek } from '../../html/index.js';
import { DICTIONARY_CODINGS, type DictionaryCoding } from '../../http/dictionary.js';
import { PACK_CODINGS, type PackCoding } from '../../store/pack.js';
import { COMPRESSORS } from '../../system/compress.js';
import { decodeStream, zstdWithDictionary } from '../../system/dictionary-wasm.js';
import { dictionaryIdOf, headerFor, nativeEncoders } from '../../system/dictionary.js';
import { hashOf } from '../../system/hash.js';

export type Levels = Record<PackCoding | DictionaryCoding, number>;
export type Encoded = (readonly [coding: string, bytes: Uint8Array])[];
type Encoder = [coding: string, encode: (bytes: Uint8Array, kept?: Uint8Array) => Promise<Uint8Array>];

/** A page's file, and its bodies from the last build, by coding. */
export interface PageFile {
  file: string;
  kept?: Record<string, Uint8Array | undefined>;
}

export interface EncodedPage {
  hash: string;
  head: Peek;
  bodies: Encoded;
}

/** How a pack's pages are compressed. */
export interface Encoding {
  levels: Levels;
  dictionary?: Uint8Array;
}

const MEGABYTE = 1024 * 1024;

/**
 * The levels for HTML of up to each total size. Next writes its build ID into every page, so each build compresses them
 * all, and the best levels take over two seconds a megabyte.
 */
const LEVELS: [maxBytes: number, Levels][] = [
  [4 * MEGABYTE, { br: 11, gzip: 9, dcb: 11, dcz: 19 }],
  [32 * MEGABYTE, { br: 10, gzip: 9, dcb: 10, dcz: 12 }],
  [Infinity, { br: 5, gzip: 5, dcb: 5, dcz: 7 }],
];

export function levelsFor(files: string[]): Levels {
  const total = files.reduce((sum, file) => sum + statSync(file).size, 0);
  return LEVELS.find(([maxBytes]) => total <= maxBytes)![1];
}

/**
 * An unchanged page differs from the last build's only in the build ID, which its stream copies from the dictionary. So
 * the old stream and the new dictionary usually give the new page, and decoding takes far less time than encoding.
 */
async function dictionaryEncoders(dictionary: Uint8Array, levels: Levels): Promise<Encoder[]> {
  const encoders = { dcz: zstdWithDictionary, ...(await nativeEncoders()) };
  return DICTIONARY_CODINGS.filter((coding) => encoders[coding]).map((coding) => {
    const header = headerFor(coding, dictionaryIdOf(dictionary));
    const encode = async (html: Uint8Array, kept?: Uint8Array): Promise<Uint8Array> => {
      const old = kept?.subarray(header.length);
      const decoded = old && (await decodeStream(coding, old, dictionary, html.length).catch(() => undefined));
      return Buffer.concat([
        header,
        decoded?.equals(html) ? old! : await encoders[coding]!(html, dictionary, levels[coding]),
      ]);
    };
    return [coding, encode];
  });
}

/** Makes a function that compresses bytes in each of the pack's codings. */
export async function createEncoder({
  levels,
  dictionary,
}: Encoding): Promise<(bytes: Uint8Array, kept?: PageFile['kept']) => Promise<Encoded>> {
  const ordinary = PACK_CODINGS.map((coding): Encoder => [coding, (html) => COMPRESSORS[coding](html, levels[coding])]);
  const encoders = dictionary ? [...ordinary, ...(await dictionaryEncoders(dictionary, levels))] : ordinary;
  return (bytes, kept) =>
    Promise.all(encoders.map(async ([coding, encoder]) => [coding, await encoder(bytes, kept?.[coding])] as const));
}

export async function createPageEncoder(encoding: Encoding): Promise<(page: PageFile) => Promise<EncodedPage>> {
  const encode = await createEncoder(encoding);
  return async ({ file, kept }) => {
    const html = readFileSync(file);
    // The copy holds no slice of the page, which would keep all of it in memory.
    return { hash: hashOf(html), head: structuredClone(peekHead(String(html))), bodies: await encode(html, kept) };
  };
}
