import { formatOf, type FormatId } from './formats.js';
import { isMultilingual, type Addressing, type Site } from './site.js';

export const VARIANTS_SUFFIX = '.variants';

/**
 * The `origin` of a production build with no `siteUrl`. URLs are resolved against it, and it is removed from all that
 * is sent. Its port is one that no page's text names.
 */
export const UNKNOWN_ORIGIN = 'http://localhost:64999';

/** A URL as it is sent: root-relative if its origin is unknown. */
export function publicUrl(url: string): string {
  return url.startsWith(UNKNOWN_ORIGIN) ? url.slice(UNKNOWN_ORIGIN.length).replace(/^\/\//, '/.//') : url;
}

export function pathnameOf(url: string = ''): string {
  const query = url.indexOf('?');
  return query < 0 ? url : url.slice(0, query);
}

export function encodePath(path: string): string {
  return /^[\w/.-]*$/.test(path) ? path : path.split('/').map(encodeURIComponent).join('/');
}

/** `undefined` for bad percent-encoding. */
export function decodePercents(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

function localePrefix(site: Addressing, locale: string | undefined): string {
  return locale === undefined ? '' : '/' + site.locales[locale];
}

/** A page's root-relative URL with no suffix, under `locale`'s prefix if one is given. */
export function pageHref(site: Addressing, path: string, locale?: string): string {
  const href = site.basePath + localePrefix(site, locale) + (path === '/' ? '' : encodePath(path));
  // Next takes a last segment with a dot for a file, and redirects its trailing slash away.
  return href === '' || (site.trailingSlash && !/\.\w+$/.test(href)) ? href + '/' : href;
}

/** A page's root-relative URL with a suffix, under `locale`'s prefix if one is given. */
export function suffixHref(site: Addressing, path: string, suffix: string, locale?: string): string {
  return site.basePath + localePrefix(site, locale) + (path === '/' ? '/index' : encodePath(path)) + suffix;
}

/** The root-relative canonical URL: the language's HTML URL, with no prefix for the default language. */
export function canonicalHref(site: Addressing, path: string, locale: string): string {
  return pageHref(site, path, locale === site.defaultLocale ? undefined : locale);
}

/** The root-relative URL of the app's own route for a page. */
export function routeHref(site: Site, path: string, locale: string): string {
  return (site.localeRoutes === 'always' ? pageHref : canonicalHref)(site, path, locale);
}

export function canonicalOrigin(site: Addressing): string {
  return site.productionOrigin ?? site.origin;
}

export function canonicalUrl(site: Addressing, path: string, locale: string): string {
  return canonicalOrigin(site) + canonicalHref(site, path, locale);
}

/** The URL to link a page by. It is the canonical one, but on a preview. */
export function pageUrl(site: Addressing, path: string, locale: string): string {
  return site.origin + canonicalHref(site, path, locale);
}

/** The root-relative URL that pins both format and language. */
export function variantHref(site: Addressing, path: string, locale: string, format: FormatId): string {
  return suffixHref(site, path, formatOf(format).suffix, isMultilingual(site) ? locale : undefined);
}

/** The path, within the site, of a language's copy of an index: `/llms.txt`, `/de/llms.txt`. */
export function indexPath(site: Addressing, name: string, locale: string): string {
  return localePrefix(site, locale === site.defaultLocale ? undefined : locale) + '/' + name;
}
