import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Coding } from '../http/encoding.js';
import { ByteCache } from './byte-cache.js';
import { bodyFile, CURRENT_FILE, indexFile, storeDir, viewFile, type Mode } from './layout.js';
import type { PageView, StoreIndex } from './types.js';

const BODY_CACHE_BYTES = 64 * 1024 * 1024;

export interface Store {
  /** The store's absolute folder. */
  dir: string;
  version: string;
  index: StoreIndex;
  /** `undefined` if that file is missing. */
  body(hash: string, coding: Coding): Promise<Uint8Array | undefined>;
  view(hash: string): Promise<PageView>;
}

export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

/** The config wrapper tells Next what to trace. Left to guess from this call, Next would trace the whole app. */
function read(dir: string, file: string): Promise<Buffer> {
  return readFile(/* turbopackIgnore: true */ [dir, file].join(path.sep));
}

export async function openStore(dir: string, version: string): Promise<Store> {
  const index = JSON.parse(String(await read(dir, indexFile(version)))) as StoreIndex;
  const bodies = new ByteCache(BODY_CACHE_BYTES);
  return {
    dir,
    version,
    index,
    async body(hash, coding) {
      try {
        return await bodies.get(hash + coding, () => read(dir, bodyFile(hash, coding)));
      } catch (error) {
        if (isMissing(error)) return undefined;
        throw error;
      }
    },
    view: async (hash) => JSON.parse(String(await read(dir, viewFile(hash)))) as PageView,
  };
}

/** The last good store of the app at `root`. */
export async function openBuiltStore(root: string, mode: Mode = 'build'): Promise<Store> {
  const dir = path.resolve(/* turbopackIgnore: true */ root, storeDir(mode));
  try {
    return await openStore(dir, String(await read(dir, CURRENT_FILE)).trim());
  } catch (error) {
    if (!isMissing(error)) throw error;
    throw new Error(`There is no content store in ${dir}. Run \`next build\` in the app's folder first.`);
  }
}
