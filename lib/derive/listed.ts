import { isUnder, isUnlisted, isMultilingual, settingsFor, type Site } from '../http/site.js';
import { canonicalUrl } from '../http/urls.js';
import { aboutSite } from '../indexes/about.js';
import type { IndexFile } from '../indexes/context.js';
import { generateIndexes } from '../indexes/index.js';
import { distinctTitles } from '../indexes/titles.js';
import { Catalog, type Entry, type ListedMeta } from '../store/catalog.js';
import { keyOf, type PrerenderRecord } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord, StoreIndex } from '../store/types.js';
import { isIndexable } from './answer.js';
import { languagesOf, type Place } from './languages.js';
import { tenantOf } from './tenant.js';
import { recordOf, textOf, type AnonymousPage, type PageRef } from './variants.js';

/** The pages that the app publishes. */
export interface Listing {
  pages: AnonymousPage[];
  /** The page that `/` leads to. */
  home?: AnonymousPage;
  /** The number of pages that are left out because the app has not answered for them. */
  missing: number;
  /** Whether the app has more sitemaps than were read. */
  isCut?: boolean;
}

type ListedEntry = Entry & { anonymous: AnonymousPage };

/** A page's language, and its path within that, by which the config's `paths` go. A prefix of the store's names one. */
export function placeOf(site: Site, { path, locale: stated }: PageRef): Place {
  if (stated !== undefined) return { path, locale: stated };
  const prefixes = Object.entries(site.locales).filter(([tag]) => site.localePrefixes && tag !== site.defaultLocale);
  const [locale, segment] = prefixes.find(([, name]) => isUnder(path, `/${name}`)) ?? [];
  return locale ? { path: path.slice(segment!.length + 1) || '/', locale } : { path, locale: site.defaultLocale };
}

function isListablePath({ rules }: Site, path: string): boolean {
  return !settingsFor(rules, path).private && !isUnlisted(rules, path);
}

/** Whether a page could be in an index, if an anonymous visitor gets it. */
export function isListable(site: Site, page: PageRef, record: PageRecord | undefined): boolean {
  return !record?.meta.unlisted && isListablePath(site, placeOf(site, page).path);
}

/** Keeps the pages that are not `noindex`, and that the config makes neither private nor unlisted. */
export function indexable({ index }: Store, pages: AnonymousPage[]): AnonymousPage[] {
  const [places] = languagesOf(index, pages);
  return pages.filter((each) => isIndexable(each.headers) && isListablePath(index.site, places.get(each)!.path));
}

function entryOf(store: Store, anonymous: AnonymousPage, place: Place): ListedEntry {
  const { site } = store.index;
  const { page, variants } = anonymous;
  const own = page.locale === undefined;
  const meta: ListedMeta = { ...variants.meta, ...place, optional: place.path !== '/' && variants.hints?.optional };
  if (anonymous.isUnread) meta.isUnread = true;
  if (own || !isMultilingual(site)) meta.address = page.path;
  const address = new URL(canonicalUrl(site, page.path, page.locale ?? site.defaultLocale));
  const named = meta.canonical && URL.canParse(meta.canonical) && new URL(meta.canonical);
  const isOwnHost = named && (named.origin === address.origin || named.host === tenantOf(store)?.host);
  if (isOwnHost && named.pathname + named.search === address.pathname) delete meta.canonical;
  const { listing, nav } = recordOf(store, page) ?? {};
  return { meta, anonymous, own, listing, nav };
}

function catalogOf(store: Store, listing: Listing): { catalog: Catalog<ListedEntry>; homePath?: string } {
  const published = indexable(store, listing.pages);
  const homeKey = listing.home && keyOf(listing.home.page);
  const listedHome = published.find(({ page }) => keyOf(page) === homeKey);
  // A home page that is not published still gives the site its name.
  const [unlisted] = listing.home && !listedHome ? indexable(store, [listing.home]) : [];
  const home = listedHome ?? unlisted;
  const [places, addressing] = languagesOf(store.index, published.concat(unlisted ?? []), home);
  const catalog = new Catalog<ListedEntry>(addressing, store.index.site.rules);
  for (const [anonymous, { path, locale }] of places) {
    // Two pages may have the same path and language, as `/` and `/en` do. One with the same title is a duplicate; any
    // other is listed under its full path.
    const other = catalog.get(path, locale);
    const free = other ? anonymous.page.path : path;
    if (other?.meta.title === anonymous.variants.meta.title || catalog.get(free, locale)) continue;
    const entry = entryOf(store, anonymous, { path: free, locale });
    if (anonymous === unlisted) entry.meta.unlisted = true;
    catalog.add(entry);
  }
  return { catalog, homePath: home && places.get(home)!.path };
}

/**
 * Removes the site's name and description, which a layout often adds to every page, from the entries. Pages made from a
 * source are left as written.
 */
function retitle(catalog: Catalog<ListedEntry>, about: StoreIndex['about']): void {
  const converted = catalog.pages.filter(({ meta, anonymous }) => !anonymous.variants.whole && !meta.isUnread);
  for (const [locale, { name, description }] of Object.entries(about)) {
    const entries = converted.filter(({ meta }) => meta.locale === locale);
    const headed = entries.map(({ meta, anonymous }) => ({ ...meta, heading: anonymous.variants.hints?.heading }));
    const titles = distinctTitles(headed, name);
    for (const [at, { meta }] of entries.entries()) {
      meta.title = titles[at]!;
      if (meta.description === description && meta.path !== '/') delete meta.description;
    }
  }
}

/** For each of the app's own pages that has translations: their paths, by language. */
export function ownTranslations(store: Store, listing: Listing): PrerenderRecord['translations'] {
  const { catalog } = catalogOf(store, listing);
  const entries = catalog.pages.flatMap(({ own, meta: { path, locale, address } }) => {
    const others = catalog.translations(path).flatMap((tag) => {
      const other = catalog.get(path, tag)!;
      return tag !== locale && other.own && !other.meta.isUnread ? [[tag, other.meta.address!] as const] : [];
    });
    return own && others.length > 0 ? [[address!, Object.fromEntries(others)] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** Generates the site's indexes from the pages that an anonymous visitor gets. */
export async function indexesOf(store: Store, listing: Listing): Promise<IndexFile[]> {
  const { settings, taken, pages } = store.index;
  const { catalog, homePath } = catalogOf(store, listing);
  const about = aboutSite(catalog, settings, homePath);
  retitle(catalog, about);
  const texts = new Map<ListedMeta, string>();
  for (const { meta, anonymous } of catalog.pages)
    if (!anonymous.isLink) texts.set(meta, await textOf(store, await anonymous.variants.body('markdown')));
  return generateIndexes({
    site: catalog.addressing,
    catalog,
    about,
    config: settings,
    missing: listing.missing,
    isCut: listing.isCut,
    isTaken: (path) => taken.includes(path) || path in pages,
    markdownOf: (meta) => texts.get(meta),
  });
}
