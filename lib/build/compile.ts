import path from 'node:path';
import { loadConfig } from '../config/load.js';
import type { Observer } from '../content/source/discover.js';
import { attempt } from '../input/fail.js';
import type { Manifest } from '../store/types.js';
import { assembleIndex } from './assemble.js';
import { orLeaveOut } from './leave-out.js';
import { Blobs } from './output/blobs.js';
import { emptyCache, readCache, writeCache } from './output/cache.js';
import { StoreFolder } from './output/folder.js';
import { publish } from './output/publish.js';
import { Assets } from './pages/assets.js';
import { buildPage } from './pages/build-page.js';
import { LookupCache } from './pages/lookup.js';
import { withProgress } from './progress.js';
import { throwIfBroken, warningsOf } from './report.js';
import type { CompileOptions, Run } from './run.js';
import { Rendering } from './site/rendering.js';
import { readSiteOutline, type SiteOutline } from './site/outline.js';

export type { CompileOptions };

export function logToConsole(line: string): void {
  console.log(`next-negotiate: ${line}`);
}

async function startRun(options: CompileOptions, observer: Observer | undefined): Promise<Run> {
  const root = path.resolve(options.root);
  const config = options.config ?? (await loadConfig(root));
  const folder = new StoreFolder(root, options.mode);
  const next = emptyCache(root, config);
  const state = { blobs: new Blobs(folder, options.mode), previous: readCache(folder, next), next, problems: [] };
  const app = { root, config, observer, rendering: new Rendering(root), leftOut: new Map() };
  return { ...options, ...app, log: options.log ?? logToConsole, ...state, copies: new Set() };
}

async function buildPages(outline: SiteOutline, assets: Assets, run: Run): Promise<void> {
  const lookups = new LookupCache(outline, assets, run);
  for (const page of withProgress(outline.catalog.pages, 'Compiling', run.log)) {
    const { file } = page.origin;
    const built = orLeaveOut(page.origin, run, () =>
      attempt(file, run.problems, () => buildPage(page, outline, lookups, run)),
    );
    if (built) run.next.pages[file] = built;
    run.problems.push(...(built?.warnings ?? []));
    if (built !== run.previous.pages[file]) await run.blobs.waitForWrites();
  }
  await run.blobs.flush();
}

async function buildSite(run: Run): Promise<{ outline: SiteOutline; assets: Assets }> {
  const outline = await readSiteOutline(run);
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
  const { outline, assets } = await buildSite(run);
  run.problems.push(...[...run.leftOut.values()].flat());
  // The pages that did compile need not be built again once the others are mended.
  if (run.problems.some(({ severity }) => severity === 'error')) writeCache(run.blobs.folder, run.next);
  throwIfBroken(run);
  const index = assembleIndex(outline, assets, run);
  await run.blobs.flush();
  throwIfBroken(run);
  return { manifest: publish(index, run), warnings: warningsOf(run) };
}

/** Brings the app's store up to date. Throws one `ContentError` for all broken files, and leaves the store as it was. */
export async function compile(options: CompileOptions): Promise<Manifest> {
  const { manifest, warnings } = await compileObserved(options);
  for (const warning of warnings) (options.log ?? logToConsole)(warning);
  return manifest;
}
