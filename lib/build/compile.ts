import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { ContentError } from '../input/problems.js';
import type { Manifest } from '../store/types.js';
import { assembleIndex } from './assemble.js';
import { precompressionFor } from './output/precompression.js';
import { publish } from './output/publish.js';
import { buildPages } from './pages/build-pages.js';
import { isError, tidyProblems, warningsOf } from './report.js';
import { emptyCache, startRun, type CompileOptions, type Run } from './run.js';
import { readApp } from './site/app-files.js';
import { readSiteOutline, type SiteRun } from './site/outline.js';

const NO_ORIGIN =
  "The site's origin is not known, so its URLs are root-relative, and it has no sitemap.xml or feed.\n" +
  '  Set `siteUrl` in the config, or the SITE_URL that it reads, and build again.';

async function buildSite(started: Run): Promise<SiteRun> {
  const run = await readSiteOutline(started);
  run.blobs.precompression = precompressionFor(run.catalog.pages.length, run.hasHook ?? true);
  const known = run.leftOut.size;
  await buildPages(run);
  if (run.leftOut.size === known) return run;
  // Build again, because other pages may list or link to one that has now been left out. The rest come from the cache.
  run.blobs.used.clear();
  return buildSite({ ...started, previous: run.next, next: emptyCache(), problems: [] });
}

/** Brings the app's store up to date. Throws one `ContentError` for all broken files, and leaves the store as it was. */
export async function compile(options: CompileOptions): Promise<Manifest> {
  const { root, mode, basePath, routing, observer, log } = options;
  const started = await startRun({ ...options, app: readApp(root, basePath, routing, observer) });
  const { blobs, cache } = started;
  try {
    const run = await buildSite(started);
    const index = run.problems.some(isError) ? undefined : assembleIndex(run);
    await blobs.flush();
    // This is saved after an error too, so that the pages that did compile need not be built again. A build also saves
    // the store's files, which a host does not keep.
    cache.save(run.next, mode === 'dev' ? [] : blobs.used, (name) => blobs.folder.readBytes(name), log);
    const errors = run.problems.filter(isError);
    if (!index || errors.length > 0) throw new ContentError(tidyProblems(errors, root));
    const manifest = publish(index, run);
    for (const warning of warningsOf(run)) log(warning);
    if (manifest.site.origin === UNKNOWN_ORIGIN) log(NO_ORIGIN);
    return manifest;
  } finally {
    cache.close();
  }
}
