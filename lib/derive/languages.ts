import { canonicalTag } from '../document/language-tag.js';
import { isUnder, type Addressing } from '../http/site.js';
import { AppMap } from '../routing/app-map.js';
import { languagePrefixOf, primarySubtag } from '../routing/app-page.js';
import type { StoreIndex } from '../store/types.js';
import type { AnonymousPage } from './variants.js';

/** A page's language, and the path that it shares with its translations. */
export interface Place {
  path: string;
  locale: string;
}

type Places = Map<AnonymousPage, Place>;

/** The first segment of `path`, if that names a language. `language` is the one that the page states. */
function prefixOf({ site, routes }: StoreIndex, path: string, language: string): string | undefined {
  const segment = path.split('/', 2)[1]!;
  const declared = [...routes.locales, ...(site.localePrefixes ? Object.values(site.locales) : [])];
  if (declared.includes(segment)) return segment;
  // The page's `lang` is not trusted here, because a layout under `[locale]` may hard-code one language.
  const isParameter = site.localeRoutes === 'always' && !routes.pages.some((route) => isUnder(route, `/${segment}`));
  return languagePrefixOf(path, isParameter ? undefined : language);
}

/**
 * Finds the language of one of the app's own pages. The route is tried before the URL, because the app may translate a
 * URL or omit its prefix.
 */
function placeOwn(index: StoreIndex, { page, route, variants: { meta } }: AnonymousPage): Place & { segment: string } {
  const { defaultLocale, locales } = index.site;
  for (const path of [route ?? page.path, page.path]) {
    const segment = prefixOf(index, path, meta.locale);
    const locale = segment && (Object.keys(locales).find((tag) => locales[tag] === segment) ?? canonicalTag(segment));
    if (locale) return { path: path.slice(segment.length + 1) || '/', locale, segment };
  }
  const locale = primarySubtag(meta.locale) === primarySubtag(defaultLocale) ? defaultLocale : meta.locale;
  return { path: page.path, locale, segment: locale.toLowerCase() };
}

/** Gives pages that link to each other by hreflang one path: that of the page whose language is first in `order`. */
function pairByHreflang(index: StoreIndex, places: Places, order: string[]): void {
  const map = new AppMap(index.site, index.routes);
  const own = [...places].filter(([{ page }]) => page.locale === undefined);
  const byPath = new Map(own.map(([{ page }, place]) => [page.path, { ...place }]));
  for (const [{ variants }, place] of own) {
    const named = Object.entries(variants.hints?.alternates ?? {}).flatMap(([tag, url]) => {
      const other = byPath.get(map.pathOf(new URL(url).pathname) ?? '');
      return other && primarySubtag(other.locale) === primarySubtag(tag) ? other : [];
    });
    // A layout may give every page the home page's alternates. Those do not name the page itself.
    if (named.some(({ locale, path }) => locale === place.locale && path !== place.path)) continue;
    place.path = [place, ...named].sort((a, b) => order.indexOf(a.locale) - order.indexOf(b.locale))[0]!.path;
  }
}

/** Sorts pages into languages, and pairs each with its translations. `home` is the page that `/` leads to. */
export function languagesOf(index: StoreIndex, pages: AnonymousPage[], home?: AnonymousPage): [Places, Addressing] {
  const { site } = index;
  const segments: Record<string, string> = {};
  const places: Places = new Map();
  for (const anonymous of pages) {
    const { path, locale } = anonymous.page;
    const { segment, ...place } = locale
      ? { path, locale, segment: site.locales[locale]! }
      : placeOwn(index, anonymous);
    segments[place.locale] ??= segment;
    places.set(anonymous, place);
  }
  // `/llms.txt` lists the default language and is where agents start, so the default must be a language that has pages.
  const keepsDefault = pages.length === 0 || site.defaultLocale in segments || Object.keys(site.pages).length > 0;
  const defaultLocale = keepsDefault ? site.defaultLocale : (places.get(home!) ?? places.get(pages[0]!)!).locale;
  const all = { ...segments, ...(keepsDefault && site.locales) };
  const order = [...new Set([defaultLocale, ...Object.keys(all).sort()])];
  pairByHreflang(index, places, order);
  // The site's URL settings gain the languages of the app's own pages.
  return [places, { ...site, defaultLocale, locales: Object.fromEntries(order.map((tag) => [tag, all[tag]!])) }];
}
