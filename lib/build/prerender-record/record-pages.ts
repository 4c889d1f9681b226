import pMap from 'p-map';
import type { FetchHtml } from '../../derive/answer.js';
import type { PageRef } from '../../derive/variants.js';
import type { PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { runInThreads } from '../../system/threads.js';
import { LARGE_SITE_PAGES } from '../output/precompression.js';
import { createProgress } from '../progress.js';
import type { Conversions, KeptConversion } from './conversions.js';
import { recordPage, type PageResult, type Recorder } from './record-page.js';
import { createPageFetcher, groupPages } from './page-groups.js';
import type { ThreadSetup } from './thread.js';

const AT_ONCE = 6;
const PAGES_PER_THREAD = 200;

/** What it takes to record pages of one running app. */
export interface Client extends Pick<Recorder, 'build' | 'blobs' | 'changes'> {
  store: Store;
  fetchHtml: FetchHtml;
  conversions: Conversions;
  /** `PrerenderRecord.styleSheets`. */
  styleSheets: Record<string, string>;
  log(line: string): void;
}

/** Finds out what an anonymous visitor gets at each of `pages`, and stores its formats. */
export async function recordPages(
  { store, fetchHtml, conversions, styleSheets, log, ...client }: Client,
  pages: PageRef[],
  moved: PrerenderRecord['moved'],
  withheld: string[] = [],
): Promise<PageResult[]> {
  const { build, blobs, changes } = client;
  const grouped = pages.length > LARGE_SITE_PAGES ? groupPages(build, store.index, changes, pages) : [];
  const { converter, isNew } = conversions.converter({ moved });
  const recorder = { ...client, converter, withheld, fetchPage: createPageFetcher(store.index, fetchHtml, grouped) };
  const markDone = createProgress<PageRef>('Checking pages', pages.length, log);
  await runInThreads({
    module: new URL('./thread.js', import.meta.url),
    setup: { root: build.root, precompression: blobs.precompression, moved, styleSheets } satisfies ThreadSetup,
    items: grouped.filter(({ page }) => isNew(page)),
    itemsPerThread: PAGES_PER_THREAD,
    onResult(results: [string, KeptConversion][], { page }) {
      for (const [key, kept] of results) conversions.add(key, kept);
      markDone(page);
    },
  });
  return pMap(pages, (page) => recordPage(recorder, page).finally(() => markDone(page)), { concurrency: AT_ONCE });
}
