import pMap from 'p-map';
import type { FetchHtml } from '../../../derive/answer.js';
import type { PageListing } from '../../../derive/page-list.js';
import { oncePer } from '../../../derive/remember.js';
import type { AnonymousPage, PageRef } from '../../../derive/variants.js';
import { inFallbackOrder } from '../../../http/site.js';
import { excerptOf, type Stretch } from '../../../search/excerpt.js';
import { readSection, sectionsOf } from '../../../search/sections.js';
import { groupByLocale, type PagesByLocale } from '../../../search/by-locale.js';
import { TextIndex, type Match } from '../../../search/text-index.js';
import type { Store } from '../../../store/read.js';
import { publicPageListOf } from './public-pages.js';

export interface Hit {
  anonymous: AnonymousPage;
  /** The section that the result leads to, unless that is the top of the page. */
  id?: string;
  heading?: string;
  excerpt: Stretch[];
}

type Candidate = Match & { page: PageRef; locale: string };
type Wanted = { query: string; first: string; limit: number };

const AT_ONCE = 5;

const byLocaleOf = oncePer((listing: PageListing, store: Store) => groupByLocale(store, listing.lastSeen));
const indexesOf = oncePer((_store: Store) => new Map<string, { of: PagesByLocale; index: Promise<TextIndex> }>());

/** The text index of a language. It is updated from the one that the build saved, if there is one. */
function indexOf(store: Store, byLocale: PagesByLocale, locale: string): Promise<TextIndex> {
  const indexes = indexesOf(store);
  const last = indexes.get(locale);
  if (last?.of === byLocale) return last.index;
  const saved = store.prerenderRecord?.search?.[locale];
  const before = last?.index ?? Promise.resolve(new TextIndex(locale, saved && store.text(saved)));
  const index = before.then((each) => each.update(store, byLocale.get(locale)!));
  indexes.set(locale, { of: byLocale, index });
  index.catch(() => indexes.delete(locale));
  return index;
}

/**
 * Finds candidates in the language `first`, and then among the pages that lack that language. Scores cannot be compared
 * between languages, but one that has a page with every word goes before one that has none.
 */
async function propose(store: Store, byLocale: PagesByLocale, { query, first, limit }: Wanted): Promise<Candidate[]> {
  const order = inFallbackOrder([...byLocale.keys()], store.index.site.defaultLocale);
  const tags = [...new Set([first, ...order])].filter((tag) => byLocale.has(tag));
  const [complete, partial]: [Candidate[], Candidate[]] = [[], []];
  for (const locale of tags) {
    const pages = byLocale.get(locale)!;
    const isNew = (path: string): boolean => tags.find((tag) => byLocale.get(tag)!.has(path)) === locale;
    if (complete.length >= limit || ![...pages.keys()].some(isNew)) continue;
    const matches = await (await indexOf(store, byLocale, locale)).find(query, isNew, limit);
    const candidates = matches.map((match) => ({ ...match, locale, page: pages.get(match.path)!.page }));
    (matches.some(({ missing }) => missing === 0) ? complete : partial).push(...candidates);
  }
  return [...complete, ...partial].slice(0, limit);
}

/**
 * Searches the pages that an anonymous visitor gets, so `fetchHtml` must send anonymous requests. The text index only
 * gives candidates: each is checked against the current page, which also supplies the excerpt.
 */
export async function search(
  store: Store,
  fetchHtml: FetchHtml,
  query: string,
  locale: string,
  limit: number,
): Promise<Hit[]> {
  const pageList = publicPageListOf(store);
  const listing = /[\p{L}\p{N}]/u.test(query) && (await pageList.recent(fetchHtml, 'text'));
  if (!listing) return [];

  async function confirm(candidate: Candidate): Promise<Hit | []> {
    const anonymous = await pageList.confirm(fetchHtml, candidate.page);
    if (!anonymous) return [];
    let match: Match | undefined = candidate;
    // A page that has changed since it was indexed is searched again by itself, and must still have as many words.
    if (candidate.hash !== (await anonymous.variants.body('markdown')).hash) {
      const index = await new TextIndex(candidate.locale).update(store, new Map([[candidate.path, anonymous]]));
      [match] = await index.find(query, () => true, 1);
    }
    if (!match || match.missing > candidate.missing) return [];
    const sections = await sectionsOf(store, anonymous.variants);
    const { id, heading, text } = readSection(sections[Math.max(0, match.section - 1)]!);
    const shown = (match.section === 0 && anonymous.variants.meta.description) || text;
    return { anonymous, ...(heading && { id, heading }), excerpt: excerptOf(shown, match.terms) };
  }
  const candidates = await propose(store, byLocaleOf(listing, store), { query, first: locale, limit });
  return (await pMap(candidates, confirm, { concurrency: AT_ONCE })).flat();
}
