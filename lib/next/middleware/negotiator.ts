// The middleware itself: it negotiates each request, runs the app's own middleware, and plans the response.
import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import { decide, type Decision, type Inquiry } from '../../http/decide.js';
import { readPreferences } from '../../http/request.js';
import type { Site } from '../../http/site.js';
import { createResultSigner, RESULT_HEADER } from '../../routing/middleware-result.js';
import {
  HOOK_HEADER,
  INTERNAL_HEADER,
  MCP_HEADER,
  readHookNotes,
  tokensOf,
  type HookNote,
  type Subject,
} from '../../routing/plan.js';
import { planFor, siteForOwn, variantSubject } from '../../routing/planning.js';
import { DRAFT_COOKIE, goesOn, looksLikeNavigation } from '../../next-internals/quirks.js';
import { createReaderSigner, READER_HEADER } from '../../routing/reader-headers.js';
import { isOwnRequest } from '../../routing/report.js';
import { isInScope } from '../../routing/scope.js';
import type { Manifest } from '../../store/types.js';
import { App, type MiddlewareOptions } from './app.js';
import { answerAppPage } from './app-page.js';
import { AS_HTML, namesText, settledAsHtml } from './as-html.js';
import { forward } from './carry.js';
import { passOn, type Exchange } from './dispatch.js';
import { findOwn } from './find-own.js';
import { pageKeyOf, passInternal, replayResult } from './internal-request.js';
import { reportExchange } from './report.js';
import { asReader } from './restore-reader.js';
import { resolveRoute } from './rewrite.js';
import { compileAppHeaders } from './rules/app-headers.js';
import { MiddlewareRunner } from './runner.js';
import { answerSource } from './source-page.js';
import { targetOf } from './target.js';

export type Middleware = (request: NextRequest, event: NextFetchEvent) => Promise<Response>;

const MAX_OUT_OF_SCOPE = 1000;

function subjectOf({ site, routes }: App, decision: Decision, request: NextRequest, url: URL): Subject {
  const { outcome, target, locale, format } = decision;
  const { path, suffix } = target;
  if (outcome === 'file') return { kind: 'file', path };
  if (outcome === 'navigation' || outcome === 'foreign') return { kind: outcome };
  if (outcome !== 'variant' && outcome !== 'choices') return { kind: 'notice' };
  // A wrapper around our middleware may guard `/x` and not `/x.html`, so that HTML is fetched from `/x`.
  if (outcome === 'variant' && format === 'html' && !(suffix && routes.wrapped)) return { kind: 'page', path, locale };
  const skipsRecord = request.headers.get('cookie')?.includes(DRAFT_COOKIE) || undefined;
  return { ...variantSubject(site, decision, url.search), skipsRecord };
}

