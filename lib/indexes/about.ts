import { asText } from '../document/meta.js';
import type { Catalog, Entry } from '../store/catalog.js';
import type { IndexSettings, StoreIndex } from '../store/types.js';
import { findTitleTemplate } from './titles.js';

function inLanguage(text: IndexSettings['name'], locale: string, defaultLocale: string): string | undefined {
  if (typeof text !== 'object') return asText(text);
  return asText(text[locale] ?? text[locale.split('-')[0]!] ?? text[defaultLocale] ?? Object.values(text)[0]);
}

/** The title of the home page, or the part of it that the title template adds to every page's. */
function nameIn(catalog: Catalog, locale: string, home: Entry | undefined): string | undefined {
  if (home && !home.own) return home.meta.title;
  const titles = catalog.pages.flatMap(({ meta, own }) =>
    own && !meta.isUnread && meta.locale === locale ? meta.title : [],
  );
  const [template, title] = [findTitleTemplate(titles), home?.meta.title];
  return template && (title === undefined || template.strip(title) !== title) ? template.site : title;
}

/**
 * The site's name and summary in each language: the config's, else the home page's, else the host's name. `homePath`
 * is where `/` leads.
 */
export function aboutSite(catalog: Catalog, config: IndexSettings, homePath: string = '/'): StoreIndex['about'] {
  const { locales, defaultLocale, origin } = catalog.addressing;
  return Object.fromEntries(
    Object.keys(locales).map((locale) => {
      const home = catalog.isPublic(homePath) ? catalog.nearest(homePath, locale) : undefined;
      const name =
        inLanguage(config.name, locale, defaultLocale) ?? nameIn(catalog, locale, home) ?? new URL(origin).hostname;
      const description = inLanguage(config.description, locale, defaultLocale) ?? home?.meta.description;
      return [locale, { name, description }];
    }),
  );
}
