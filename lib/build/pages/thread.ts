// A worker thread that builds pages into the store. See `buildPages`.
import { Catalog } from '../../store/catalog.js';
import type { Precompression } from '../../store/types.js';
import { threadTask } from '../../system/threads.js';
import { startRun, type BuiltPage, type CompileOptions } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteRun } from '../site/outline.js';
import { buildPage } from './build-page.js';
import { LookupCache } from './lookup.js';

export interface ThreadSetup extends Pick<Catalog<Page>, 'addressing' | 'pages'> {
  shared: Omit<CompileOptions, 'log'> & Pick<SiteRun, 'app' | 'about' | 'localePrefixes' | 'moved' | 'folders'>;
  /** That of the main thread's cache, which shows whether this thread has loaded the same config. */
  fingerprint: string;
  precompression: Precompression;
}

export default threadTask<ThreadSetup, Page, BuiltPage>(async ({ shared, ...setup }) => {
  const started = await startRun({ ...shared, log: console.log });
  const { cache, blobs, config } = started;
  cache.close();
  if (cache.fingerprint !== setup.fingerprint) throw new Error('The config is not the same each time it is loaded.');
  blobs.precompression = setup.precompression;
  const run = { ...shared, ...started, catalog: new Catalog<Page>(setup.addressing, config.rules) };
  for (const page of setup.pages) run.catalog.add(page);
  const lookups = new LookupCache(run);
  return async (page) => {
    const built = buildPage(page, lookups, run);
    await blobs.flush();
    return built;
  };
});
