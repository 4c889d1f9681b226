import { randomBytes } from 'node:crypto';
import { devOrigin } from '../../config/resolve.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import * as layout from '../../store/layout.js';
import { openBuiltStore } from '../../store/read.js';
import type { Manifest, StoreIndex } from '../../store/types.js';
import { hashOf } from '../../system/hash.js';
import type { CompileOptions, Run } from '../run.js';
import { StoreFolder } from './folder.js';
import { modulesTable } from './modules.js';

const SECRET_FILE = 'secret';

/** A dev server serves the old manifest until the bundler has caught up. */
export const DEV_VERSIONS_KEPT = 5;

/** By a dev store's folder: the files that each of its kept versions uses, newest first. */
const devVersions = new Map<string, Set<string>[]>();

export function secretOf(folder: StoreFolder): string {
  if (!/^[\da-f]{64}$/.test(folder.read(SECRET_FILE) ?? '')) folder.write(SECRET_FILE, randomBytes(32).toString('hex'));
  return folder.read(SECRET_FILE)!;
}

/** Writes the index, and then the files that name it as the current one. */
function writeIndex(folder: StoreFolder, index: StoreIndex, options: CompileOptions, error?: string): Manifest {
  const { site, routes } = index;
  const { root, mode, appHeaders } = options;
  const text = JSON.stringify(index);
  const version = hashOf(text);
  folder.update(layout.indexFile(version), text);
  folder.update(layout.CURRENT_FILE, version);
  const storeDir = layout.servedDir(mode, routes.distDir);
  const manifest: Manifest = { site, routes, version, error, storeDir, root, appHeaders, secret: secretOf(folder) };
  const json = JSON.stringify(manifest);
  // Engines parse JSON much faster than the same data as code.
  folder.update(layout.MANIFEST_FILE, `export default JSON.parse(${JSON.stringify(json)});\n`);
  return JSON.parse(json) as Manifest;
}

/** Makes `index` the current store. Each file is written after those that it refers to, and old ones are removed last. */
export function publish(index: StoreIndex, run: Run): Manifest {
  const { folder, present, used } = run.blobs;
  // Next is about to render every page again, perhaps under the same build ID.
  folder.remove(layout.PACK_FILE);
  folder.remove(layout.PRERENDER_RECORD_FILE);
  folder.update(layout.MODULES_FILE, modulesTable(Object.values(run.next.pages).flatMap((page) => page.module ?? [])));
  const manifest = writeIndex(folder, index, run);
  used.add(layout.indexFile(manifest.version));
  const earlier = devVersions.get(folder.dir)?.filter((names) => !names.has(layout.indexFile(manifest.version)));
  const wanted = [used, ...(earlier ?? []).slice(0, DEV_VERSIONS_KEPT)];
  if (run.mode === 'dev') devVersions.set(folder.dir, wanted);
  for (const name of present) if (!wanted.some((names) => names.has(name))) folder.remove(name);
  return manifest;
}

function emptyIndex({ basePath, trailingSlash }: CompileOptions): StoreIndex {
  const origin = devOrigin();
  const addressing = { origin, basePath, trailingSlash, defaultLocale: 'en', locales: { en: 'en' } };
  return {
    site: { ...addressing, localePrefixes: false, localeRoutes: 'as-needed', pages: {}, indexes: [], rules: [] },
    settings: { indexes: { llms: false, sitemap: false, robots: false, feed: false }, labels: {} },
    routes: NO_ROUTES,
    taken: [],
    about: { en: { name: new URL(origin).hostname } },
    pages: {},
    files: {},
  };
}

/** Writes a manifest that carries `error`, over the last good store or an empty one. */
export async function publishFailure(options: CompileOptions, error: string): Promise<Manifest> {
  const folder = new StoreFolder(options.root, options.mode);
  const last = await openBuiltStore(options.root, options.mode).catch(() => undefined);
  if (folder.read(layout.MODULES_FILE) === undefined) folder.write(layout.MODULES_FILE, modulesTable([]));
  return writeIndex(folder, last?.index ?? emptyIndex(options), options, error);
}
