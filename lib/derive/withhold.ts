import type { Site } from '../http/site.js';
import { canonicalHref } from '../http/urls.js';
import { keyOf } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord } from '../store/types.js';
import { isIndexable } from './answer.js';
import { recordOf, type PageRef } from './variants.js';
import type { AnonymousPage } from './listed.js';

/** A listing gives a source's title and description, so an anonymous visitor must get the page, and those words on it. */
export function isFitToList(
  { meta }: PageRecord,
  { variants, headers }: Pick<AnonymousPage, 'variants' | 'headers'>,
): boolean {
  const shown = variants.meta;
  const agrees = shown.title.includes(meta.title) && (!meta.description || shown.description === meta.description);
  return isIndexable(headers) && (variants.whole || agrees);
}

/** For the item that `<PageList>` writes for a page. */
export function listedSelector(site: Site, { path, locale }: Required<PageRef>): string {
  return `.page-list > li:has(a[href="${canonicalHref(site, path, locale)}"])`;
}

/** Those of the pages that `page` lists which are `withheld`. */
export function withheldIn(store: Store, page: PageRef, withheld: string[]): Required<PageRef>[] {
  const listed = withheld.length > 0 ? (recordOf(store, page)?.lists ?? []) : [];
  return listed.map(([path, locale]) => ({ path, locale })).filter((each) => withheld.includes(keyOf(each)));
}

/** The selectors for their items. */
export function hiddenIn(store: Store, page: PageRef, withheld: string[]): string[] {
  return withheldIn(store, page, withheld).map((each) => listedSelector(store.index.site, each));
}
