// Runs the app's middleware for a source's page, which has a URL for each language.
import type { NextRequest } from 'next/server.js';
import { varyOf, type Decision } from '../../http/decide.js';
import { selectLanguage } from '../../http/language.js';
import { isMultilingual, PRIVATE_CACHE_CONTROL, translationsOf, type Site } from '../../http/site.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { canonicalHref, pageHref, routeHref } from '../../http/urls.js';
import { goesOn, REWRITE_HEADER } from '../../next-internals/quirks.js';
import { hrefsOf } from '../../routing/planning.js';
import { isRead } from '../../routing/scope.js';
import { incomingOf } from './app.js';
import { namesText } from './carry.js';
import { letsThrough, type Exchange } from './exchange.js';
import { redirectedTo } from './respond.js';

/**
 * The response with which the app's middleware answered, redirected or rewrote a request. If it let the request through,
 * this is a list of its responses for the page in the chosen language, whose headers are copied to ours.
 */
type Access = Response | Response[];

export function isRefusal(access: Access): access is Response {
  return !Array.isArray(access);
}

/** The request as if it had asked for the HTML at `href`, and in `language` if that is given. */
function requestForHtml(
  { app, plan: { decision }, request, url }: Exchange,
  href: string,
  language?: string,
): NextRequest {
  const isFormatOpen = decision.format !== 'html' || namesText(request);
  const isOpen = isFormatOpen || (language && isMultilingual(app.site) && !decision.target.locale);
  if (url.pathname === href && (!isOpen || !isRead(request.method))) return request;
  const changes = { ...(language && { 'accept-language': language }), ...(isFormatOpen && { accept: 'text/html' }) };
  return app.at(request, href, changes);
}

/** Where `destination` leads, if that is only another spelling of the same page. */
function samePage({ request, url, plan }: Exchange, destination: string): Target | undefined {
  const { host, searchParams, pathname } = new URL(destination, url);
  const isHere = host === url.host || host === request.headers.get('host');
  if (!isHere || searchParams.toString() !== request.nextUrl.searchParams.toString()) return undefined;
  const target = resolveTarget(plan.site, pathname);
  return target.kind === 'page' && target.path === plan.decision.target.path && !target.suffix ? target : undefined;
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
  const hrefs = new Set(urls);
  const passes: Response[] = [];
  const redirects: Response[] = [];
  for (const href of hrefs) {
    const response = await run(requestForHtml(exchange, href, decision.locale));
    if (!response) continue;
    const { status, headers } = response;
    const location = status >= 300 && status < 400 ? headers.get('location') : null;
    const passedTo =
      status === 200 && goesOn(response) && (headers.get(REWRITE_HEADER) ?? href + request.nextUrl.search);
    const destination = location ?? passedTo;
    const reached = destination !== false && samePage(exchange, destination);
    if (!reached) return response;
    if (location) {
      const next = pageHref(site, reached.path, reached.locale);
      if (next === href || (internal?.asks !== 'anonymous' && prefersOtherLanguage(site, decision, reached)))
        return response;
      redirects.push(response);
      hrefs.add(next);
    } else if ((reached.locale ?? decision.locale) === decision.locale) passes.push(response);
  }
  // Redirects that only lead to each other never let the reader in.
  return redirects.length === hrefs.size ? redirects[0]! : passes;
}

/**
 * Avoids a loop where the app redirects `/de/x` to `/x` and we would redirect back. It redirects to `/en/x` instead,
 * which pins the default language.
 */
function withoutLoop(exchange: Exchange, answer: Response): Response {
  const { request, url, plan } = exchange;
  const { site } = plan;
  const { path, locale } = plan.decision.target;
  const location = answer.headers.get('location');
  const reached = location && locale && samePage(exchange, location);
  if (!reached || reached.locale || locale === site.defaultLocale || site.localeRoutes === 'always') return answer;
  if (selectLanguage(request.headers.get('accept-language'), translationsOf(site, path)) !== locale) return answer;
  return redirectedTo(url.origin + pageHref(site, path, site.defaultLocale) + url.search, answer);
}

/**
 * Runs the app's middleware once for a page that has a source: for the URL that the reader named, or, if its matcher
 * leaves that out, for the page's URL that it does match.
 */
export async function checkAccess(exchange: Exchange): Promise<Access> {
  const { app, request, url, plan, runner, internal } = exchange;
  const { site, decision } = plan;
  const { target, locale, outcome } = decision;
  if (!app.options.middleware && app.routes.redirects.length === 0) return [];
  const hrefs = hrefsOf(site, decision);
  const run = (shown: NextRequest): Promise<Response | undefined> => runner.run(shown);
  // Next has applied the redirects of next.config to the requested URL alone.
  const redirect = (shown: NextRequest): Response | undefined => {
    const moved = app.redirect(incomingOf(shown));
    return moved && redirectedTo(new URL(moved.location, shown.url).href, moved);
  };
  // No index may list a page that is guarded under one of its URLs.
  if (internal?.asks === 'anonymous') return checkEachUrl(exchange, hrefs, (shown) => redirect(shown) ?? run(shown));
  if (!site.localePrefixes && !target.suffix) {
    // The page has no other URL.
    const answer = await run(request);
    return answer && letsThrough(request, answer) ? [answer] : (answer ?? []);
  }
  const redirected = app.routes.redirects.length > 0 ? await checkEachUrl(exchange, hrefs, redirect) : [];
  if (isRefusal(redirected)) return redirected;

  // `/en/x` maps to `/x`, unless the app really has that route.
  const href = target.locale ? routeHref(site, target.path, target.locale) : pageHref(site, target.path);
  const named = requestForHtml(exchange, href);
  const answer = (await run(named)) ?? (named === request ? undefined : await run(request));
  if (!answer) return checkEachUrl(exchange, hrefs, run);
  if (!goesOn(answer)) return withoutLoop(exchange, answer);
  // The app's middleware has rewritten the request to a route of its choice.
  if (!letsThrough(named, answer)) return answer;

  // We are about to rewrite to another route, which the app's middleware may also guard.
  const route = routeHref(site, target.path, locale);
  const showsPage = outcome === 'variant' || outcome === 'navigation';
  if (route === href || !showsPage || !app.runsFor({ ...incomingOf(request), pathname: route })) return [answer];
  if (locale !== site.defaultLocale && isRead(request.method)) {
    // The app's middleware then runs for the translation's own URL, on the next request.
    const headers = { vary: varyOf(site, target).join(', '), 'cache-control': PRIVATE_CACHE_CONTROL };
    return redirectedTo(url.origin + canonicalHref(site, target.path, locale) + url.search, { status: 307, headers });
  }
  // The default language's canonical URL must not redirect, so in this one case the middleware runs a second time.
  const second = await checkEachUrl(exchange, [route], run);
  return isRefusal(second) ? second : [answer, ...second];
}
