import manifest from 'next-negotiate/generated/manifest';
import { withoutUnknownOrigin } from '../../document/relative-urls.js';
import type { Heading, PageMeta } from '../../document/types.js';
import { FORMATS, type FormatId } from '../../http/formats.js';
import { isMultilingual, isUnder, settingsFor, translationsOf, type Site } from '../../http/site.js';
import {
  canonicalUrl,
  indexPath,
  pageHref,
  publicUrl,
  UNKNOWN_ORIGIN,
  variantHref,
  decodePercents,
} from '../../http/urls.js';
import { inReadingOrder } from '../../store/catalog.js';
import type { Store } from '../../store/read.js';
import type { Nav, PageRecord, PageView } from '../../store/types.js';
import { currentStore } from '../server/store.js';
import { directionOf } from './direction.js';
import { isListingStaticParams } from './static-params.js';
import { viewOf } from './withheld.js';

export interface Language {
  /** The BCP 47 tag: `pt-BR`. */
  tag: string;
  /** Its URL segment: `pt-br`. */
  segment: string;
  dir: 'ltr' | 'rtl';
}

export interface SiteInfo {
  name: string;
  description?: string;
  /** The default first. */
  languages: Language[];
  /** The absolute URLs of this language's llms.txt and feed, where they are on. */
  llmsUrl?: string;
  feedUrl?: string;
}

export interface PageSummary {
  meta: PageMeta;
  language: Language;
  /** The path's segments, for `generateStaticParams`. */
  slug: string[];
  /** For `next/link`, so with no base path. On a site with several languages it pins this one. */
  href: string;
  /** The page's own URL, root-relative if there is no `siteUrl`. `meta.canonical` is set if its front matter names another. */
  canonical: string;
  private: boolean;
  /** Its place in the site's order, and the folders and headings above it. */
  nav: Nav;
}

/** Plain JSON, so `getStaticProps` can return it. */
export interface Page extends PageSummary {
  site: SiteInfo;
  headings: Heading[];
  /** The `id` for the H1. */
  titleId: string;
  /** Home first, this page last. */
  breadcrumbs: { title: string; href: string }[];
  /** Each language of this page, its own included. */
  translations: { language: Language; href: string; canonical: string }[];
  /** Each format of this page in this language. `href` is root-relative, for a plain `<a>`. */
  formats: { format: FormatId; type: string; href: string; url: string }[];
  /** The JSON-LD, escaped for a script tag. */
  jsonLd: string;
  /** For `<Content>` and `<AgentPointer>` alone: its shape may change in any release. */
  view: PageView;
}

export function open(): Promise<Store> {
  if (manifest.error) throw new Error(manifest.error);
  return currentStore();
}

export function languageOf(site: Site, tag: string): Language {
  return { tag, segment: site.locales[tag]!, dir: directionOf(tag) };
}

/** Takes a tag or a URL segment, in any letter case. */
export function tagOf(site: Site, locale: string = site.defaultLocale): string | undefined {
  const wanted = locale.toLowerCase();
  return Object.entries(site.locales).find((names) => names.some((name) => name.toLowerCase() === wanted))?.[0];
}

function linkTo(site: Site, path: string, locale: string): string {
  return pageHref({ ...site, basePath: '' }, path, isMultilingual(site) ? locale : undefined);
}

function withPublicUrls<Value>(site: Site, value: Value): Value {
  return site.origin === UNKNOWN_ORIGIN ? JSON.parse(withoutUnknownOrigin(JSON.stringify(value))) : value;
}

function summarise(site: Site, { meta, nav }: PageRecord): PageSummary {
  return withPublicUrls(site, {
    meta,
    nav: nav!,
    language: languageOf(site, meta.locale),
    slug: meta.path.split('/').filter(Boolean),
    href: linkTo(site, meta.path, meta.locale),
    canonical: canonicalUrl(site, meta.path, meta.locale),
    private: settingsFor(site.rules, meta.path).private,
  });
}

