import type { ReactNode } from 'react';
import { Icon } from '../icon';
import { labelsFor } from '../labels';
import type { PageAddress } from '../link-for';
import type { Language } from '../tree';
import { Panel } from './panel';

export interface Translation extends PageAddress {
  language: Language;
}

/** A language's name for itself: "Deutsch". */
function nameOf({ tag }: Language): string {
  const name = new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag;
  return name.replace(/^./u, (first) => first.toLocaleUpperCase(tag));
}

export function LanguageButton({ current }: { current: Language }): ReactNode {
  return (
    <button type="button" className="icon-button language-button" popoverTarget="site-languages">
      <Icon name="globe" />
      <span className="sr-only">{labelsFor(current).language}: </span>
      <span className="language-name">{nameOf(current)}</span>
    </button>
  );
}

/** Each link pins its language, as do all links on the page it leads to: the choice needs no cookie. */
export function LanguageMenu({ current, translations }: { current: Language; translations: Translation[] }): ReactNode {
  return (
    <Panel id="site-languages" className="language-menu" aria-label={labelsFor(current).language}>
      <ul>
        {translations.map(({ language, href, rel }) => (
          <li key={href}>
            <a
              href={href}
              rel={rel}
              lang={language.tag}
              hrefLang={language.tag}
              aria-current={language.tag === current.tag}
            >
              {nameOf(language)}
            </a>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
