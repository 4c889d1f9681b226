import { NextResponse } from 'next/server.js';
import { readAccept } from '../../http/accept.js';
import { joinVary } from '../../http/merge.js';
import { linkOrigin, moveLinks } from '../../routing/hosts.js';
import { ownHref } from '../../routing/own-page.js';
import type { DerivedSubject } from '../../routing/plan.js';
import { deferLanguageAndCanonical } from '../../routing/planning.js';
import { DRAFT_COOKIE, goesOn } from '../../next-internals/quirks.js';
import { carriedHeaders } from './carry.js';
import { dispatch, forwardPath, keepingFormat, keepPersonal, withPageHeaders, type Exchange } from './dispatch.js';
import type { FoundPage } from './find-own.js';
import { attachResult, ownRouteInfo } from './internal-request.js';
import { letsThrough, rewriteOf } from './rewrite.js';

function derivedSubject({ app, site, request, url, decision }: Exchange, route: string | undefined): DerivedSubject {
  const { target, format } = decision;
  const literal = target.suffix && {
    path: app.pathOf(url.pathname)!,
    href: url.pathname + url.search,
    format: readAccept(request.headers.get('accept')).format ?? 'html',
  };
  return {
    kind: 'derived',
    path: target.path,
    search: url.search,
    href: (target.suffix ? ownHref(site, target.path) : url.pathname) + url.search,
    suffix: target.suffix,
    format,
    route,
    skipsRecord: request.cookies.has(DRAFT_COOKIE),
    ...(literal && { literal }),
  };
}

/** Answers a request for one of the app's own pages, which has no source. `exchange.site` holds only that page. */
export async function answerAppPage(exchange: Exchange, { answer, page }: FoundPage): Promise<Response> {
  const { app, site, request, url, decision, plan } = exchange;
  const passes = !answer || goesOn(answer);
  if (!passes) {
    const kept = keepingFormat(exchange, answer);
    // Return the app's response, unless it only redirects to another spelling of this URL, as with a trailing slash.
    if (kept.headers.get('location') !== url.href || kept === answer) return kept;
  }
  const carried = carriedHeaders(answer && passes ? [answer] : [], request.headers);
  const isHtml = decision.outcome === 'variant' && decision.format === 'html' && !decision.target.suffix;
  const isAppsOwn = isHtml && app.cachesOwnHtml;
  if (!isAppsOwn) keepPersonal(exchange, answer !== undefined || app.mayGuard(page.request));
  const ruled = new Headers();
  exchange.addAppHeaders(page.request, ruled);
  if (/\baccept-language\b/i.test(`${carried.get('vary')},${ruled.get('vary')}`))
    plan.headers.vary = joinVary(plan.headers.vary ?? '', 'Accept-Language');
  if (decision.outcome !== 'variant' && decision.outcome !== 'choices') return dispatch(exchange, carried);

  deferLanguageAndCanonical(plan, site, decision, url.search);
  if (isHtml) {
    plan.subject = { kind: 'page', path: decision.target.path, locale: decision.locale, search: url.search, isAppsOwn };
    const isRewritten = answer !== undefined && !letsThrough(page.request, answer);
    const origin = linkOrigin(site, (name) => request.headers.get(name), isRewritten);
    plan.headers.link = moveLinks(plan.headers.link ?? '', site.origin, origin);
    const response = withPageHeaders(exchange, answer ?? NextResponse.next());
    if (app.routes.suggestsPages) forwardPath(exchange, response.headers);
    return response;
  }
  const routeInfo = passes ? ownRouteInfo(app, page.request, answer) : undefined;
  plan.subject = derivedSubject(exchange, routeInfo?.route);
  if (answer && passes) await attachResult(exchange, { rewrite: rewriteOf(request, answer), routeInfo });
  return dispatch(exchange, carried);
}
