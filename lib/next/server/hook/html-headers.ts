import { isPrerendered } from '../../../derive/answer.js';
import { oncePer } from '../../../derive/remember.js';
import type { Peek } from '../../../html/index.js';
import type { HeaderMap } from '../../../http/headers.js';
import { joinVary, privately } from '../../../http/merge.js';
import { canonicalOrigin, canonicalUrl } from '../../../http/urls.js';
import { keyOf, type PrerenderRecord } from '../../../store/prerender-record.js';
import { linkOrigin, moveLinks } from '../../../routing/hosts.js';
import { describeAppPage, appPageCanonical, withCanonical } from '../../../routing/app-page.js';
import { VARIANT_HEADERS, type PageSubject, type Plan } from '../../../routing/plan.js';
import { renderedPathOf } from '../../../next-internals/quirks.js';
import { appHeadersOf, merged, type AppHeaders, type HookContext } from './context.js';

const CANONICAL_LINK = /<([^>]*)>[^<]*?;\s*rel\s*=\s*"?canonical\b/i;

/** All that the headers depend on that can differ between two responses with one plan. */
interface Facts {
  theirs: AppHeaders;
  head: Peek;
  prerendered: boolean;
  rendered: string | undefined;
  hosts: Record<string, string | undefined>;
}

/** The headers last made for each plan. A page's next response nearly always has the same facts. */
const latest = new WeakMap<Plan, { facts: string; headers: HeaderMap }>();

const refusedIn = oncePer((record: PrerenderRecord) => new Set(record.refused));

/** The site's origin, unless the page at `path` may be a tenant's. */
function originOf({ map, prerenderRecord }: HookContext, { rendered, hosts }: Facts, path: string): string {
  const usual = prerenderRecord?.publicPages[path]?.route ?? path;
  // With `i18n`, Next itself puts the default locale before the path.
  const prefixed = map.routes.locales[0] && `/${map.routes.locales[0]}${usual === '/' ? '' : usual}`;
  const isRewritten = rendered !== undefined && ![usual, prefixed].includes(map.pathOf(rendered) ?? '');
  return linkOrigin(map.site, (name) => hosts[name], isRewritten);
}

/** The plan's headers, with the language and the canonical that the page states. */
function ourHeaders(context: HookContext, subject: PageSubject, facts: Facts): HeaderMap {
  const { plan, map, prerenderRecord } = context;
  const { theirs, head, prerendered } = facts;
  const { site } = map;
  const { path, locale, search, isAppsOwn } = subject;
  const headers = { ...plan.headers };
  // A guard may check an IP address or a custom header, which the middleware does not count as credentials.
  if (
    !isAppsOwn &&
    prerenderRecord &&
    refusedIn(prerenderRecord).has(keyOf(search === undefined ? { path, locale } : { path }))
  )
    headers['cache-control'] = privately(headers['cache-control'] ?? 'no-cache');
  const appPage = search === undefined ? undefined : { path, search };
  const address = appPage ? appPageCanonical(site, appPage, prerendered) : canonicalUrl(site, path, locale);
  const written = CANONICAL_LINK.exec(theirs.link)?.[1] ?? head.canonical;
  const named = written && URL.canParse(written, address) ? new URL(written, address).href : undefined;
  if (!appPage) return named && named !== address ? { ...headers, link: withCanonical(headers.link!, named) } : headers;

  // Metadata that Next has yet to stream may name any canonical, and two would be worse than none. Only the page
  // knows whether its query makes it another page.
  const canonical = named ?? (head.settled && !search ? address : null);
  const origin = originOf(context, facts, path);
  // next-intl, for one, names the translations itself.
  const hasHreflang = origin !== site.origin || /\bhreflang\b/i.test(theirs.link);
  const translations = hasHreflang ? undefined : prerenderRecord?.translations?.[path];
  // A browser takes Content-Language for the language of a page that states none, so it is not guessed.
  Object.assign(headers, describeAppPage(site, appPage, { language: head.language, canonical, translations }, 'html'));
  if (origin !== site.origin) {
    const isAbsolute = written !== undefined && URL.canParse(written);
    const moved = moveLinks(moveLinks(headers.link!, canonicalOrigin(site), origin), site.origin, origin);
    headers.link = isAbsolute ? withCanonical(moved, written) : moved;
  }
  if (/\baccept-language\b/i.test(theirs.vary)) headers.vary = joinVary(headers.vary ?? '', 'Accept-Language');
  return headers;
}

/** The headers for a page's HTML: ours, merged with the app's. `subject` is the plan's. */
export function htmlHeaders(context: HookContext, subject: PageSubject, head: Peek): HeaderMap {
  const { response, plan } = context;
  const { host, 'x-forwarded-host': forwarded } = response.req.headers;
  const facts: Facts = {
    theirs: appHeadersOf(context),
    head,
    prerendered: isPrerendered({ headers: response.getHeaders() as HeaderMap }),
    rendered: renderedPathOf(response.req),
    hosts: { host, 'x-forwarded-host': forwarded?.toString() },
  };
  const key = JSON.stringify(facts);
  let made = latest.get(plan);
  if (made?.facts !== key) {
    made = { facts: key, headers: merged(context, ourHeaders(context, subject, facts)) };
    latest.set(plan, made);
  }
  const headers = Object.assign({}, made.headers);
  if (subject.isAppsOwn) for (const name of VARIANT_HEADERS) if (response.hasHeader(name)) delete headers[name];
  return headers;
}
