import { readFileSync } from 'node:fs';
import path from 'node:path';
import { loadConfig } from '../config/load.js';
import type { ResolvedConfig } from '../config/resolve.js';
import type { Observer } from '../content/source/discover.js';
import type { SiteLookup } from '../content/types.js';
import type { PageMeta } from '../document/types.js';
import type { Problem } from '../input/problems.js';
import type { Mode } from '../store/layout.js';
import type { AppHeaderRule, AppRouting, PageRecord, StoredFile } from '../store/types.js';
import { hashOf, hashOfValue } from '../system/hash.js';
import { Blobs } from './output/blobs.js';
import { CacheFile, cachePath } from './output/cache-file.js';
import { hashOfCode } from './output/code-hash.js';
import { StoreFolder } from './output/folder.js';
import type { App } from './site/app-files.js';

export interface CompileOptions {
  /** The app's folder, absolute. */
  root: string;
  mode: Mode;
  basePath: string;
  trailingSlash: boolean;
  /** Goes into the manifest as it is. */
  appHeaders?: AppHeaderRule[];
  /** Default: that of an empty next.config. */
  routing?: Partial<AppRouting>;
  /** Default: the app's config file. */
  config?: ResolvedConfig;
  /** False if the server will run no response hook, and so can send no precompressed body. Default: true. */
  hasHook?: boolean;
  /** Takes progress and warnings. */
  log(line: string): void;
  observer?: Observer;
}

export type Question = [method: keyof SiteLookup, ...args: string[]];

export interface BuiltPage extends Pick<PageRecord, 'bodies' | 'view' | 'passages' | 'lists'> {
  /** The hash of all inputs, except the results of lookups. */
  key: string;
  /** Each lookup that was made while it was compiled, and the hash of its result. */
  answers: [Question, hash: string][];
  module?: string;
  /** Those of its front matter, with absolute URLs. */
  images?: PageMeta['images'];
  unruled: string[];
  /** Whether it ran a rule of the config's, which may have read a file or a variable. */
  usesRule?: boolean;
  warnings: Problem[];
}

/** What one compile leaves for the next, by file. It holds nothing that the store does not publish. */
interface Cache {
  metas: Record<string, { key: string; meta: PageMeta; warnings: Problem[] }>;
  pages: Record<string, BuiltPage>;
  /** `path` is decoded, and within the site. */
  assets: Record<string, { stamp: string; path: string; stored: StoredFile }>;
}

/** What the steps of one compile share. */
export interface Run extends CompileOptions {
  config: ResolvedConfig;
  app: App;
  problems: Problem[];
  blobs: Blobs;
  cache: CacheFile<Cache>;
  previous: Cache;
  next: Cache;
  /** The sources that cannot be compiled and are left to the app, by file, each with its warnings. */
  leftOut: Map<string, Problem[]>;
}

export function emptyCache(): Cache {
  return { metas: {}, pages: {}, assets: {} };
}

/** The apps that this process has compiled. */
const ranRules = new Set<string>();

/** Close the run's `cache` when it is over. */
export async function startRun(options: CompileOptions & { app: App }): Promise<Run> {
  const { root, mode, app } = options;
  const config = options.config ?? (await loadConfig(root));
  const folder = new StoreFolder(root, mode);
  const imported = config.imports.map((file) => hashOf(readFileSync(file)));
  // What the sources return is hashed entry by entry, and their own fields may hold anything.
  const fingerprint = hashOfValue([hashOfCode(root), root, { ...config, sources: [] }, imported]);
  // Dev keeps its cache in its own store, so that no draft gets into the folder that a host keeps.
  const file = mode === 'dev' ? folder.path('cache') : cachePath(path.resolve(root, app.routes.distDir), 'content');
  const cache = new CacheFile<Cache>(file, fingerprint);
  const previous = cache.data ?? emptyCache();
  // The cache cannot tell what a rule has read. `next dev` runs the rules once, and not after every edit.
  if (mode === 'build' || !ranRules.has(root))
    for (const [file, { usesRule }] of Object.entries(previous.pages)) if (usesRule) delete previous.pages[file];
  ranRules.add(root);
  const blobs = new Blobs(folder, mode, cache);
  return { ...options, config, problems: [], blobs, cache, previous, next: emptyCache(), leftOut: new Map() };
}
