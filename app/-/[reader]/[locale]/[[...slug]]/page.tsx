import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { isShownToAll } from 'next-negotiate/search';
import { getPage, type Page } from 'next-negotiate/server';
import { metadataOf, PageView } from '../../../../_site/article/page-view';
import type { Language } from '../../../../_site/tree';

// `/-/de/en/about` is the page `/en/about` for a reader of German, which that page lacks.

interface Props {
  params: Promise<{ reader: string; locale: string; slug?: string[] }>;
}

/** Whatever guards a page's own URL does not guard this one, so only what anyone may read there is shown here. */
async function read({ params }: Props): Promise<{ page: Page; reader: Language }> {
  const { reader: segment, locale, slug = [] } = await params;
  const page = await getPage(slug, locale);
  if (!page) redirect(`/${[locale, ...slug].map((name) => name.replace(/[/\\]/g, encodeURIComponent)).join('/')}`);
  const reader = page.site.languages.find((each) => each.segment === segment);
  const translation = page.translations.find(({ language }) => language.segment === segment);
  if (!reader || translation || !(await isShownToAll(page, await headers()))) redirect((translation ?? page).href);
  return { page, reader };
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { ...metadataOf((await read(props)).page), robots: { index: false } };
}

export default async function UntranslatedPage(props: Props): Promise<ReactNode> {
  return <PageView {...await read(props)} />;
}
