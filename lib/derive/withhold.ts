import type { Site } from '../http/site.js';
import { canonicalHref } from '../http/urls.js';
import { keyOf } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord } from '../store/types.js';
import { isIndexable } from './answer.js';
import { recordOf, type PageRef } from './variants.js';
import type { AnonymousPage } from './listed.js';

/**
 * Whether `<PageList>` may show a source's title and description. They must also be on the page that an anonymous
 * visitor gets.
 */
export function isFitToList(
  { meta }: PageRecord,
  { variants, headers }: Pick<AnonymousPage, 'variants' | 'headers'>,
): boolean {
  const shown = variants.meta;
  const agrees = shown.title.includes(meta.title) && (!meta.description || shown.description === meta.description);
  return isIndexable(headers) && (variants.whole || agrees);
}

/** The CSS selector of the item that `<PageList>` renders for a page. */
export function listedSelector(site: Site, { path, locale }: Required<PageRef>): string {
  return `.page-list > li:has(a[href="${canonicalHref(site, path, locale)}"])`;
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
  const listed = withheld.length > 0 ? (recordOf(store, page)?.lists ?? []) : [];
  return listed
    .map(([path, locale]) => ({ path, locale }))
    .filter((each) => withheld === 'all' || withheld.includes(keyOf(each)));
}

/** The CSS selectors of the `<PageList>` items on `page` that name withheld pages. */
export function hiddenIn(store: Store, page: PageRef, withheld: string[]): string[] {
  return withheldIn(store, page, withheld).map((each) => listedSelector(store.index.site, each));
}
