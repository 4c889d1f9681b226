import pMap from 'p-map';
import { isPrerendered, isVerdict, routeInfoOf, type AppAnswer, type FetchHtml } from '../../derive/answer.js';
import type { Conversion } from '../../derive/converter.js';
import type { Reading } from '../../derive/readings.js';
import type { AnonymousPage, PageRef } from '../../derive/variants.js';
import { visitOf, type Visit } from '../../derive/visit.js';
import { hiddenIn } from '../../derive/withhold.js';
import { onVercel } from '../../next-internals/quirks.js';
import type { Moves, PublicPage } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { messageOf } from '../../system/errors.js';
import { hashOf } from '../../system/hash.js';
import { runInThreads } from '../../system/threads.js';
import type { Blobs } from '../output/blobs.js';
import { LARGE_SITE_PAGES } from '../output/precompression.js';
import type { NextBuild } from '../pack/next-build.js';
import { changesOf } from '../pack/revalidation.js';
import { createProgress } from '../progress.js';
import type { Conversions } from './conversions.js';
import { matchesPage, whyChanges } from './fixed.js';
import { createPageFetcher, groupPages } from './page-groups.js';
import { fingerprintOf, prerenderedAt, tagsOf } from './prerendered.js';
import type { ThreadSetup } from './thread.js';

const AT_ONCE = 6;
const PAGES_PER_THREAD = 200;

/** What the build learned of one page by asking for it as an anonymous visitor. */
export interface PageResult extends Pick<Reading, 'missing' | 'baseline' | 'browserOnly'> {
  page: PageRef;
  /** Present if the anonymous visitor got the page. */
  anonymous?: AnonymousPage;
  /** Absent if the app gave no verdict. */
  visit?: Visit;
  /** Its formats, if it was shown and can change. */
  lastSeen?: PublicPage;
  /** Present if every request that the middleware lets through gets the same HTML. Otherwise `reason` says why not. */
  publicPage?: PublicPage;
  reason?: string;
  /** The status of a refusal. */
  status?: number;
}

/** What it takes to record pages of one running app. */
export interface Client {
  store: Store;
  build: NextBuild;
  blobs: Blobs;
  conversions: Conversions;
  /** `PrerenderRecord.styleSheets`. */
  styleSheets: Record<string, string>;
  fetchHtml: FetchHtml;
  log(line: string): void;
}

function resultOf({ store, build }: Client, page: PageRef, answer: AppAnswer, made: Conversion): PageResult {
  if (made.kind === 'other') return { page, visit: {}, reason: 'it is no HTML page' };
  if (made.kind === 'refusal') {
    const visit = isVerdict(made.status) ? visitOf(store, page, answer) : undefined;
    return { page, status: made.status, visit, reason: `an anonymous visitor gets ${made.status}` };
  }
  const { route, mayBeGuarded: isMatched = true } = routeInfoOf(answer) ?? {};
  const mayBeGuarded = isMatched || matchesPage(build.conditional, store.index, page, route ?? page.path);
  const { robots, missing, baseline, browserOnly, ...formats } = made.reading;
  const kept = { ...formats, headers: made.headers, route, mayBeGuarded };
  const visit = visitOf(store, page, answer, made);
  const result = { page, visit, anonymous: visit.shown, missing, browserOnly };
  // A page of the Pages Router with no data function is a plain file, which nothing renders again.
  const isFile = !answer.headers['x-nextjs-cache'] && !answer.headers['cache-control'];
  const files = route === undefined ? undefined : prerenderedAt(build, route);
  let reason = whyChanges(build, store.index, page, answer, route);
  // Vercel's dashboard can purge a tag. Those that Next itself gives a page, which name its route, start with `_N_T_`.
  if (onVercel() && files && tagsOf(files).some((tag) => tag && !tag.startsWith('_N_T_')))
    reason = 'Vercel can purge the tags of its data';
  if (!isFile) reason ??= changesOf(build).unnoticed ?? (files ? undefined : "its HTML is not among the build's files");
  // A page that is rendered for each request may guard itself.
  const lastSeen = { ...kept, mayBeGuarded: mayBeGuarded || !isPrerendered(answer) };
  if (reason) return { ...result, reason, baseline, lastSeen };
  // On Vercel nothing renders such a page again, and a function has no file by which to tell.
  const fingerprint = isFile || onVercel() ? undefined : fingerprintOf(build, files!, changesOf(build).revocable);
  return { ...result, publicPage: { ...kept, fingerprint, html: hashOf(answer.body) } };
}

/** Finds out what an anonymous visitor gets at each of `pages`, and stores its formats. */
export async function recordPages(
  client: Client,
  pages: PageRef[],
  moved: Moves,
  withheld: string[] = [],
): Promise<PageResult[]> {
  const { store, build, blobs, conversions, styleSheets } = client;
  const grouped = pages.length > LARGE_SITE_PAGES ? groupPages(build, store.index, changesOf(build), pages) : [];
  const { converter, isNew } = conversions.converter({ moved });
  const fetchPage = createPageFetcher(store.index, client.fetchHtml, grouped);
  const markDone = createProgress<PageRef>('Checking pages', pages.length, client.log);
  await runInThreads({
    module: new URL('./thread.js', import.meta.url),
    setup: { root: build.root, precompression: blobs.precompression, moved, styleSheets } satisfies ThreadSetup,
    items: grouped.filter(({ page }) => isNew(page)),
    itemsPerThread: PAGES_PER_THREAD,
    onResult(results: [string, Reading][], { page }) {
      for (const [key, kept] of results) conversions.add(key, kept);
      markDone(page);
    },
  });
  async function record(wanted: PageRef): Promise<PageResult> {
    try {
      const [page, answer] = await fetchPage(wanted);
      const conversion = await converter.of(page, answer, { hide: hiddenIn(store, page, withheld) });
      await blobs.waitForWrites();
      return resultOf(client, page, answer, conversion);
    } catch (error) {
      return { page: wanted, reason: `it could not be read: ${messageOf(error)}` };
    }
  }
  return pMap(pages, (page) => record(page).finally(() => markDone(page)), { concurrency: AT_ONCE });
}
