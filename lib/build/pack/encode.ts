import { readFileSync, statSync } from 'node:fs';
import { peekHead, type Peek } from '../../html/index.js';
import { DICTIONARY_CODINGS, type DictionaryCoding } from '../../http/dictionary.js';
import { PACK_CODINGS, type PackCoding } from '../../store/pack.js';
import { COMPRESSORS } from '../../system/compress.js';
import { decodeStream, zstdWithDictionary } from '../../system/dictionary-wasm.js';
import { headerFor, nativeEncoders } from '../../system/dictionary.js';
import { threadTask } from '../../system/threads.js';

type Levels = Record<PackCoding | DictionaryCoding, number>;
export type Encoded = (readonly [coding: string, bytes: Uint8Array])[];

/** A page's file, and its bodies from the last build, by coding. */
export interface PageFile {
  file: string;
  kept: Record<string, Uint8Array | undefined>;
}

export interface EncodedPage {
  head: Peek;
  bodies: Encoded;
}

/** How a pack's pages are compressed. */
interface Encoding {
  levels: Levels;
  dictionary?: { id: string; bytes: Uint8Array };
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
 * Compresses `html` in each of the pack's codings. An unchanged page differs from the last build's only in the build
 * ID, which its stream copies from the dictionary. So the `kept` stream and the new dictionary usually give the new
 * page, and decoding takes far less time than encoding.
 */
export async function encode(
  html: Buffer,
  { levels, dictionary }: Encoding,
  kept?: PageFile['kept'],
): Promise<Encoded> {
  const encoders = { dcz: zstdWithDictionary, ...(await nativeEncoders()) };
  const ordinary = PACK_CODINGS.map(
    async (coding) => [coding, await COMPRESSORS[coding](html, levels[coding])] as const,
  );
  if (!dictionary) return Promise.all(ordinary);
  const shared = DICTIONARY_CODINGS.filter((coding) => encoders[coding]).map(async (coding) => {
    const header = headerFor(coding, dictionary.id);
    const old = kept?.[coding]?.subarray(header.length);
    const decoded = old && (await decodeStream(coding, old, dictionary.bytes, html.length).catch(() => undefined));
    const stream = decoded?.equals(html) ? old! : await encoders[coding]!(html, dictionary.bytes, levels[coding]);
    return [coding, Buffer.concat([header, stream])] as const;
  });
  return Promise.all([...ordinary, ...shared]);
}

export async function encodePage({ file, kept }: PageFile, encoding: Encoding): Promise<EncodedPage> {
  const html = readFileSync(file);
  // The copy holds no slice of the page, which would keep all of it in memory.
  return { head: structuredClone(peekHead(String(html))), bodies: await encode(html, encoding, kept) };
}

export default threadTask(async (encoding: Encoding) => (page: PageFile) => encodePage(page, encoding));
