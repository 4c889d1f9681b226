import { existsSync, readFileSync, statSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import type { Fingerprint } from './output.js';
import { hashOf } from '../system/hash.js';
import { ownOrigin } from './quirks.js';

// Tells whether a page's entry in the prerender record is still valid. A revalidation in this process shows at once in
// Next's tags manifest. One from before a restart, or in another process, shows on disk.

export const TAGS_MODULE =
  /[\\/]next[\\/]dist[\\/]server[\\/]lib[\\/]incremental-cache[\\/]tags-manifest\.external\.js$/;
const RECHECK_MS = 1000;

type Loaded = Record<string, { exports: { tagsManifest?: unknown } } | undefined>;

let tables: Map<string, unknown>[] = [];
let sought = -Infinity;

/**
 * Finds Next's tags manifests in the module cache. Importing the module ourselves could give a separate, empty copy.
 */
function tagTables(now: number): Map<string, unknown>[] {
  if (tables.length > 0 || now - sought < RECHECK_MS || ownOrigin() === undefined) return tables;
  sought = now;
  const loaded = (Module as unknown as { _cache?: Loaded })._cache ?? {};
  const found = Object.keys(loaded).filter((file) => TAGS_MODULE.test(file));
  return (tables = found.map((file) => loaded[file]?.exports.tagsManifest).filter((table) => table instanceof Map));
}

function isUntouched(tags: string[], now: number): boolean {
  const all = tagTables(now);
  return all.length > 0 && all.every((table) => table.size === 0 || !tags.some((tag) => table.has(tag)));
}

const looks = new WeakMap<Fingerprint, { at: number; stamp: string | undefined; same: boolean }>();

function isSameOnDisk(dist: string, fingerprint: Fingerprint, now: number): boolean {
  const last = looks.get(fingerprint);
  if (last && now - last.at < RECHECK_MS) return last.same;
  const file = [dist, fingerprint.file].join(path.sep);
  try {
    const stats = statSync(/* turbopackIgnore: true */ file, { throwIfNoEntry: false });
    const stamp = stats && `${stats.mtimeMs} ${stats.size}`;
    // Without the build's own file, this is not the folder in which Next keeps its pages.
    const same = !stats
      ? existsSync(/* turbopackIgnore: true */ [dist, fingerprint.built].join(path.sep))
      : last?.stamp === stamp
        ? last!.same
        : hashOf(readFileSync(/* turbopackIgnore: true */ file)) === fingerprint.hash;
    looks.set(fingerprint, { at: now, stamp, same });
    return same;
  } catch {
    return false;
  }
}

interface RunningConfig {
  cacheHandler?: string;
  cacheHandlers?: object;
  experimental?: { cacheHandlers?: object };
}

/** Where Next's server leaves the config that it has loaded, which may differ from the build's. */
export const SERVER_CONTEXTS = Symbol.for('@next/router-server-methods');

let hasCacheHandler: boolean | undefined;

/**
 * Whether the app has a custom cache handler, which may hold newer pages. This assumes so until Next has loaded its
 * config.
 */
function mayHaveCacheHandler(): boolean {
  if (hasCacheHandler !== undefined) return hasCacheHandler;
  const contexts = (globalThis as { [SERVER_CONTEXTS]?: Record<string, { nextConfig?: RunningConfig }> })[
    SERVER_CONTEXTS
  ];
  const configs = Object.values(contexts ?? {}).flatMap(({ nextConfig }) => nextConfig ?? []);
  if (configs.length === 0) return ownOrigin() !== undefined;
  return (hasCacheHandler = configs.some(({ cacheHandler, cacheHandlers, experimental }) =>
    Object.values({ cacheHandler, ...cacheHandlers, ...experimental?.cacheHandlers }).some(Boolean),
  ));
}

/**
 * Whether the page is unchanged since the build. It is false if that is unknown, as when Next's cache is stored
 * elsewhere.
 */
export function isCurrent(dist: string, fingerprint: Fingerprint | undefined): boolean {
  if (!fingerprint) return true;
  if (mayHaveCacheHandler()) return false;
  const now = performance.now();
  return (!fingerprint.tags || isUntouched(fingerprint.tags, now)) && isSameOnDisk(dist, fingerprint, now);
}
