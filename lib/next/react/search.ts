import type { AnonymousPage } from '../../derive/variants.js';
import { readConditions } from '../../http/conditional.js';
import type { Site } from '../../http/site.js';
import { pageHref } from '../../http/urls.js';
import { PATH_HEADER } from '../../routing/plan.js';
import { fetchAnonymously, type Requester } from '../server/app/fetch-html.js';
import { missingAt, pinOf } from '../server/app/missing.js';
import { getAnonymousPage, PARTIAL_NOTICE, publicPageListOf } from '../server/app/public-pages.js';
import { search } from '../server/app/search.js';
import { scopeOfIndexes } from '../server/app/tenants.js';
import { directionOf } from './direction.js';
import { languageOf, open, tagOf, type Language, type PageSummary } from './pages.js';

/** Plain JSON. */
export interface FoundPage {
  title: string;
  /** For `next/link`, so with no base path. It pins the language, and ends in the heading's fragment. */
  href: string;
  language: Pick<Language, 'tag' | 'dir'>;
  /** The heading that `href` leads to, unless that is the top of the page. */
  heading?: string;
  /** A few words of the page, in runs. Those that were searched for have `match`. */
  excerpt: { text: string; match: boolean }[];
}

/** What `headers()` gives, or a `Request` has. */
type RequestHeaders = Pick<Headers, 'entries'>;

const LIMIT = { usual: 10, most: 50 };

function requesterOf(headers: RequestHeaders): Requester {
  const conditions = readConditions(() => undefined, 'GET');
  return { headers: Object.fromEntries(headers.entries()), conditions };
}

function foundPage(site: Site, { page, variants: { meta } }: AnonymousPage): FoundPage {
  return {
    title: meta.title,
    href: pageHref({ ...site, basePath: '' }, page.path, pinOf(site, page)),
    language: { tag: meta.locale, dir: directionOf(meta.locale) },
    excerpt: meta.description ? [{ text: meta.description, match: false }] : [],
  };
}

/**
 * Searches the public pages (those in llms-full.txt), best match first. `locale` is a tag or a URL segment. Results are
 * the same for every reader on a host: `headers` name that host, and pass Vercel's Deployment Protection. The list has a
 * `notice` if only part of the site was searched.
 */
export async function searchPages(
  query: string,
  { headers, locale, limit = LIMIT.usual }: { headers: RequestHeaders; locale?: string; limit?: number },
): Promise<FoundPage[] & { notice?: string }> {
  if (!Number.isInteger(limit) || limit < 1 || limit > LIMIT.most)
    throw new RangeError(`next-negotiate: searchPages takes a limit from 1 to ${LIMIT.most}, and not ${limit}.`);
  const scope = await scopeOfIndexes({ store: await open(), requester: requesterOf(headers) }).catch(() => undefined);
  if (!scope) return Object.assign([], { notice: PARTIAL_NOTICE });
  const { store, requester } = scope;
  const { site } = store.index;
  const fetchHtml = fetchAnonymously(site.origin, requester);
  const hits = await search(store, fetchHtml, query, tagOf(site, locale) ?? site.defaultLocale, limit);
  const notice = query.trim() ? await publicPageListOf(store).notice('text') : undefined;
  const pages = hits.map(({ anonymous, id, heading, excerpt }) => {
    const page = { ...foundPage(site, anonymous), ...(heading && { heading }), excerpt };
    return id ? { ...page, href: `${page.href}#${encodeURIComponent(id)}` } : page;
  });
  return Object.assign(pages, notice && { notice });
}

/**
 * Whether an anonymous visitor gets a source's whole text at the page's own URL. Ask before you show it at another URL,
 * which the page's guards do not cover.
 */
export async function isShownToAll(page: PageSummary, headers: RequestHeaders): Promise<boolean> {
  if (page.private) return false;
  const { store, requester } = await scopeOfIndexes({ store: await open(), requester: requesterOf(headers) });
  const { path, locale } = page.meta;
  const shown = await getAnonymousPage(store, fetchAnonymously(store.index.site.origin, requester), { path, locale });
  return shown?.variants.whole ?? false;
}

/** For a 404 page: the URL's language, or else the reader's, and the nearest pages that the indexes may hold. */
export async function suggestPages(
  headers: RequestHeaders,
): Promise<{ language: Language; pages: FoundPage[]; notice?: string }> {
  const requester = requesterOf(headers);
  const pathname = String(requester.headers[PATH_HEADER] ?? '');
  const { locale, nearest, notice, store } = await missingAt(await open(), requester, pathname);
  const { site } = store.index;
  return { language: languageOf(site, locale), pages: nearest.map((anonymous) => foundPage(site, anonymous)), notice };
}
