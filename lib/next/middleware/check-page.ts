import type { NextRequest } from 'next/server.js';
import type { Decision } from '../../http/decide.js';
import { isMultilingual, type Site } from '../../http/site.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { pageHref } from '../../http/urls.js';
import { CONTINUE_HEADER, REWRITE_HEADER } from '../../next-internals/quirks.js';
import { isRead } from '../../routing/scope.js';
import { AS_HTML, namesText } from './as-html.js';
import type { Exchange } from './dispatch.js';

/** Whether the app lets a request through to a page that has a source. */
export type Access =
  /** The app's middleware answered, redirected or rewrote the request for `href`. */
  | { allowed: false; response: Response; href?: string }
  /** `passes` are its responses for the page in the chosen language. Their headers are copied to our response. */
  | { allowed: true; checked: boolean; passes: Response[] };

/** The request as if it had asked for the HTML at `href`, in the language that negotiation chose. */
function requestForHtml({ app, decision, request }: Exchange, href: string): NextRequest {
  const own = new URL(request.url).pathname === href;
  const formatOpen = decision.format !== 'html' || namesText(request);
  const languageOpen = formatOpen || (isMultilingual(app.site) && !decision.target.locale);
  if (own && (!languageOpen || !isRead(request.method))) return request;
  return app.at(request, href, { 'accept-language': decision.locale, ...(formatOpen && AS_HTML) });
}

/** Where `destination` leads, if that is only another spelling of the same page. */
export function samePage(site: Site, path: string, request: NextRequest, destination: string): Target | undefined {
  const url = new URL(destination, request.url);
  if (url.host !== new URL(request.url).host && url.host !== request.headers.get('host')) return undefined;
  if (
    url.search !== request.nextUrl.search &&
    url.searchParams.toString() !== request.nextUrl.searchParams.toString()
  ) {
    return undefined;
  }
  const target = resolveTarget(site, url.pathname);
  return target.kind === 'page' && target.path === path && target.suffix === '' ? target : undefined;
}

/** Whether the app redirects to another translation of the page, for example because of a language cookie. */
function prefersOtherLanguage(site: Site, { outcome, format, target, locale }: Decision, moved: Target): boolean {
  const open = (outcome === 'variant' || outcome === 'navigation') && format === 'html' && !target.suffix;
  if (!open || target.locale || !moved.locale || moved.locale === locale) return false;
  return site.pages[target.path]?.[moved.locale] !== undefined;
}

/**
 * Calls `run` for a page under each of `urls`, whichever variant was requested, so that a guard on `/secret` covers
 * `/de/secret.json`. A redirect or rewrite to the same page is locale routing, not a refusal: `run` is called again
 * where a redirect leads.
 */
export async function checkEachUrl(
  exchange: Exchange,
  urls: string[],
  run: (request: NextRequest) => Promise<Response | undefined> | Response | undefined,
): Promise<Access> {
  const { site, decision, request, isInternal } = exchange;
  const { path } = decision.target;
  const hrefs = [...urls];
  const passes: Response[] = [];
  const redirects: Response[] = [];
  let passed = false;
  for (const href of hrefs) {
    const response = await run(requestForHtml(exchange, href));
    if (!response) continue;
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    const rewrite = response.status === 200 ? response.headers.get(REWRITE_HEADER) : null;
    const continues = response.headers.has(CONTINUE_HEADER) && response.status === 200;
    const destination = location ?? rewrite ?? (continues ? href + request.nextUrl.search : undefined);
    const reached = destination === undefined ? undefined : samePage(site, path, request, destination);
    const next = reached && pageHref(site, path, reached.locale);
    if (!reached || (location && (next === href || (!isInternal && prefersOtherLanguage(site, decision, reached))))) {
      return { allowed: false, response, href };
    }
    if (location) {
      redirects.push(response);
      if (!hrefs.includes(next!)) hrefs.push(next!);
      continue;
    }
    passed = true;
    if ((reached.locale ?? decision.locale) === decision.locale) passes.push(response);
  }
  // Redirects that only lead to each other never let the reader in.
  if (!passed && redirects.length > 0 && redirects.length === hrefs.length)
    return { allowed: false, response: redirects[0]! };
  return { allowed: true, checked: passed || redirects.length > 0, passes };
}
