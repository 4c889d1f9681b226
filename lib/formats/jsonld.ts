import type * as Schema from 'schema-dts';
import { instantOf } from '../document/time-zone.js';
import type { Document, PageMeta } from '../document/types.js';
import { pageUrl } from '../http/urls.js';
import { canonicalOf } from './facts.js';

function breadcrumbList({ breadcrumbs, site }: Document): Schema.BreadcrumbList | undefined {
  // A trail of one is the page itself, and no page shows it.
  if (breadcrumbs.length < 2) return undefined;
  return {
    '@type': 'BreadcrumbList',
    itemListElement: breadcrumbs.map((crumb, index) => ({
      '@type': 'ListItem',
      position: index + 1,
      name: crumb.title,
      item: pageUrl(site, crumb.path, crumb.locale),
    })),
  };
}

function author(name: string, { profiles }: PageMeta): Schema.Person | Schema.Organization {
  const { url, organization } = profiles?.[name] ?? {};
  return organization ? { '@type': 'Organization', name, url } : { '@type': 'Person', name, url };
}

function describe(document: Document): Schema.WithContext<Schema.Article | Schema.WebPage> {
  const { meta } = document;
  const url = canonicalOf(document);
  const breadcrumb = breadcrumbList(document);
  // Search engines want a time and a zone.
  const dateTime = (date?: string): string | undefined =>
    date && meta.timeZone ? instantOf(date, meta.timeZone) : date;
  const facts = {
    description: meta.description,
    disambiguatingDescription: document.body.browserOnly ? document.labels.browserOnly : undefined,
    url,
    inLanguage: meta.locale,
    datePublished: dateTime(meta.published),
    dateModified: dateTime(meta.modified),
    author: meta.authors.length ? meta.authors.map((name) => author(name, meta)) : undefined,
    image: meta.images?.map((image) => image.url),
    keywords: meta.tags.length ? meta.tags : undefined,
  };
  if (meta.schemaType === 'WebPage') {
    return { '@context': 'https://schema.org', '@type': 'WebPage', '@id': url, name: meta.title, ...facts, breadcrumb };
  }
  return {
    '@context': 'https://schema.org',
    '@type': meta.schemaType,
    '@id': `${url}#article`,
    headline: meta.title,
    ...facts,
    // `breadcrumb` is a property of WebPage, not of Article.
    mainEntityOfPage: { '@type': 'WebPage', '@id': url, breadcrumb },
  };
}

export function renderJsonLd(document: Document): string {
  return (document.jsonLd ?? JSON.stringify(describe(document))) + '\n';
}
