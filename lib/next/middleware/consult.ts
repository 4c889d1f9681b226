import type { NextRequest } from 'next/server.js';
import type { Decision } from '../../http/decide.js';
import { isMultilingual, type Site } from '../../http/site.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { pageHref } from '../../http/urls.js';
import { hrefsOf } from '../../routing/planning.js';
import { CONTINUE_HEADER, REWRITE_HEADER } from '../../routing/quirks.js';
import type { App } from './app.js';
import { namesText } from './as-html.js';
import { AS_HTML } from './find-own.js';

/** Runs the app's middleware. `undefined` if its matcher leaves the request out. */
export type AskApp = (request: NextRequest) => Promise<Response | undefined>;

export type Verdict =
  /** The app answers, or sends the request elsewhere, when it is asked for `href`. */
  | { allowed: false; response: Response; href?: string }
  /** `passes` are the app's responses for the page in the chosen language, whose headers go on. */
  | { allowed: true; asked: boolean; passes: Response[] };

/** The request as if it had asked for the HTML at `href`, in the language that negotiation chose. */
function disguised(app: App, decision: Decision, request: NextRequest, href: string): NextRequest {
  const own = new URL(request.url).pathname === href;
  const formatOpen = decision.format !== 'html' || namesText(request);
  const languageOpen = formatOpen || (isMultilingual(app.site) && !decision.target.locale);
  const reads = request.method === 'GET' || request.method === 'HEAD';
  if (own && (!languageOpen || !reads)) return request;
  return app.at(request, href, { 'accept-language': decision.locale, ...(formatOpen && AS_HTML) });
}

/** Where `destination` leads, if that is only another spelling of the same page. */
function samePage(site: Site, path: string, request: NextRequest, destination: string): Target | undefined {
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

/** The app knows more than Accept-Language says, such as a cookie, and moves the reader to a translation. */
function prefersOtherLanguage(site: Site, { outcome, format, target, locale }: Decision, moved: Target): boolean {
  const open = (outcome === 'variant' || outcome === 'navigation') && format === 'html' && !target.suffix;
  if (!open || target.locale || !moved.locale || moved.locale === locale) return false;
  return site.pages[target.path]?.[moved.locale] !== undefined;
}

/**
 * Asks the app's middleware about a page under each of the page's own URLs, whichever variant was requested, so
 * that a guard on `/secret` covers `/de/secret.json`. A redirect or rewrite to the same page is locale routing, not
 * a refusal: the app is asked again where a redirect leads.
 */
export async function consult(
  app: App,
  decision: Decision,
  request: NextRequest,
  ask: AskApp,
  languageSettled: boolean,
): Promise<Verdict> {
  const { site } = app;
  const { path } = decision.target;
  const hrefs = hrefsOf(site, decision);
  const passes: Response[] = [];
  const redirects: Response[] = [];
  let passed = false;
  for (const href of hrefs) {
    const response = await ask(disguised(app, decision, request, href));
    if (!response) continue;
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    const rewrite = response.status === 200 ? response.headers.get(REWRITE_HEADER) : null;
    const continues = response.headers.has(CONTINUE_HEADER) && response.status === 200;
    const destination = location ?? rewrite ?? (continues ? href + request.nextUrl.search : undefined);
    const reached = destination === undefined ? undefined : samePage(site, path, request, destination);
    const next = reached && pageHref(site, path, reached.locale);
    if (
      !reached ||
      (location && (next === href || (!languageSettled && prefersOtherLanguage(site, decision, reached))))
    ) {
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
  if (!passed && redirects.length === hrefs.length) return { allowed: false, response: redirects[0]! };
  return { allowed: true, asked: passed || redirects.length > 0, passes };
}
