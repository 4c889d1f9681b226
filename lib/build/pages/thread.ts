// A worker thread that builds pages into the store. See `buildPages`.
import { parseBody, type ParsedBody } from '../../content/parse.js';
import { readText, toSource } from '../../content/source/read.js';
import type { Addressing } from '../../http/site.js';
import { Catalog } from '../../store/catalog.js';
import type { Precompression } from '../../store/types.js';
import { hashOf } from '../../system/hash.js';
import { threadTask } from '../../system/threads.js';
import type { BuiltPage } from '../output/cache.js';
import { startRun, type CompileOptions, type Run } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteOutline } from '../site/outline.js';
import { Assets } from './assets.js';
import { buildPage } from './build-page.js';
import { LookupCache } from './lookup.js';

export interface ThreadSetup {
  options: CompileOptions;
  /** That of the main thread's cache, which shows whether this thread has loaded the same config. */
  fingerprint: string;
  precompression: Precompression;
  outline: Omit<SiteOutline, 'catalog'>;
  addressing: Addressing;
  pages: Omit<Page, 'parse'>[];
}

function parse({ origin, textHash }: Omit<Page, 'parse'>, { config }: Run): ParsedBody {
  const text = readText(origin);
  if (hashOf(text) !== textHash) throw new Error(`${origin.file} has changed since the main thread read it.`);
  return parseBody(toSource(origin, text), config.remarkPlugins);
}

export default threadTask<ThreadSetup, string, BuiltPage>(async (setup) => {
  const run = await startRun(setup.options);
  run.cache.close();
  if (run.next.fingerprint !== setup.fingerprint) throw new Error('The config is not the same each time it is loaded.');
  run.blobs.precompression = setup.precompression;
  const catalog = new Catalog<Page>(setup.addressing, run.config.rules);
  for (const page of setup.pages) catalog.add({ ...page, parse: () => parse(page, run) });
  const outline = { ...setup.outline, catalog };
  const lookups = new LookupCache(outline, new Assets(outline.folders, run), run);
  const byFile = new Map(catalog.pages.map((page) => [page.origin.file, page]));
  return async (file) => {
    const built = buildPage(byFile.get(file)!, outline, lookups, run);
    await run.blobs.flush();
    return built;
  };
});
