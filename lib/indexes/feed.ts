import { lastChange } from '../document/meta.js';
import { inZone } from '../document/time-zone.js';
import type { PageMeta } from '../document/types.js';
import { indexPath, variantHref } from '../http/urls.js';
import { newestFirst, type ListedMeta } from '../store/catalog.js';
import { htmlUrl, markdownHref, publicPages, urlOf, type IndexContext, type IndexFile } from './context.js';
import { emptyElement, textElement, xmlProlog } from './xml.js';

const MAX_ENTRIES = 50;

function instant(date: string, timeZone?: string): string {
  if (date.includes('T')) return date;
  return timeZone ? inZone(`${date}T00:00:00`, timeZone) : `${date}T00:00:00Z`;
}

function updatedOf(meta: PageMeta): string {
  return instant(lastChange(meta)!, meta.timeZone);
}

/** Whether the page's date is in the future. A date with no time starts in the earliest time zone, UTC+14. */
function isToCome({ published }: PageMeta): boolean {
  return (
    published !== undefined && Date.parse(published.includes('T') ? published : `${published}T00:00+14:00`) > Date.now()
  );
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
  const markdown =
    site.origin + (meta.address ? markdownHref(site, meta) : variantHref(site, meta.path, meta.locale, 'markdown'));
  const children = [
    textElement('id', url),
    textElement('title', meta.title),
    emptyElement('link', { rel: 'alternate', type: 'text/html', href: url }),
    emptyElement('link', { rel: 'alternate', type: 'text/markdown', href: markdown }),
    textElement('published', meta.published && instant(meta.published, meta.timeZone)),
    textElement('updated', updatedOf(meta)),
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
  const dated = publicPages(context, locale).flatMap(({ listing, meta }) =>
    listing || isToCome(meta) || !lastChange(meta) ? [] : meta,
  );
  if (dated.length === 0) return [];
  const entries = dated.sort(newestFirst).slice(0, MAX_ENTRIES);
  const home = htmlUrl(site, context.catalog.get('/', locale)?.meta ?? { path: '/', locale: site.defaultLocale });
  const children = [
    textElement('id', urlOf(site, path)),
    textElement('title', about[locale]!.name),
    textElement('subtitle', about[locale]!.description),
    emptyElement('link', { rel: 'self', type: 'application/atom+xml', href: urlOf(site, path) }),
    emptyElement('link', { rel: 'alternate', type: 'text/html', href: home }),
    textElement(
      'updated',
      entries
        .map(updatedOf)
        .sort((a, b) => Date.parse(a) - Date.parse(b))
        .at(-1),
    ),
    author(about[locale]!.name),
    ...entries.map((meta) => entry(meta, context)),
  ];
  const text =
    xmlProlog(context) + element('feed', `xmlns="http://www.w3.org/2005/Atom" xml:lang="${locale}"`, children);
  return [{ path, contentType: 'application/atom+xml; charset=utf-8', language: locale, text: text + '\n' }];
}
