import { recordOf, type PageRef } from '../../derive/variants.js';
import { indexesOf, isListable, ownTranslations, type AnonymousPage } from '../../derive/listed.js';
import { PageConverter } from '../../derive/converter.js';
import { findHome, ownPages, sourcePages } from '../../derive/anonymous.js';
import { appSitemaps, sitemapPages } from '../../derive/app-sitemap.js';
import { Backoff, isVerdict } from '../../derive/retry.js';
import { withheldIn } from '../../derive/withhold.js';
import { estimateTokens } from '../../formats/tokens.js';
import { groupByLocale } from '../../search/by-locale.js';
import { TextIndex } from '../../search/text-index.js';
import { bodyFile, PRERENDER_RECORD_FILE } from '../../store/layout.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { mapFewAtOnce } from '../../system/few-at-once.js';
import { withApp } from '../app/serve.js';
import { anonymousHtmlFetcher } from '../app/anonymous-client.js';
import { Blobs, filesOfBody } from '../output/blobs.js';
import { StoreFolder } from '../output/folder.js';
import { secretOf } from '../output/publish.js';
import { ship } from '../output/ship.js';
import type { NextBuild } from '../pack/next-build.js';
import type { Changes } from '../pack/revalidation.js';
import { unroutedIn } from '../site/unrouted.js';
import { whyRouteChanges } from './fixed.js';
import { renderAgain, withheldOf } from './listings.js';
import { pairSources } from './pair.js';
import { routerOf } from './router.js';
import { storeStyleSheets } from './style-sheets.js';
import { recordPage, type PageResult, type Recorder } from './record-page.js';
import { findUnguarded } from './unguarded.js';

const AT_ONCE = 6;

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

type Client = Omit<Recorder, 'converter' | 'withheld'>;

function recordPages(
  client: Client,
  store: Store,
  pages: PageRef[],
  moved: PrerenderRecord['moved'],
  withheld: string[] = [],
): Promise<PageResult[]> {
  const converter = new PageConverter(store, estimateTokens, { moved, atBuild: true });
  return mapFewAtOnce(pages, AT_ONCE, (page) => recordPage({ ...client, converter, withheld }, page));
}

