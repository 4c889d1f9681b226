import type { Document } from '../document/types.js';
import { formatOf, type FormatId } from '../http/formats.js';
import { suffixHref, variantHref, canonicalOrigin, canonicalUrl } from '../http/urls.js';

/** The canonical that the page names, or else its own address. */
export function canonicalOf({ meta, site, address }: Document): string {
  if (meta.canonical) return meta.canonical;
  return address ? canonicalOrigin(site) + address.href + address.search : canonicalUrl(site, meta.path, meta.locale);
}

/** What the markdown's front matter and the JSON say of a page. A published key never replaces one of ours. */
export function factsOf(document: Document): Record<string, unknown> {
  const { meta } = document;
  const { title, description, locale, published, modified, authors, tags } = meta;
  const canonical = canonicalOf(document);
  const own = { title, description, canonical, language: locale, published, modified, authors, tags };
  return { ...own, ...meta.extra, ...own };
}

/** The absolute URL of a page in one language and format. */
export function variantUrl({ meta, site, address }: Document, language: string, id: FormatId): string {
  if (address) return site.origin + suffixHref(site, meta.path, formatOf(id).suffix) + address.search;
  return site.origin + variantHref(site, meta.path, language, id);
}
