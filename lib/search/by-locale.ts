import { recordOf, type AnonymousPage } from '../derive/variants.js';
import { indexable, placeOf } from '../derive/listed.js';
import type { Store } from '../store/read.js';

/** The pages that search may hold, by language and then by path. */
export type PagesByLocale = Map<string, Map<string, AnonymousPage>>;

/** Groups public pages by language. As in llms-full.txt, generated listings and `noindex` pages are left out. */
export function groupByLocale(store: Store, all: AnonymousPage[]): PagesByLocale {
  const byLocale: PagesByLocale = new Map();
  for (const anonymous of indexable(store, all)) {
    if (recordOf(store, anonymous.page)?.listing) continue;
    const { path, locale } = placeOf(store.index.site, anonymous.page);
    if (!byLocale.has(locale)) byLocale.set(locale, new Map());
    if (!byLocale.get(locale)!.has(path)) byLocale.get(locale)!.set(path, anonymous);
  }
  return byLocale;
}
