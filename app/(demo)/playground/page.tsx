import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { getSite } from 'next-negotiate/server';
import { Document } from '../../_site/chrome/document';
import { Shell } from '../../_site/chrome/shell';
import { readersLanguage } from '../../_site/readers-language';
import { siteMap } from '../../_site/site-map';
import type { Language } from '../../_site/tree';
import { wordsFor } from './_labels';
import { choicesOf } from './_server/pages';
import { readQuery, type Query } from './_server/query';
import { runTrial } from './_server/trial';
import { RequestForm } from './_view/request-form';
import { Result } from './_view/result';
import './_view/playground.css';
import { navLink } from './nav-link';

interface Props {
  searchParams: Promise<Query>;
}

/** `?lang=` pins the page's own language. Otherwise it is negotiated. */
async function languageOf({ lang }: Query): Promise<Language> {
  const { languages } = await getSite();
  return languages.find(({ segment }) => segment === lang) ?? readersLanguage();
}

export async function generateMetadata({ searchParams }: Props): Promise<Metadata> {
  const language = await languageOf(await searchParams);
  const { title, lede } = wordsFor(language);
  const { name } = await getSite(language.tag);
  // Each query is another URL, and none of them is content.
  return {
    title: `${title} · ${name}`,
    description: lede,
    alternates: { canonical: navLink(language).href },
    robots: { index: false, follow: false },
  };
}

export default async function Playground({ searchParams }: Props): Promise<ReactNode> {
  const query = await searchParams;
  const [language, site, tree] = await Promise.all([languageOf(query), getSite(), siteMap()]);
  const words = wordsFor(language);
  const { choices, usual } = choicesOf(tree);
  const { path = usual, wishes } = readQuery(query);
  const branch = tree.byPath.get(path);
  const trial = await runTrial(branch?.pages ?? [], wishes);
  const request = new URLSearchParams({ page: branch ? path : usual, ...wishes });
  const translations = site.languages.map((each) => ({ language: each, href: `${navLink(each).href}&${request}` }));
  return (
    <Document language={language}>
      <Shell language={language} path={navLink(language).href} translations={translations} layout="wide">
        <h1>{words.title}</h1>
        <p className="lede playground-lede">{words.lede}</p>
        <a className="button to-response" href="#response">
          {words.toResponse} <span aria-hidden="true">↓</span>
        </a>
        <div className="playground">
          <RequestForm
            lang={language.segment}
            paths={branch && !choices.includes(path) ? [path, ...choices] : choices}
            sent={{ page: branch ? path : usual, ...wishes }}
            words={words.form}
          />
          <div id="response">
            <Result trial={trial} language={language} />
          </div>
        </div>
      </Shell>
    </Document>
  );
}
