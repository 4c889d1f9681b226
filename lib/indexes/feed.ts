import { lastChange } from '../document/meta.js';
import { instantOf } from '../document/time-zone.js';
import { indexPath, pageUrl, variantHref } from '../http/urls.js';
import { newestFirst, type ListedMeta } from '../store/catalog.js';
import { htmlUrl, markdownUrl, publicPages, urlOf, type IndexContext, type IndexFile } from './context.js';
import { emptyElement, textElement, xmlFile } from './xml.js';

const MAX_ENTRIES = 50;

/** Whether the page's date is in the future. A date with no time starts in the earliest time zone, UTC+14. */
function isToCome({ published = '' }: ListedMeta): boolean {
  return Date.parse(published.includes('T') ? published : `${published}T00:00+14:00`) > Date.now();
}

function author(name: string): string {
  return `<author>${textElement('name', name)}</author>`;
}

function element(name: string, attributes: string, children: string[], indent = ''): string {
  const lines = children.filter(Boolean).map((child) => `${indent}  ${child}\n`);
  return `<${name} ${attributes}>\n${lines.join('')}${indent}</${name}>`;
}

function entry(meta: ListedMeta, { site }: IndexContext): string {
  const url = htmlUrl(site, meta);
  const pinned = site.origin + variantHref(site, meta.path, meta.locale, 'markdown');
  const children = [
    textElement('id', url),
    textElement('title', meta.title),
    emptyElement('link', { rel: 'alternate', type: 'text/html', href: url }),
    emptyElement('link', {
      rel: 'alternate',
      type: 'text/markdown',
      href: meta.address ? markdownUrl(site, meta) : pinned,
    }),
    textElement('published', meta.published && instantOf(meta.published, meta.timeZone)),
    textElement('updated', instantOf(lastChange(meta)!, meta.timeZone)),
    textElement('summary', meta.description),
    ...meta.authors.map(author),
    ...meta.tags.map((term) => emptyElement('category', { term })),
  ];
  return element('entry', `xml:lang="${meta.locale}"`, children, '  ');
}

/** The newest dated pages. With none there is no feed, since Atom requires a date (RFC 4287 §4.1.2). */
export function feed(context: IndexContext, locale: string): IndexFile[] {
  const { site, about } = context;
  const path = indexPath(site, 'feed.xml', locale);
  const dated = publicPages(context, locale, { listings: false }).filter((meta) => lastChange(meta) && !isToCome(meta));
  if (dated.length === 0) return [];
  const entries = dated.sort(newestFirst).slice(0, MAX_ENTRIES);
  const changes = entries.map((meta) => instantOf(lastChange(meta)!, meta.timeZone));
  const homePage = context.catalog.get('/', locale);
  const home = homePage ? htmlUrl(site, homePage.meta) : pageUrl(site, '/', site.defaultLocale);
  const children = [
    textElement('id', urlOf(site, path)),
    textElement('title', about[locale]!.name),
    textElement('subtitle', about[locale]!.description),
    emptyElement('link', { rel: 'self', type: 'application/atom+xml', href: urlOf(site, path) }),
    emptyElement('link', { rel: 'alternate', type: 'text/html', href: home }),
    textElement('updated', changes.sort((a, b) => Date.parse(a) - Date.parse(b)).at(-1)),
    author(about[locale]!.name),
    ...entries.map((meta) => entry(meta, context)),
  ];
  const root = element('feed', `xmlns="http://www.w3.org/2005/Atom" xml:lang="${locale}"`, children);
  return [{ ...xmlFile(context, path, root, 'atom+xml'), language: locale }];
}
