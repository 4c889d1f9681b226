import type { PageMeta } from '../document/types.js';
import { formatOf } from '../http/formats.js';
import type { Addressing } from '../http/site.js';
import { encodePath, pageHref, pageUrl, suffixHref } from '../http/urls.js';
import { inReadingOrder, type Catalog, type ListedMeta } from '../store/catalog.js';
import type { IndexSettings, StoreIndex } from '../store/types.js';

export interface IndexContext {
  site: Addressing;
  catalog: Catalog;
  about: StoreIndex['about'];
  config: IndexSettings;
  /** How many pages are missing because the app has not answered for them. */
  missing?: number;
  /** Whether the app has more sitemaps than were read. */
  isCut?: boolean;
  /** Whether the app or a page has this path already. */
  isTaken(path: string): boolean;
  /** `undefined` unless the text is known to be current. */
  markdownOf(meta: PageMeta): string | undefined;
}

export interface IndexFile {
  /** The URL's path, decoded and with no base path. */
  path: string;
  text: string;
  contentType: string;
  language?: string;
}

export function textFile(path: string, text: string, language?: string): IndexFile {
  return { path, text, contentType: 'text/plain; charset=utf-8', language };
}

export function urlOf(site: Addressing, path: string): string {
  return site.origin + site.basePath + encodePath(path);
}

export function htmlUrl(site: Addressing, { path, locale, address }: ListedMeta): string {
  return address ? site.origin + pageHref(site, address) : pageUrl(site, path, locale);
}

/** The sentence that an index carries when pages are missing from it. */
export function incompleteNotice({ missing, isCut }: Pick<IndexContext, 'missing' | 'isCut'>): string | undefined {
  if (isCut) return 'This index is incomplete: the site has more sitemaps than were read.';
  return missing ? `This index is incomplete: the site has not answered for ${missing} of its pages.` : undefined;
}

/** A page's markdown URL. It is the canonical URL plus `.md`, so that tools can pair it with the sitemap's entry. */
export function markdownUrl(site: Addressing, { path, locale, address }: ListedMeta): string {
  const prefix = address || locale === site.defaultLocale ? undefined : locale;
  return site.origin + suffixHref(site, address ?? path, formatOf('markdown').suffix, prefix);
}

/**
 * A language's public pages, in order. The default language also lists sources that exist only in other languages, since
 * agents start at its indexes.
 */
export function publicPages({ catalog, site }: IndexContext, locale: string, { listings = true } = {}): ListedMeta[] {
  return catalog
    .paths()
    .flatMap((path) => catalog.nearest(path, locale) ?? [])
    .filter(({ meta, own }) => meta.locale === locale || (locale === site.defaultLocale && !own))
    .filter(({ meta, listing }) => catalog.isListed(meta) && (listings || !listing))
    .sort(inReadingOrder)
    .map(({ meta }) => meta);
}

/** Names the further files of an index that is split: `/llms-1.txt`, `/llms-2.txt`. */
export function partNamer(path: string, context: IndexContext): () => string {
  let number = 0;
  return function next(): string {
    const part = path.replace(/\.\w+$/, `-${++number}$&`);
    return context.isTaken(part) ? next() : part;
  };
}

/** Cuts `items` into the contents of such files, in order. */
export function chunk<Item>(
  items: Item[],
  sizeOf: (item: Item) => number,
  maxSize: number,
  maxCount?: number,
): Item[][] {
  const chunks: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    const size = sizeOf(item);
    const fits = used + size <= maxSize && chunks.at(-1)!.length !== maxCount;
    if (fits) chunks.at(-1)!.push(item);
    else chunks.push([item]);
    used = fits ? used + size : size;
  }
  return chunks;
}
