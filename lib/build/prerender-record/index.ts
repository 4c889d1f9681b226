import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { prerenderedAppPages, sourcePages } from '../../derive/anonymous.js';
import { isVerdict, type FetchHtml } from '../../derive/answer.js';
import { indexesOf, ownTranslations } from '../../derive/listed.js';
import type { Reading } from '../../derive/readings.js';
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
import { unroutedIn } from '../site/unrouted.js';
import { Conversions } from './conversions.js';
import { renderAgain, withheldOf } from './listings.js';
import { pairSources } from './pair.js';
import { byKey, findPublished, type Published } from './published.js';
import { recordPages, type Client, type PageResult } from './record-page.js';
import { routerOf } from './router.js';
import { saveSearch, type SavedSearch } from './search.js';
import { findUnguarded } from './unguarded.js';

/** The longest wait for a rate limit. Pages that are not recorded by then are checked on each request. */
const MAX_WAIT_MS = 120_000;

export interface RecordingResult extends Pick<PrerenderRecord, 'moved' | 'absent' | 'withheld'> {
  pages: PageResult[];
  published: Published;
  /** The routes whose listing could not be rendered again. */
  stale: string[];
  /** The URLs that show a source which the app's middleware guards under another URL. */
  unguarded: string[];
}

/** What `postbuild` leaves for the next build. */
type Cache = CacheFile<{ conversions: [key: string, Reading][]; search?: SavedSearch }>;

/** What the steps of one recording share, whether or not the app is running. */
type Recording = Omit<Client, 'fetchHtml'>;

function unique(pages: PageResult[]): PageResult[] {
  return Object.values(byKey(pages, (each) => each));
}

/**
 * Stores the style sheets that Next has built, and returns their hashes by their paths below `static`. A standalone
 * server or a serverless function has no such folder, and a CDN that serves it is another origin.
 */
function storeStyleSheets(folder: string, blobs: Blobs): Record<string, string> {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const sheets = names.filter((name) => name.endsWith('.css'));
  const hashOf = (name: string): string => blobs.putFile(readFileSync(path.join(folder, name)), false);
  return Object.fromEntries(sheets.map((name) => [name.replaceAll(path.sep, '/'), hashOf(name)]));
}

/** Runs `use` against the built app. Its requests wait out a rate limit, so that the pages are recorded all the same. */
function withClient<T>(recording: Recording, use: (client: Client, server: string) => Promise<T>): Promise<T> {
  return withApp(recording.build.root, (server) => {
    const send = anonymousHtmlFetcher(server, recording.store.index.site.origin, secretOf(recording.blobs.folder));
    let deadline: number | undefined;
    const fetchHtml: FetchHtml = async (href, options) => {
      const answer = await send(href, options);
      const delay = (Number(answer.headers['retry-after']) || 1) * 1000;
      if (answer.status !== 429 || Date.now() + delay > (deadline ??= Date.now() + MAX_WAIT_MS)) return answer;
      return sleep(delay).then(() => fetchHtml(href, options));
    };
    return use({ ...recording, fetchHtml }, server);
  });
}

async function recordAll(client: Client, server: string, candidates: PageRef[]): Promise<RecordingResult> {
  const { store } = client;
  let pages = await recordPages(client, candidates, {});
  // A route that reads a file by its slug fails with a 500 where there is none.
  const lacksPage = ({ page, status }: PageResult): unknown => page.locale && (status === 404 || status === 500);
  const withoutPage = pages.filter(lacksPage).map(({ page }) => page);
  const isUnrouted = unroutedIn(store.index.site, store.index.routes);
  const absent = withoutPage.filter(({ path, locale }) => isUnrouted(path, locale!)).map(keyOf);
  let published = await findPublished(client, pages, { moved: {}, absent });
  const all = [...published.listing.pages, ...pages.flatMap(({ anonymous }) => anonymous ?? [])];
  const shown = all.flatMap(({ page, variants }) => (page.locale ? [] : { ...page, title: variants.meta.title }));
  const moved = await pairSources(store, client.fetchHtml, withoutPage, shown);
  // Record all pages again, because any of them may link to one that has moved.
  if (Object.keys(moved).length > 0) {
    const known = new Set(pages.map(({ page }) => keyOf(page)));
    const onDemand = Object.values(moved).flatMap((path) => (known.has(path) ? [] : { path }));
    pages = await recordPages(client, [...candidates.filter((page) => !moved[keyOf(page)]), ...onDemand], moved);
    published = await findPublished(client, pages, { moved, absent });
  }
  const withheld = withheldOf(store, pages, moved);
  const unguarded = await findUnguarded(store.index, server, pages);
  return { pages: unique(pages), published, moved, absent, withheld, unguarded, stale: [] };
}

