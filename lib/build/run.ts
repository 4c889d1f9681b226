import path from 'node:path';
import { loadConfig } from '../config/load.js';
import type { ResolvedConfig } from '../config/resolve.js';
import type { Observer } from '../content/source/discover.js';
import type { Problem } from '../input/problems.js';
import { NO_ROUTES } from '../routing/route-table.js';
import type { Mode } from '../store/layout.js';
import type { AppHeaderRule, AppRouting } from '../store/types.js';
import { Blobs } from './output/blobs.js';
import { CacheFile, cachePath } from './output/cache-file.js';
import { emptyCache, type Cache } from './output/cache.js';
import { StoreFolder } from './output/folder.js';
import { Rendering } from './site/rendering.js';

export interface CompileOptions {
  /** The app's folder. */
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
  /** Takes progress and warnings. Default: the console. */
  log?: (line: string) => void;
}

/** What the steps of one compile share. */
export interface Run extends Required<Omit<CompileOptions, 'appHeaders' | 'routing'>>, Pick<CompileOptions, 'routing'> {
  observer?: Observer;
  problems: Problem[];
  /** Whether the caller passed the config, which then may not be what the app's config file says. */
  isConfigGiven: boolean;
  blobs: Blobs;
  cache: CacheFile<Cache>;
  previous: Cache;
  next: Cache;
  /** The store's files that are copies of imported code. */
  copies: Set<string>;
  rendering: Rendering;
  /** The sources that cannot be compiled and are left to the app, by file, each with its warnings. */
  leftOut: Map<string, Problem[]>;
}

export function logToConsole(line: string): void {
  console.log(`next-negotiate: ${line}`);
}

/** The apps that this process has compiled. */
const ranRules = new Set<string>();

/** Close the run's `cache` when it is over. */
export async function startRun(options: CompileOptions, observer?: Observer): Promise<Run> {
  const root = path.resolve(options.root);
  const config = options.config ?? (await loadConfig(root));
  const folder = new StoreFolder(root, options.mode);
  const next = emptyCache(root, config);
  const dist = path.resolve(root, options.routing?.distDir ?? NO_ROUTES.distDir);
  // Dev keeps its cache in its own store, so that no draft gets into the folder that a host keeps.
  const file = options.mode === 'dev' ? folder.path('cache') : cachePath(dist, 'content');
  const cache = new CacheFile<Cache>(file, next.fingerprint);
  const previous = cache.data ?? structuredClone(next);
  // The cache cannot tell what a rule has read. `next dev` runs the rules once, and not after every edit.
  if (options.mode === 'build' || !ranRules.has(root))
    for (const [file, { usesRule }] of Object.entries(previous.pages)) if (usesRule) delete previous.pages[file];
  ranRules.add(root);
  return {
    ...options,
    root,
    config,
    isConfigGiven: options.config !== undefined,
    hasHook: options.hasHook ?? true,
    log: options.log ?? logToConsole,
    observer,
    problems: [],
    blobs: new Blobs(folder, options.mode, cache),
    cache,
    previous,
    next,
    copies: new Set(),
    rendering: new Rendering(root),
    leftOut: new Map(),
  };
}

/** Saves `run.next` for the next compile. A build also saves these files of the store, which a host does not keep. */
export function saveCache({ cache, next, blobs, mode, log }: Run, names: Iterable<string>): void {
  cache.save(next, mode === 'dev' ? [] : names, (name) => blobs.folder.readBytes(name), log);
}
