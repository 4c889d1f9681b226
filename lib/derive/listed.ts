import type { PageMeta } from '../document/types.js';
import type { HeaderMap } from '../http/headers.js';
import { isUnder, settingsFor, type Site } from '../http/site.js';
import { aboutSite } from '../indexes/about.js';
import type { IndexFile } from '../indexes/context.js';
import { generateIndexes } from '../indexes/index.js';
import { Catalog, type Entry } from '../store/catalog.js';
import type { Store } from '../store/read.js';
import type { PageRecord } from '../store/types.js';
import { isIndexable } from './answer.js';
import { recordOf, textOf, type Variants, type PageRef } from './variants.js';

/** A page as an anonymous visitor gets it. */
export interface AnonymousPage {
  page: PageRef;
  variants: Variants;
  headers?: HeaderMap;
}

/** Under a language's prefix, a page belongs to that language's indexes. */
export function placeOf(site: Site, path: string): Pick<PageMeta, 'path' | 'locale'> {
  const prefixes = Object.entries(site.locales).filter(([tag]) => site.localePrefixes && tag !== site.defaultLocale);
  const [locale, segment] = prefixes.find(([, name]) => isUnder(path, `/${name}`)) ?? [];
  return locale ? { path: path.slice(segment!.length + 1) || '/', locale } : { path, locale: site.defaultLocale };
}

/** Whether a page could be in an index, if an anonymous visitor gets it. */
export function isListable(site: Site, page: PageRef, record: PageRecord | undefined): boolean {
  const { path } = page.locale === undefined ? placeOf(site, page.path) : page;
  return !record?.meta.unlisted && !settingsFor(site.rules, path).private;
}

function entryOf(store: Store, { page, variants: { meta } }: AnonymousPage): Entry {
  if (page.locale !== undefined) return { meta, listing: recordOf(store, page)?.listing };
  return { meta: { ...meta, ...placeOf(store.index.site, page.path) }, own: true };
}

/** The site's indexes, of what an anonymous visitor gets and no more. */
export async function indexesOf(store: Store, all: AnonymousPage[]): Promise<IndexFile[]> {
  const { site, settings, taken, pages } = store.index;
  const catalog = new Catalog(site, site.rules);
  const texts = new Map<PageMeta, string>();
  for (const anonymous of all.filter(({ headers }) => isIndexable(headers))) {
    const entry = entryOf(store, anonymous);
    if (catalog.get(entry.meta.path, entry.meta.locale)) continue;
    catalog.add(entry);
    texts.set(entry.meta, await textOf(store, await anonymous.variants.body('markdown')));
  }
  return generateIndexes({
    site,
    catalog,
    about: aboutSite(catalog, settings),
    config: settings,
    isTaken: (path) => taken.includes(path) || path in pages,
    markdownOf: (meta) => texts.get(meta)!,
  });
}