/** A record that marks no page as public. It has all that `getPage` needs. */
function blankRecord(recording: Recording, { moved, absent, withheld }: RecordingResult): PrerenderRecord {
  const { store, build, blobs, styleSheets } = recording;
  const built = { version: store.version, buildId: build.id, styleSheets, precompression: blobs.precompression };
  const empty = { publicPages: {}, baselines: {}, refused: [], own: [], files: {}, home: { path: '/' } };
  return { ...built, ...empty, moved, absent, withheld };
}

/** Renders and records again the listings whose HTML differs from what `next build` made of them. */
async function renewListings(recording: Recording, result: RecordingResult): Promise<RecordingResult> {
  const { store, build, blobs } = recording;
  const listings = result.pages.flatMap(({ page, anonymous }) => {
    const before = withheldIn(store, page, listsNothingYet(store) ? 'all' : []);
    return anonymous && withheldIn(store, page, result.withheld).length !== before.length ? anonymous : [];
  });
  if (listings.length === 0) return result;
  await blobs.flush();
  // It is blank in case the process ends here.
  blobs.folder.write(PRERENDER_RECORD_FILE, JSON.stringify(blankRecord(recording, result)));
  await ship(build, [PRERENDER_RECORD_FILE]);
  const stale = await renderAgain(store, build, listings);
  return withClient(recording, async (client) => {
    const wanted = listings.map(({ page }) => page);
    const pages = unique([...result.pages, ...(await recordPages(client, wanted, result.moved, result.withheld))]);
    return { ...result, pages, stale, published: await findPublished(client, pages, result) };
  });
}

async function publishRecord(recording: Recording, result: RecordingResult, cache: Cache): Promise<void> {
  const { store, build, blobs, conversions, styleSheets, log } = recording;
  const { listing, recorded } = result.published;
  const { settings } = store.index;
  const router = routerOf(build);
  await blobs.flush();
  const indexes = blobs.putIndexes(await indexesOf(store, listing));
  const search =
    (settings.search ?? settings.mcp) ? await saveSearch(recording, listing.pages, cache.data?.search) : {};
  const isRefused = ({ status, anonymous }: PageResult): unknown =>
    status ? isVerdict(status) : anonymous && !anonymous.route;
  const record: PrerenderRecord = {
    ...blankRecord(recording, result),
    ...recorded,
    baselines: byKey(result.pages, ({ baseline }) => baseline),
    refused: result.pages.filter(isRefused).map(({ page }) => keyOf(page)),
    translations: ownTranslations(store, listing),
    router: typeof router === 'string' ? undefined : router,
    files: indexes,
    search: Object.fromEntries(Object.entries(search).map(([locale, { hash }]) => [locale, hash])),
  };
  await blobs.flush();
  blobs.folder.write(PRERENDER_RECORD_FILE, JSON.stringify(record));
  const files = [
    ...Object.values(indexes).flatMap((file) => blobs.filesOfFile(file)),
    ...[...Object.values(record.search!), ...Object.values(styleSheets)].map((hash) => bodyFile(hash, 'identity')),
  ];
  const bodies = conversions.filesOf(Object.values({ ...record.lastSeen, ...record.publicPages }));
  await ship(build, [...new Set([...bodies, ...files]), PRERENDER_RECORD_FILE]);
  const cached = [...conversions.filesOf([...conversions.used.values()]), ...files];
  cache.save({ conversions: [...conversions.used], search }, cached, (name) => blobs.folder.readBytes(name), log);
}

/**
 * Finds out what an anonymous visitor gets from the built app, and writes the prerender record. `log` takes progress.
 * `meanwhile` runs once the public pages and their HTML are final, while the indexes are made.
 */
export async function recordPublicPages(
  store: Store,
  build: NextBuild,
  log: (line: string) => void,
  meanwhile?: (publicPages: PrerenderRecord['publicPages']) => Promise<unknown>,
): Promise<RecordingResult> {
  const folder = new StoreFolder(build.root, 'build');
  folder.remove(PRERENDER_RECORD_FILE);
  await ship(build, [PRERENDER_RECORD_FILE]);
  const cache: Cache = new CacheFile(cachePath(build.dist, 'postbuild'), hashOfCode(build.root));
  try {
    const blobs = new Blobs(folder, 'build', cache);
    const candidates = [...sourcePages(store.index), ...prerenderedAppPages(store.index, store.dist)];
    blobs.precompression = precompressionFor(candidates.length, store.index.precompression !== 'none');
    const conversions = new Conversions(store, blobs, cache.data?.conversions);
    const styleSheets = storeStyleSheets(path.join(store.dist, 'static'), blobs);
    const recording = { store, build, log, blobs, conversions, styleSheets };
    const found = await withClient(recording, (client, server) => recordAll(client, server, candidates));
    const result = await renewListings(recording, found);
    await Promise.all([meanwhile?.(result.published.recorded.publicPages), publishRecord(recording, result, cache)]);
    return result;
  } finally {
    cache.close();
  }
}
