import { attempt } from '../../input/fail.js';
import { runInThreads } from '../../system/threads.js';
import { orLeaveOut } from '../leave-out.js';
import type { BuiltPage } from '../output/cache.js';
import { createProgress } from '../progress.js';
import type { Run } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteOutline } from '../site/outline.js';
import type { Assets } from './assets.js';
import { buildPage, cachedPage } from './build-page.js';
import { LookupCache } from './lookup.js';
import type { ThreadSetup } from './thread.js';

const PAGES_PER_THREAD = 100;

function setupOf({ catalog, ...outline }: SiteOutline, run: Run): ThreadSetup {
  const { root, mode, basePath, trailingSlash, routing } = run;
  return {
    options: { root, mode, basePath, trailingSlash, routing },
    fingerprint: run.next.fingerprint,
    precompression: run.blobs.precompression,
    outline,
    addressing: catalog.addressing,
    pages: catalog.pages.map(({ parse, ...page }) => page),
  };
}

/**
 * Builds the pages that the cache lacks. What another thread builds is added to the cache, and so is checked as an
 * earlier build's result would be. Every problem is thereby found and reported on this thread.
 */
export async function buildPages(outline: SiteOutline, assets: Assets, run: Run): Promise<void> {
  const { blobs, previous } = run;
  const { pages } = outline.catalog;
  const lookups = new LookupCache(outline, assets, run);
  const markDone = createProgress<string>('Compiling content', pages.length, run.log);
  const accept = (file: string, built: BuiltPage | undefined): void => {
    if (built) run.next.pages[file] = built;
    run.problems.push(...(built?.warnings ?? []));
    markDone(file);
  };
  const stale = new Map<string, Page>();
  for (const page of pages) {
    const cached = cachedPage(page, outline, lookups, run);
    if (cached) accept(page.origin.file, cached);
    else stale.set(page.origin.file, page);
  }
  await runInThreads({
    module: new URL('./thread.js', import.meta.url),
    setup: setupOf(outline, run),
    // Another thread cannot load a config that has no file.
    items: run.isConfigGiven ? [] : [...stale.keys()],
    itemsPerThread: PAGES_PER_THREAD,
    onResult(built: BuiltPage, file) {
      previous.pages[file] = built;
      markDone(file);
    },
  });
  if (stale.size > PAGES_PER_THREAD) blobs.scan();
  for (const [file, page] of stale) {
    const build = (): BuiltPage => cachedPage(page, outline, lookups, run) ?? buildPage(page, outline, lookups, run);
    const built = orLeaveOut(page.origin, run, () => attempt(file, run.problems, build));
    accept(file, built);
    await blobs.waitForWrites();
  }
  await blobs.flush();
}
