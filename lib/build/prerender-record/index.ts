import { setTimeout as sleep } from 'node:timers/promises';
import { prerenderedAppPages, sourcePages } from '../../derive/anonymous.js';
import { isVerdict } from '../../derive/answer.js';
import { indexesOf, ownTranslations } from '../../derive/listed.js';
import type { PageRef } from '../../derive/variants.js';
import { listsNothingYet, withheldIn } from '../../derive/withhold.js';
import { bodyFile, PRERENDER_RECORD_FILE } from '../../store/layout.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { anonymousHtmlFetcher } from '../app/anonymous-client.js';
import { withApp } from '../app/serve.js';
import { Blobs } from '../output/blobs.js';
import { CacheFile, cachePath } from '../output/cache-file.js';
import { hashOfCode } from '../output/code-hash.js';
import { StoreFolder } from '../output/folder.js';
import { precompressionFor } from '../output/precompression.js';
import { secretOf } from '../output/publish.js';
import { ship } from '../output/ship.js';
import type { NextBuild } from '../pack/next-build.js';
import type { Changes } from '../pack/revalidation.js';
import { unroutedIn } from '../site/unrouted.js';
import { Conversions, type KeptConversion } from './conversions.js';
import { renderAgain, withheldOf } from './listings.js';
import { pairSources } from './pair.js';
import { findPublished, type Published } from './published.js';
import type { PageResult } from './record-page.js';
import { recordPages, type Client } from './record-pages.js';
import { routerOf } from './router.js';
import { saveSearch, type SavedSearch } from './search.js';
import { storeStyleSheets } from './style-sheets.js';
import { findUnguarded } from './unguarded.js';

/** The longest wait for a rate limit. Pages that are not recorded by then are checked on each request. */
const MAX_WAIT_MS = 120_000;

export interface RecordingResult {
  pages: PageResult[];
  published: Published;
  moved: PrerenderRecord['moved'];
  /** The sources that have no page. */
  absent: PageRef[];
  withheld: string[];
  /** The routes whose listing could not be rendered again. */
  stale: string[];
  /** The URLs that show a source which the app's middleware guards under another URL. */
  unguarded?: string[];
}

/** What `postbuild` leaves for the next build. */
interface Cache {
  conversions: [key: string, KeptConversion][];
  search?: SavedSearch;
}

/** What the steps of one recording share, whether or not the app is running. */
interface Recording extends Omit<Client, 'fetchHtml'> {
  cache: CacheFile<Cache>;
}

function unique(pages: PageResult[]): PageResult[] {
  return [...new Map(pages.map((each) => [keyOf(each.page), each])).values()];
}

function byKey<Value>(pages: PageResult[], pick: (each: PageResult) => Value | undefined): Record<string, Value> {
  return Object.fromEntries(
    pages.flatMap((each) => (pick(each) === undefined ? [] : [[keyOf(each.page), pick(each)!]])),
  );
}

/** Waits out a rate limit, so that the app's pages are recorded all the same. */
function patiently(fetchHtml: Client['fetchHtml']): Client['fetchHtml'] {
  let deadline: number | undefined;
  return async (href, options) => {
    for (;;) {
      const answer = await fetchHtml(href, options);
      const delay = (Number(answer.headers['retry-after']) || 1) * 1000;
      if (answer.status !== 429 || Date.now() + delay > (deadline ??= Date.now() + MAX_WAIT_MS)) return answer;
      await sleep(delay);
    }
  };
}

async function recordAll(client: Client): Promise<RecordingResult> {
  const { store } = client;
  const { index } = store;
  const record = (pages: PageRef[], moved: PrerenderRecord['moved']): Promise<PageResult[]> =>
    recordPages(client, pages, moved);
  const isUnrouted = unroutedIn(index.site, index.routes);
  const candidates = [...sourcePages(index), ...prerenderedAppPages(index, store.dist)];
  let pages = await record(candidates, {});
  // A route that reads a file by its slug fails with a 500 where there is none.
  const withoutPage = pages.flatMap(({ page, status }) =>
    page.locale && (status === 404 || status === 500) ? page : [],
  );
  const absentFor = (moved: PrerenderRecord['moved']): PageRef[] =>
    withoutPage.filter((page) => !moved[keyOf(page)] && isUnrouted(page.path, page.locale!));
  const publish = (moved: PrerenderRecord['moved']): Promise<Published> =>
    findPublished(client, pages, { moved, absent: absentFor(moved).map(keyOf) });
  let published = await publish({});
  const all = [...published.listing.pages, ...pages.flatMap(({ anonymous }) => anonymous ?? [])];
  const shown = all.flatMap(({ page, variants }) =>
    page.locale ? [] : { path: page.path, title: variants.meta.title },
  );
  const moved = await pairSources(store, client.fetchHtml, withoutPage, shown);
  const known = new Set(pages.map(({ page }) => keyOf(page)));
  const onDemand = Object.values(moved).flatMap((path) => (known.has(path) ? [] : { path }));
  // Record all pages again, because any of them may link to one that has moved.
  if (Object.keys(moved).length > 0) {
    pages = await record([...candidates.filter((page) => !moved[keyOf(page)]), ...onDemand], moved);
    published = await publish(moved);
  }
  const withheld = withheldOf(store, pages, moved);
  return { pages: unique(pages), published, moved, absent: absentFor(moved), withheld, stale: [] };
}

