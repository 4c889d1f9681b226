import { UNKNOWN_ORIGIN } from '../http/urls.js';
import type { Observer } from '../content/source/discover.js';
import type { Manifest } from '../store/types.js';
import { assembleIndex } from './assemble.js';
import { emptyCache } from './output/cache.js';
import { precompressionFor } from './output/precompression.js';
import { publish } from './output/publish.js';
import { Assets } from './pages/assets.js';
import { filesOfBuiltPage } from './pages/build-page.js';
import { buildPages } from './pages/build-pages.js';
import { throwIfBroken, warningsOf } from './report.js';
import { logToConsole, saveCache, startRun, type CompileOptions, type Run } from './run.js';
import { readSiteOutline, type SiteOutline } from './site/outline.js';

export { logToConsole, type CompileOptions };

const NO_ORIGIN =
  "The site's origin is not known, so its URLs are root-relative, and it has no sitemap.xml or feed.\n" +
  '  Set `siteUrl` in the config, or the SITE_URL that it reads, and build again.';

async function buildSite(run: Run): Promise<{ outline: SiteOutline; assets: Assets }> {
  const outline = await readSiteOutline(run);
  run.blobs.precompression = precompressionFor(outline.catalog.pages.length, run.hasHook);
  const assets = new Assets(outline.folders, run);
  const known = run.leftOut.size;
  await buildPages(outline, assets, run);
  if (run.leftOut.size === known) return { outline, assets };
  // Build again, because other pages may list or link to one that has now been left out. The rest come from the cache.
  return buildSite(Object.assign(run, { previous: run.next, next: emptyCache(run.root, run.config), problems: [] }));
}

/**
 * Like `compile`, for the dev watcher: `observer` is told which files are read, and warnings are returned, not logged.
 */
export async function compileObserved(
  options: CompileOptions,
  observer?: Observer,
): Promise<{ manifest: Manifest; warnings: string[] }> {
  const run = await startRun(options, observer);
  try {
    const { outline, assets } = await buildSite(run);
    run.problems.push(...[...run.leftOut.values()].flat());
    // The pages that did compile need not be built again once the others are mended.
    if (run.problems.some(({ severity }) => severity === 'error'))
      saveCache(
        run,
        Object.values(run.next.pages).flatMap((page) => filesOfBuiltPage(page, run.blobs)),
      );
    throwIfBroken(run);
    const index = assembleIndex(outline, assets, run);
    await run.blobs.flush();
    throwIfBroken(run);
    return { manifest: publish(index, run), warnings: warningsOf(run) };
  } finally {
    run.cache.close();
  }
}

/** Brings the app's store up to date. Throws one `ContentError` for all broken files, and leaves the store as it was. */
export async function compile(options: CompileOptions): Promise<Manifest> {
  const { manifest, warnings } = await compileObserved(options);
  for (const warning of warnings) (options.log ?? logToConsole)(warning);
  if (manifest.site.origin === UNKNOWN_ORIGIN) (options.log ?? logToConsole)(NO_ORIGIN);
  return manifest;
}
