import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { getPage, listPages } from 'next-negotiate/server';
import { metadataOf, PageView } from '../../_site/article/page-view';

interface Params {
  locale: string;
  slug?: string[];
}

interface Props {
  params: Promise<Params>;
}

export const dynamicParams = false;

export async function generateStaticParams(): Promise<Params[]> {
  // `next dev` answers from its last list, in which a new file would be a 404. With no list, it renders any path.
  if (process.env.NODE_ENV === 'development') return [];
  const pages = await listPages({ includePrivate: true });
  return pages.map(({ language, slug }) => ({ locale: language.segment, slug }));
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { locale, slug } = await params;
  return metadataOf((await getPage(slug, locale)) ?? notFound());
}

export default async function ContentPage({ params }: Props): Promise<ReactNode> {
  const { locale, slug } = await params;
  const page = (await getPage(slug, locale)) ?? notFound();
  return <PageView page={page} reader={page.language} />;
}
