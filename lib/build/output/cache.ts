import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ResolvedConfig } from '../../config/resolve.js';
import type { SiteLookup } from '../../content/types.js';
import type { PageMeta } from '../../document/types.js';
import type { Problem } from '../../input/problems.js';
import type { PageRecord } from '../../store/types.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { filesUnder } from '../../system/walk.js';
import type { StoreFolder } from './folder.js';

const CACHE_FILE = 'cache.json';

export type Question = [method: keyof SiteLookup, ...args: string[]];

/** A lookup that was made while a page was compiled, and the hash of its result. */
export type Answer = [question: Question, hash: string];

export interface CachedMeta {
  /** The hash of the source and its place. */
  key: string;
  meta: PageMeta;
  warnings: Problem[];
}

export interface BuiltPage extends Pick<PageRecord, 'bodies' | 'view' | 'passages' | 'lists'> {
  /** The hash of all inputs, except the results of lookups. */
  key: string;
  answers: Answer[];
  module?: string;
  /** Those of its front matter, with absolute URLs. */
  images?: PageMeta['images'];
  unruled: string[];
  warnings: Problem[];
}

/** What one compile leaves for the next, by source file. It holds nothing that the store does not publish. */
export interface Cache {
  fingerprint: string;
  metas: Record<string, CachedMeta>;
  pages: Record<string, BuiltPage>;
  assets: Record<string, { stamp: string; hash: string }>;
}

let libraryHash: string | undefined;

/** Hashes the compiler's code rather than its version number, because a fork may edit it. */
function hashOfLibrary(): string {
  const library = path.resolve(fileURLToPath(import.meta.url), '../../..');
  const code = ['build', 'content', 'document', 'formats', 'http', 'html', 'input', 'shown', 'store', 'system']
    .map((name) => path.join(library, name))
    .flatMap((dir) => filesUnder(dir).map((names) => path.join(dir, ...names)))
    .filter((file) => /(?<!\.d|\.test)\.[jt]s$/.test(file));
  return hashOf(
    Buffer.concat([...code.sort(), path.join(library, '../package.json')].map((file) => readFileSync(file))),
  );
}

export function emptyCache(root: string, config: ResolvedConfig): Cache {
  libraryHash ??= hashOfLibrary();
  const imported = config.imports.map((file) => hashOf(readFileSync(file)));
  // What the sources return is hashed entry by entry, and their own fields may hold anything.
  const fingerprint = hashOfValue([libraryHash, root, { ...config, sources: [] }, imported]);
  return { fingerprint, metas: {}, pages: {}, assets: {} };
}

/** The last compile's cache, if it was made by the same code and config as `empty`. */
export function readCache(folder: StoreFolder, empty: Cache): Cache {
  try {
    const cache = JSON.parse(folder.read(CACHE_FILE) ?? '{}') as Cache;
    if (cache.fingerprint === empty.fingerprint) return cache;
  } catch {
    // A damaged cache is ignored.
  }
  return structuredClone(empty);
}

export function writeCache(folder: StoreFolder, cache: Cache): void {
  folder.write(CACHE_FILE, JSON.stringify(cache));
}
