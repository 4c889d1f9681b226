import { parseJson } from '../../document/json.js';
import { devOrigin } from '../../config/resolve.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { CURRENT_FILE, indexFile, MODULES_FILE } from '../../store/layout.js';
import type { Manifest, StoreIndex } from '../../store/types.js';
import { StoreFolder } from '../output/folder.js';
import { modulesTable } from '../output/modules.js';
import { writeIndex, writeManifest } from '../output/publish.js';
import type { CompileOptions } from '../run.js';

function emptyIndex({ basePath, trailingSlash, config }: CompileOptions): StoreIndex {
  const origin = devOrigin(config?.origin);
  const defaultLocale = config?.defaultLocale ?? 'en';
  const locales = { [defaultLocale]: defaultLocale.toLowerCase() };
  const addressing = { origin, basePath, trailingSlash, defaultLocale, locales };
  return {
    site: { ...addressing, localePrefixes: false, localeRoutes: 'as-needed', pages: {}, indexes: [], rules: [] },
    settings: { indexes: { llms: false, sitemap: false, robots: false, feed: false }, labels: {} },
    routes: NO_ROUTES,
    taken: [],
    about: { [defaultLocale]: { name: new URL(origin).hostname } },
    pages: {},
    files: {},
  };
}

/** Writes a manifest that carries `error`, over the last good store or an empty one. */
export function publishFailure(options: CompileOptions, error: string): Manifest {
  const folder = new StoreFolder(options.root, options.mode);
  const last = parseJson(folder.read(indexFile(folder.read(CURRENT_FILE) ?? '')) ?? '') as StoreIndex | undefined;
  // An earlier version of this package may have written it.
  const index = last?.routes ? last : emptyIndex(options);
  if (folder.read(MODULES_FILE) === undefined) folder.write(MODULES_FILE, modulesTable([]));
  return writeManifest(folder, options, {
    site: index.site,
    routes: index.routes,
    version: writeIndex(folder, index),
    error,
  });
}
