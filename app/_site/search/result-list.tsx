import Link from 'next/link';
import type { ReactNode } from 'react';
import type { FoundPage } from 'next-negotiate/search';
import { linkFor } from '../link-for';
import type { Language } from '../tree';

export function ResultList({ pages, reader }: { pages: FoundPage[]; reader: Language }): ReactNode {
  if (pages.length === 0) return null;
  return (
    <ol className="results">
      {pages.map(({ href, title, heading, excerpt, language }) => {
        const lang = language.tag === reader.tag ? undefined : language.tag;
        return (
          <li key={href} lang={lang} dir={language.dir}>
            <Link {...linkFor({ href, language }, reader)} lang={lang} hrefLang={lang} prefetch={false}>
              {heading ? `${title} › ${heading}` : title}
            </Link>
            {excerpt.length > 0 && (
              <p>{excerpt.map(({ text, match }, at) => (match ? <mark key={at}>{text}</mark> : text))}</p>
            )}
          </li>
        );
      })}
    </ol>
  );
}
