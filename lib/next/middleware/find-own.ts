import type { NextRequest } from 'next/server.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { ownHref } from '../../routing/own-page.js';
import { goesOn } from '../../next-internals/quirks.js';
import type { App } from './app.js';
import { AS_HTML } from './as-html.js';
import { letsThrough, resolveRoute } from './rewrite.js';
import type { ResolvedRoute } from './rules/config-routes.js';
import type { MiddlewareRunner } from './runner.js';

/** The result of looking up a URL that has no source among the app's own pages. */
export interface PageLookup {
  /** The response of the app's middleware or redirects, if any ran. */
  answer: Response | undefined;
  /** The page at that URL, if there is one, with the request for its HTML. */
  page?: { target: Target; request: NextRequest };
}

/** A lookup that found a page. */
export type FoundPage = PageLookup & Required<Pick<PageLookup, 'page'>>;

/** Apps have files of their own with these suffixes, which their middleware may answer for. */
const COMMON_SUFFIXES = ['.json', '.txt', '.html'];

/** Statuses by which middleware may refuse a request before it would have rewritten the URL to a page. */
const REFUSALS = [401, 403, 429];

/** A parameter that may be a locale or a tenant: it is a route's first segment, or has routes below it. */
const PREFIX_PARAMETER = /^\/\[|]\//;

function isPage({ route }: ResolvedRoute): boolean {
  return route?.kind === 'page';
}

/** Whether the request is for a page. If the app's middleware refused it, `routed` decides. */
function leadsToPage(app: App, request: NextRequest, answer: Response | undefined, routed: boolean): boolean {
  return !answer || goesOn(answer) ? isPage(resolveRoute(app, request, answer)) : routed;
}

async function findPlain(
  app: App,
  request: NextRequest,
  runner: MiddlewareRunner,
  target: Target,
  wantsHtml: boolean,
): Promise<PageLookup> {
  const routed = isPage(app.configRoutes.follow(request));
  const shown = routed && !wantsHtml ? app.at(request, new URL(request.url).pathname, AS_HTML) : request;
  const answer = await runner.run(shown);
  const found = answer ? leadsToPage(app, shown, answer, routed) : routed;
  return found ? { answer, page: { target, request: shown } } : { answer };
}

/** Whether a URL such as `/x.json` is itself a route of the app. A rewrite that also matches `/x` does not count. */
function isClaimed({ route, via }: ResolvedRoute, base: NextRequest): boolean {
  return route !== undefined && (route.kind === 'own' || !route.dynamic) && !via?.covers(base);
}

/** Whether a rewrite that adds segments, as for a locale or a tenant, could lead from `path` to one of the app's pages. */
function mayGetPrefix({ routes }: App, path: string): boolean {
  return path === '/' || routes.pages.some((route) => PREFIX_PARAMETER.test(route) || route.endsWith(path));
}

/** Whether the middleware's answer for `/x.json` stands, so that it is not run for `/x` too. */
function isFinal(app: App, request: NextRequest, { path, suffix }: Target, answer: Response): boolean {
  if (!goesOn(answer) || resolveRoute(app, request, answer).route?.kind === 'own') return true;
  // The reader of `/x.html` has asked for no other format, so it takes more to run it again. Middleware that adds a
  // prefix often lets a path with a dot through unchanged.
  const isLeftAlone = suffix === '.html' && app.options.runOnce === true && letsThrough(request, answer);
  return isLeftAlone && !mayGetPrefix(app, path);
}

/**
 * Finds the app's own page that a URL names, with or without a format suffix. Route handlers and files keep their URLs.
 */
export async function findOwn(
  app: App,
  request: NextRequest,
  runner: MiddlewareRunner,
  wantsHtml: boolean,
): Promise<PageLookup> {
  const { pathname } = new URL(request.url);
  const path = app.pathOf(pathname);
  if (path === undefined) return { answer: await runner.run(request) };
  const plain = (): Promise<PageLookup> =>
    findPlain(app, request, runner, { kind: 'page', path, suffix: '' }, wantsHtml);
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
  if (isPage(app.configRoutes.follow(base))) {
    const answer = await runner.redirectOrRun(base);
    return leadsToPage(app, base, answer, true) ? { answer, page } : plain();
  }

  // No route matches, so only a rewrite by the app's middleware, such as one that adds a locale, can lead to a page.
  // The URL may be a page plus a suffix, or a literal path. With `runOnce` the likelier of the two is tried first.
  // Without it the literal path is, since such wiring may have a guard or an answer of its own there.
  const asPage = async (): Promise<PageLookup | undefined> => {
    const answer = await runner.run(base);
    const location = answer?.headers.get('location');
    const redirected = !!location && app.withSuffix(location, new URL(request.url), target.suffix) !== undefined;
    const refused = answer !== undefined && REFUSALS.includes(answer.status);
    return answer && leadsToPage(app, base, answer, redirected || refused) ? { answer, page } : undefined;
  };
  if (app.options.runOnce && !COMMON_SUFFIXES.includes(target.suffix)) return (await asPage()) ?? plain();
  const asSent = await plain();
  return (asSent.answer && isFinal(app, request, target, asSent.answer) ? undefined : await asPage()) ?? asSent;
}