async function createRecord(
  recording: Recording,
  { pages, published: { listing, recorded, linksOf }, moved, absent, withheld }: RecordingResult,
): Promise<{ record: PrerenderRecord; search?: SavedSearch }> {
  const { store, build, blobs, styleSheets, cache } = recording;
  const router = routerOf(build);
  await blobs.flush();
  const files = blobs.putIndexes(await indexesOf(store, listing));
  const { settings } = store.index;
  const search =
    (settings.search ?? settings.mcp) ? await saveSearch(recording, listing.pages, cache.data?.search) : undefined;
  const record = {
    version: store.version,
    buildId: build.id,
    publicPages: byKey(pages, (each) => each.publicPage && { ...each.publicPage, links: linksOf(each) }),
    baselines: byKey(pages, ({ baseline }) => baseline),
    moved,
    absent: absent.map(keyOf),
    refused: pages.flatMap(({ page, route, status, anonymous }) =>
      route === undefined && (status ? isVerdict(status) : anonymous) ? keyOf(page) : [],
    ),
    own: pages.flatMap(({ page }) => (page.locale === undefined ? page.path : [])),
    ...recorded,
    translations: ownTranslations(store, listing),
    withheld,
    router: typeof router === 'string' ? undefined : router,
    files,
    styleSheets,
    search: search && Object.fromEntries(Object.entries(search).map(([locale, { hash }]) => [locale, hash])),
    precompression: blobs.precompression,
  };
  return { record, search };
}

async function publishRecord(recording: Recording, result: RecordingResult): Promise<void> {
  const { build, blobs, conversions, cache, log } = recording;
  const { record, search } = await createRecord(recording, result);
  await blobs.flush();
  blobs.folder.write(PRERENDER_RECORD_FILE, JSON.stringify(record));
  const files = [
    ...Object.values(record.files).flatMap((file) => blobs.filesOfFile(file)),
    ...Object.values(record.search ?? {}).map((hash) => bodyFile(hash, 'identity')),
    ...Object.values(recording.styleSheets).map((hash) => bodyFile(hash, 'identity')),
  ];
  const bodies = Object.values({ ...record.lastSeen, ...record.publicPages }).flatMap(({ bodies }) =>
    bodies ? blobs.filesOfBodies(bodies) : [],
  );
  await ship(build, [...new Set([...bodies, ...files]), PRERENDER_RECORD_FILE]);
  const converted = [...conversions.used.values()].flatMap((kept) => conversions.filesOf(kept));
  const load = (name: string): Buffer => blobs.folder.readBytes(name);
  cache.save({ conversions: [...conversions.used], search }, [...converted, ...files], load, log);
}

async function findPublicPages(recording: Recording): Promise<RecordingResult> {
  const { store, build, blobs } = recording;
  const withServer = <Result>(use: (client: Client, server: string) => Promise<Result>): Promise<Result> =>
    withApp(build.root, (server) => {
      const fetchHtml = patiently(anonymousHtmlFetcher(server, store.index.site.origin, secretOf(blobs.folder)));
      return use({ ...recording, fetchHtml }, server);
    });
  const result = await withServer(async (client, server): Promise<RecordingResult> => {
    const found = await recordAll(client);
    return { ...found, unguarded: await findUnguarded(store.index, server, found.pages) };
  });
  const { pages, moved, withheld } = result;
  // The listings whose HTML differs from what `next build` made of them.
  const listings = pages.filter(({ page, anonymous }) => {
    const before = withheldIn(store, page, listsNothingYet(store) ? 'all' : []);
    return anonymous && withheldIn(store, page, withheld).length !== before.length;
  });
  if (listings.length > 0) {
    // `getPage` needs only `withheld`. This record marks no page as public, in case the process ends here.
    const early = await createRecord(recording, { ...result, pages: [] });
    blobs.folder.write(PRERENDER_RECORD_FILE, JSON.stringify(early.record));
    await ship(build, [PRERENDER_RECORD_FILE]);
    result.stale = await renderAgain(
      store,
      build,
      listings.flatMap(({ route }) => route ?? []),
    );
    await withServer(async (client) => {
      const again = await recordPages(
        client,
        listings.map(({ page }) => page),
        moved,
        withheld,
      );
      result.pages = unique([...pages, ...again]);
      result.published = await findPublished(client, result.pages, early.record);
    });
  }
  return result;
}

/**
 * Finds out what an anonymous visitor gets from the built app, and writes the prerender record. `log` takes progress.
 * `meanwhile` runs once the public pages and their HTML are final, while the indexes are made.
 */
export async function recordPublicPages(
  store: Store,
  build: NextBuild,
  changes: Changes,
  log: (line: string) => void,
  meanwhile?: (publicPages: PrerenderRecord['publicPages']) => Promise<unknown>,
): Promise<RecordingResult> {
  const folder = new StoreFolder(build.root, 'build');
  folder.remove(PRERENDER_RECORD_FILE);
  await ship(build, [PRERENDER_RECORD_FILE]);
  const cache = new CacheFile<Cache>(cachePath(build.dist, 'postbuild'), hashOfCode(build.root));
  try {
    const blobs = new Blobs(folder, 'build', cache);
    const pages = sourcePages(store.index).length + prerenderedAppPages(store.index, store.dist).length;
    blobs.precompression = precompressionFor(pages, store.index.precompression !== 'none');
    const conversions = new Conversions(store, blobs, cache.data?.conversions);
    const styleSheets = storeStyleSheets(store.dist, blobs);
    const recording = { store, build, changes, log, cache, blobs, conversions, styleSheets };
    const result = await findPublicPages(recording);
    const publicPages = byKey(result.pages, ({ publicPage }) => publicPage);
    await Promise.all([meanwhile?.(publicPages), publishRecord(recording, result)]);
    return result;
  } finally {
    cache.close();
  }
}
