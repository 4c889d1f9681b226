import { devOrigin } from '../../config/resolve.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { MODULES_FILE } from '../../store/layout.js';
import { openBuiltStore } from '../../store/read.js';
import type { Manifest, StoreIndex } from '../../store/types.js';
import { StoreFolder } from '../output/folder.js';
import { modulesTable } from '../output/modules.js';
import { writeIndex } from '../output/publish.js';
import type { CompileOptions } from '../run.js';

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
  if (folder.read(MODULES_FILE) === undefined) folder.write(MODULES_FILE, modulesTable([]));
  return writeIndex(folder, last?.index ?? emptyIndex(options), options, error);
}
