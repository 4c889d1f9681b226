import { hrefOf } from '../../derive/anonymous.js';
import { isIndexable } from '../../derive/answer.js';
import { readCrawlRules } from '../../derive/crawl-rules.js';
import { indexable, isListable, type Listing } from '../../derive/listed.js';
import { PageList } from '../../derive/page-list.js';
import type { BuildFindings } from '../../derive/published.js';
import { recordOf, type PageRef } from '../../derive/variants.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import { whyRouteChanges } from './fixed.js';
import { recordPages, type Client, type PageResult } from './record-page.js';

/** The most pages that are rendered to follow links. The server follows the rest. */
const MAX_RENDERS = 200;

export interface Published {
  listing: Listing;
  /** What the server needs to go on with the list. */
  recorded: BuildFindings & Pick<PrerenderRecord, 'publicPages' | 'lastSeen' | 'dependsOn'>;
  /** The public pages that nothing publishes, and why. */
  leftOut: { path: string; reason: string }[];
}

export function byKey<Value>(
  pages: PageResult[],
  pick: (each: PageResult) => Value | undefined,
): Record<string, Value> {
  const entries = pages.map((each) => [keyOf(each.page), pick(each)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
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
  const own = [...new Set(results.flatMap(({ page }) => (page.locale ? [] : page.path)))];
  const build = { own, moved, absent, home: { path: '/' }, crawlRules: rules };
  if (!rules) {
    const publicPages = byKey(results, ({ publicPage, visit }) => publicPage && { ...publicPage, links: visit!.links });
    return { listing: { pages: [], missing: 0 }, recorded: { ...build, publicPages }, leftOut: [] };
  }
  const known = byKey(results, (each) => each);
  const rendered = new Map<string, PageResult>();
  const listing = await new PageList(store, {
    build,
    isPatient: true,
    recorded: (page) => (keyOf(page) in known ? { state: 'settled', visit: known[keyOf(page)]!.visit } : {}),
    async visit(_fetchHtml, page) {
      const [result] = await recordPages(client, [page], moved);
      rendered.set(keyOf(page), result!);
      return result!.visit ?? Promise.reject(new Error(result!.reason));
    },
  }).list(fetchHtml, { renders: rules.sitemap ? 0 : MAX_RENDERS });

  const { publication, candidates } = listing;
  const isCandidate = (page: PageRef): boolean => candidates.pages.has(keyOf(page));
  // A link that is broken, or redirects or leads to a search page, must not keep the indexes from being final.
  const isDeadEnd = (page: PageRef): boolean => {
    const { visit } = rendered.get(keyOf(page)) ?? {};
    return visit !== undefined && !(visit.shown?.page.path === page.path && isIndexable(visit.shown.headers));
  };
  const pages = [...candidates.pages.values()].filter((page) => !isDeadEnd(page));
  const home = candidates.home && (listing.home || !isDeadEnd(candidates.home)) ? candidates.home : undefined;
  const isFixed = (path: string): boolean =>
    (taken.includes(path) && !routes.handlers.includes(path)) || !whyRouteChanges(client.build, path);
  const isNew = (pathname: string): boolean => {
    const page = publication.pageAt(pathname);
    return page !== undefined && !isCandidate(page) && publication.mayList(page);
  };
  const unfollowedLinks = ({ page, visit }: PageResult): string[] | undefined =>
    rules.sitemap || isCandidate(page) ? undefined : visit!.links?.filter(isNew);
  const unnamed = rules.sitemap ? 'your sitemap does not name it' : 'no link leads to it';
  const shown = results.flatMap(({ anonymous }) => anonymous ?? []);
  const leftOut = indexable(store, shown)
    .filter(({ page }) => !isCandidate(page) && isListable(site, page, recordOf(store, page)))
    .map(({ page }) => ({
      path: decodeURI(hrefOf({ ...site, basePath: '' }, page)),
      reason: publication.mayList(page) ? unnamed : 'your robots.txt disallows it',
    }));
  const recorded = {
    ...build,
    home,
    publicPages: byKey(results, (each) => each.publicPage && { ...each.publicPage, links: unfollowedLinks(each) }),
    linked: rules.sitemap ? undefined : pages.flatMap(({ path, locale }) => (locale ? [] : path)),
    lastSeen: byKey([...results, ...rendered.values()], (each) => (isCandidate(each.page) ? each.lastSeen : undefined)),
    dependsOn: rules.files.every(isFixed) ? pages.concat(home ?? []) : undefined,
  };
  return { listing, leftOut, recorded };
}
