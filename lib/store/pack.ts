import { existsSync } from 'node:fs';
import path from 'node:path';
import type { DictionaryCoding } from '../http/dictionary.js';
import type { HeaderMap } from '../http/headers.js';
import { buildIdOf, type Fingerprint } from '../next-internals/output.js';
import { Container, type Place } from './container.js';
import { PACK_FILE } from './layout.js';

// The pack holds the HTML that Next prerendered. It is one container, so that a page costs one read and no memory.

export const PACK_CODINGS = ['br', 'gzip'] as const;

export type PackCoding = (typeof PACK_CODINGS)[number];

export interface PackedDictionary extends Record<PackCoding | 'identity', Place> {
  /** As `Available-Dictionary` names it. */
  id: string;
  /** Its path within the site. */
  path: string;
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

/** `undefined` if the app at `root` has no pack. Throws if it is damaged or from another build. */
export function openPack(root: string, storeDir: string, version: string): Pack | undefined {
  // `turbopackIgnore` stops Next from tracing the whole app because of these dynamic paths.
  const file = [root, storeDir, PACK_FILE].join(path.sep);
  if (!existsSync(/* turbopackIgnore: true */ file)) return undefined;
  const container = new Container<PackIndex>(file);
  const { index } = container;
  const dist = [root, index.distDir].join(path.sep);
  if (index.version !== version || index.buildId !== buildIdOf(dist)) {
    container.close();
    throw new Error('it is from another build');
  }
  return { ...index, dist, body: (item, coding) => container.load(item[coding]!) };
}
