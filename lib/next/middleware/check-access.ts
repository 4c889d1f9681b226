// Runs the app's middleware for a source's page, which has a URL for each language.
import type { NextRequest } from 'next/server.js';
import { varyOf, type Decision } from '../../http/decide.js';
import { selectLanguage } from '../../http/language.js';
import { isMultilingual, PRIVATE_CACHE_CONTROL, translationsOf, type Site } from '../../http/site.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { canonicalHref, pageHref, routeHref } from '../../http/urls.js';
import { CONTINUE_HEADER, goesOn, REWRITE_HEADER } from '../../next-internals/quirks.js';
import { hrefsOf } from '../../routing/planning.js';
import { isRead } from '../../routing/scope.js';
import { incomingOf } from './app.js';
import { namesText } from './carry.js';
import { letsThrough, type Exchange } from './exchange.js';

const AS_HTML = { accept: 'text/html' };

/** Whether the app lets a request through to a page that has a source. */
type Access =
  /** The app's middleware answered, redirected or rewrote the request. */
  | { allowed: false; response: Response }
  /** `passes` are its responses for the page in the chosen language. Their headers are copied to our response. */
  | { allowed: true; passes: Response[] };

/** The request as if it had asked for the HTML at `href`, in the language that negotiation chose. */
function requestForHtml({ app, plan: { decision }, request }: Exchange, href: string): NextRequest {
  const isSameUrl = new URL(request.url).pathname === href;
  const formatOpen = decision.format !== 'html' || namesText(request);
  const languageOpen = formatOpen || (isMultilingual(app.site) && !decision.target.locale);
  if (isSameUrl && (!languageOpen || !isRead(request.method))) return request;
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
async function checkEachUrl(
  exchange: Exchange,
  urls: string[],
  run: (request: NextRequest) => Promise<Response | undefined> | Response | undefined,
): Promise<Access> {
  const { request, internal } = exchange;
  const { site, decision } = exchange.plan;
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
    if (
      !reached ||
      (location && (next === href || (internal?.asks !== 'anonymous' && prefersOtherLanguage(site, decision, reached))))
    ) {
      return { allowed: false, response };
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
  return { allowed: true, passes };
}

/** The app's URL for the HTML of the requested page. `/en/x` maps to `/x`, unless the app really has that route. */
function namedHref({
  plan: {
    site,
    decision: { target },
  },
}: Exchange): string {
  return target.locale ? routeHref(site, target.path, target.locale) : pageHref(site, target.path);
}

function namedRequest(exchange: Exchange, href: string): NextRequest {
  const {
    app,
    request,
    url,
    plan: { decision },
  } = exchange;
  const wantsOther = decision.format !== 'html' || namesText(request);
  if (url.pathname === href && (!wantsOther || !isRead(request.method))) return request;
  return app.at(request, href, wantsOther ? AS_HTML : {});
}

/** Redirects to the translation's own URL, so that the app's middleware runs for that URL on the next request. */
function redirectToTranslation({
  url,
  plan: {
    site,
    decision: { target, locale },
  },
}: Exchange): Response {
  const headers = {
    location: url.origin + canonicalHref(site, target.path, locale) + url.search,
    vary: varyOf(site, target).join(', '),
    'cache-control': PRIVATE_CACHE_CONTROL,
  };
  return new Response(null, { status: 307, headers });
}

/**
 * Avoids a loop where the app redirects `/de/x` to `/x` and we would redirect back. It redirects to `/en/x` instead,
 * which pins the default language.
 */
function withoutLoop(
  {
    request,
    url,
    plan: {
      site,
      decision: { target },
    },
  }: Exchange,
  answer: Response,
): Response {
  const location = answer.headers.get('location');
  const reached = location && target.locale ? samePage(site, target.path, request, location) : undefined;
  if (!reached || reached.locale || target.locale === site.defaultLocale || site.localeRoutes === 'always')
    return answer;
  const language = request.headers.get('accept-language');
  if (selectLanguage(language, translationsOf(site, target.path)) !== target.locale) return answer;
  const headers = new Headers(answer.headers);
  headers.set('location', url.origin + pageHref(site, target.path, site.defaultLocale) + url.search);
  return new Response(null, { status: answer.status, headers });
}

/**
 * Runs the app's middleware once for a page that has a source: for the URL that the reader named, or, if its matcher
 * leaves that out, for the page's URL that it does match.
 */
export async function checkAccess(exchange: Exchange): Promise<Access> {
  const { app, request, plan, runner, internal } = exchange;
  const { site, decision } = plan;
  const { target, locale, outcome } = decision;
  if (app.isOpen) return { allowed: true, passes: [] };
  const hrefs = hrefsOf(site, decision);
  const run = (shown: NextRequest): Promise<Response | undefined> => runner.run(shown);
  // Next has applied the redirects of next.config to the requested URL alone.
  const redirect = (shown: NextRequest): Response | undefined => {
    const moved = app.redirect(incomingOf(shown));
    return (
      moved &&
      new Response(null, { status: moved.status, headers: { location: new URL(moved.location, shown.url).href } })
    );
  };
  // No index may list a page that is guarded under one of its URLs.
  if (internal?.asks === 'anonymous') return checkEachUrl(exchange, hrefs, (shown) => redirect(shown) ?? run(shown));
  if (!site.localePrefixes && !target.suffix) {
    // The page has no other URL.
    const answer = await run(request);
    return !answer || letsThrough(request, answer)
      ? { allowed: true, passes: answer ? [answer] : [] }
      : { allowed: false, response: answer };
  }
  if (app.routes.redirects.length > 0) {
    const redirected = await checkEachUrl(exchange, hrefs, redirect);
    if (!redirected.allowed) return redirected;
  }

  const href = namedHref(exchange);
  const named = namedRequest(exchange, href);
  const answer = (await run(named)) ?? (named === request ? undefined : await run(request));
  if (!answer) return checkEachUrl(exchange, hrefs, run);
  if (!goesOn(answer)) return { allowed: false, response: withoutLoop(exchange, answer) };
  // The app's middleware has rewritten the request to a route of its choice.
  if (!letsThrough(named, answer)) return { allowed: false, response: answer };

  // We are about to rewrite to another route, which the app's middleware may also guard.
  const route = routeHref(site, target.path, locale);
  const showsPage = outcome === 'variant' || outcome === 'navigation';
  if (route === href || !showsPage || !app.runsFor({ ...incomingOf(request), pathname: route }))
    return { allowed: true, passes: [answer] };
  if (locale !== site.defaultLocale && isRead(request.method))
    return { allowed: false, response: redirectToTranslation(exchange) };
  // The default language's canonical URL must not redirect, so in this one case the middleware runs a second time.
  const second = await checkEachUrl(exchange, [route], run);
  return second.allowed ? { ...second, passes: [answer, ...second.passes] } : second;
}