function siteInfo({ index: { site, about, files } }: Store, tag: string): SiteInfo {
  const info: SiteInfo = { ...about[tag]!, languages: Object.keys(site.locales).map((each) => languageOf(site, each)) };
  const llms = indexPath(site, 'llms.txt', tag);
  const feed = indexPath(site, 'feed.xml', tag);
  if (llms in files) info.llmsUrl = publicUrl(site.origin + site.basePath + llms);
  if (feed in files) info.feedUrl = publicUrl(site.origin + site.basePath + feed);
  return info;
}

/** Next gives route params percent-encoded in some places and decoded in others. */
function pathsOf(given: string | readonly string[] | undefined): string[] {
  const segments = typeof given === 'string' ? given.split('/') : (given ?? []);
  const path = '/' + segments.filter(Boolean).join('/');
  return [path, decodePercents(path) ?? path].map((each) => each.normalize('NFC'));
}

/** The site's name and languages, in `locale` if it has that language. */
export async function getSite(locale?: string): Promise<SiteInfo> {
  const store = await open();
  const { site } = store.index;
  return siteInfo(store, tagOf(site, locale) ?? site.defaultLocale);
}

/** The page at `path` (a string, or a catch-all route's segments) in `locale`, or in the default language. */
export async function getPage(
  path: string | readonly string[] | undefined,
  locale?: string,
): Promise<Page | undefined> {
  const store = await open();
  const { site, pages } = store.index;
  const tag = tagOf(site, locale);
  const record = tag && pathsOf(path).flatMap((each) => pages[site.moved?.[each] ?? each]?.[tag] ?? [])[0];
  if (!record) return undefined;

  const { meta } = record;
  const view = await viewOf(store, record);
  const jsonLd = store.text(record.bodies.jsonld.hash);
  if (!jsonLd) throw new Error(`next-negotiate: ${store.files.location} has lost a file. Run \`next build\` again.`);
  return {
    ...summarise(site, record),
    site: siteInfo(store, tag),
    headings: view.headings,
    titleId: view.titleId,
    breadcrumbs: view.breadcrumbs.map(({ title, path, locale }) => ({ title, href: linkTo(site, path, locale) })),
    translations: translationsOf(site, meta.path).map((each) => ({
      language: languageOf(site, each),
      href: linkTo(site, meta.path, each),
      canonical: publicUrl(canonicalUrl(site, meta.path, each)),
    })),
    formats: FORMATS.map(({ id, mediaType }) => {
      const href = variantHref(site, meta.path, tag, id);
      return { format: id, type: mediaType, href, url: publicUrl(site.origin + href) };
    }),
    jsonLd: jsonLd.trim().replaceAll('<', '\\u003c'),
    view: withPublicUrls(site, view),
  };
}

export interface PageFilter {
  /** Default: every language. */
  locale?: string;
  /** Only pages at or under this path. */
  under?: string;
  /** Adds private and unlisted pages. Set this in `generateStaticParams`, and nowhere that a reader sees. */
  includePrivate?: boolean;
}

/** One entry for each page in each of its languages, in the site's order. */
export async function listPages({ locale, under = '/', includePrivate }: PageFilter = {}): Promise<PageSummary[]> {
  // A page that is unlisted must still be prerendered.
  const includeUnlisted = includePrivate || isListingStaticParams();
  const { site, pages } = (await open()).index;
  const tag = locale && tagOf(site, locale);
  const prefix = pathsOf(under)[0]!;
  return Object.keys(pages)
    .filter((path) => isUnder(path, prefix))
    .flatMap((path) => Object.values(pages[path]!))
    .filter((record) => locale === undefined || record.meta.locale === tag)
    .filter((record) => includeUnlisted || !record.meta.unlisted)
    .sort(inReadingOrder)
    .map((record) => summarise(site, record))
    .filter((page) => includePrivate || !page.private);
}
