import { lastChange } from '../document/meta.js';
import { isMultilingual } from '../http/site.js';
import { pageHref } from '../http/urls.js';
import {
  chunk,
  htmlUrl,
  markdownUrl,
  partNamer,
  publicPages,
  urlOf,
  type IndexContext,
  type IndexFile,
} from './context.js';
import { heading, languageName, linkLine, opening, sectionsOf } from './markdown.js';
import { emptyElement, textElement, xmlFile } from './xml.js';

export const SITEMAP_PATH = '/sitemap.xml';

/** The protocol allows 50,000 URLs and 50 MB. Some bytes are left for the XML around the entries. */
const LIMIT = { count: 50_000, size: 49_999_000 };
const NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';
const XHTML = 'xmlns:xhtml="http://www.w3.org/1999/xhtml"';

function entriesOf(path: string, { site, catalog }: IndexContext): string[] {
  // A sitemap names canonical URLs alone.
  const pages = catalog
    .translations(path)
    .map((locale) => catalog.get(path, locale)!.meta)
    .filter((meta) => catalog.isListed(meta) && !meta.canonical);
  // `x-default` is the URL that negotiates the language. Only a source has one, so the app's own pages use their first
  // translation.
  const isNegotiated = pages.some(({ address }) => !address);
  const hrefs = Object.fromEntries(pages.map((meta) => [meta.locale, htmlUrl(site, meta)]));
  const all = { ...hrefs, 'x-default': isNegotiated ? site.origin + pageHref(site, path) : Object.values(hrefs)[0]! };
  const links = Object.entries((isNegotiated && isMultilingual(site)) || pages.length > 1 ? all : {})
    .map(([hreflang, href]) => emptyElement('xhtml:link', { rel: 'alternate', hreflang, href }))
    .join('');
  return pages.map(
    (meta) =>
      `<url>${textElement('loc', hrefs[meta.locale])}${textElement('lastmod', lastChange(meta))}${links}</url>\n`,
  );
}

export function sitemap(context: IndexContext): IndexFile[] {
  if (context.isTaken(SITEMAP_PATH)) return [];
  const urlset = (path: string, entries: string[]): IndexFile =>
    xmlFile(context, path, `<urlset ${NAMESPACE} ${XHTML}>\n${entries.join('')}</urlset>`);
  const entries = context.catalog.paths().flatMap((path) => entriesOf(path, context));
  const chunks = chunk(entries, (entry) => Buffer.byteLength(entry), LIMIT.size, LIMIT.count);
  if (chunks.length <= 1) return [urlset(SITEMAP_PATH, entries)];
  const nextPath = partNamer(SITEMAP_PATH, context);
  const parts = chunks.map((part) => urlset(nextPath(), part));
  const rows = parts.map(({ path }) => `<sitemap>${textElement('loc', urlOf(context.site, path))}</sitemap>\n`);
  return [xmlFile(context, SITEMAP_PATH, `<sitemapindex ${NAMESPACE}>\n${rows.join('')}</sitemapindex>`), ...parts];
}

/** Every public page with its last change: the default language by folder, and then each other language. */
export function markdownSitemap(context: IndexContext): IndexFile {
  const { site } = context;
  const sections = Object.keys(site.locales).flatMap((locale) => {
    const pages = publicPages(context, locale).filter((meta) => meta.locale === locale);
    if (locale === site.defaultLocale) return sectionsOf('/', pages, locale, context);
    return { folder: '/', title: languageName(locale), pages };
  });
  const lists = sections.map(({ title, pages }) => {
    const lines = pages.map((meta) => linkLine(meta.title, markdownUrl(site, meta), lastChange(meta))).join('');
    return lines && `\n${heading(2, title)}\n${lines}`;
  });
  const text = opening(context, site.defaultLocale) + lists.join('');
  return { path: '/sitemap.md', contentType: 'text/markdown; charset=utf-8', text };
}
