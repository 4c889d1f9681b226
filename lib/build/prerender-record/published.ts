import { isIndexable } from '../../derive/answer.js';
import { indexable, isListable } from '../../derive/listed.js';
import { PageList, type PageListing } from '../../derive/page-list.js';
import { hrefOf } from '../../derive/anonymous.js';
import { readCrawlRules } from '../../derive/crawl-rules.js';
import { Publication } from '../../derive/published.js';
import { recordOf, type PageRef } from '../../derive/variants.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import { whyRouteChanges } from './fixed.js';
import type { PageResult } from './record-page.js';
import { recordPages, type Client } from './record-pages.js';

/** The most pages that are rendered to follow links. The server follows the rest. */
const MAX_RENDERS = 200;

export interface Published {
  listing: PageListing;
  /** What the server needs to go on with the list. */
  recorded: Pick<PrerenderRecord, 'home' | 'crawlRules' | 'linked' | 'lastSeen' | 'dependsOn'>;
  /** A recorded page's links, other than those that were followed. */
  linksOf(page: PageResult): string[] | undefined;
  /** The public pages that nothing publishes, and why. */
  leftOut: { path: string; reason: string }[];
}

/** Lists the pages that the built app publishes. `results` are the pages that have been requested already. */
export async function findPublished(
  client: Client,
  results: PageResult[],
  { moved, absent }: Pick<PrerenderRecord, 'moved' | 'absent'>,
): Promise<Published> {
  const { store, fetchHtml } = client;
  const { site, routes, taken } = store.index;
  const rules = await readCrawlRules(store, fetchHtml).catch(() => undefined);
  if (!rules) {
    const candidates = { pages: new Map(), named: new Set<string>() };
    const listing = { pages: [], lastSeen: [], missing: 0, candidates, isLarge: false };
    return { listing, recorded: { home: { path: '/' } }, linksOf: ({ visit }) => visit?.links, leftOut: [] };
  }
  const known = new Map(results.map((each) => [keyOf(each.page), each]));
  const rendered = new Map<string, PageResult>();
  const own = results.flatMap(({ page }) => (page.locale ? [] : page.path));
  const build = { own, moved, absent, home: { path: '/' } };
  const listing = await new PageList(store, {
    build,
    rules,
    isPatient: true,
    recorded: (page) => known.get(keyOf(page)) && { state: 'settled', visit: known.get(keyOf(page))!.visit },
    async visit(_fetchHtml, page) {
      const [result] = await recordPages(client, [page], moved);
      rendered.set(keyOf(page), result!);
      return result!.visit ?? Promise.reject(new Error(result!.reason));
    },
  }).list(fetchHtml, { renders: rules.sitemap ? 0 : MAX_RENDERS });

  // A link that is broken, or redirects or leads to a search page, must not keep the indexes from being final.
  const isDeadEnd = (page: PageRef): boolean => {
    const { visit } = rendered.get(keyOf(page)) ?? {};
    return visit !== undefined && !(visit.shown?.page.path === page.path && isIndexable(visit.shown.headers));
  };
  const { pages: candidates, home } = listing.candidates;
  const pages = [...candidates.values()].filter((page) => !isDeadEnd(page));
  const lastHome = home && (listing.home || !isDeadEnd(home)) ? home : undefined;
  const isFixed = (path: string): boolean =>
    (taken.includes(path) && !routes.handlers.includes(path)) || !whyRouteChanges(client.build, path);
  const seen = [...known.values(), ...rendered.values()].flatMap(({ page, lastSeen }) =>
    lastSeen && candidates.has(keyOf(page)) ? [[keyOf(page), lastSeen] as const] : [],
  );
  const publication = new Publication(store, build, rules);
  const isNew = (pathname: string): boolean => {
    const page = publication.pageAt(pathname);
    return page !== undefined && !candidates.has(keyOf(page)) && publication.mayList(page);
  };
  const unnamed = rules.sitemap ? 'your sitemap does not name it' : 'no link leads to it';
  const leftOut = indexable(
    store,
    results.flatMap(({ anonymous }) => anonymous ?? []),
  )
    .filter(({ page }) => !candidates.has(keyOf(page)) && isListable(site, page, recordOf(store, page)))
    .map(({ page }) => ({
      path: decodeURI(hrefOf({ ...site, basePath: '' }, page)),
      reason: publication.mayList(page) ? unnamed : 'your robots.txt disallows it',
    }));
  return {
    listing,
    leftOut,
    linksOf: ({ page, visit }) =>
      rules.sitemap || candidates.has(keyOf(page)) ? undefined : visit?.links?.filter(isNew),
    recorded: {
      home: lastHome,
      crawlRules: rules,
      linked: rules.sitemap ? undefined : pages.flatMap(({ path, locale }) => (locale ? [] : path)),
      lastSeen: Object.fromEntries(seen),
      dependsOn: rules.files.every(isFixed) ? [...pages, ...(lastHome ? [lastHome] : [])] : undefined,
    },
  };
}
