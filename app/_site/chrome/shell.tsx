import type { ReactNode } from 'react';
import { getSite } from 'next-negotiate/server';
import { labelsFor } from '../labels';
import { siteMap } from '../site-map';
import { trailOf, type Language } from '../tree';
import { Footer } from './footer';
import { Header } from './header';
import { LanguageMenu, type Translation } from './language-menu';
import { Sidebar } from './sidebar';

interface Props {
  /** The reader's. */
  language: Language;
  /** A content page's path, or another route's `href`. */
  path?: string;
  translations: Translation[];
  /** Only `article` has side columns. The others keep the sidebar as the menu for narrow screens. */
  layout: 'article' | 'home' | 'wide';
  aside?: ReactNode;
  children: ReactNode;
}

/** All that surrounds a page. The menus follow the text in the markup, so that agents reach the text first. */
export async function Shell({ language, path, translations, layout, aside, children }: Props): Promise<ReactNode> {
  const [site, tree] = await Promise.all([getSite(language.tag), siteMap()]);
  const place = { language, tree, path, trail: trailOf(tree, path) };
  const hasLanguageMenu = site.languages.length > 1 && translations.length > 0;
  return (
    // The document's language is that of the text, which may be another.
    <div className="site" lang={language.tag} dir={language.dir}>
      <a className="skip button" href="#site-main">
        {labelsFor(language).skip}
      </a>
      <Header site={site} place={place} hasLanguageMenu={hasLanguageMenu} />
      <div className={`layout layout-${layout}`}>
        <main id="site-main">{children}</main>
        {aside}
        <Sidebar place={place} />
      </div>
      {hasLanguageMenu && <LanguageMenu current={language} translations={translations} />}
      <Footer site={site} language={language} />
    </div>
  );
}
