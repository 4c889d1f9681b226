import path from 'node:path';
import type { Coding } from '../http/encoding.js';
import { buildIdOf } from '../next-internals/output.js';
import { createByteCache } from '../system/byte-cache.js';
import { messageOf, UserError, isMissing } from '../system/errors.js';
import { folderFiles, type StoreFiles } from './files.js';
import { bodyFile, CURRENT_FILE, indexFile, PRERENDER_RECORD_FILE, storeDir, type Mode } from './layout.js';
import type { PrerenderRecord } from './prerender-record.js';
import type { PageView, StoreIndex } from './types.js';

const BODY_CACHE_BYTES = 64 * 1024 * 1024;

export interface Store {
  version: string;
  index: StoreIndex;
  /** `undefined` if that file is missing. */
  body(hash: string, coding: Coding): Promise<Uint8Array | undefined>;
  /** Reads a body synchronously, for React. Like `view`, it never waits for the event loop. */
  text(hash: string): string | undefined;
  view(hash: string): Promise<PageView>;
  passages(hash: string): unknown;
  /** What `postbuild` recorded, if it has run for this store and this Next build. */
  prerenderRecord?: PrerenderRecord;
  /** Next's `distDir`. */
  dist: string;
  files: StoreFiles;
}

function readJson<Value>(files: StoreFiles, name: string): Value {
  const bytes = files.read(name);
  if (!bytes) throw Object.assign(new Error(`ENOENT: ${files.location} has no ${name}`), { code: 'ENOENT' });
  return JSON.parse(String(bytes)) as Value;
}

/** A record that is damaged or from another build is ignored. Every request then fetches the app's HTML. */
function readPrerenderRecord(files: StoreFiles, version: string, dist?: string): PrerenderRecord | undefined {
  try {
    const record = readJson<PrerenderRecord>(files, PRERENDER_RECORD_FILE);
    return record.version === version && (!dist || record.buildId === buildIdOf(dist)) ? record : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Throws `ENOENT` if the files are not those of `version`. `root` is the app's folder. Files that were bundled with
 * Next's build cannot be those of another.
 */
export function readStore(files: StoreFiles, version: string, build: { root: string; isBundled?: boolean }): Store {
  const index = readJson<StoreIndex>(files, indexFile(version));
  const bodies = createByteCache(BODY_CACHE_BYTES);
  const dist = [build.root, index.routes.distDir].join(path.sep);
  const { load = files.read } = files;
  return {
    files,
    dist,
    prerenderRecord: readPrerenderRecord(files, version, build.isBundled ? undefined : dist),
    passages: (hash) => readJson(files, bodyFile(hash, 'identity')),
    version,
    index,
    body: (hash, coding) => bodies(hash + coding, async () => load(bodyFile(hash, coding))),
    text: (hash) => files.read(bodyFile(hash, 'identity'))?.toString(),
    view: async (hash) => readJson<PageView>(files, bodyFile(hash, 'identity')),
  };
}

/** The last good store of the app at `root`. */
export async function openBuiltStore(root: string, mode: Mode = 'build'): Promise<Store> {
  const files = folderFiles(path.resolve(/* turbopackIgnore: true */ root, storeDir(mode)));
  try {
    return readStore(files, String(files.read(CURRENT_FILE) ?? '').trim(), { root });
  } catch (error) {
    if (!isMissing(error)) throw new UserError(messageOf(error));
    throw new UserError(
      `There is no content store in ${files.location}. Run \`next build\` in the app's folder first.`,
    );
  }
}
