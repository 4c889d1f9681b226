import pMap from 'p-map';
import type { FetchHtml } from '../../../derive/answer.js';
import type { PageRef } from '../../../derive/variants.js';
import type { AnonymousPage, Listing } from '../../../derive/listed.js';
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

interface Candidate extends Match {
  page: PageRef;
  locale: string;
}

const AT_ONCE = 5;

/**
 * Searches the public pages. The text index only gives candidates: each is checked against the current page, which also
 * supplies the excerpt.
 */
class Finder {
  private grouped?: { of: Listing; byLocale: PagesByLocale };
  private readonly indexes = new Map<string, { of: PagesByLocale; index: Promise<TextIndex> }>();

  constructor(private readonly store: Store) {}

  async find(fetchHtml: FetchHtml, query: string, locale: string, limit: number): Promise<Hit[]> {
    const proposed = await this.propose(await this.byLocale(fetchHtml), query, locale, limit);
    const read = await pMap(proposed, (candidate) => this.read(fetchHtml, query, candidate), { concurrency: AT_ONCE });
    return read.flatMap((hit) => hit ?? []);
  }

  /**
   * Finds candidates in the reader's language, and then among the pages that lack that language. Scores cannot be
   * compared between languages, but one that has a page with every word goes before one that has none.
   */
  private async propose(byLocale: PagesByLocale, query: string, first: string, limit: number): Promise<Candidate[]> {
    const order = inFallbackOrder([...byLocale.keys()], this.store.index.site.defaultLocale);
    const tags = [...new Set([first, ...order])].filter((tag) => byLocale.has(tag));
    const [complete, partial]: [Candidate[], Candidate[]] = [[], []];
    for (const [at, locale] of tags.entries()) {
      const pages = byLocale.get(locale)!;
      const earlier = tags.slice(0, at).map((each) => byLocale.get(each)!);
      const isNew = (path: string): boolean => pages.has(path) && !earlier.some((each) => each.has(path));
      if (complete.length >= limit || ![...pages.keys()].some(isNew)) continue;
      const matches = await (await this.indexOf(byLocale, locale)).find(query, isNew, limit);
      const candidates = matches.map((match) => ({ ...match, locale, page: pages.get(match.path)!.page }));
      (matches.some(({ missing }) => missing === 0) ? complete : partial).push(...candidates);
    }
    return [...complete, ...partial].slice(0, limit);
  }

  /** A page that has changed since it was indexed is searched again by itself, and must still have as many words. */
  private async read(fetchHtml: FetchHtml, query: string, candidate: Candidate): Promise<Hit | undefined> {
    const anonymous = await publicPageListOf(this.store).confirm(fetchHtml, candidate.page);
    if (!anonymous) return undefined;
    let match: Match | undefined = candidate;
    if (candidate.hash !== (await anonymous.variants.body('markdown')).hash) {
      const index = await new TextIndex(candidate.locale).update(this.store, new Map([[candidate.path, anonymous]]));
      [match] = await index.find(query, () => true, 1);
    }
    if (!match || match.missing > candidate.missing) return undefined;
    const sections = await sectionsOf(this.store, anonymous.variants);
    const { id, heading, text } = readSection(sections[Math.max(0, match.section - 1)]!);
    const shown = (match.section === 0 && anonymous.variants.meta.description) || text;
    return { anonymous, ...(heading && { id, heading }), excerpt: excerptOf(shown, match.terms) };
  }

  private async byLocale(fetchHtml: FetchHtml): Promise<PagesByLocale> {
    const listing = await publicPageListOf(this.store)
      .recent(fetchHtml, 'text')
      .catch(() => undefined);
    if (!listing) return new Map();
    if (this.grouped?.of !== listing)
      this.grouped = { of: listing, byLocale: groupByLocale(this.store, listing.lastSeen) };
    return this.grouped.byLocale;
  }

  /** The text index of a language. It is updated from the one that the build saved, if there is one. */
  private indexOf(byLocale: PagesByLocale, locale: string): Promise<TextIndex> {
    const { store, indexes } = this;
    const last = indexes.get(locale);
    if (last?.of === byLocale) return last.index;
    const saved = store.prerenderRecord?.search?.[locale];
    const before = last?.index ?? Promise.resolve(new TextIndex(locale, saved && store.text(saved)));
    const index = before.then((each) => each.update(store, byLocale.get(locale)!));
    indexes.set(locale, { of: byLocale, index });
    index.catch(() => indexes.delete(locale));
    return index;
  }
}

const finders = new WeakMap<Store, Finder>();

/** Searches the pages that an anonymous visitor gets. `fetchHtml` must send anonymous requests. */
export async function search(
  store: Store,
  fetchHtml: FetchHtml,
  query: string,
  locale: string,
  limit: number,
): Promise<Hit[]> {
  if (!/[\p{L}\p{N}]/u.test(query)) return [];
  if (!finders.has(store)) finders.set(store, new Finder(store));
  return finders.get(store)!.find(fetchHtml, query, locale, limit);
}
