import type { Metadata } from 'next';
import { headers } from 'next/headers';
import type { ReactNode } from 'react';
import { searchPages } from 'next-negotiate/search';
import { getSite } from 'next-negotiate/server';
import { Shell } from '../chrome/shell';
import { labelsFor } from '../labels';
import type { Language } from '../tree';
import { SearchForm } from './form';
import { searchHref } from './href';
import { ResultList } from './result-list';

export type SearchParams = Promise<{ q?: string | string[] }>;

export async function queryOf(searchParams: SearchParams): Promise<string> {
  const { q = '' } = await searchParams;
  return [...[q].flat().join(' ').trim()].slice(0, 200).join('');
}

function searchOf(query: string): string {
  return query && `?${new URLSearchParams({ q: query })}`;
}

function titleOf(language: Language, query: string): string {
  return labelsFor(language).search.title + (query && `: ${query}`);
}

export async function searchMetadata(language: Language, query: string): Promise<Metadata> {
  const site = await getSite(language.tag);
  const path = language.tag === site.languages[0].tag ? '/search' : searchHref(site, language);
  // Each query is another URL, and none of them is content.
  return {
    title: `${titleOf(language, query)} · ${site.name}`,
    alternates: { canonical: path + searchOf(query) },
    robots: { index: false },
  };
}

/** An ordinary page: its markdown and JSON are made from this HTML. */
export async function SearchPage({ language, query }: { language: Language; query: string }): Promise<ReactNode> {
  const site = await getSite();
  const labels = labelsFor(language).search;
  const pages = await searchPages(query, { headers: await headers(), locale: language.tag });
  const translations = site.languages.map((each) => ({
    language: each,
    href: searchHref(site, each) + searchOf(query),
  }));
  return (
    <Shell language={language} translations={translations} layout="article">
      <div className="search-page">
        <h1>{titleOf(language, query)}</h1>
        <SearchForm action={searchHref(site, language)} label={labels.title} defaultValue={query}>
          <button className="button">{labels.submit}</button>
        </SearchForm>
        {pages.length === 0 && <p className="lede">{query ? labels.nothing : labels.hint}</p>}
        <ResultList pages={pages} reader={language} />
      </div>
    </Shell>
  );
}
