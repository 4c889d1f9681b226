import type { PageMeta } from '../document/types.js';
import { formatOf } from '../http/formats.js';
import type { Addressing } from '../http/site.js';
import { encodePath, pageHref, pageUrl, suffixHref } from '../http/urls.js';
import { inReadingOrder, type Catalog, type Entry, type ListedMeta } from '../store/catalog.js';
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

export const PLAIN_TEXT = 'text/plain; charset=utf-8';

export function urlOf(site: Addressing, path: string): string {
  return site.origin + site.basePath + encodePath(path);
}

export function htmlUrl(
  site: Addressing,
  { path, locale, address }: Pick<ListedMeta, 'path' | 'locale' | 'address'>,
): string {
  return address ? site.origin + pageHref(site, address) : pageUrl(site, path, locale);
}

/** The sentence that an index carries when pages are missing from it. */
export function incompleteNotice({ missing, isCut }: Pick<IndexContext, 'missing' | 'isCut'>): string | undefined {
  if (isCut) return 'This index is incomplete: the site has more sitemaps than were read.';
  return missing ? `This index is incomplete: the site has not answered for ${missing} of its pages.` : undefined;
}

/** A page's markdown URL. It is the canonical URL plus `.md`, so that tools can pair it with the sitemap's entry. */
export function markdownHref(site: Addressing, { path, locale, address }: ListedMeta): string {
  if (address) return suffixHref(site, address, formatOf('markdown').suffix);
  return suffixHref(site, path, formatOf('markdown').suffix, locale === site.defaultLocale ? undefined : locale);
}

/**
 * A language's public pages, in order. The default language also lists sources that exist only in other languages, since
 * agents start at its indexes.
 */
export function publicPages({ catalog, site }: IndexContext, locale: string): Entry[] {
  return catalog
    .paths()
    .filter((path) => catalog.isPublic(path))
    .flatMap(
      (path) => (locale === site.defaultLocale ? catalog.nearest(path, locale) : catalog.get(path, locale)) ?? [],
    )
    .filter(({ meta, own }) => !meta.unlisted && (!own || meta.locale === locale))
    .sort(inReadingOrder);
}

/** Names the further files of an index that is split: `/llms-1.txt`, `/llms-2.txt`. */
export function partNamer(path: string, context: IndexContext): () => string {
  let number = 0;
  return function next(): string {
    const part = path.replace(/\.\w+$/, `-${++number}$&`);
    return context.isTaken(part) ? next() : part;
  };
}
