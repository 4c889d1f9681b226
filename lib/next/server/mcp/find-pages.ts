import type { FetchHtml } from '../../../derive/answer.js';
import type { AnonymousPage } from '../../../derive/listed.js';
import { recordOf } from '../../../derive/variants.js';
import { lastChange } from '../../../document/meta.js';
import { selectLanguage } from '../../../http/language.js';
import { inFallbackOrder, isUnder, type Site } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { pageHref } from '../../../http/urls.js';
import { incompleteNotice } from '../../../indexes/context.js';
import { groupByLocale } from '../../../search/by-locale.js';
import { inReadingOrder } from '../../../store/catalog.js';
import { fetchAnonymously } from '../app/fetch-html.js';
import { pinOf } from '../app/missing.js';
import { publicPageListOf } from '../app/public-pages.js';
import { search } from '../app/search.js';
import { scopeOfIndexes } from '../app/tenants.js';
import { ToolError, type Call } from './call.js';

export interface ListedPage {
  path: string;
  title: string;
  language: string;
  description?: string;
  updated?: string;
}

export interface SearchResult extends ListedPage {
  /** What `get_page` takes to give the passage alone: its heading's id. */
  section?: string;
  heading?: string;
  excerpt: string;
}

const MAX_RESULTS = 10;
const MAX_LISTED = 100;

function describe(site: Site, { page, variants: { meta } }: AnonymousPage): ListedPage {
  const path = pageHref(site, page.path, pinOf(site, page));
  return { path, title: meta.title, language: meta.locale, description: meta.description, updated: lastChange(meta) };
}

/** The site's language that is nearest to the one asked for, or else to the caller's `Accept-Language`. */
function localeOf({ store, requester }: Call, language: string | undefined): string {
  const { locales, defaultLocale } = store.index.site;
  const tags = inFallbackOrder(Object.keys(locales), defaultLocale);
  return selectLanguage(language ?? requester.headers['accept-language']?.toString(), tags);
}

function anonymously({ store, requester }: Call): FetchHtml {
  return fetchAnonymously(store.index.site.origin, requester);
}

/** The pages to find are those of the caller's host. */
async function forHost(call: Call): Promise<Call> {
  return { ...call, ...(await scopeOfIndexes(call)) };
}

export async function searchPages(
  given: Call,
  { query, language }: { query: string; language?: string },
): Promise<{ results: SearchResult[]; notice?: string }> {
  const call = await forHost(given);
  const hits = await search(call.store, anonymously(call), query, localeOf(call, language), MAX_RESULTS);
  const results = hits.map(({ anonymous, id, heading, excerpt }) => ({
    ...describe(call.store.index.site, anonymous),
    section: id,
    heading,
    excerpt: excerpt.map(({ text }) => text).join(''),
  }));
  return { results, notice: await publicPageListOf(call.store).notice('text') };
}

/**
 * Lists public pages in order, each in the requested language if it has it. The cursor is the last path already
 * returned.
 */
export async function listPages(
  given: Call,
  { under = '/', language, cursor = '' }: { under?: string; language?: string; cursor?: string },
): Promise<{ pages: ListedPage[]; nextCursor?: string; notice?: string }> {
  const call = await forHost(given);
  const { store } = call;
  const { site } = store.index;
  const rooted = under.replace(/^\/?/, '/');
  const folder = resolveTarget(site, isUnder(rooted, site.basePath || '/') ? rooted : site.basePath + rooted);
  const listing = await publicPageListOf(store).list(anonymously(call));
  const byLocale = groupByLocale(store, listing.pages);
  const order = [
    localeOf(call, language ?? folder.locale),
    ...inFallbackOrder([...byLocale.keys()], site.defaultLocale),
  ];
  const byPath = new Map<string, AnonymousPage>();
  for (const locale of order) {
    for (const [path, page] of byLocale.get(locale) ?? [])
      if (isUnder(path, folder.path) && !byPath.has(path)) byPath.set(path, page);
  }
  const all = [...byPath]
    .map(([path, { page, variants }]) => ({ meta: { ...variants.meta, path }, nav: recordOf(store, page)?.nav }))
    .sort(inReadingOrder)
    .map(({ meta }) => meta.path);
  if (cursor && !byPath.has(cursor)) throw new ToolError('That cursor is not in this list. Start again without one.');
  const paths = all.slice(all.indexOf(cursor) + 1).slice(0, MAX_LISTED);
  return {
    pages: paths.map((path) => describe(site, byPath.get(path)!)),
    nextCursor: paths.at(-1) !== all.at(-1) ? paths.at(-1) : undefined,
    notice: incompleteNotice(listing),
  };
}
