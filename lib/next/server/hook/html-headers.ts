import { isPrerendered, robotsHeader } from '../../../derive/answer.js';
import type { Peek } from '../../../html/index.js';
import type { HeaderMap } from '../../../http/headers.js';
import { joinVary, privately } from '../../../http/merge.js';
import { PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { canonicalUrl } from '../../../http/urls.js';
import { keyOf } from '../../../store/prerender-record.js';
import { describeOwn, ownCanonical, withCanonical } from '../../../routing/own-page.js';
import type { PageSubject } from '../../../routing/plan.js';
import { everSet, headerOf, type HookContext } from './context.js';

/** The plan's headers for a page's HTML, with what its head says: language, canonical, robots. */
export function htmlHeaders(context: HookContext, { path, locale, search }: PageSubject, head: Peek): HeaderMap {
  const { response, plan, site, appPages } = context;
  const headers = { ...plan.headers, ...robotsHeader(headerOf(response, 'x-robots-tag'), head.robots) };
  // A guard may go by an address or a header, which the middleware does not take for credentials.
  if (context.refused?.has(keyOf(search === undefined ? { path, locale } : { path })))
    headers['cache-control'] = privately(headers['cache-control'] ?? 'no-cache');
  if (!appPages) return headers;
  const own = search === undefined ? undefined : { path, search };
  const prerendered = isPrerendered({ headers: response.getHeaders() as HeaderMap });
  const address = own ? ownCanonical(site, own, prerendered) : canonicalUrl(site, path, locale);
  const named =
    head.canonical && URL.canParse(head.canonical, address) ? new URL(head.canonical, address).href : undefined;
  if (!own) return named && named !== address ? { ...headers, link: withCanonical(headers.link!, named) } : headers;

  // Metadata that Next has yet to stream may name any canonical, and two would be worse than none.
  const stated = { language: head.language ?? locale, canonical: named ?? (head.settled ? address : null) };
  Object.assign(headers, describeOwn(site, own, stated, 'html'));
  if (/\baccept-language\b/i.test(everSet(context, 'vary')))
    headers.vary = joinVary(headers.vary ?? '', 'Accept-Language');
  if (!prerendered && !response.hasHeader('cache-control')) headers['cache-control'] = PRIVATE_CACHE_CONTROL;
  return headers;
}