function unique(pages: PageResult[]): PageResult[] {
  return [...new Map(pages.map((each) => [keyOf(each.page), each])).values()];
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

async function recordAll(client: Client, store: Store): Promise<RecordingResult> {
  const { index } = store;
  const recorder = { ...client, fetchHtml: retrying(client.fetchHtml) };
  const record = (pages: PageRef[], moved: PrerenderRecord['moved']): Promise<PageResult[]> =>
    recordPages(recorder, store, pages, moved);
  const isUnrouted = unroutedIn(index.site, index.routes);
  const candidates = [...sourcePages(index), ...ownPages(index, store.dist)];
  // A home page that fails now, perhaps because the build has no database, may render later.
  const home = await findHome(index, recorder.fetchHtml).catch((): PageRef => ({ path: '/' }));
  if (home && !home.locale && !candidates.some((page) => keyOf(page) === home.path)) candidates.push(home);
  let pages = await record(candidates, {});
  // A route that reads a file by its slug fails with a 500 where there is none.
  const withoutPage = pages.flatMap(({ page, status }) =>
    index.routes.appPages && page.locale && (status === 404 || status === 500) ? page : [],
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

/** Saves the search indexes. A server loads one in a tenth of the time that it takes to build it. */
async function saveSearch(store: Store, listed: AnonymousPage[], blobs: Blobs): Promise<PrerenderRecord['search']> {
  const saved: PrerenderRecord['search'] = {};
  for (const [locale, pages] of groupByLocale(store, listed))
    saved[locale] = blobs.putFile(Buffer.from((await TextIndex.open().update(store, pages)).save()), false);
  return saved;
}

async function createRecord(
  store: Store,
  build: NextBuild,
  { pages, moved, absent, home, readsSitemap, withheld }: RecordingResult,
  blobs: Blobs,
): Promise<PrerenderRecord> {
  const entries = <Value>(pick: (each: PageResult) => Value | undefined): Record<string, Value> =>
    Object.fromEntries(pages.flatMap((each) => (pick(each) === undefined ? [] : [[keyOf(each.page), pick(each)!]])));
  const listed = pages.flatMap(({ page, anonymous }) =>
    anonymous && isListable(store.index.site, page, recordOf(store, page)) ? anonymous : [],
  );
  const router = routerOf(build);
  await blobs.flush();
  const files = (await indexesOf(store, { pages: listed, home })).map(({ path, text, ...headers }) => [
    path,
    { hash: blobs.putFile(Buffer.from(text), true), compressed: true, ...headers },
  ]);
  return {
    version: store.version,
    buildId: build.id,
    publicPages: entries(({ publicPage }) => publicPage),
    baselines: entries(({ baseline }) => baseline),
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
    styleSheets: storeStyleSheets(store.dist, blobs),
    ...((store.index.settings.search ?? store.index.settings.mcp) && {
      search: await saveSearch(store, listed, blobs),
    }),
  };
}

async function publishRecord(build: NextBuild, prerenderRecord: PrerenderRecord, blobs: Blobs): Promise<void> {
  const { folder } = blobs;
  await blobs.flush();
  folder.write(PRERENDER_RECORD_FILE, JSON.stringify(prerenderRecord));
  const bodies = [
    ...Object.values(prerenderRecord.publicPages).flatMap((publicPage) => Object.values(publicPage.bodies ?? {})),
    ...Object.values(prerenderRecord.files),
  ];
  const { search = {}, styleSheets = {} } = prerenderRecord;
  const plain = [...Object.values(search), ...Object.values(styleSheets)].map((hash) => bodyFile(hash, 'identity'));
  const names = [
    ...new Set(bodies.flatMap(({ hash }) => filesOfBody({ hash, compressed: true }))),
    ...new Set(plain),
    PRERENDER_RECORD_FILE,
  ];
  await ship(build, names);
}

/** Requests every page of the built app anonymously, and writes the prerender record. */
export async function recordPublicPages(store: Store, build: NextBuild, changes: Changes): Promise<RecordingResult> {
  const folder = new StoreFolder(build.root, 'build');
  folder.remove(PRERENDER_RECORD_FILE);
  await ship(build, [PRERENDER_RECORD_FILE]);
  const blobs = new Blobs(folder, 'build');
  const withServer = <Result>(use: (client: Client, server: string) => Promise<Result>): Promise<Result> =>
    withApp(build.root, (server) =>
      use(
        {
          build,
          blobs,
          changes,
          fetchHtml: anonymousHtmlFetcher(server, store.index.site.origin, secretOf(folder)),
        },
        server,
      ),
    );
  const result = await withServer(async (client, server): Promise<RecordingResult> => {
    const found = await recordAll(client, store);
    return { ...found, unguarded: await findUnguarded(store.index, server, found.pages) };
  });
  const { pages, moved, withheld } = result;
  const listings = pages.filter(({ page, anonymous }) => anonymous && withheldIn(store, page, withheld).length > 0);
  if (listings.length > 0) {
    // `getPage` needs only `withheld`. This record marks no page as public, in case the process ends here.
    const early = await createRecord(store, build, { ...result, pages: [] }, blobs);
    folder.write(PRERENDER_RECORD_FILE, JSON.stringify(early));
    await ship(build, [PRERENDER_RECORD_FILE]);
    result.stale = await renderAgain(
      store,
      build,
      listings.flatMap(({ route }) => route ?? []),
    );
    const again = await withServer((client) =>
      recordPages(
        client,
        store,
        listings.map(({ page }) => page),
        moved,
        withheld,
      ),
    );
    result.pages = unique([...pages, ...again]);
  }
  await publishRecord(build, await createRecord(store, build, result, blobs), blobs);
  return result;
}
