import type { HeaderMap } from '../http/headers.js';
import { splitOutsideQuotes } from '../http/list.js';
import { PRIVATE_CACHE_CONTROL } from '../http/site.js';
import { ROUTE_INFO_HEADER, type RouteInfo } from '../routing/plan.js';
import { isRouterHeader, isStaticDefault } from '../next-internals/quirks.js';
import type { RawResponse } from '../system/client.js';

/** What the app answered a request for a page's HTML. */
export interface AppAnswer extends RawResponse {
  /** Fetches what the page links to, such as its style sheets, with the same credentials. */
  fetchLinked?: FetchHtml;
}

/** Fetches the app's HTML at a root-relative URL. Every call sends the same credentials. */
export type FetchHtml = (href: string, options?: FetchOptions) => Promise<AppAnswer>;

interface FetchOptions {
  language?: string;
  method?: 'HEAD';
  /** The page links to it, so the request comes from the page and not from wherever the page was asked for. */
  isLinked?: boolean;
}

/** Fetching the app's HTML failed. The message is sent to the reader, so it must not name an address. */
export class FetchHtmlError extends Error {
  constructor(
    readonly status: number,
    message: string,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

/** Whether a request failed because the body is past its limit. */
export function isTooLarge(error: unknown): boolean {
  return error instanceof RangeError || (error instanceof Error && isTooLarge(error.cause));
}

/** A 429 or 5xx does not say whether a page is public. */
export function isVerdict(status: number): boolean {
  return status !== 429 && status < 500;
}

export function requireVerdict<Answer extends { status: number }>(answer: Answer): Answer {
  if (!isVerdict(answer.status)) throw new FetchHtmlError(answer.status, `The app answers ${answer.status}.`);
  return answer;
}

/** Adds `fetchLinked` to each answer. */
export function withLinked(fetchHtml: FetchHtml): FetchHtml {
  const fetchLinked: FetchHtml = (href) => fetchHtml(href, { isLinked: true });
  return async (href, options) => ({ ...(await fetchHtml(href, options)), fetchLinked });
}

/** The route information that our middleware adds to the response. It is absent if the app's middleware refused. */
export function routeInfoOf({ headers }: AppAnswer): RouteInfo | undefined {
  const note = headers[ROUTE_INFO_HEADER];
  return note ? (JSON.parse(decodeURIComponent(note)) as RouteInfo) : undefined;
}

/** Whether the response was prerendered. An ETag with no Cache-Control means that Next served a static HTML file. */
export function isPrerendered({ headers }: Pick<AppAnswer, 'headers'>): boolean {
  if (headers['x-nextjs-postponed']) return false;
  return Boolean(
    headers['x-nextjs-cache'] ?? headers['x-nextjs-prerender'] ?? (!headers['cache-control'] && headers.etag),
  );
}

/** The part of a robots directive that restricts, as a header's value. */
export function robotsHeader(...directives: (string | undefined)[]): HeaderMap {
  const restricting = directives.filter((text) => text && /\b(no\w+|max-[\w-]+|unavailable_after)\b/i.test(text));
  const value = [...new Set(restricting)].join(', ').replace(/[^ -~]+/g, ' ');
  return value ? { 'x-robots-tag': value.slice(0, 300) } : {};
}

export function isIndexable(headers: HeaderMap | undefined): boolean {
  // A directive that names one crawler also keeps the page out of the indexes.
  return !/\bnoindex\b|(^|,|(?<!preview):)\s*none\b/i.test(headers?.['x-robots-tag'] ?? '');
}

/** Those of the app's headers that hold for every format of the page. */
export function carriedFrom(answer: AppAnswer, robots?: string): HeaderMap {
  const { headers } = answer;
  const vary = splitOutsideQuotes(headers.vary ?? '', ',').filter(
    (name) => !isRouterHeader(name) && !/^accept(-encoding)?$/i.test(name),
  );
  const cacheControl = headers['cache-control'] ?? (isPrerendered(answer) ? undefined : PRIVATE_CACHE_CONTROL);
  return {
    ...(vary.length > 0 && { vary: vary.join(', ') }),
    ...(cacheControl && !isStaticDefault(cacheControl) && { 'cache-control': cacheControl }),
    ...robotsHeader(headers['x-robots-tag'], robots),
  };
}
