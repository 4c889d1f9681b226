import { runInThreads } from '../../system/threads.js';
import { createProgress } from '../progress.js';
import { attemptSource } from '../report.js';
import type { BuiltPage } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteRun } from '../site/outline.js';
import { buildPage, reusePage } from './build-page.js';
import { LookupCache } from './lookup.js';
import type { ThreadSetup } from './thread.js';

const PAGES_PER_THREAD = 100;

function setupOf(run: SiteRun): ThreadSetup {
  const { root, mode, basePath, trailingSlash, about, localePrefixes, moved, folders, catalog } = run;
  const app = { ...run.app, middleware: undefined };
  return {
    shared: { root, mode, basePath, trailingSlash, app, about, localePrefixes, moved, folders },
    fingerprint: run.cache.fingerprint,
    precompression: run.blobs.precompression,
    addressing: catalog.addressing,
    // A thread gets only the text of the pages that it builds.
    pages: catalog.pages.map(({ parsed, ...page }) => ({ ...page, text: '' })),
  };
}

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
    module: new URL('./thread.js', import.meta.url),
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
