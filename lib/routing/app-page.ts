import { formatOf, type FormatId } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import { pageLinks } from '../http/links.js';
import { mergeHeaders } from '../http/merge.js';
import type { Site } from '../http/site.js';
import { canonicalUrl, pageHref, publicUrl, suffixHref, variantHref } from '../http/urls.js';

/** A page that has no source, and is known only by the HTML that the app renders. */
export interface AppPage {
  /** All of its URL's path, with any language prefix: decoded, with no base path. */
  path: string;
  /** The query with its `?`, or empty. */
  search: string;
}

/** The language, canonical and translations that a page declares. A `canonical` of `null` is not known yet. */
export interface HeadMetadata {
  language?: string;
  canonical?: string | null;
  /** The paths of its translations, by language. */
  translations?: Record<string, string>;
}

/** Each link repeats the query, and all headers together must stay under 4 KB. */
const MAX_SEARCH = 300;
const MAX_CANONICAL = 1000;
const MAX_LINK = 2800;
const CANONICAL = /^<[^>]*>; rel="canonical"(, |$)/;

/** Makes a site that has only this page, in one language, so that the usual negotiation code works for it. */
export function siteOfOne(site: Site, path: string, language: string = site.defaultLocale): Site {
  const pages = { [path]: { [language]: 0 } };
  return { ...site, defaultLocale: language, locales: { [language]: '' }, localePrefixes: false, pages };
}

export function primarySubtag(tag: string): string {
  return tag.split(/[-_]/, 1)[0]!.toLowerCase();
}

/** The first segment of `path`, if it is a tag of `language`. With no `language`, any two-letter language counts. */
export function languagePrefixOf(path: string, language?: string): string | undefined {
  const [, segment, primary] = /^\/(([a-z]{2,3})(?:[-_](?:[a-z]{4}|[a-z]{2}|\d{3})){0,2})(?:\/|$)/i.exec(path) ?? [];
  return primary && (language ? primarySubtag(language) === primarySubtag(primary) : primary.length === 2)
    ? segment
    : undefined;
}

/** The path of the llms.txt that lists a page of the app's, which states `language`. */
export function ownLlmsPath(site: Site, path: string, language: string): string {
  const prefix = languagePrefixOf(path, language);
  return prefix && prefix.toLowerCase() !== site.defaultLocale.toLowerCase() ? `/${prefix}/llms.txt` : '/llms.txt';
}

/** The index that a path would be a part of, or a copy of in another language. */
export function wholeIndexOf(path: string): string | undefined {
  if (/\/llms(-full|-pages)?(-\d+)*\.txt$/.test(path)) return '/llms.txt';
  if (/\/sitemap-\d+\.xml$/.test(path)) return '/sitemap.xml';
  return path === `/${languagePrefixOf(path)}/feed.xml` ? '/feed.xml' : undefined;
}

/**
 * The URL of one of the app's own pages. It is encoded as a browser would, since Next passes params on as they were
 * written.
 */
export function appPageHref(site: Site, path: string): string {
  return pageHref(site, path).replace(/%(24|26|2B|2C|3A|3B|3D|40)/g, decodeURIComponent);
}

/** Replaces the canonical in one of our `Link` headers, or removes it if `canonical` is `null`. */
export function withCanonical(link: string, canonical: string | null): string {
  const rest = link.replace(CANONICAL, '');
  const url = canonical && canonical.length <= MAX_CANONICAL && URL.canParse(canonical) && new URL(canonical).href;
  return [url && `<${publicUrl(url).replace(/[<> ]/g, encodeURIComponent)}>; rel="canonical"`, rest]
    .filter(Boolean)
    .join(', ');
}

/** The default canonical of one of the app's own pages: its URL, with the query only if the page is not prerendered. */
export function appPageCanonical(site: Site, { path, search }: AppPage, prerendered: boolean): string {
  return canonicalUrl(site, path, site.defaultLocale) + (prerendered ? '' : search);
}

/**
 * Adds hreflang links. For HTML they name HTML URLs, as search engines expect. For other formats they keep the format.
 */
function withTranslations(link: string, site: Site, { translations = {} }: HeadMetadata, format: FormatId): string {
  return Object.entries(translations).reduce((links, [tag, path]) => {
    const href = format === 'html' ? appPageHref(site, path) : suffixHref(site, path, formatOf(format).suffix);
    const longer = `${links}, <${publicUrl(site.origin + href)}>; rel="alternate"; hreflang="${tag}"`;
    return longer.length <= MAX_LINK ? longer : links;
  }, link);
}

/** The headers that say which variant of an app's page a response is, and where the others are. */
export function describeAppPage(
  site: Site,
  { path, search }: AppPage,
  head: Required<Pick<HeadMetadata, 'canonical'>> & HeadMetadata,
  format: FormatId,
): HeaderMap {
  const one = siteOfOne(site, path);
  const llms = ownLlmsPath(site, path, head.language ?? site.defaultLocale);
  const links = withCanonical(pageLinks(one, path, one.defaultLocale, format), head.canonical).replace(
    '/llms.txt>; rel="describedby"',
    `${llms}>; rel="describedby"`,
  );
  const language = head.language && /^[\w-]{1,40}$/.test(head.language) && { 'content-language': head.language };
  if (search.length > MAX_SEARCH) return { ...language, link: CANONICAL.exec(links)?.[0].replace(/, $/, '') ?? '' };
  return {
    ...language,
    'content-location': variantHref(one, path, one.defaultLocale, format) + search,
    link: withTranslations(
      links.replaceAll('>; rel="alternate"', (end) => search + end),
      site,
      head,
      format,
    ),
  };
}

/**
 * Puts what a page's head states into headers that were planned without it, on `plannedOn`. The links of other code are
 * kept.
 */
export function withHeadMetadata(
  planned: HeaderMap,
  site: Site,
  page: AppPage & { format: FormatId },
  head: HeadMetadata & { canonical: string | null },
  plannedOn: Site = site,
): HeaderMap {
  const own = describeAppPage(site, page, head, page.format);
  const provisional = describeAppPage(plannedOn, page, { canonical: null }, page.format).link!;
  return { ...planned, ...own, ...mergeHeaders({ link: own.link! }, { link: planned.link?.replace(provisional, '') }) };
}
