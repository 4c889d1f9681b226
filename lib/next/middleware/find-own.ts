import type { NextFetchEvent, NextRequest } from 'next/server.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { ownHref } from '../../routing/own-page.js';
import { goesOn, REWRITE_HEADER } from '../../routing/quirks.js';
import type { App } from './app.js';
import { requestAt } from './request-at.js';
import type { Arrival } from './rules/config-routes.js';

/** What a URL that is not the store's turns out to be. */
export interface Finding {
  /** What the app's middleware or redirects said, if they had a say. */
  answer: Response | undefined;
  /** The app's page that it names, with the request for that page's HTML. */
  page?: { target: Target; request: NextRequest };
}

/** One page that the URL names, and what the app said of it. */
export type FoundPage = Finding & Required<Pick<Finding, 'page'>>;

export const AS_HTML = { accept: 'text/html' };

/** The request as the app's middleware has passed it on. `undefined` if it went to another server. */
export function passedOn(app: App, request: NextRequest, answer: Response | undefined): NextRequest | undefined {
  const rewrite = answer?.headers.get(REWRITE_HEADER);
  if (!rewrite) return request;
  const [url, own] = [new URL(rewrite, request.url), new URL(request.url)];
  if (url.host !== own.host && url.host !== request.headers.get('host')) return undefined;
  return requestAt(app.site, app.routes.locales, request, new URL(url.pathname + url.search, own));
}

function arrival(app: App, request: NextRequest, answer: Response | undefined): Arrival {
  const passed = passedOn(app, request, answer);
  return passed ? app.configRoutes.follow(passed) : { route: { kind: 'own', dynamic: true } };
}

function isPage({ route }: Arrival): boolean {
  return route?.kind === 'page';
}

/** A page that the app turns the reader away from is one still, for all that the reader can tell. */
function leadsToPage(app: App, request: NextRequest, answer: Response | undefined, routed: boolean): boolean {
  return !answer || goesOn(answer) ? isPage(arrival(app, request, answer)) : routed;
}

async function findPlain(
  app: App,
  request: NextRequest,
  event: NextFetchEvent,
  target: Target,
  wantsHtml: boolean,
): Promise<Finding> {
  const routed = app.routes.appPages && isPage(app.configRoutes.follow(request));
  const shown = routed && !wantsHtml ? app.at(request, new URL(request.url).pathname, AS_HTML) : request;
  const answer = await app.run(shown, event);
  const found = app.routes.appPages && (answer ? leadsToPage(app, shown, answer, routed) : routed);
  return found ? { answer, page: { target, request: shown } } : { answer };
}

/** Whether a URL that looks like a suffix URL is the app's own. A rewrite that takes both URLs claims neither. */
function isClaimed({ route, via }: Arrival, base: NextRequest): boolean {
  return route !== undefined && (route.kind === 'own' || !route.dynamic) && !via?.covers(base);
}

/** Reads a URL as one of the app's pages, with or without a suffix. Route handlers and files keep their URLs. */
export async function findOwn(
  app: App,
  request: NextRequest,
  event: NextFetchEvent,
  wantsHtml: boolean,
): Promise<Finding> {
  const { pathname } = new URL(request.url);
  const path = app.pathOf(pathname);
  if (path === undefined) return { answer: await app.run(request, event) };
  const plain = (): Promise<Finding> => findPlain(app, request, event, { kind: 'page', path, suffix: '' }, wantsHtml);
  const target: Target = { ...resolveTarget(app.bare, pathname), kind: 'page' };
  if (!target.suffix) return plain();

  const base = app.at(request, ownHref(app.site, target.path), AS_HTML);
  const literal = app.configRoutes.follow(request);
  if (isClaimed(literal, base)) return plain();
  const page = { target, request: base };
  const moved = app.configRoutes.redirect(base);
  if (moved && app.withSuffix(moved.headers.get('location')!, new URL(request.url), target.suffix)) {
    return { answer: moved, page };
  }
  if (!app.routes.appPages) return plain();
  if (isPage(app.configRoutes.follow(base))) {
    const answer = await app.ask(base, event);
    return leadsToPage(app, base, answer, true) ? { answer, page } : plain();
  }

  // Only the app's middleware can make a page of it now, as one that adds a locale does.
  const asItIs = await plain();
  const isTaken =
    asItIs.answer && (!goesOn(asItIs.answer) || arrival(app, request, asItIs.answer).route?.kind === 'own');
  const answer = isTaken ? undefined : await app.run(base, event);
  if (!answer) return asItIs;
  const location = answer.headers.get('location');
  const redirected = location !== null && app.withSuffix(location, new URL(request.url), target.suffix) !== undefined;
  return leadsToPage(app, base, answer, redirected) ? { answer, page } : asItIs;
}
