import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import { decide, type Decision, type Inquiry } from '../../http/decide.js';
import { readPreferences } from '../../http/request.js';
import type { Site } from '../../http/site.js';
import { encodePath } from '../../http/urls.js';
import type { Manifest } from '../../store/types.js';
import {
  INTERNAL_HEADER,
  HOOK_HEADER,
  NAVIGATION_NOTE,
  ROUTE_INFO_HEADER,
  tokensOf,
  type Subject,
} from '../../routing/plan.js';
import { planFor, siteForOwn, variantSubject } from '../../routing/planning.js';
import { DRAFT_COOKIE, goesOn, looksLikeNavigation } from '../../routing/quirks.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { App, type MiddlewareOptions } from './app.js';
import { answerAppPage } from './app-page.js';
import { namesText, settledAsHtml } from './as-html.js';
import { passOn, type Exchange } from './dispatch.js';
import { findOwn, passedOn } from './find-own.js';
import { compileAppHeaders } from './rules/app-headers.js';
import { answerSource, encodeRouteInfo } from './source-page.js';
import { targetOf } from './target.js';

export type Middleware = (request: NextRequest, event: NextFetchEvent) => Promise<Response>;

function subjectOf(
  { site, routes }: App,
  decision: Decision,
  request: NextRequest,
  url: URL,
  note: string | undefined,
): Subject {
  const { outcome, target, locale, format } = decision;
  const { path, suffix } = target;
  if (outcome === 'file') return { kind: 'file', path };
  if (outcome === 'navigation' || outcome === 'foreign') return { kind: outcome };
  if (outcome !== 'variant' && outcome !== 'choices') return { kind: 'notice' };
  // Code around ours may guard the page's own URL, and know nothing of `.html`.
  if (outcome === 'variant' && format === 'html' && !(suffix && routes.wrapped))
    return { kind: 'page', path, locale, packed: note === encodePath(path) };
  const skipsRecord = request.headers.get('cookie')?.includes(DRAFT_COOKIE) || undefined;
  return { ...variantSubject(site, decision, url.search), skipsRecord };
}

/** Our own request for a page that has no source: the app has it as it would anyone's, and we note where it went. */
async function passAsked(app: App, request: NextRequest, event: NextFetchEvent): Promise<Response> {
  const answer = (await app.run(request, event)) ?? NextResponse.next();
  if (!goesOn(answer)) return answer;
  const passed = passedOn(app, request, answer);
  const route = passed && app.pathOf(new URL(passed.url).pathname);
  answer.headers.set(ROUTE_INFO_HEADER, encodeRouteInfo({ route, routed: true, mayBeGuarded: app.mayGuard(request) }));
  return answer;
}

export function createNegotiator(manifest: Manifest, options: MiddlewareOptions): Middleware {
  const { site, version } = manifest;
  const tokens = tokensOf(manifest.secret);
  const app = new App(site, manifest.routes ?? NO_ROUTES, options);
  const addAppHeaders = compileAppHeaders(manifest.appHeaders ?? []);

  return async function negotiateRequest(request, event) {
    const { headers, method } = request;
    const url = new URL(request.url);
    const mark = headers.get(HOOK_HEADER);
    const note = mark?.startsWith(tokens.hook) ? mark.slice(tokens.hook.length) : undefined;
    const hooked = note !== undefined;
    const asked = headers.get(INTERNAL_HEADER) === tokens.hook;
    const inquiry: Inquiry = {
      ...readPreferences(headers),
      ...(asked && { accept: 'text/html' }),
      method,
      requestedMethod: method === 'OPTIONS' ? headers.get('access-control-request-method') : undefined,
      navigation: note === NAVIGATION_NOTE || looksLikeNavigation(headers),
    };
    const exchangeFor = (on: Site, decision: Decision): Exchange => {
      const plan = planFor(on, decision, subjectOf(app, decision, request, url, note), version);
      return { app, site: on, request, url, decision, plan, hooked, token: tokens.plan, addAppHeaders };
    };

    const target = targetOf(app, request, url, hooked);
    if (asked && (target.kind === 'foreign' || target.kind === 'file' || target.suffix))
      return passAsked(app, request, event);
    const decision = decide(site, target, inquiry);
    const settled = ({ outcome, format }: Decision, response: Response): Response =>
      outcome === 'variant' && format === 'html' ? settledAsHtml(request, response) : response;
    if (decision.outcome !== 'foreign')
      return settled(decision, await answerSource(exchangeFor(site, decision), event, asked, manifest.error));

    const mayBePage = target.kind === 'foreign' && !inquiry.navigation && /^(GET|HEAD|OPTIONS)$/.test(method);
    const { answer, page } = mayBePage
      ? await findOwn(app, request, event, decision.format === 'html' && !namesText(request))
      : { answer: await app.run(request, event), page: undefined };
    if (page) {
      const one = siteForOwn(site, target, page.target);
      const chosen = decide(one, page.target, inquiry);
      if (method !== 'OPTIONS' || chosen.outcome === 'preflight')
        return settled(
          chosen,
          answerAppPage(exchangeFor(one, chosen), { answer, page }, note === encodePath(page.target.path)),
        );
      if (page.target.suffix)
        return passOn(exchangeFor(site, decision), (await app.run(request, event)) ?? NextResponse.next());
    }
    return passOn(exchangeFor(site, decision), answer ?? NextResponse.next());
  };
}
