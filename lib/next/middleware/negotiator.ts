// The middleware itself. It runs the app's own middleware, and hands a request for another format to the route handler.
import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import { noticeFor, failure } from '../../http/notice.js';
import { resolveTarget } from '../../http/target.js';
import { goesOn, hasHook, looksLikeNavigation, mayHideDefaultLocale } from '../../next-internals/quirks.js';
import { ELSEWHERE, type Incoming } from '../../routing/app-router.js';
import { linkOrigin, moveLinks } from '../../routing/hosts.js';
import { HOOK_HEADER, INTERNAL_HEADER, isStored, PATH_HEADER, type InternalRequest } from '../../routing/plan.js';
import { planRequest } from '../../routing/planning.js';
import { INTERNAL_ACCEPT, isInScope, isRead, leadsToSource } from '../../routing/scope.js';
import { createSigner, ifMadeFor } from '../../routing/signer.js';
import type { Manifest } from '../../store/types.js';
import { App, incomingOf, type MiddlewareOptions } from './app.js';
import { carriedHeaders, forward, namesText } from './carry.js';
import { letsThrough, routeAfter, type Exchange } from './exchange.js';
import { answerInternalRequest, checkFile } from './internal-request.js';
import { reportExchange } from './report.js';
import { describePage, noticeResponse, toHandler } from './respond.js';
import { MiddlewareRunner } from './runner.js';
import { answerSource } from './source-page.js';

export type Middleware = (request: NextRequest, event: NextFetchEvent) => Promise<Response>;

const MAX_OUT_OF_SCOPE = 1000;

/** Whether the request names the default `i18n` locale, as a Pages Router data request always does. */
function namesDefaultLocale({ site }: App, request: NextRequest, notes: string[]): boolean {
  if (!mayHideDefaultLocale(request)) return false;
  // If the page lacks that language, a redirect would loop.
  const isTranslated = site.pages[resolveTarget(site, incomingOf(request).pathname).path]?.[site.defaultLocale];
  return notes.includes('prefixed') || (request.headers.has('x-nextjs-data') && isTranslated !== undefined);
}

/** Lets a request that has no source go on as the app's middleware says, with what a host without the hook must add. */
function passOn(exchange: Exchange, answer: Response): Response {
  const { app, request, url, plan, hooked, internal } = exchange;
  if (!goesOn(answer) || hooked || internal || !isRead(request.method)) return answer;
  const route = routeAfter(exchange, answer);
  if (plan.subject.kind === 'page' && route?.kind === 'page') {
    const origin = linkOrigin(app.site, (name) => request.headers.get(name), !letsThrough(request, answer));
    const headers = { ...plan.headers, link: moveLinks(plan.headers.link ?? '', app.site.origin, origin) };
    describePage({ ...exchange, plan: { ...plan, headers } }, answer.headers, true, false);
  }
  // A fallback rewrite takes a request with an error's format before its path to the handler, for a negotiated 404.
  if (!route && plan.error !== 'html')
    forward(request, answer.headers, { [PATH_HEADER]: `${plan.error} ${url.pathname}` });
  else if (app.routes.suggestsPages && route?.kind !== 'nonPage')
    forward(request, answer.headers, { [PATH_HEADER]: url.pathname });
  return answer;
}

