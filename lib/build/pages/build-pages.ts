import { Catalog } from '../../store/catalog.js';
import { runInThreads, threadTask } from '../../system/threads.js';
import { createProgress } from '../progress.js';
import { attemptSource } from '../report.js';
import { startRun, type BuiltPage } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteRun } from '../site/outline.js';
import { buildPage, reusePage } from './build-page.js';
import { LookupCache } from './lookup.js';

const PAGES_PER_THREAD = 100;

/** What a thread needs to start a run like this one. It gets only the text of the pages that it builds. */
function setupOf(run: SiteRun) {
  const { root, mode, basePath, trailingSlash, about, localePrefixes, moved, folders, catalog } = run;
  const app = { ...run.app, middleware: undefined };
  return {
    shared: { root, mode, basePath, trailingSlash, app, about, localePrefixes, moved, folders },
    fingerprint: run.cache.fingerprint,
    precompression: run.blobs.precompression,
    addressing: catalog.addressing,
    pages: catalog.pages.map(({ parsed, ...page }) => ({ ...page, text: '' })),
  };
}

/** What a worker thread runs: it builds pages into the store. */
export default threadTask<ReturnType<typeof setupOf>, Page, BuiltPage>(async ({ shared, ...setup }) => {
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

/**
 * Builds the pages that the cache lacks. What another thread builds is added to the cache, and so is checked as an
 * earlier build's result would be. Every problem is thereby found and reported on this thread.
 */
export async function buildPages(run: SiteRun): Promise<void> {
  const { blobs, catalog } = run;
  const lookups = new LookupCache(run);
  const markDone = createProgress<string>('Compiling content', catalog.pages.length, run.log);
  const stale: Page[] = [];
  for (const page of catalog.pages) {
    if (reusePage(page, lookups, run)) markDone(page.origin.file);
    else stale.push(page);
  }
  await runInThreads({
    module: new URL('./build-pages.js', import.meta.url),
    setup: setupOf(run),
    items: stale.map(({ parsed, ...page }) => page),
    itemsPerThread: PAGES_PER_THREAD,
    onResult(built: BuiltPage, { origin }: Page) {
      run.previous.pages[origin.file] = built;
      markDone(origin.file);
    },
  });
  if (stale.length > PAGES_PER_THREAD) blobs.scan();
  for (const page of stale) {
    const { file } = page.origin;
    const built = !reusePage(page, lookups, run) && attemptSource(file, run, () => buildPage(page, lookups, run));
    if (built) run.next.pages[file] = built;
    markDone(file);
    await blobs.waitForWrites();
  }
  await blobs.flush();
}
