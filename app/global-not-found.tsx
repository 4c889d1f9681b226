import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { cache, type ReactNode } from 'react';
import { suggestPages } from 'next-negotiate/search';
import { getSite } from 'next-negotiate/server';
import { Document } from './_site/chrome/document';
import { Shell } from './_site/chrome/shell';
import { labelsFor } from './_site/labels';
import { linkFor } from './_site/link-for';
import { SearchForm } from './_site/search/form';
import { searchHref } from './_site/search/href';
import { ResultList } from './_site/search/result-list';
import { siteMap } from './_site/site-map';
import { pageIn } from './_site/tree';

const suggest = cache(async () => suggestPages(await headers()));

export async function generateMetadata(): Promise<Metadata> {
  const { language } = await suggest();
  return { title: `${labelsFor(language).notFound} · ${(await getSite(language.tag)).name}` };
}

export default async function NotFound(): Promise<ReactNode> {
  const [{ language, pages }, site, { byPath }] = await Promise.all([suggest(), getSite(), siteMap()]);
  const labels = labelsFor(language);
  const home = byPath.get('/');
  const homes = home ? site.languages.map((each) => ({ language: each, ...linkFor(pageIn(home, each), each) })) : [];
  return (
    <Document language={language}>
      <Shell language={language} translations={homes} layout="wide">
        <div className="not-found">
          <header>
            <p className="not-found-status">404</p>
            <h1>{labels.notFound}</h1>
            <p className="lede">{labels.notFoundHint}</p>
          </header>
          <SearchForm action={searchHref(site, language)} label={labels.search.title}>
            <button className="button">{labels.search.submit}</button>
          </SearchForm>
          {pages.length > 0 && <h2>{labels.nearest}</h2>}
          <ResultList pages={pages} reader={language} />
          {home && (
            <a className="button" {...linkFor(pageIn(home, language), language)}>
              {labels.goHome}
            </a>
          )}
        </div>
      </Shell>
    </Document>
  );
}
