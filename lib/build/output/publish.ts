import { randomBytes } from 'node:crypto';
import {
  CURRENT_FILE,
  indexFile,
  PRERENDER_RECORD_FILE,
  MANIFEST_FILE,
  MODULES_FILE,
  PACK_FILE,
  servedDir,
} from '../../store/layout.js';
import type { Manifest, StoreIndex } from '../../store/types.js';
import { hashOf } from '../../system/hash.js';
import { filesOfBuiltPage } from '../pages/build-page.js';
import { saveCache, type CompileOptions, type Run } from '../run.js';
import type { StoreFolder } from './folder.js';
import { modulesTable } from './modules.js';
import { prune } from './prune.js';

const SECRET_FILE = 'secret';

export function secretOf(folder: StoreFolder): string {
  if (!/^[\da-f]{64}$/.test(folder.read(SECRET_FILE) ?? '')) folder.write(SECRET_FILE, randomBytes(32).toString('hex'));
  return folder.read(SECRET_FILE)!;
}

/** Writes the index, and returns its version. */
export function writeIndex(folder: StoreFolder, index: StoreIndex): string {
  const json = JSON.stringify(index);
  const version = hashOf(json);
  folder.update(indexFile(version), json);
  return version;
}

export function writeManifest(
  folder: StoreFolder,
  { root, mode, appHeaders }: CompileOptions,
  content: Pick<Manifest, 'site' | 'routes' | 'version' | 'error'>,
): Manifest {
  const json = JSON.stringify({
    ...content,
    storeDir: servedDir(mode, content.routes.distDir),
    root,
    appHeaders,
    secret: secretOf(folder),
  } satisfies Manifest);
  // Engines parse JSON much faster than the same data as code.
  folder.update(MANIFEST_FILE, `export default JSON.parse(${JSON.stringify(json)});\n`);
  return JSON.parse(json) as Manifest;
}

/**
 * Makes `index` the current store. Each file is written after the files that it refers to, and old files are removed
 * last.
 */
export function publish(index: StoreIndex, run: Run): Manifest {
  const { blobs } = run;
  const { folder } = blobs;
  const pages = Object.values(run.next.pages);
  // Next is about to render every page again, perhaps under the same build ID.
  folder.remove(PACK_FILE);
  folder.remove(PRERENDER_RECORD_FILE);
  const version = writeIndex(folder, index);
  folder.update(MODULES_FILE, modulesTable(pages.flatMap((page) => page.module ?? [])));
  folder.update(CURRENT_FILE, version);
  const manifest = writeManifest(folder, run, { site: index.site, routes: index.routes, version });
  const live = [
    ...run.copies,
    ...pages.flatMap((page) => filesOfBuiltPage(page, blobs)),
    ...Object.values(index.files).flatMap((file) => blobs.filesOfFile(file)),
  ];
  saveCache(run, live);
  prune(blobs, new Set([indexFile(version), ...live]), version, run.mode);
  return manifest;
}
