import type { FetchHtml } from '../../../derive/answer.js';
import type { PageRef } from '../../../derive/variants.js';
import type { AnonymousPage, Listing } from '../../../derive/listed.js';
import { inFallbackOrder } from '../../../http/site.js';
import { passageOf, type Passage } from '../../../search/passage.js';
import { sectionsOf } from '../../../search/sections.js';
import { groupByLocale, type PagesByLocale } from '../../../search/by-locale.js';
import { TextIndex, type Match } from '../../../search/text-index.js';
import type { Store } from '../../../store/read.js';
import { mapFewAtOnce } from '../../../system/few-at-once.js';
import { publicPageListOf } from './public-pages.js';

export interface Hit extends Passage {
  anonymous: AnonymousPage;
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
    const byLocale = await this.byLocale(fetchHtml);
    for (const loosely of [false, true]) {
      const proposed = await this.propose(byLocale, query, loosely, locale, limit);
      const read = await mapFewAtOnce(proposed, AT_ONCE, ([page, match]) => this.read(fetchHtml, page, match));
      const hits = read.flatMap((hit) => hit ?? []);
      if (hits.length > 0) return hits;
    }
    return [];
  }

  /** Finds candidates in the reader's language first, and then among the pages that lack that language. */
  private async propose(
    byLocale: PagesByLocale,
    query: string,
    loosely: boolean,
    locale: string,
    limit: number,
  ): Promise<[PageRef, Match][]> {
    const order = inFallbackOrder([...byLocale.keys()], this.store.index.site.defaultLocale);
    const tags = [...new Set([locale, ...order])].filter((tag) => byLocale.has(tag));
    const proposed: [PageRef, Match][] = [];
    for (const [at, tag] of tags.entries()) {
      const pages = byLocale.get(tag)!;
      const earlier = tags.slice(0, at).map((each) => byLocale.get(each)!);
      const isNew = (path: string): boolean => pages.has(path) && !earlier.some((each) => each.has(path));
      if (proposed.length >= limit || ![...pages.keys()].some(isNew)) continue;
      const matches = (await this.indexOf(byLocale, tag)).find(query, loosely, isNew, limit - proposed.length);
      for (const match of matches) proposed.push([pages.get(match.path)!.page, match]);
    }
    return proposed;
  }

  private async read(fetchHtml: FetchHtml, page: PageRef, { hash, terms }: Match): Promise<Hit | undefined> {
    const anonymous = await publicPageListOf(this.store).confirm(fetchHtml, page);
    if (!anonymous) return undefined;
    const passage = passageOf(anonymous.variants.meta, await sectionsOf(this.store, anonymous.variants), terms);
    return passage.complete || hash === (await anonymous.variants.body('markdown')).hash
      ? { anonymous, ...passage }
      : undefined;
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
    const before = last?.index ?? Promise.resolve(TextIndex.open(saved && store.text(saved)));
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
