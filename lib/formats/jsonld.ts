import type {
  Article,
  BlogPosting,
  BreadcrumbList,
  Organization,
  Person,
  TechArticle,
  WebPage,
  WithContext,
} from 'schema-dts';
import { inZone } from '../document/time-zone.js';
import type { Document, PageMeta } from '../document/types.js';
import { pageUrl } from '../http/urls.js';
import { canonicalOf } from './facts.js';

function breadcrumbList({ breadcrumbs, site }: Document): BreadcrumbList | undefined {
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

function author(name: string, { profiles }: PageMeta): Person | Organization {
  const { url, organization } = profiles?.[name] ?? {};
  return organization ? { '@type': 'Organization', name, url } : { '@type': 'Person', name, url };
}

/** Search engines want a time and a zone. A day becomes its own midnight, so it still starts with that day. */
function dateTime(date: string | undefined, { timeZone }: PageMeta): string | undefined {
  return date && timeZone && !date.includes('T') ? inZone(`${date}T00:00:00`, timeZone) : date;
}

function describe(document: Document): WithContext<Article | BlogPosting | TechArticle | WebPage> {
  const { meta } = document;
  const url = canonicalOf(document);
  const breadcrumb = breadcrumbList(document);
  const facts = {
    description: meta.description,
    disambiguatingDescription: document.body.browserOnly ? document.labels.browserOnly : undefined,
    url,
    inLanguage: meta.locale,
    datePublished: dateTime(meta.published, meta),
    dateModified: dateTime(meta.modified, meta),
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
