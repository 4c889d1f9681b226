import { NextResponse } from 'next/server.js';
import { readAccept } from '../../http/accept.js';
import { joinVary } from '../../http/merge.js';
import { ownHref } from '../../routing/own-page.js';
import { encodePlan, PLAN_HEADER, type DerivedSubject } from '../../routing/plan.js';
import { leaveToHead } from '../../routing/planning.js';
import { DRAFT_COOKIE, goesOn, REWRITE_HEADER } from '../../routing/quirks.js';
import { carriedHeaders } from './carry.js';
import { describeUnhookedPage, dispatch, forwardPath, keepingFormat, type Exchange } from './dispatch.js';
import { passedOn, type FoundPage } from './find-own.js';
import { keepPersonal } from './source-page.js';

function derivedSubject({ app, site, request, url, decision }: Exchange, { answer, page }: FoundPage): DerivedSubject {
  const { target, format } = decision;
  const passed = !answer || goesOn(answer) ? passedOn(app, page.request, answer) : undefined;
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
    route: passed && app.pathOf(new URL(passed.url).pathname),
    skipsRecord: request.cookies.has(DRAFT_COOKIE),
    ...(literal && { literal }),
  };
}

/** The app's page goes out as it is, with the headers that say that it has other formats. */
function asHtml(exchange: Exchange, answer: Response): Response {
  const { plan, hooked, token } = exchange;
  const { headers } = answer;
  if (hooked) headers.set(PLAN_HEADER, encodePlan(plan, token));
  else {
    exchange.addAppHeaders(exchange.request, headers);
    describeUnhookedPage(exchange, headers);
    forwardPath(exchange, headers);
  }
  return answer;
}

/** Answers for a page that has no source. `exchange.site` is a site of that page alone. */
export function answerAppPage(exchange: Exchange, finding: FoundPage, inPack: boolean): Response {
  const { app, site, request, url, decision, plan } = exchange;
  const { answer, page } = finding;
  if (answer && !goesOn(answer)) {
    const kept = keepingFormat(exchange, answer);
    // Where the app only respells the URL, as with a trailing slash, its page is asked for under that spelling.
    if (kept.headers.get('location') !== url.href || kept === answer) return kept;
  }
  const passes = answer && goesOn(answer) ? [answer] : [];
  const carried = carriedHeaders(passes, request.headers);
  keepPersonal(exchange, answer !== undefined || app.mayGuard(page.request), carried);
  const ruled = new Headers();
  exchange.addAppHeaders(page.request, ruled);
  if (/\baccept-language\b/i.test(`${carried.get('vary')},${ruled.get('vary')}`))
    plan.headers.vary = joinVary(plan.headers.vary ?? '', 'Accept-Language');
  if (decision.outcome !== 'variant' && decision.outcome !== 'choices') return dispatch(exchange, carried);

  leaveToHead(plan, site, decision, url.search);
  if (decision.format === 'html' && !decision.target.suffix) {
    // Other code may act on a response that lets the request go on.
    const packed = inPack && !app.routes.wrapped && !answer?.headers.has(REWRITE_HEADER);
    plan.subject = { kind: 'page', path: decision.target.path, locale: decision.locale, packed, search: url.search };
    return packed ? dispatch(exchange, carried) : asHtml(exchange, answer ?? NextResponse.next());
  }
  plan.subject = derivedSubject(exchange, finding);
  // HTML comes with the headers of its own rendering, such as a nonce.
  return dispatch(exchange, decision.format === 'html' ? new Headers() : carried);
}
