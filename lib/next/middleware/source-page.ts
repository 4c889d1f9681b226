import type { NextFetchEvent, NextRequest } from 'next/server.js';
import { privately } from '../../http/merge.js';
import { serverError } from '../../http/notice.js';
import { pageHref } from '../../http/urls.js';
import type { RouteInfo } from '../../routing/plan.js';
import { hrefsOf } from '../../routing/planning.js';
import { CONTINUE_HEADER, goesOn } from '../../routing/quirks.js';
import { carriedHeaders } from './carry.js';
import { consult, type AskApp, type Verdict } from './consult.js';
import { dispatch, hasCredentials, keepingFormat, noticeResponse, routedHref, type Exchange } from './dispatch.js';

const UNASKED: Verdict = { allowed: true, asked: false, passes: [] };

/** Only a page has several URLs. */
async function consultAsItIs(request: NextRequest, ask: AskApp): Promise<Verdict> {
  const response = await ask(request);
  if (!response) return UNASKED;
  const allowed = response.headers.has(CONTINUE_HEADER) && response.status === 200;
  return allowed ? { allowed, asked: true, passes: [response] } : { allowed, response };
}

function verdictOn(
  { app, request, decision }: Exchange,
  event: NextFetchEvent,
  asked: boolean,
): Promise<Verdict> | Verdict {
  if (app.isOpen || decision.target.kind === 'internal') return UNASKED;
  if (decision.target.kind === 'page') return consult(app, decision, request, (shown) => app.ask(shown, event), asked);
  return consultAsItIs(request, (shown) => app.run(shown, event));
}

function mayBeGuarded({ app, site, request, decision }: Exchange): boolean {
  if (app.isOpen || decision.target.kind !== 'page') return false;
  const prefixed = site.localePrefixes ? [pageHref(site, decision.target.path, decision.locale)] : [];
  return [...hrefsOf(site, decision), ...prefixed].some((href) => app.mayGuard(app.at(request, href)));
}

/** A guard may have let this request in for its credentials, so no shared cache may hand the answer to another. */
export function keepPersonal({ app, request, plan }: Exchange, guarded: boolean, carried: Headers): void {
  const personal = hasCredentials(request) ? guarded || app.routes.wrapped : carried.has('set-cookie');
  if (personal) plan.headers['cache-control'] = privately(plan.headers['cache-control'] ?? 'no-cache');
}

export function encodeRouteInfo(seen: RouteInfo): string {
  return encodeURIComponent(JSON.stringify(seen));
}

function seenOf(exchange: Exchange): string {
  const { app, request } = exchange;
  const href = routedHref(exchange);
  const routed = app.configRoutes.follow(app.at(request, href)).route !== undefined;
  return encodeRouteInfo({ route: app.pathOf(href), routed, mayBeGuarded: mayBeGuarded(exchange) });
}

/** Answers for a URL that the store knows. `failure` is the report of a failed compile, in dev. */
export async function answerSource(
  exchange: Exchange,
  event: NextFetchEvent,
  asked: boolean,
  failure?: string,
): Promise<Response> {
  const { request, url, decision, plan } = exchange;
  const { subject } = plan;
  const verdict = await verdictOn(exchange, event, asked);
  if (!verdict.allowed && !(subject.kind === 'variant' && goesOn(verdict.response))) {
    return keepingFormat(exchange, verdict.response);
  }
  // HTML goes on to the page, where Next shows the report and reloads once it is mended.
  if (failure && decision.format !== 'html') {
    return noticeResponse(serverError(failure, decision.error === 'problem' ? 'problem' : 'markdown'), url);
  }
  // The app shows this reader another page in its place, and every format follows.
  if (!verdict.allowed && subject.kind === 'variant')
    plan.subject = { ...subject, href: verdict.href + url.search, skipsRecord: true };

  const carried = carriedHeaders(verdict.allowed ? verdict.passes : [verdict.response], request.headers);
  keepPersonal(
    exchange,
    !verdict.allowed || verdict.asked || (hasCredentials(request) && mayBeGuarded(exchange)),
    carried,
  );
  return dispatch(asked && subject.kind === 'page' ? { ...exchange, seen: seenOf(exchange) } : exchange, carried);
}
