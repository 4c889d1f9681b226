import { recordOf, type PageRef } from '../../derive/variants.js';
import { indexesOf, isListable, ownTranslations } from '../../derive/listed.js';
import { findHome, ownPages, sourcePages } from '../../derive/anonymous.js';
import { appSitemaps, sitemapPages } from '../../derive/app-sitemap.js';
import { Backoff, isVerdict } from '../../derive/retry.js';
import { withheldIn } from '../../derive/withhold.js';
import { bodyFile, PRERENDER_RECORD_FILE } from '../../store/layout.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { withApp } from '../app/serve.js';
import { anonymousHtmlFetcher } from '../app/anonymous-client.js';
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
import { whyRouteChanges } from './fixed.js';
import { renderAgain, withheldOf } from './listings.js';
import { pairSources } from './pair.js';
import { routerOf } from './router.js';
import { storeStyleSheets } from './style-sheets.js';
import type { PageResult } from './record-page.js';
import { recordPages, type Client } from './record-pages.js';
import { saveSearch, type SavedSearch } from './search.js';
import { findUnguarded } from './unguarded.js';

/** The longest wait for a rate limit. Pages that are not recorded by then are checked on each request. */
const MAX_WAIT_MS = 120_000;

export interface RecordingResult extends Pick<PrerenderRecord, 'home' | 'readsSitemap'> {
  pages: PageResult[];
  moved: PrerenderRecord['moved'];
  /** The sources that have no page. */
  absent: PageRef[];
  withheld: string[];
  /** The routes whose HTML still lists withheld pages. */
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

function publicPagesOf(pages: PageResult[]): PrerenderRecord['publicPages'] {
  return byKey(pages, ({ publicPage }) => publicPage);
}

function retrying(fetchHtml: Client['fetchHtml']): Client['fetchHtml'] {
  const backoff = new Backoff();
  let deadline = Infinity;
  return backoff.retrying(fetchHtml, (ms) => {
    if (backoff.remainingMs > 0) deadline = Math.min(deadline, Date.now() + MAX_WAIT_MS);
    return ms <= MAX_WAIT_MS && Date.now() + ms <= deadline;
  });
}

/** Whether the server must read the app's sitemap: it names pages beside `known`, or it can change. */
async function needsSitemap({ build, fetchHtml }: Client, { index }: Store, known: Set<string>): Promise<boolean> {
  const isLive = (path: string): boolean =>
    index.routes.handlers.includes(path) && Boolean(whyRouteChanges(build, path));
  if (appSitemaps(index).some(isLive)) return true;
  return sitemapPages(index, fetchHtml, known).then(
    (paths) => paths.length > 0,
    () => true,
  );
}

async function recordAll(client: Client): Promise<RecordingResult> {
  const { store } = client;
  const { index } = store;
  const recorder = { ...client, fetchHtml: retrying(client.fetchHtml) };
  const record = (pages: PageRef[], moved: PrerenderRecord['moved']): Promise<PageResult[]> =>
    recordPages(recorder, pages, moved);
  const isUnrouted = unroutedIn(index.site, index.routes);
  const candidates = [...sourcePages(index), ...ownPages(index, store.dist)];
  // A home page that fails now, perhaps because the build has no database, may render later.
  const home = await findHome(index, recorder.fetchHtml).catch((): PageRef => ({ path: '/' }));
  if (home && !home.locale && !candidates.some((page) => keyOf(page) === home.path)) candidates.push(home);
  let pages = await record(candidates, {});
  // A route that reads a file by its slug fails with a 500 where there is none.
  const withoutPage = pages.flatMap(({ page, status }) =>
    page.locale && (status === 404 || status === 500) ? page : [],
  );
  const shown = pages.flatMap(({ page, anonymous }) =>
    anonymous && page.locale === undefined ? { path: page.path, title: anonymous.variants.meta.title } : [],
  );
  const moved = await pairSources(store, client.fetchHtml, withoutPage, shown);
  const known = new Set(pages.map(({ page }) => keyOf(page)));
  const guessed = Object.values(moved).flatMap((path) => (known.has(path) ? [] : { path }));
  // Record all pages again, because any of them may link to one that has moved.
  if (Object.keys(moved).length > 0)
    pages = await record([...candidates.filter((page) => !moved[keyOf(page)]), ...guessed], moved);
  const absent = withoutPage.filter((page) => !moved[keyOf(page)] && isUnrouted(page.path, page.locale!));
  const readsSitemap = await needsSitemap(recorder, store, new Set([...known, ...Object.values(moved)]));
  const withheld = withheldOf(store, pages, moved);
  return { pages: unique(pages), moved, absent, home, readsSitemap, withheld, stale: [] };
}

async function createRecord(
  recording: Recording,
  { pages, moved, absent, home, readsSitemap, withheld }: RecordingResult,
): Promise<{ record: PrerenderRecord; search?: SavedSearch }> {
  const { store, build, blobs, styleSheets, cache } = recording;
  const listed = pages.flatMap(({ page, anonymous }) =>
    anonymous && isListable(store.index.site, page, recordOf(store, page)) ? anonymous : [],
  );
  const router = routerOf(build);
  await blobs.flush();
  const files = (await indexesOf(store, { pages: listed, home })).map(({ path, text, ...headers }) => [
    path,
    { hash: blobs.putFile(Buffer.from(text), true), compressed: true, ...headers },
  ]);
  const { settings } = store.index;
  const search =
    (settings.search ?? settings.mcp) ? await saveSearch(recording, listed, cache.data?.search) : undefined;
  const record = {
    version: store.version,
    buildId: build.id,
    publicPages: publicPagesOf(pages),
    baselines: byKey(pages, ({ baseline }) => baseline),
    moved,
    absent: absent.map(keyOf),
    refused: pages.flatMap(({ page, route, status, anonymous }) =>
      route === undefined && (status ? isVerdict(status) : anonymous) ? keyOf(page) : [],
    ),
    failed: pages.flatMap(({ page, status = 0 }) => (status >= 500 ? keyOf(page) : [])),
    own: pages.flatMap(({ page }) => (page.locale === undefined ? page.path : [])),
    home,
    readsSitemap,
    translations: ownTranslations(store, { pages: listed, home }),
    withheld,
    router: typeof router === 'string' ? undefined : router,
    files: Object.fromEntries(files),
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
  const bodies = Object.values(record.publicPages).flatMap(({ bodies }) => (bodies ? blobs.filesOfBodies(bodies) : []));
  await ship(build, [...new Set([...bodies, ...files]), PRERENDER_RECORD_FILE]);
  const converted = [...conversions.used.values()].flatMap((kept) => conversions.filesOf(kept));
  const load = (name: string): Buffer => blobs.folder.readBytes(name);
  cache.save({ conversions: [...conversions.used], search }, [...converted, ...files], load, log);
}

async function findPublicPages(recording: Recording): Promise<RecordingResult> {
  const { store, build, blobs } = recording;
  const withServer = <Result>(use: (client: Client, server: string) => Promise<Result>): Promise<Result> =>
    withApp(build.root, (server) => {
      const fetchHtml = anonymousHtmlFetcher(server, store.index.site.origin, secretOf(blobs.folder));
      return use({ ...recording, fetchHtml }, server);
    });
  const result = await withServer(async (client, server): Promise<RecordingResult> => {
    const found = await recordAll(client);
    return { ...found, unguarded: await findUnguarded(store.index, server, found.pages) };
  });
  const { pages, moved, withheld } = result;
  const listings = pages.filter(({ page, anonymous }) => anonymous && withheldIn(store, page, withheld).length > 0);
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
    const again = await withServer((client) =>
      recordPages(
        client,
        listings.map(({ page }) => page),
        moved,
        withheld,
      ),
    );
    result.pages = unique([...pages, ...again]);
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
    const pages = sourcePages(store.index).length + ownPages(store.index, store.dist).length;
    blobs.precompression = precompressionFor(pages, store.index.precompression !== 'none');
    const conversions = new Conversions(store, blobs, cache.data?.conversions);
    const styleSheets = storeStyleSheets(store.dist, blobs);
    const recording = { store, build, changes, log, cache, blobs, conversions, styleSheets };
    const result = await findPublicPages(recording);
    await Promise.all([meanwhile?.(publicPagesOf(result.pages)), publishRecord(recording, result)]);
    return result;
  } finally {
    cache.close();
  }
}
