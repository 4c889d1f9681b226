import { readFileSync } from 'node:fs';
import type { ResolvedConfig } from '../../config/resolve.js';
import type { SiteLookup } from '../../content/types.js';
import type { PageMeta } from '../../document/types.js';
import type { Problem } from '../../input/problems.js';
import type { PageRecord } from '../../store/types.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { hashOfCode } from './code-hash.js';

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
  /** Whether it ran a rule of the config's, which may have read a file or a variable. */
  usesRule?: boolean;
  warnings: Problem[];
}

/** What one compile leaves for the next, by source file. It holds nothing that the store does not publish. */
export interface Cache {
  fingerprint: string;
  metas: Record<string, CachedMeta>;
  pages: Record<string, BuiltPage>;
  assets: Record<string, { stamp: string; hash: string }>;
}

export function emptyCache(root: string, config: ResolvedConfig): Cache {
  const imported = config.imports.map((file) => hashOf(readFileSync(file)));
  // What the sources return is hashed entry by entry, and their own fields may hold anything.
  const fingerprint = hashOfValue([hashOfCode(root), root, { ...config, sources: [] }, imported]);
  return { fingerprint, metas: {}, pages: {}, assets: {} };
}
