// Takes a request for a source's HTML to the route of its language, or answers it with a notice.
import { noticeFor } from '../../http/notice.js';
import { canonicalHref, routeHref } from '../../http/urls.js';
import { CONTINUE_HEADER, REWRITE_HEADER, rewriteUrl } from '../../next-internals/quirks.js';
import type { Incoming } from '../../routing/app-router.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER } from '../../routing/plan.js';
import { mayGuardSource } from '../../routing/planning.js';
import { hasCredentials, languageAt, settle } from '../../routing/settle.js';
import { incomingOf } from './app.js';
import { carriedHeaders } from './carry.js';
import { checkAccess, isRefusal } from './check-access.js';
import { pathAfter, type Exchange } from './exchange.js';
import { describePage, noticeResponse, redirectedTo } from './respond.js';

/** The URL that Next's router is given for a source's page: its route, unless next.config rewrites its public URL. */
function routedHref({ app, request, plan: { decision } }: Exchange): string {
  const [route, canonical] = [routeHref, canonicalHref].map((href) =>
    href(app.site, decision.target.path, decision.locale),
  );
  const at = (pathname: string): Incoming => ({ ...incomingOf(request), pathname });
  return route !== canonical && app.rewritesEarly(at(canonical!), at(route!)) ? canonical! : route!;
}

export async function answerSource(exchange: Exchange): Promise<Response> {
  const { app, request, url, plan, runner, hooked, internal } = exchange;
  const { decision } = plan;
  const notice = noticeFor(app.site, decision, url.search);
  const describes = !hooked && !internal;
  const access = await checkAccess(exchange);
  if (isRefusal(access)) {
    // The app's middleware has answered, or has rewritten the request to a route of its choice.
    const route = pathAfter(exchange, access);
    if (languageAt(app, decision.target.path, route) === undefined) {
      const location = access.headers.get('location');
      const inFormat = location && app.withSuffix(location, url, decision.target.suffix);
      return inFormat ? redirectedTo(new URL(inFormat, url).href, access) : access;
    }
    if (notice) return noticeResponse(exchange, notice, carriedHeaders([access], request.headers));
    if (describes) describePage({ ...exchange, plan: settle(app, plan, route) }, access.headers, true, false);
    return access;
  }

  const headers = carriedHeaders(access, request.headers);
  if (notice) return noticeResponse(exchange, notice, headers);
  const href = routedHref(exchange);
  // Another spelling of the route is left to Next, which may have no page under it.
  const isRouted = app.pathOf(href) === app.pathOf(url.pathname);
  const isAppsOwn = isRouted && !app.routes.wrapped;
  const mayBeGuarded = !isAppsOwn && mayGuardSource(app, decision);
  const isPersonal = runner.cookies.length > 0 || (mayBeGuarded && hasCredentials((name) => request.headers.get(name)));
  if (describes) describePage(exchange, headers, isAppsOwn, !isAppsOwn && isPersonal);
  if (hooked && !isRouted)
    headers.set(ROUTE_INFO_HEADER, encodeRouteInfo({ route: app.pathOf(href), routed: true, mayBeGuarded }));
  if (runner.runs > 1) runner.forwardCookies(headers);
  if (isRouted) headers.set(CONTINUE_HEADER, '1');
  else headers.set(REWRITE_HEADER, rewriteUrl(request, href, url.search));
  return new Response(null, { headers });
}
