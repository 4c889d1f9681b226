import manifest from 'next-negotiate/generated/manifest';
import type { AnonymousPage } from '../../derive/listed.js';
import { readConditions } from '../../http/conditional.js';
import type { Site } from '../../http/site.js';
import { pageHref } from '../../http/urls.js';
import { PATH_HEADER, tokensOf } from '../../routing/plan.js';
import { fetchAnonymously, type Requester } from '../server/app/fetch-html.js';
import { missingAt, pinOf } from '../server/app/missing.js';
import { search } from '../server/app/search.js';
import { directionOf } from './direction.js';
import { languageOf, open, tagOf, type Language } from './pages.js';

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
  return { headers: Object.fromEntries(headers.entries()), conditions, token: tokensOf(manifest.secret).hook };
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
 * the same for every reader: `headers` are used only to pass Vercel's Deployment Protection.
 */
export async function searchPages(
  query: string,
  { headers, locale, limit = LIMIT.usual }: { headers: RequestHeaders; locale?: string; limit?: number },
): Promise<FoundPage[]> {
  if (!Number.isInteger(limit) || limit < 1 || limit > LIMIT.most)
    throw new RangeError(`next-negotiate: searchPages takes a limit from 1 to ${LIMIT.most}, and not ${limit}.`);
  const store = await open();
  const { site } = store.index;
  const fetchHtml = fetchAnonymously(site.origin, requesterOf(headers));
  const hits = await search(store, fetchHtml, query, tagOf(site, locale) ?? site.defaultLocale, limit);
  return hits.map(({ anonymous, id, heading, excerpt }) => {
    const page = foundPage(site, anonymous);
    return {
      ...page,
      href: page.href + (id ? `#${encodeURIComponent(id)}` : ''),
      ...(heading && { heading }),
      excerpt,
    };
  });
}

/** For a 404 page: the URL's language, or else the reader's, and the nearest pages that the indexes may hold. */
export async function suggestPages(headers: RequestHeaders): Promise<{ language: Language; pages: FoundPage[] }> {
  const store = await open();
  const { site } = store.index;
  const requester = requesterOf(headers);
  const { locale, nearest } = await missingAt(store, requester, String(requester.headers[PATH_HEADER] ?? ''));
  return { language: languageOf(site, locale), pages: nearest.map((anonymous) => foundPage(site, anonymous)) };
}
