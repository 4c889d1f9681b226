import { lastChange } from '../document/meta.js';
import { isMultilingual } from '../http/site.js';
import { pageHref } from '../http/urls.js';
import { chunk } from './chunk.js';
import { htmlUrl, partNamer, urlOf, type IndexContext, type IndexFile } from './context.js';
import { emptyElement, textElement, xmlProlog } from './xml.js';

export const SITEMAP_PATH = '/sitemap.xml';

/** The protocol allows 50,000 URLs and 50 MB. Some bytes are left for the XML around the entries. */
const LIMIT = { count: 50_000, size: 49_999_000 };
const NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';

function entriesOf(path: string, { site, catalog }: IndexContext): string[] {
  // A sitemap names canonical URLs alone.
  const pages = catalog
    .translations(path)
    .map((locale) => catalog.get(path, locale)!.meta)
    .filter(({ unlisted, canonical }) => !unlisted && !canonical);
  const link = (hreflang: string, href: string): string =>
    emptyElement('xhtml:link', { rel: 'alternate', hreflang, href });
  const links = pages.map((meta) => link(meta.locale, htmlUrl(site, meta)));
  // `x-default` is the URL that negotiates the language. Only a source has one, so the app's own pages use their first
  // translation.
  const isNegotiated = pages.some(({ address }) => !address);
  const fallback = pages[0]?.address ?? path;
  const alternates =
    (isNegotiated && isMultilingual(site)) || pages.length > 1
      ? links.join('') + link('x-default', site.origin + pageHref(site, isNegotiated ? path : fallback))
      : '';
  return pages.map((meta) => {
    const lastmod = textElement('lastmod', lastChange(meta));
    return `<url>${textElement('loc', htmlUrl(site, meta))}${lastmod}${alternates}</url>\n`;
  });
}

function xmlFile(context: IndexContext, path: string, root: string): IndexFile {
  return { path, contentType: 'application/xml; charset=utf-8', text: xmlProlog(context) + root };
}

function urlset(context: IndexContext, path: string, entries: string[]): IndexFile {
  return xmlFile(
    context,
    path,
    `<urlset ${NAMESPACE} xmlns:xhtml="http://www.w3.org/1999/xhtml">\n${entries.join('')}</urlset>\n`,
  );
}

export function sitemap(context: IndexContext): IndexFile[] {
  const { site, catalog, isTaken } = context;
  if (isTaken(SITEMAP_PATH)) return [];
  const entries = catalog.paths().flatMap((path) => (catalog.isPublic(path) ? entriesOf(path, context) : []));
  const chunks = chunk(entries, (entry) => Buffer.byteLength(entry), LIMIT);
  if (chunks.length <= 1) return [urlset(context, SITEMAP_PATH, entries)];
  const nextPath = partNamer(SITEMAP_PATH, context);
  const parts = chunks.map((part) => urlset(context, nextPath(), part));
  const rows = parts.map(({ path }) => `<sitemap>${textElement('loc', urlOf(site, path))}</sitemap>\n`);
  return [xmlFile(context, SITEMAP_PATH, `<sitemapindex ${NAMESPACE}>\n${rows.join('')}</sitemapindex>\n`), ...parts];
}
