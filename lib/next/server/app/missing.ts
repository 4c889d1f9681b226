import type { FetchHtml } from '../../../derive/answer.js';
import { recordedVariants, type PageRef } from '../../../derive/variants.js';
import type { AnonymousPage } from '../../../derive/listed.js';
import { tenantOf } from '../../../derive/tenant.js';
import type { ErrorFormat } from '../../../http/accept.js';
import { formatOf } from '../../../http/formats.js';
import { selectLanguage } from '../../../http/language.js';
import { guidedNotFound } from '../../../http/notice.js';
import { inFallbackOrder, isMultilingual, type Site } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { indexPath, pageHref, suffixHref } from '../../../http/urls.js';
import { guideWords } from '../../../indexes/guide-words.js';
import { searchUrl } from '../../../indexes/search-url.js';
import { PathIndex } from '../../../search/path-index.js';
import { pathAndLocaleOf } from '../../../search/by-locale.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import { INTERNAL_HEADER } from '../../../routing/plan.js';
import { noticeReply, type Reply } from '../reply.js';
import { fetchAnonymously, type Requester } from './fetch-html.js';
import { publicPageListOf } from './public-pages.js';
import { listedNow } from './search.js';
import { scopeOfHost, type Scope } from './tenants.js';

/** The most pages that a 404 suggests. It also bounds the requests that one 404 sends to the app. */
const MAX_NEAREST = 5;

interface Directory {
  paths: PathIndex;
  /** By path, then by language. */
  pages: Map<string, Map<string, PageRef>>;
}

const directories = new WeakMap<Store, Directory>();

/** Indexes the pages by path and title. A title is used only if the prerender record shows that it is public. */
function directoryOf(store: Store): Directory {
  if (directories.has(store)) return directories.get(store)!;
  const pages: Directory['pages'] = new Map();
  const titles = new Map<string, string>();
  for (const page of publicPageListOf(store).pages) {
    const { path, locale } = pathAndLocaleOf(store.index.site, page);
    const publicPage = store.prerenderRecord?.publicPages[keyOf(page)];
    pages.set(path, (pages.get(path) ?? new Map()).set(locale, page));
    titles.set(
      path,
      `${titles.get(path) ?? ''}\n${publicPage ? recordedVariants(store, page, publicPage).meta.title : ''}`,
    );
  }
  return directories.set(store, { paths: new PathIndex(titles), pages }).get(store)!;
}

/** The pages nearest to `path` that an index may hold now, each in `locale` if it has that language. */
export async function nearestTo(
  store: Store,
  fetchHtml: FetchHtml,
  path: string,
  locale: string,
): Promise<AnonymousPage[]> {
  const { paths, pages } = directoryOf(store);
  const checks = paths
    .near(path)
    .slice(0, MAX_NEAREST)
    .map((near) => {
      const translations = pages.get(near)!;
      const [first] = inFallbackOrder([...translations.keys()], store.index.site.defaultLocale);
      return listedNow(store, fetchHtml, translations.get(locale) ?? translations.get(first!)!);
    });
  return (await Promise.all(checks)).flatMap((anonymous) => anonymous ?? []);
}

export interface Missing {
  /** The URL's language, or else the reader's. */
  locale: string;
  isNegotiated: boolean;
  nearest: AnonymousPage[];
}

/**
 * The main site or tenant that a 404 is for, or `undefined` if that is unknown. Our own requests skip the lookup, to
 * avoid recursion.
 */
async function scopeOfMissing(store: Store, requester: Requester): Promise<Scope | undefined> {
  const isOurs = requester.headers[INTERNAL_HEADER] === requester.token;
  return isOurs ? { store, requester } : scopeOfHost({ store, requester }).catch(() => undefined);
}

/** The language and the suggested pages for a 404. `pathname` is the request's, still encoded. */
export async function missingAt(store: Store, requester: Requester, pathname: string): Promise<Missing> {
  const { site } = store.index;
  const target = resolveTarget(site, pathname);
  const tags = inFallbackOrder(Object.keys(site.locales), site.defaultLocale);
  const locale = target.locale ?? selectLanguage(requester.headers['accept-language']?.toString(), tags);
  // A 404 for one of our own requests must not trigger more of them.
  const isOurs = requester.headers[INTERNAL_HEADER] === requester.token;
  const nearest = isOurs ? [] : await nearestTo(store, fetchAnonymously(site.origin, requester), target.path, locale);
  return { locale, isNegotiated: !target.locale && isMultilingual(site), nearest };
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
  const scope = await scopeOfMissing(given, reader);
  if (!scope) return noticeReply(guidedNotFound({ pages: [] }, guideWords(given.index.site.defaultLocale), format));
  const { store, requester } = scope;
  const { settings } = store.index;
  const site = { ...store.index.site, origin: tenantOf(store)?.origin ?? store.index.site.origin };
  const { locale, isNegotiated, nearest } = await missingAt(store, requester, pathname);
  const pages = nearest.map(({ page, variants }) => {
    const pin = pinOf(site, page);
    const href =
      format === 'markdown'
        ? suffixHref(site, page.path, formatOf(format).suffix, pin)
        : pageHref(site, page.path, pin);
    return { title: variants.meta.title, href: site.origin + href };
  });
  const llms = indexPath(site, 'llms.txt', locale);
  const guide = {
    pages,
    index: site.indexes.includes(llms) ? site.origin + site.basePath + llms : undefined,
    search: settings.search && searchUrl(site, settings.search, locale, format === 'problem' ? 'json' : format),
  };
  const reply = noticeReply(guidedNotFound(guide, guideWords(locale), format));
  return isNegotiated ? { ...reply, headers: { ...reply.headers, vary: 'Accept, Accept-Language' } } : reply;
}
