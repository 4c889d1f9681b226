import Link from 'next/link';
import type { ReactNode } from 'react';
import type { SiteInfo } from 'next-negotiate/server';
import { Icon } from '../icon';
import { labelsFor } from '../labels';
import { linkFor } from '../link-for';
import { PageLink } from '../page-link';
import { searchHref } from '../search/href';
import { SearchButton } from '../search/search-button';
import { pageIn } from '../tree';
import { LanguageButton } from './language-menu';
import type { Place } from './place';
import { RouteItems } from './route-items';
import { ThemeToggle } from './theme-toggle';

const MAX_SECTIONS = 4;

interface Props {
  site: SiteInfo;
  place: Place;
  hasLanguageMenu: boolean;
}

function Brand({ name, place: { tree, language } }: { name: string; place: Place }): ReactNode {
  const content = (
    <>
      <Icon name="logo" />
      <span>{name}</span>
    </>
  );
  const home = tree.byPath.get('/');
  if (!home) return <span className="brand">{content}</span>;
  return (
    <Link className="brand" {...linkFor(pageIn(home, language), language)}>
      {content}
    </Link>
  );
}

export function Header({ site, place, hasLanguageMenu }: Props): ReactNode {
  const { language, tree, trail } = place;
  const labels = labelsFor(language);
  const sections = tree.sections.slice(0, MAX_SECTIONS);
  return (
    <header className="header">
      <nav className="header-row" aria-label={labels.sections}>
        <Brand name={site.name} place={place} />
        <SearchButton href={searchHref(site, language)} reader={language} labels={labels.search} />
        <ul className="header-links">
          {sections.map((section) => (
            <li key={section.index}>
              <PageLink branch={section} reader={language} aria-current={trail.includes(section)} />
            </li>
          ))}
          <RouteItems place={place} />
        </ul>
        {hasLanguageMenu && <LanguageButton current={language} />}
        <ThemeToggle label={labels.theme} />
        <button
          type="button"
          className="icon-button menu-button"
          popoverTarget="site-pages"
          data-has-more={sections.length < tree.root.children.length || undefined}
          aria-label={labels.menu}
        >
          <Icon name="menu" />
        </button>
      </nav>
    </header>
  );
}
