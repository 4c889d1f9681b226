import { statSync } from 'node:fs';
import { open, readFile, type FileHandle } from 'node:fs/promises';
import { peekHead, type Peek } from '../../html/index.js';
import { DICTIONARY_CODINGS, type DictionaryCoding } from '../../http/dictionary.js';
import { ASSET_PREFIX } from '../../http/site.js';
import {
  PACK_CODINGS,
  trailerOf,
  type PackCoding,
  type PackedDictionary,
  type PackedPage,
  type PackIndex,
  type Place,
} from '../../store/pack.js';
import { BEST, FAST, COMPRESSORS } from '../../system/compress.js';
import { zstdWithDictionary } from '../../system/dictionary-wasm.js';
import { dictionaryIdOf, headerFor, nativeEncoders } from '../../system/dictionary.js';
import { hashOf } from '../../system/hash.js';
import type { StaticHtml } from './locate.js';

export interface Entry extends StaticHtml {
  path: string;
  locale: string;
  /** Whether it has no source. */
  own?: boolean;
}

/** A compression dictionary, and the paths of the pages whose HTML is in it. */
export interface Dictionary {
  bytes: Buffer;
  pages: string[];
}

type Levels = Record<PackCoding | DictionaryCoding, number>;
type Encoder = [coding: string, encode: (bytes: Uint8Array) => Promise<Uint8Array>];
type Encoded = (readonly [coding: string, bytes: Uint8Array])[];

/**
 * Above this total size a faster level is used. Brotli 11 takes over a second a megabyte, and every build changes every
 * page.
 */
const MAX_BYTES_AT_BEST = 32 * 1024 * 1024;
const BATCH = 16;

function levelsFor(entries: Entry[]): Levels {
  const large = entries.reduce((sum, { file }) => sum + statSync(file).size, 0) > MAX_BYTES_AT_BEST;
  return large ? { ...FAST, dcb: 5, dcz: 9 } : { ...BEST, dcb: 11, dcz: 19 };
}

async function dictionaryEncoders({ bytes: dictionary }: Dictionary, levels: Levels): Promise<Encoder[]> {
  const encoders = { dcz: zstdWithDictionary, ...(await nativeEncoders()) };
  return DICTIONARY_CODINGS.filter((coding) => encoders[coding]).map((coding) => {
    const header = headerFor(coding, dictionaryIdOf(dictionary));
    return [coding, async (html) => Buffer.concat([header, await encoders[coding]!(html, dictionary, levels[coding])])];
  });
}

function encode(bytes: Uint8Array, encoders: Encoder[]): Promise<Encoded> {
  return Promise.all(encoders.map(async ([coding, encoder]) => [coding, await encoder(bytes)] as const));
}

/** Makes a function that appends bodies to the file, and says where each one is. */
function appender(handle: FileHandle): (bodies: Encoded) => Promise<Record<string, Place>> {
  let size = 0;
  return async (bodies) => {
    const places = bodies.map(([coding, { length }]) => [coding, [(size += length) - length, length]]);
    await handle.writeFile(Buffer.concat(bodies.map(([, bytes]) => bytes)));
    return Object.fromEntries(places);
  };
}

export async function writePack(
  file: string,
  stamp: Omit<PackIndex, 'pages'>,
  entries: Entry[],
  withEtags: boolean,
  dictionary?: Dictionary,
): Promise<void> {
  const levels = levelsFor(entries);
  const ordinary = PACK_CODINGS.map((coding): Encoder => [coding, (html) => COMPRESSORS[coding](html, levels[coding])]);
  const encoders = dictionary ? [...ordinary, ...(await dictionaryEncoders(dictionary, levels))] : ordinary;
  const encodePage = async (entry: Entry): Promise<{ entry: Entry; hash: string; head: Peek; bodies: Encoded }> => {
    const html = await readFile(entry.file);
    return { entry, hash: hashOf(html), head: peekHead(String(html)), bodies: await encode(html, encoders) };
  };
  const index: PackIndex = { ...stamp, pages: {} };
  const handle = await open(file, 'w');
  try {
    const append = appender(handle);
    for (let done = 0; done < entries.length; done += BATCH) {
      for (const { entry, hash, head, bodies } of await Promise.all(
        entries.slice(done, done + BATCH).map(encodePage),
      )) {
        const headers = { ...entry.headers, ...(withEtags && { etag: `"${hash}"` }) };
        (index.pages[entry.path] ??= {})[entry.locale] = {
          head,
          headers,
          fingerprint: entry.fingerprint,
          ...(await append(bodies)),
        } as PackedPage;
      }
    }
    if (dictionary) {
      const { bytes, pages } = dictionary;
      const places = await append([['identity', bytes], ...(await encode(bytes, ordinary))]);
      const path = `${ASSET_PREFIX}/${hashOf(bytes)}/html.dict`;
      index.dictionary = { id: dictionaryIdOf(bytes), path, pages, ...places } as PackedDictionary;
    }
    await handle.writeFile(trailerOf(index));
  } finally {
    await handle.close();
  }
}
