import { placeOf } from '../../../derive/listed.js';
import type { PageListing } from '../../../derive/page-list.js';
import { oncePer } from '../../../derive/remember.js';
import type { AnonymousPage, PageRef } from '../../../derive/variants.js';
import { tenantOf } from '../../../derive/tenant.js';
import type { ErrorFormat } from '../../../http/accept.js';
import { formatOf } from '../../../http/formats.js';
import { selectLanguage } from '../../../http/language.js';
import { guidedNotFound } from '../../../http/notice.js';
import { inFallbackOrder, isMultilingual, type Site } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { indexPath, pageHref, publicUrl, suffixHref } from '../../../http/urls.js';
import { guideWords } from '../../../indexes/guide-words.js';
import { searchUrl } from '../../../indexes/search-url.js';
import { PathIndex } from '../../../search/path-index.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import { noticeReply, type Reply } from '../reply.js';
import { fetchAnonymously, type Requester } from './fetch-html.js';
import { publicPageListOf } from './public-pages.js';
import { scopeOfIndexes, type Scope } from './tenants.js';

/** The most pages that a 404 suggests. It also bounds the requests that one 404 sends to the app. */
const MAX_NEAREST = 5;

/** Indexes the pages that may be published, by path and by the title that each last had. */
const directoryOf = oncePer((listing: PageListing, site: Site) => {
  const known = new Map(listing.pages.map(({ page, variants }) => [keyOf(page), variants.meta.title]));
  const byPathAndLocale = new Map<string, Map<string, PageRef>>();
  const titles = new Map<string, string>();
  for (const [key, page] of listing.candidates.pages) {
    const { path, locale } = placeOf(site, page);
    byPathAndLocale.set(path, (byPathAndLocale.get(path) ?? new Map()).set(locale, page));
    titles.set(path, `${titles.get(path) ?? ''}\n${known.get(key) ?? ''}`);
  }
  return { paths: new PathIndex(titles), byPathAndLocale };
});

/** The published pages nearest to `path`, each in `locale` if it has that language. */
async function nearestTo({ store, requester }: Scope, path: string, locale: string): Promise<AnonymousPage[]> {
  const { site } = store.index;
  const [pageList, fetchHtml] = [publicPageListOf(store), fetchAnonymously(site.origin, requester)];
  const listing = await pageList.recent(fetchHtml, 'paths');
  if (!listing) return [];
  const { paths, byPathAndLocale } = directoryOf(listing, site);
  const nearest = paths.near(path).slice(0, MAX_NEAREST);
  const checks = nearest.map((near) => {
    const translations = byPathAndLocale.get(near)!;
    const [first] = inFallbackOrder([...translations.keys()], site.defaultLocale);
    return pageList.confirm(fetchHtml, translations.get(locale) ?? translations.get(first!)!);
  });
  return (await Promise.all(checks)).flatMap((anonymous) => anonymous ?? []);
}

/** The site's language that is nearest to the one asked for, or else to the caller's `Accept-Language`. */
export function localeOf({ locales, defaultLocale }: Site, { headers }: Requester, language?: string): string {
  const tags = inFallbackOrder(Object.keys(locales), defaultLocale);
  return selectLanguage(language ?? headers['accept-language']?.toString(), tags);
}

export interface Missing {
  /** The URL's language, or else the reader's. */
  locale: string;
  isNegotiated: boolean;
  nearest: AnonymousPage[];
  /** Set if only part of the site was considered. */
  notice?: string;
  /** The main site's, or the tenant's. */
  store: Store;
}

/** The language and the suggested pages for a 404. `pathname` is the request's, still encoded. */
export async function missingAt(main: Store, requester: Requester, pathname: string): Promise<Missing> {
  // Our own requests come with no path, so that a 404 for one does not trigger more of them.
  const scope = pathname === '' ? undefined : await scopeOfIndexes({ store: main, requester }).catch(() => undefined);
  const store = scope?.store ?? main;
  const { site } = store.index;
  const target = resolveTarget(site, pathname);
  const locale = target.locale ?? localeOf(site, requester);
  const nearest = scope ? await nearestTo(scope, target.path, locale) : [];
  const notice = scope && (await publicPageListOf(store).notice('paths'));
  return { locale, isNegotiated: !target.locale && isMultilingual(site), nearest, notice, store };
}

/** The language to put in a link to a page. One of the app's own pages needs none, since its path includes it. */
export function pinOf(site: Site, { locale }: PageRef): string | undefined {
  return isMultilingual(site) ? locale : undefined;
}

/** A 404 in the URL's language that names the nearest pages, llms.txt and the search page. */
export async function missingReply(
  given: Store,
  reader: Requester,
  pathname: string,
  format: ErrorFormat,
): Promise<Reply> {
  const { store, locale, isNegotiated, nearest, notice } = await missingAt(given, reader, pathname);
  const { settings } = store.index;
  const site = { ...store.index.site, origin: tenantOf(store)?.origin ?? publicUrl(store.index.site.origin) };
  const pages = nearest.map(({ page, variants }) => {
    const path = page.path;
    const pin = pinOf(site, page);
    const href =
      format === 'markdown' ? suffixHref(site, path, formatOf(format).suffix, pin) : pageHref(site, path, pin);
    return { title: variants.meta.title, href: site.origin + href };
  });
  const llms = indexPath(site, 'llms.txt', locale);
  const index = site.indexes.includes(llms) ? site.origin + site.basePath + llms : undefined;
  const search = settings.search && searchUrl(site, settings.search, locale, format === 'problem' ? 'json' : format);
  const words = guideWords(locale);
  const detail = [words.detail, notice].join(' ').trim();
  const reply = noticeReply(guidedNotFound({ pages, index, search }, { ...words, detail }, format));
  return isNegotiated ? { ...reply, headers: { ...reply.headers, vary: 'Accept, Accept-Language' } } : reply;
}
