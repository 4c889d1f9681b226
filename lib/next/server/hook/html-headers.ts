import { isPrerendered } from '../../../derive/answer.js';
import type { Peek } from '../../../html/index.js';
import type { HeaderMap } from '../../../http/headers.js';
import { joinVary, privately } from '../../../http/merge.js';
import { canonicalUrl } from '../../../http/urls.js';
import { keyOf } from '../../../store/prerender-record.js';
import { describeOwn, ownCanonical, withCanonical } from '../../../routing/own-page.js';
import type { PageSubject } from '../../../routing/plan.js';
import { everSet, type HookContext } from './context.js';

const CANONICAL_LINK = /<([^>]*)>[^<]*?;\s*rel\s*=\s*"?canonical\b/i;

/** The plan's headers for a page's HTML, with the language and the canonical that the page states. */
export function htmlHeaders(context: HookContext, subject: PageSubject, head: Peek): HeaderMap {
  const { response, plan, map } = context;
  const { site, routes } = map;
  const { path, locale, search, isAppsOwn } = subject;
  const headers = { ...plan.headers };
  // A guard may go by an address or a header, which the middleware does not take for credentials.
  if (!isAppsOwn && context.refused?.has(keyOf(search === undefined ? { path, locale } : { path })))
    headers['cache-control'] = privately(headers['cache-control'] ?? 'no-cache');
  if (!routes.appPages) return headers;
  const own = search === undefined ? undefined : { path, search };
  const prerendered = isPrerendered({ headers: response.getHeaders() as HeaderMap });
  const address = own ? ownCanonical(site, own, prerendered) : canonicalUrl(site, path, locale);
  const written = CANONICAL_LINK.exec(everSet(context, 'link'))?.[1] ?? head.canonical;
  const named = written && URL.canParse(written, address) ? new URL(written, address).href : undefined;
  if (!own) return named && named !== address ? { ...headers, link: withCanonical(headers.link!, named) } : headers;

  // Metadata that Next has yet to stream may name any canonical, and two would be worse than none.
  const stated = { language: head.language ?? locale, canonical: named ?? (head.settled ? address : null) };
  Object.assign(headers, describeOwn(site, own, stated, 'html'));
  if (/\baccept-language\b/i.test(everSet(context, 'vary')))
    headers.vary = joinVary(headers.vary ?? '', 'Accept-Language');
  return headers;
}
