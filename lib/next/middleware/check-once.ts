import type { NextRequest } from 'next/server.js';
import { varyOf } from '../../http/decide.js';
import { selectLanguage } from '../../http/language.js';
import { PRIVATE_CACHE_CONTROL, translationsOf } from '../../http/site.js';
import { canonicalHref, pageHref, routeHref } from '../../http/urls.js';
import { hrefsOf } from '../../routing/planning.js';
import { goesOn } from '../../next-internals/quirks.js';
import { isRead } from '../../routing/scope.js';
import { AS_HTML, namesText } from './as-html.js';
import { checkEachUrl, samePage, type Access } from './check-page.js';
import type { Exchange } from './dispatch.js';
import { letsThrough } from './rewrite.js';

/** The app's URL for the HTML of the requested page. `/en/x` maps to `/x`, unless the app really has that route. */
function namedHref({ site, decision: { target } }: Exchange): string {
  return target.locale ? routeHref(site, target.path, target.locale) : pageHref(site, target.path);
}

function namedRequest(exchange: Exchange, href: string): NextRequest {
  const { app, request, url, decision } = exchange;
  const wantsOther = decision.format !== 'html' || namesText(request);
  if (url.pathname === href && (!wantsOther || !isRead(request.method))) return request;
  return app.at(request, href, wantsOther ? AS_HTML : {});
}

/** Redirects to the translation's own URL, so that the app's middleware runs for that URL on the next request. */
function redirectToTranslation({ site, url, decision: { target, locale } }: Exchange): Response {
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
function withoutLoop({ site, request, url, decision: { target } }: Exchange, answer: Response): Response {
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
export async function checkOnce(exchange: Exchange): Promise<Access> {
  const { app, site, request, decision, runner } = exchange;
  const { target, locale, outcome } = decision;
  const hrefs = hrefsOf(site, decision);
  const run = (shown: NextRequest): Promise<Response | undefined> => runner.run(shown);
  if (!app.configRoutes.isEmpty) {
    const redirected = await checkEachUrl(exchange, hrefs, (shown) => app.configRoutes.redirect(shown));
    if (!redirected.allowed) return redirected;
  }

  const href = namedHref(exchange);
  const named = namedRequest(exchange, href);
  const answer = await run(named);
  if (!answer) return checkEachUrl(exchange, hrefs, run);
  if (!goesOn(answer)) return { allowed: false, response: withoutLoop(exchange, answer), href };
  // The app's middleware has rewritten the request to a route of its choice.
  if (!letsThrough(named, answer)) return { allowed: false, response: answer, href };

  // We are about to rewrite to another route, which the app's middleware may also guard.
  const route = routeHref(site, target.path, locale);
  const showsPage = outcome === 'variant' || outcome === 'navigation' || outcome === 'choices';
  if (route === href || !showsPage || !app.matches(app.at(request, route)))
    return { allowed: true, checked: true, passes: [answer] };
  if (locale !== site.defaultLocale && isRead(request.method))
    return { allowed: false, response: redirectToTranslation(exchange) };
  // The default language's canonical URL must not redirect, so in this one case the middleware runs a second time.
  const second = await checkEachUrl(exchange, [route], run);
  return second.allowed ? { ...second, passes: [answer, ...second.passes] } : second;
}
