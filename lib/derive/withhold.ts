import { canonicalHref } from '../http/urls.js';
import { keyOf } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import { isIndexable } from './answer.js';
import { recordOf, type AnonymousPage, type PageRef } from './variants.js';

/**
 * Whether `<PageList>` may show a source's title and description. They must also be on the page that an anonymous
 * visitor gets.
 */
export function isFitToList(store: Store, source: PageRef, anonymous: AnonymousPage | undefined): boolean {
  if (!anonymous || !isIndexable(anonymous.headers)) return false;
  const { title, description } = recordOf(store, source)!.meta;
  const { whole, meta: shown } = anonymous.variants;
  return whole || (shown.title.includes(title) && (!description || shown.description === description));
}

/**
 * Whether a listing's HTML is prerendered empty. Until `postbuild` has asked the app's middleware, any page may be one
 * that it guards.
 */
export function listsNothingYet({ index }: Store): boolean {
  return index.routes.wrapped || index.routes.appMatcher !== undefined;
}

/** Those of the pages that `page` lists which are `withheld`. */
export function withheldIn(store: Store, page: PageRef, withheld: string[] | 'all'): Required<PageRef>[] {
  const listed = (recordOf(store, page)?.lists ?? []).map(([path, locale]) => ({ path, locale }));
  return listed.filter((each) => withheld === 'all' || withheld.includes(keyOf(each)));
}

/** The CSS selectors of the `<PageList>` items on `page` that name withheld pages. */
export function hiddenIn(store: Store, page: PageRef, withheld: string[]): string[] {
  const hrefOf = ({ path, locale }: Required<PageRef>): string => canonicalHref(store.index.site, path, locale);
  return withheldIn(store, page, withheld).map((each) => `.page-list > li:has(a[href="${hrefOf(each)}"])`);
}