export function createNegotiator(manifest: Manifest, options: MiddlewareOptions): Middleware {
  const app = new App(manifest, options);
  const signer = createSigner(manifest.secret);

  /** `isTaken` says that the request needs no other format from here. */
  async function respond(exchange: Exchange, isTaken: boolean): Promise<Response> {
    const { request, url, plan, runner, internal } = exchange;
    const { subject, decision, ifMissing } = plan;
    if (subject.kind === 'file' && isTaken)
      return internal && internal.asks !== 'file' ? runner.runAsSent() : checkFile(exchange);
    if (process.env.NODE_ENV !== 'production' && manifest.error && isStored(subject)) {
      // The report quotes the author's files, so it is not fit for HTML.
      const notice = failure(
        500,
        'Internal Server Error',
        manifest.error,
        decision.error === 'problem' ? 'problem' : 'markdown',
      );
      return noticeResponse(exchange, notice, new Headers());
    }
    // A URL with no route may be the app's middleware's own, unless the request is plainly for a page's markdown.
    const mayBeAppsOwn =
      subject.kind === 'derived' && subject.asSent && (subject.format !== 'markdown' || /\.\w+$/.test(url.pathname));
    if (isStored(subject) && !mayBeAppsOwn) return toHandler(exchange, signer);

    const isSource = plan.site === app.site && decision.target.kind === 'page' && subject.kind !== 'foreign';
    // Once HTML or a 406 is chosen, the app's own negotiation must not choose markdown.
    const isChosen = subject.kind === 'page' || subject.kind === 'notice';
    const isSettled = isChosen && namesText(request) && (isSource || routeAfter(exchange, undefined));
    if (isSettled) runner.changeAccept('text/html');
    if (isSource) return answerSource(exchange);
    const isOurRoute = decision.target.kind === 'internal' && !leadsToSource(app.site, url.pathname);
    const answer = isOurRoute ? NextResponse.next() : await runner.runAsSent();
    if (!goesOn(answer)) return answer;
    const kind = routeAfter(exchange, answer)?.kind;
    const notice = noticeFor(plan.site, decision, url.search);
    if (notice && (plan.site === app.site || decision.target.suffix || kind === 'page'))
      return noticeResponse(exchange, notice, carriedHeaders([answer], request.headers));
    if (mayBeAppsOwn && kind === 'page') return toHandler(exchange, signer);
    if (ifMissing && kind !== 'nonPage' && isStored(ifMissing.subject))
      return toHandler({ ...exchange, plan: ifMissing }, signer);
    return passOn(exchange, answer);
  }

  async function negotiate(request: NextRequest, event: NextFetchEvent, runner: MiddlewareRunner): Promise<Response> {
    const { headers } = request;
    const started = Date.now();
    const hooked = hasHook() && isRead(request.method);
    const notes = (hooked && runner.takeHeader(HOOK_HEADER)?.split(';')) || [];
    const signed = runner.takeHeader(INTERNAL_HEADER);
    const internal = ifMadeFor(app, incomingOf(request), await signer.verify<InternalRequest>(INTERNAL_HEADER, signed));
    // A request of another build's is not negotiated either, or the two could ask each other without end.
    const isTaken = notes.includes('taken') || (signed !== null && internal?.asks !== 'markdown');
    if (isTaken && headers.get('accept') === INTERNAL_ACCEPT) runner.changeAccept('text/html');

    const answer = async (): Promise<[Exchange, Response]> => {
      const hints = {
        navigation: isTaken || looksLikeNavigation(headers),
        isPrefixed: namesDefaultLocale(app, request, notes),
      };
      let plan = planRequest(app, manifest.version, incomingOf(request), hints);
      if (signed !== null && isTaken && plan.decision.target.suffix) plan = { ...plan, subject: { kind: 'foreign' } };
      const exchange = { app, request, url: new URL(request.url), plan, runner, hooked, internal };
      const response = await respond(exchange, isTaken);
      // If a dynamic route declines the URL, Next runs this again, with the request as it is passed on.
      const mayRunAgain =
        isTaken && plan.subject.kind === 'foreign' && !looksLikeNavigation(headers) && goesOn(response);
      const route =
        mayRunAgain && (plan.decision.target.suffix || plan.error !== 'html') && routeAfter(exchange, response);
      if (route && route.dynamic && route !== ELSEWHERE && (route.kind === 'page' || internal))
        forward(request, response.headers, { [INTERNAL_HEADER]: 'again' });
      return [exchange, response];
    };
    if (internal) return answerInternalRequest(app, request, internal, runner, answer);
    const [exchange, response] = await answer();
    reportExchange(exchange, response, event, started);
    return response;
  }

  async function negotiateOrPass(request: NextRequest, event: NextFetchEvent): Promise<Response> {
    const runner = new MiddlewareRunner(app, request, event);
    try {
      return runner.finish(await negotiate(request, event, runner));
    } catch (error) {
      if (runner.threw) throw error;
      console.error("next-negotiate: negotiation failed, so this request gets the app's own answer.", error);
      return runner.finish(await runner.runAsSent());
    }
  }

  /** Reading a URL in the Edge sandbox costs a public file several percent of its rate, so the result is kept. */
  const outOfScope = new Set<string>();

  /** Whether the request needs nothing of ours. */
  function isAppsAlone({ method, pathname, header }: Incoming): boolean {
    try {
      if (header(HOOK_HEADER) || header(INTERNAL_HEADER)) return false;
      // Of a GET's headers, the scope depends on Accept alone.
      const key = `${method} ${pathname} ${header('accept')}`;
      if (outOfScope.has(key)) return true;
      if (isInScope(app, method, pathname, header)) return false;
      if (outOfScope.size >= MAX_OUT_OF_SCOPE) outOfScope.clear();
      if (method === 'GET') outOfScope.add(key);
      return true;
    } catch {
      // `negotiateOrPass` will hit the same error, and log it.
      return false;
    }
  }

  // Most requests need no negotiation. They go straight to the app's middleware, since work in the Edge sandbox is
  // slow.
  return async function negotiateRequest(request, event) {
    const incoming = incomingOf(request);
    if (!isAppsAlone(incoming)) return negotiateOrPass(request, event);
    return (app.runsForSent(incoming) && (await options.middleware!(request, event))) || NextResponse.next();
  };
}
