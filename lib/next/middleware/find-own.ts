import type { NextRequest } from 'next/server.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { ownHref } from '../../routing/own-page.js';
import { goesOn } from '../../routing/quirks.js';
import type { App } from './app.js';
import { AS_HTML } from './as-html.js';
import { arrival } from './rewrite.js';
import type { Arrival } from './rules/config-routes.js';
import type { MiddlewareRunner } from './runner.js';

/** What a URL that is not the store's turns out to be. */
export interface Finding {
  /** What the app's middleware or redirects said, if they had a say. */
  answer: Response | undefined;
  /** The app's page that it names, with the request for that page's HTML. */
  page?: { target: Target; request: NextRequest };
}

/** One page that the URL names, and what the app said of it. */
export type FoundPage = Finding & Required<Pick<Finding, 'page'>>;

/** Apps have files of their own with these suffixes, which their middleware may answer for. */
const COMMON_SUFFIXES = ['.json', '.txt', '.html'];

/** With these, middleware turns a reader away before it would have rewritten the URL to a page. */
const REFUSALS = [401, 403, 429];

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
  runner: MiddlewareRunner,
  target: Target,
  wantsHtml: boolean,
): Promise<Finding> {
  const routed = app.routes.appPages && isPage(app.configRoutes.follow(request));
  const shown = routed && !wantsHtml ? app.at(request, new URL(request.url).pathname, AS_HTML) : request;
  const answer = await runner.run(shown);
  const found = app.routes.appPages && (answer ? leadsToPage(app, shown, answer, routed) : routed);
  return found ? { answer, page: { target, request: shown } } : { answer };
}

/** Whether a URL that looks like a suffix URL is the app's own. A rewrite that takes both URLs claims neither. */
function isClaimed({ route, via }: Arrival, base: NextRequest): boolean {
  return route !== undefined && (route.kind === 'own' || !route.dynamic) && !via?.covers(base);
}

/** Whether a rewrite that adds segments, as for a locale or a tenant, could lead from `path` to one of the app's pages. */
function mayBeRewritten({ routes }: App, path: string): boolean {
  return path === '/' || routes.pages.some((route) => route.includes('[') || route.endsWith(path));
}

/** Reads a URL as one of the app's pages, with or without a suffix. Route handlers and files keep their URLs. */
export async function findOwn(
  app: App,
  request: NextRequest,
  runner: MiddlewareRunner,
  wantsHtml: boolean,
): Promise<Finding> {
  const { pathname } = new URL(request.url);
  const path = app.pathOf(pathname);
  if (path === undefined) return { answer: await runner.run(request) };
  const plain = (): Promise<Finding> => findPlain(app, request, runner, { kind: 'page', path, suffix: '' }, wantsHtml);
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
    const answer = await runner.redirectOrRun(base);
    return leadsToPage(app, base, answer, true) ? { answer, page } : plain();
  }

  // Only the app's middleware can make a page of it now, as one that adds a locale does. If its matcher takes both
  // readings of the URL, the likelier one is tried first, and the other only if that leads nowhere.
  if (!mayBeRewritten(app, target.path)) return plain();
  const asPage = async (): Promise<Finding | undefined> => {
    const answer = await runner.run(base);
    const location = answer?.headers.get('location');
    const redirected = !!location && app.withSuffix(location, new URL(request.url), target.suffix) !== undefined;
    const refused = answer !== undefined && REFUSALS.includes(answer.status);
    return answer && leadsToPage(app, base, answer, redirected || refused) ? { answer, page } : undefined;
  };
  if (!COMMON_SUFFIXES.includes(target.suffix)) return (await asPage()) ?? plain();
  const asSent = await plain();
  const isTaken =
    asSent.answer && (!goesOn(asSent.answer) || arrival(app, request, asSent.answer).route?.kind === 'own');
  return (isTaken ? undefined : await asPage()) ?? asSent;
}
