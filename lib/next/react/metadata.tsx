import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import type { Page } from './pages.js';

/** Open Graph writes `de_DE`, and wants the region. */
export function openGraphLocale(tag: string): string {
  const { language, region } = new Intl.Locale(tag).maximize();
  return region ? `${language}_${region}` : language;
}

/** Empty in a root-relative URL. */
const ORIGIN = /^(https?:\/\/[^/]+)?/;

interface Alternates {
  canonical: string;
  /** URLs by media type, and by language tag. */
  types: Record<string, string>;
  languages?: Record<string, string>;
}

export function alternates({ meta, canonical: own, formats, translations, site }: Page): Alternates {
  const canonical = meta.canonical ?? own;
  const others = formats.filter(({ format }) => format !== 'html').map(({ type, url }) => [type, url]);
  const types = Object.fromEntries(site.feedUrl ? [...others, ['application/atom+xml', site.feedUrl]] : others);
  if (site.languages.length === 1) return { canonical, types };
  // These use this deployment's origin, because on a preview a translation may not be in production yet.
  const here = (url: string): string => url.replace(ORIGIN, () => ORIGIN.exec(formats[0]!.url)![0]);
  const languages = Object.fromEntries(translations.map((each) => [each.language.tag, here(each.canonical)]));
  // The default language's canonical URL is the one that negotiates.
  const negotiated = languages[site.languages[0]!.tag];
  return { canonical, types, languages: negotiated ? { ...languages, 'x-default': negotiated } : languages };
}

function openGraph({ meta, canonical, site, translations }: Page): Metadata['openGraph'] {
  const common = {
    title: meta.title,
    description: meta.description,
    url: meta.canonical ?? canonical,
    ...(meta.images && { images: meta.images }),
    siteName: site.name,
    locale: openGraphLocale(meta.locale),
    alternateLocale: translations
      .filter(({ language }) => language.tag !== meta.locale)
      .map(({ language }) => openGraphLocale(language.tag)),
  };
  if (meta.schemaType === 'WebPage') return { ...common, type: 'website' };
  const { published: publishedTime, modified: modifiedTime, authors, tags } = meta;
  return { ...common, type: 'article', publishedTime, modifiedTime, authors, tags };
}

/** For `generateMetadata`: title, description, canonical, alternates, hreflang and Open Graph. */
export function pageMetadata(page: Page | undefined): Metadata {
  if (!page) return {};
  const { meta } = page;
  return {
    title: meta.title,
    description: meta.description,
    authors: meta.authors.map((name) => ({ name, url: meta.profiles?.[name]?.url })),
    alternates: alternates(page),
    openGraph: openGraph(page),
    ...((page.private || meta.noindex) && { robots: { index: false } }),
  };
}

/** The page's JSON-LD in a script tag: the same object that `application/ld+json` gets. */
export function JsonLd({ page }: { page: Page | undefined }): ReactNode {
  return page && <script type="application/ld+json" dangerouslySetInnerHTML={{ __html: page.jsonLd }} />;
}
