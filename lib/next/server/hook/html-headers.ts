import { isPrerendered } from '../../../derive/answer.js';
import type { Peek } from '../../../html/index.js';
import type { HeaderMap } from '../../../http/headers.js';
import { joinVary, privately } from '../../../http/merge.js';
import { canonicalOrigin, canonicalUrl } from '../../../http/urls.js';
import { keyOf } from '../../../store/prerender-record.js';
import { linkOrigin, moveLinks } from '../../../routing/hosts.js';
import { describeOwn, ownCanonical, withCanonical } from '../../../routing/own-page.js';
import type { PageSubject } from '../../../routing/plan.js';
import { renderedPathOf } from '../../../routing/quirks.js';
import { everSet, type HookContext } from './context.js';

const CANONICAL_LINK = /<([^>]*)>[^<]*?;\s*rel\s*=\s*"?canonical\b/i;

/** The site's origin, unless the page at `path` may be a tenant's. */
function originOf({ response: { req }, map, prerenderRecord }: HookContext, path: string): string {
  const rendered = renderedPathOf(req);
  const usual = prerenderRecord?.publicPages[path]?.route ?? path;
  // With `i18n`, Next itself puts the default locale before the path.
  const prefixed = map.routes.locales[0] && `/${map.routes.locales[0]}${usual === '/' ? '' : usual}`;
  const isRewritten = rendered !== undefined && ![usual, prefixed].includes(map.pathOf(rendered) ?? '');
  return linkOrigin(map.site, (name) => req.headers[name]?.toString(), isRewritten);
}

/** The plan's headers for a page's HTML, with the language and the canonical that the page states. */
export function htmlHeaders(context: HookContext, subject: PageSubject, head: Peek): HeaderMap {
  const { response, plan, map } = context;
  const { site, routes } = map;
  const { path, locale, search, isAppsOwn } = subject;
  const headers = { ...plan.headers };
  // A guard may check an IP address or a custom header, which the middleware does not count as credentials.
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
  const origin = originOf(context, path);
  const canonical = named ?? (head.settled ? address : null);
  // next-intl, for one, names the translations itself.
  const hasHreflang = origin !== site.origin || /\bhreflang\b/i.test(everSet(context, 'link'));
  const translations = hasHreflang ? undefined : context.prerenderRecord?.translations?.[path];
  Object.assign(
    headers,
    describeOwn(site, own, { language: head.language ?? locale, canonical, translations }, 'html'),
  );
  if (origin !== site.origin) {
    const isAbsolute = written !== undefined && URL.canParse(written);
    const moved = moveLinks(moveLinks(headers.link!, canonicalOrigin(site), origin), site.origin, origin);
    headers.link = isAbsolute ? withCanonical(moved, written) : moved;
  }
  if (/\baccept-language\b/i.test(everSet(context, 'vary')))
    headers.vary = joinVary(headers.vary ?? '', 'Accept-Language');
  return headers;
}
