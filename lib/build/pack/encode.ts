import { readFileSync, statSync } from 'node:fs';
import { peekHead, type Peek } from '../../html/index.js';
import { DICTIONARY_CODINGS, type DictionaryCoding } from '../../http/dictionary.js';
import { PACK_CODINGS, type PackCoding } from '../../store/pack.js';
import { COMPRESSORS } from '../../system/compress.js';
import { zstdWithDictionary } from '../../system/dictionary-wasm.js';
import { dictionaryIdOf, headerFor, nativeEncoders } from '../../system/dictionary.js';
import { hashOf } from '../../system/hash.js';

export type Levels = Record<PackCoding | DictionaryCoding, number>;
export type Encoded = (readonly [coding: string, bytes: Uint8Array])[];
type Encoder = [coding: string, encode: (bytes: Uint8Array) => Promise<Uint8Array>];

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

async function dictionaryEncoders(dictionary: Uint8Array, levels: Levels): Promise<Encoder[]> {
  const encoders = { dcz: zstdWithDictionary, ...(await nativeEncoders()) };
  return DICTIONARY_CODINGS.filter((coding) => encoders[coding]).map((coding) => {
    const header = headerFor(coding, dictionaryIdOf(dictionary));
    return [coding, async (html) => Buffer.concat([header, await encoders[coding]!(html, dictionary, levels[coding])])];
  });
}

/** Makes a function that compresses bytes in each of the pack's codings. */
export async function createEncoder({
  levels,
  dictionary,
}: Encoding): Promise<(bytes: Uint8Array) => Promise<Encoded>> {
  const ordinary = PACK_CODINGS.map((coding): Encoder => [coding, (html) => COMPRESSORS[coding](html, levels[coding])]);
  const encoders = dictionary ? [...ordinary, ...(await dictionaryEncoders(dictionary, levels))] : ordinary;
  return (bytes) => Promise.all(encoders.map(async ([coding, encoder]) => [coding, await encoder(bytes)] as const));
}

export async function createPageEncoder(encoding: Encoding): Promise<(file: string) => Promise<EncodedPage>> {
  const encode = await createEncoder(encoding);
  return async (file) => {
    const html = readFileSync(file);
    // The copy holds no slice of the page, which would keep all of it in memory.
    return { hash: hashOf(html), head: structuredClone(peekHead(String(html))), bodies: await encode(html) };
  };
}
