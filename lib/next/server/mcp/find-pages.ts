import { z } from 'zod';
import { recordOf, type AnonymousPage } from '../../../derive/variants.js';
import { lastChange } from '../../../document/meta.js';
import { inFallbackOrder, isUnder, type Site } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { pageHref } from '../../../http/urls.js';
import { incompleteNotice } from '../../../indexes/context.js';
import { groupByLocale } from '../../../search/by-locale.js';
import { inReadingOrder } from '../../../store/catalog.js';
import { fetchAnonymously } from '../app/fetch-html.js';
import { pinOf, localeOf } from '../app/missing.js';
import { publicPageListOf } from '../app/public-pages.js';
import { search } from '../app/search.js';
import { scopeOfIndexes } from '../app/tenants.js';
import { cursorInput, languageInput, pathInput, ToolError, withBasePath, type Call } from './call.js';

export const SEARCH = {
  title: 'Search',
  description: "Finds the sections of the site's public pages that answer a query, best first. Read one with get_page.",
  inputSchema: z.object({
    query: z.string().min(1).max(1000).describe('A question, or a few words.'),
    language: languageInput,
  }),
};

export const LIST_PAGES = {
  title: 'List pages',
  description: "Lists the site's public pages by path, with their titles and descriptions.",
  inputSchema: z.object({
    under: pathInput.optional().describe('A path, such as "/docs", to list only the pages under it.'),
    language: languageInput,
    cursor: cursorInput,
  }),
};

interface ListedPage {
  path: string;
  title: string;
  language: string;
  description?: string;
  updated?: string;
}

const MAX_RESULTS = 10;
const MAX_LISTED = 100;

function describe(site: Site, { page, variants: { meta } }: AnonymousPage): ListedPage {
  const path = pageHref(site, page.path, pinOf(site, page));
  return { path, title: meta.title, language: meta.locale, description: meta.description, updated: lastChange(meta) };
}

/** A result's `section` is what `get_page` takes to give the passage alone: its heading's id. */
export async function searchPages(call: Call, input: z.infer<typeof SEARCH.inputSchema>): Promise<object> {
  const { store, requester } = await scopeOfIndexes(call);
  const { site } = store.index;
  const locale = localeOf(site, requester, input.language);
  const hits = await search(store, fetchAnonymously(site.origin, requester), input.query, locale, MAX_RESULTS);
  const results = hits.map(({ anonymous, id, heading, excerpt }) => {
    return { ...describe(site, anonymous), section: id, heading, excerpt: excerpt.map(({ text }) => text).join('') };
  });
  return { results, notice: await publicPageListOf(store).notice('text') };
}

/** Lists pages in order, each in the requested language if it has it. The cursor is the last path already returned. */
export async function listPages(call: Call, input: z.infer<typeof LIST_PAGES.inputSchema>): Promise<object> {
  const { under = '/', language, cursor = '' } = input;
  const { store, requester } = await scopeOfIndexes(call);
  const { site } = store.index;
  const folder = resolveTarget(site, withBasePath(site, under.replace(/^\/?/, '/')));
  const listing = await publicPageListOf(store).list(fetchAnonymously(site.origin, requester));
  const byLocale = groupByLocale(store, listing.pages);
  const first = localeOf(site, requester, language ?? folder.locale);
  const byPath = new Map<string, AnonymousPage>();
  for (const locale of [first, ...inFallbackOrder([...byLocale.keys()], site.defaultLocale)])
    for (const [path, page] of byLocale.get(locale) ?? [])
      if (isUnder(path, folder.path) && !byPath.has(path)) byPath.set(path, page);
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
