import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { JsonLd, pageMetadata, type Page } from 'next-negotiate/server';
import type { Translation } from '../chrome/language-menu';
import { Shell } from '../chrome/shell';
import { labelsFor } from '../labels';
import { linkFor } from '../link-for';
import type { Language } from '../tree';
import { Article } from './article';
import { Breadcrumbs } from './breadcrumbs';
import { Contents } from './contents';
import { FollowBrowser } from './follow-browser';
import { Neighbours } from './neighbours';

export function metadataOf(page: Page): Metadata {
  return { ...pageMetadata(page), title: [...new Set([page.meta.title, page.site.name])].join(' · ') };
}

/** Every language of the site. A private page is shown at its own URLs alone. */
function menuOf(page: Page): Translation[] {
  if (page.private) return page.translations;
  return page.site.languages.map((language) => {
    const translation = page.translations.find((each) => each.language.tag === language.tag);
    return { language, ...linkFor(translation ?? page.translations[0], language) };
  });
}

/** A content page, within the interface of the reader's language. */
export function PageView({ page, reader }: { page: Page; reader: Language }): ReactNode {
  const isHome = page.nav.id === '/';
  const menu = menuOf(page);
  const isTranslated = reader.tag === page.language.tag;
  const nameOfText = new Intl.DisplayNames([reader.tag, 'en'], { type: 'language' }).of(page.language.tag)!;
  return (
    <Shell
      language={reader}
      path={page.meta.path}
      translations={menu}
      layout={isHome ? 'home' : 'article'}
      aside={<Contents page={page} reader={reader} />}
    >
      <JsonLd page={page} />
      {isTranslated && menu.some(({ rel }) => rel) && <FollowBrowser menu={menu} />}
      <Breadcrumbs page={page} reader={reader} />
      {!isTranslated && (
        <div className="callout untranslated" role="note" data-markdown-ignore="">
          <p>{labelsFor(reader).untranslated.replace('{language}', nameOfText)}</p>
        </div>
      )}
      <Article page={page} reader={reader} />
      <Neighbours page={page} reader={reader} />
    </Shell>
  );
}