export function createNegotiator(manifest: Manifest, options: MiddlewareOptions): Middleware {
  const { site, version } = manifest;
  const tokens = tokensOf(manifest.secret);
  const app = new App(site, manifest.routes, options);
  const addAppHeaders = compileAppHeaders(manifest.appHeaders ?? []);
  const signer = createResultSigner(manifest.secret);
  const readerSigner = createReaderSigner(manifest.secret);
  const isOurs = ({ headers }: NextRequest): boolean => isOwnRequest((name) => headers.get(name), tokens.hook);

  async function negotiate(
    request: NextRequest,
    runner: MiddlewareRunner,
    notes: HookNote[] | undefined,
    onDecision: (exchange: Exchange) => void,
  ): Promise<Response> {
    const { headers, method } = request;
    const url = new URL(request.url);
    const hooked = notes !== undefined;
    const isInternal = headers.get(INTERNAL_HEADER) === tokens.hook;
    if (isInternal) {
      const signed = headers.get(RESULT_HEADER);
      const result = signed ? await signer.verify(signed, pageKeyOf(request)) : undefined;
      if (result) return replayResult(request, result);
      if (!headers.has('rsc') && !notes?.includes('navigation')) headers.set('accept', AS_HTML.accept);
    }

    const inquiry: Inquiry = {
      ...readPreferences(headers),
      ...(isInternal && AS_HTML),
      method,
      requestedMethod: method === 'OPTIONS' ? headers.get('access-control-request-method') : undefined,
      navigation: notes?.includes('navigation') || looksLikeNavigation(headers),
    };
    const shared = {
      app,
      request,
      url,
      inquiry,
      runner,
      signer,
      hooked,
      isInternal,
      token: tokens.plan,
      addAppHeaders,
    };
    const withDecision = (on: Site, decision: Decision): Exchange => {
      const plan = planFor(on, decision, subjectOf(app, decision, request, url), version);
      const exchange = { ...shared, site: on, decision, plan, withDecision };
      onDecision(exchange);
      return exchange;
    };

    const target = targetOf(app, request, url, notes?.includes('prefixed') ?? false);
    if (isInternal && (target.kind === 'foreign' || target.kind === 'file' || target.suffix))
      return passInternal(app, request, runner);
    const decision = decide(site, target, inquiry);
    const settled = ({ outcome, format }: Decision, response: Response): Response =>
      outcome === 'variant' && format === 'html' ? settledAsHtml(request, response) : response;
    if (decision.outcome !== 'foreign')
      return settled(decision, await answerSource(withDecision(site, decision), manifest.error));

    const mayBePage = target.kind === 'foreign' && !inquiry.navigation && /^(GET|HEAD|OPTIONS)$/.test(method);
    const { answer, page } = mayBePage
      ? await findOwn(app, request, runner, decision.format === 'html' && !namesText(request))
      : { answer: await runner.run(request), page: undefined };
    if (page) {
      const one = siteForOwn(site, target, page.target);
      const chosen = decide(one, page.target, inquiry);
      if (method !== 'OPTIONS' || chosen.outcome === 'preflight')
        return settled(chosen, await answerAppPage(withDecision(one, chosen), { answer, page }));
      if (page.target.suffix) return runner.runAsSent();
    }
    if (
      headers.get(MCP_HEADER) === tokens.hook &&
      (!answer || goesOn(answer)) &&
      resolveRoute(app, request, answer).route
    )
      return new Response(null, { status: 404 });
    return passOn(withDecision(site, decision), answer ?? NextResponse.next());
  }

  async function negotiateOrPass(request: NextRequest, event: NextFetchEvent): Promise<Response> {
    const runner = new MiddlewareRunner(app, request, event);
    const notes = readHookNotes(request.headers.get(HOOK_HEADER), tokens.hook);
    // The hook's header is for us alone: neither the app's middleware nor its routes get to see it.
    if (notes) request.headers.delete(HOOK_HEADER);
    const started = Date.now();
    let response: Response;
    try {
      let decided: Exchange | undefined;
      response = await negotiate(request, runner, notes, (exchange) => (decided = exchange));
      if (decided && !isOurs(request)) reportExchange(decided, response, event, started);
    } catch (error) {
      if (runner.threw) throw error;
      console.error("next-negotiate: negotiation failed, so this request gets the app's own answer.", error);
      response = await runner.runAsSent();
    }
    if (notes && goesOn(response)) forward(request, response.headers, { [HOOK_HEADER]: undefined });
    return runner.withCookies(response);
  }

  /** Reading a URL in the Edge sandbox costs a public file several percent of its rate, so the result is kept. */
  const outOfScope = new Set<string>();

  /** Whether the request matched only the app's entries in the matcher, and none of ours. */
  function isAppsAlone({ headers, method, url }: NextRequest): boolean {
    try {
      const pathname = /^[^/]*\/\/[^/]*([^?#]*)/.exec(url)![1]!;
      if (headers.has(HOOK_HEADER) || headers.has(INTERNAL_HEADER)) return false;
      // Of a GET's headers, the scope depends on Accept alone.
      const key = `${method} ${pathname} ${headers.get('accept')}`;
      if (outOfScope.has(key)) return true;
      if (isInScope(app, method, pathname, (name) => headers.get(name))) return false;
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
    const signed = request.headers.get(READER_HEADER);
    if (signed !== null && isOurs(request))
      return asReader(app, request, await readerSigner.verify(signed), () => negotiateOrPass(request, event));
    if (!options.runOnce || !isAppsAlone(request)) return negotiateOrPass(request, event);
    return (app.matches(request) && (await options.middleware!(request, event))) || NextResponse.next();
  };
}
