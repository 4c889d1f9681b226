import { closeSync, fstatSync, openSync, read, readFileSync, readSync } from 'node:fs';
import path from 'node:path';
import type { DictionaryCoding } from '../http/dictionary.js';
import type { HeaderMap } from '../http/headers.js';
import { isMissing } from '../system/errors.js';
import { PACK_FILE } from './layout.js';
import type { Fingerprint } from '../next-internals/output.js';

// The pack holds the HTML that Next prerendered: all bodies, then the index as JSON, then that JSON's length.
// One file, so that a page costs one read however many there are, and no memory.

export const PACK_CODINGS = ['br', 'gzip'] as const;

export type PackCoding = (typeof PACK_CODINGS)[number];

/** Where a body starts, and its length. */
export type Place = [number, number];

export interface PackedDictionary extends Record<PackCoding | 'identity', Place> {
  /** As `Available-Dictionary` names it. */
  id: string;
  /** Its path within the site, and those of the pages whose HTML it holds. */
  path: string;
  pages: string[];
}

export interface PackedPage extends Record<PackCoding, Place>, Partial<Record<DictionaryCoding, Place>> {
  /** The headers that Next would send with the page. */
  headers: HeaderMap;
  /** What its head says. */
  head: { language?: string; canonical?: string; robots?: string; settled: boolean };
  fingerprint?: Fingerprint;
}

export interface PackIndex {
  /** The store's version and Next's build that it was made from. */
  version: string;
  distDir: string;
  buildId: string;
  /** Page path -> language tag -> its HTML. A page is here in all its languages, or not at all. */
  pages: Record<string, Record<string, PackedPage>>;
  dictionary?: PackedDictionary;
}

export interface Pack extends Pick<PackIndex, 'pages' | 'dictionary'> {
  /** Next's `distDir`. */
  dist: string;
  /** `item` must have that coding. */
  body<Coding extends string>(item: Partial<Record<NoInfer<Coding>, Place>>, coding: Coding): Promise<Uint8Array>;
}

const LENGTH_BYTES = 4;

/** What follows the last body. */
export function trailerOf(index: PackIndex): Buffer {
  const json = Buffer.from(JSON.stringify(index));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(json.length);
  return Buffer.concat([json, length]);
}

function readIndex(fd: number): PackIndex {
  const before = (end: number, length: number): Buffer => {
    if (length > end) throw new Error('it is cut short');
    const bytes = Buffer.alloc(length);
    readSync(fd, bytes, 0, length, end - length);
    return bytes;
  };
  const { size } = fstatSync(fd);
  return JSON.parse(String(before(size - LENGTH_BYTES, before(size, LENGTH_BYTES).readUInt32BE()))) as PackIndex;
}

function readBody(fd: number, [start, length]: Place): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    read(fd, Buffer.allocUnsafe(length), 0, length, start, (error, count, bytes) => {
      if (!error && count === length) resolve(bytes);
      else reject(error ?? new Error(`next-negotiate: ${PACK_FILE} has been cut short. Restart the server.`));
    });
  });
}

/** The callers use `turbopackIgnore`, which stops Next from tracing the whole app because of these dynamic paths. */
function fileIn(...parts: string[]): string {
  return parts.join(path.sep);
}

/**
 * `undefined` if the app at `root` has no pack. Throws if it is damaged or from another build. The file stays open,
 * so a later build cannot take it from a running server.
 */
export function openPack(root: string, storeDir: string, version: string): Pack | undefined {
  let fd: number;
  try {
    fd = openSync(/* turbopackIgnore: true */ fileIn(root, storeDir, PACK_FILE), 'r');
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
  try {
    const index = readIndex(fd);
    const dist = fileIn(root, index.distDir);
    const buildId = readFileSync(/* turbopackIgnore: true */ fileIn(dist, 'BUILD_ID'), 'utf8').trim();
    if (index.version !== version || index.buildId !== buildId) throw new Error('it is from another build');
    return {
      dist,
      pages: index.pages,
      dictionary: index.dictionary,
      body: (item, coding) => readBody(fd, item[coding]!),
    };
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
