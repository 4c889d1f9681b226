import { readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Coding } from '../http/encoding.js';
import { ByteCache } from '../system/byte-cache.js';
import { isMissing } from '../system/errors.js';
import { Archive } from './archive.js';
import {
  bodyFile,
  CURRENT_FILE,
  indexFile,
  PRERENDER_RECORD_FILE,
  passagesFile,
  storeDir,
  viewFile,
  type Mode,
} from './layout.js';
import type { PrerenderRecord } from './prerender-record.js';
import { buildIdOf } from './next-output.js';
import type { PageView, StoreIndex } from './types.js';

const BODY_CACHE_BYTES = 64 * 1024 * 1024;

/** Up to this size, four trips to the thread pool cost ten times the read itself, and a crawl pays them on every page. */
const BLOCKING_READ_BYTES = 64 * 1024;

export interface Store {
  /** The store's absolute folder. */
  dir: string;
  version: string;
  index: StoreIndex;
  /** `undefined` if that file is missing. */
  body(hash: string, coding: Coding): Promise<Uint8Array | undefined>;
  /** A body, for React. Like `view`, it never waits for the event loop. */
  text(hash: string): string | undefined;
  view(hash: string): Promise<PageView>;
  passages(hash: string): unknown;
  /** What the step after `next build` learned, if it has run for this store and Next's build beside it. */
  prerenderRecord?: PrerenderRecord;
  /** Next's `distDir`. */
  dist: string;
  /** Where the files are that the folder lacks. */
  archive: Archive;
}

/** The config wrapper tells Next what to trace. Left to guess from this call, Next would trace the whole app. */
async function read(dir: string, name: string): Promise<Buffer> {
  const file = [dir, name].join(path.sep);
  const small = statSync(/* turbopackIgnore: true */ file).size <= BLOCKING_READ_BYTES;
  return small ? readFileSync(/* turbopackIgnore: true */ file) : readFile(/* turbopackIgnore: true */ file);
}

/**
 * For all that a page reads. With Cache Components, Next takes a render that waits for the event loop for one that
 * needs the request, and stops the build. Parsing the text blocks for longer than reading it does.
 */
function readAtOnce(dir: string, name: string): string {
  return readFileSync(/* turbopackIgnore: true */ [dir, name].join(path.sep), 'utf8');
}

/** Without one, the app is asked about every request. So one that is damaged or from another build is none. */
function readPrerenderRecord(dir: string, version: string, dist: string): PrerenderRecord | undefined {
  try {
    const prerenderRecord = JSON.parse(readAtOnce(dir, PRERENDER_RECORD_FILE)) as PrerenderRecord;
    return prerenderRecord.version === version && prerenderRecord.buildId === buildIdOf(dist)
      ? prerenderRecord
      : undefined;
  } catch {
    return undefined;
  }
}

export async function openStore(dir: string, version: string): Promise<Store> {
  const index = JSON.parse(readAtOnce(dir, indexFile(version))) as StoreIndex;
  const bodies = new ByteCache(BODY_CACHE_BYTES);
  // A store stands two folders below the app.
  const dist = [dir, '..', '..', index.routes.distDir].join(path.sep);
  const archive = new Archive(dir);
  const archived = (name: string, error: unknown): Buffer => {
    const bytes = isMissing(error) && archive.read(name);
    if (!bytes) throw error;
    return bytes;
  };
  const textAt = (name: string): string => {
    try {
      return readAtOnce(dir, name);
    } catch (error) {
      return String(archived(name, error));
    }
  };
  return {
    dir,
    archive,
    dist,
    prerenderRecord: readPrerenderRecord(dir, version, dist),
    passages: (hash) => JSON.parse(textAt(passagesFile(hash))),
    version,
    index,
    async body(hash, coding) {
      try {
        const name = bodyFile(hash, coding);
        return await bodies.get(hash + coding, () => read(dir, name).catch((error: unknown) => archived(name, error)));
      } catch (error) {
        if (isMissing(error)) return undefined;
        throw error;
      }
    },
    text(hash) {
      try {
        return textAt(bodyFile(hash, 'identity'));
      } catch (error) {
        if (isMissing(error)) return undefined;
        throw error;
      }
    },
    view: async (hash) => JSON.parse(textAt(viewFile(hash))) as PageView,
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
