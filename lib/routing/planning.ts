// Plans the response to a request. The middleware, the hook and the fast path all call `planRequest`.
import { readAccept } from '../http/accept.js';
import { decide, type Decision, type Inquiry } from '../http/decide.js';
import { headersFor } from '../http/headers.js';
import { joinVary } from '../http/merge.js';
import { isUnder, settingsFor, type Site } from '../http/site.js';
import { resolveTarget, type Target } from '../http/target.js';
import { canonicalHref, pageHref } from '../http/urls.js';
import { DRAFT_COOKIE } from '../next-internals/quirks.js';
import { AS_MARKDOWN, incomingAt, type AppRouter, type Incoming } from './app-router.js';
import { describeAppPage, appPageHref, siteOfOne, wholeIndexOf } from './app-page.js';
import type { DerivedSubject, Plan, Subject } from './plan.js';
import { leadsToSource } from './scope.js';
import { keptPrivate, languageAt } from './settle.js';

/** A plan, with what it was made from. */
export interface Planned extends Plan {
  /** For one of the app's own pages, this holds only that page. */
  site: Site;
  decision: Decision;
  /** For a URL such as `/x.json` with no route: the plan for the page `/x`, if the app has nothing at the URL itself. */
  ifMissing?: Planned;
}

/** What the hook knows once Next has begun to send HTML. */
export interface Rendered {
  /** The decoded path that Next renders, after all rewrites. */
  route: string | undefined;
  /** Whether middleware has rewritten the request. */
  isRewritten: boolean;
  isAppsOwn: boolean;
}

export interface Hints {
  /** The request wants no other format, as one from Next's client router. */
  navigation?: boolean;
  /** The URL names the default language, though it does not show that. */
  isPrefixed?: boolean;
  rendered?: Rendered;
}

/** Apps have files of their own with these suffixes, which their middleware may answer for. */
const COMMON_SUFFIXES = ['.json', '.txt', '.html'];

/** A parameter that may be a locale or a tenant: it is a route's first segment, or has routes below it. */
const PREFIX_PARAMETER = /^\/\[|]\//;

/** The URLs of a source's page that a guard may match: the one with no locale, then those in the chosen language. */
export function hrefsOf(site: Site, { target, locale }: Decision): string[] {
  const hrefs = [pageHref(site, target.path), canonicalHref(site, target.path, locale)];
  if (target.locale || site.localeRoutes === 'always') hrefs.push(pageHref(site, target.path, target.locale ?? locale));
  return [...new Set(hrefs)];
}

/** Whether the app may treat two readers differently at a source's page, under any of its URLs. */
export function mayGuardSource(router: AppRouter, decision: Decision): boolean {
  const { site } = router;
  const prefixed = site.localePrefixes ? [pageHref(site, decision.target.path, decision.locale)] : [];
  return [...hrefsOf(site, decision), ...prefixed].some((href) => router.mayGuard(incomingAt(href)));
}

/** The same request for the HTML at `pathname`. */
function forHtml(request: Incoming, pathname: string): Incoming {
  return { ...request, pathname, header: (name) => (name === 'accept' ? 'text/html' : request.header(name)) };
}

/**
 * Cuts the suffix off a pathname, and leaves the rest as the reader spelled it: Next and the app's guards may treat two
 * spellings differently. `undefined` if the suffix is not written plainly.
 */
function withoutSuffix(router: AppRouter, pathname: string, { path, locale, suffix }: Target): string | undefined {
  if (!suffix) return pathname;
  const href = pageHref(router.site, path, locale);
  let stem = pathname;
  for (const ending of [/\.\w+$/, /\.html$|\/$/, /\/index$/]) {
    stem = stem.replace(ending, '');
    if (!stem.endsWith('/') && router.pathOf(stem)?.toLowerCase() === router.pathOf(href)?.toLowerCase())
      return stem + (href.endsWith('/') ? '/' : '');
  }
  return undefined;
}

function targetOf(router: AppRouter, request: Incoming, { isPrefixed }: Hints): Target {
  const { site } = router;
  const { pathname } = request;
  const target = resolveTarget(site, pathname);
  if (target.kind === 'page') {
    const isPlain = settingsFor(site.rules, target.path).negotiate && withoutSuffix(router, pathname, target);
    if (target.suffix && (!isPlain || router.redirect(request))) return { ...target, kind: 'foreign' };
    return isPrefixed && !target.locale ? { ...target, locale: site.defaultLocale } : target;
  }
  if (target.kind !== 'foreign') return target;
  if (leadsToSource(site, pathname)) return { ...target, kind: 'internal' };
  // The app's own pages can add parts and languages to an index, which the compile did not know of.
  const path = router.pathOf(pathname) ?? '';
  const isIndex = site.indexes.includes(wholeIndexOf(path) ?? '') && router.routeAt(pathname)?.kind !== 'nonPage';
  return isIndex ? { kind: 'file', path, suffix: '' } : target;
}

function setsCacheControl({ rules }: Site, { target, settings }: Decision): boolean {
  return settings.private || rules.some(({ prefix, cacheControl }) => cacheControl && isUnder(target.path, prefix));
}

/** Plans one request. */
class Planner {
  private readonly inquiry: Inquiry;
  private readonly isDraft: boolean;

  constructor(
    private readonly router: AppRouter,
    private readonly version: string,
    private readonly request: Incoming,
    navigation: boolean,
  ) {
    const { method, header } = request;
    this.isDraft = header('cookie')?.includes(DRAFT_COOKIE) ?? false;
    this.inquiry = {
      method,
      navigation,
      accept: header('accept'),
      acceptLanguage: header('accept-language'),
      acceptEncoding: header('accept-encoding'),
      requestedMethod: method === 'OPTIONS' ? header('access-control-request-method') : undefined,
    };
  }

  plan(target: Target): Planned {
    const { router, request, inquiry } = this;
    const decision = decide(router.site, target, inquiry);
    const planned = (subject: Subject): Planned => this.planned(router.site, decision, subject);
    const { outcome } = decision;
    if (outcome === 'file')
      return { ...planned({ kind: 'file', path: target.path }), mayBeGuarded: router.mayGuard(request) };
    if (outcome === 'variant' || outcome === 'choices') return this.source(decision);
    if (outcome !== 'foreign') return planned({ kind: outcome === 'navigation' ? outcome : 'notice' });
    const foreign = planned({ kind: 'foreign' });
    const mayBePage = target.kind === 'foreign' && !inquiry.navigation && /^(GET|HEAD|OPTIONS)$/.test(request.method);
    return (mayBePage && this.appPage(target, foreign)) || foreign;
  }

  /** Plans for the HTML, or the 404, that Next is sending. It is too late for any other format. */
  planRendered(target: Target, { route, isRewritten, isAppsOwn }: Rendered): Planned {
    const { router, request, inquiry } = this;
    const { site } = router;
    const foreign = this.planned(site, decide(site, { ...target, kind: 'foreign' }, inquiry), { kind: 'foreign' });
    if (inquiry.navigation) return target.kind === 'page' && site.localePrefixes ? this.plan(target) : foreign;
    if (target.kind === 'page') foreign.headers.vary = joinVary('Accept', foreign.headers.vary ?? '');
    if (!router.matches('file', { ...request, header: AS_MARKDOWN })) return foreign;

    const wanted = readAccept(inquiry.accept).format;
    if (wanted) inquiry.accept = 'text/html';
    let plan: Planned | undefined;
    if (target.kind === 'page') {
      // A rewrite in next.config may lead to another route that shows the source.
      const locale =
        languageAt(router, target.path, route) ?? (isRewritten ? '' : (target.locale ?? site.defaultLocale));
      const isShown = site.pages[target.path]![locale] !== undefined && (target.locale ?? locale) === locale;
      inquiry.acceptLanguage = locale;
      if (isShown && !target.suffix && !target.moved) plan = this.plan(target);
    } else if (target.kind === 'foreign' && route && router.routeAt(pageHref(site, route))?.kind === 'page') {
      const path = router.pathOf(request.pathname);
      if (path !== undefined) plan = this.ofAppPage(target, { kind: 'page', path, suffix: '' }, request.pathname, {});
    }
    if (plan?.subject.kind !== 'page') return plan ?? foreign;
    // No shared cache may keep this HTML for a request that wanted another format.
    const headers = wanted && wanted !== 'html' ? keptPrivate(plan.headers) : plan.headers;
    return { ...plan, headers, error: foreign.error, subject: { ...plan.subject, isAppsOwn } };
  }

  private planned(site: Site, decision: Decision, subject: Subject): Planned {
    const headers = headersFor(site, decision);
    // HTML at a page's own URL keeps the app's Cache-Control, unless the config sets one.
    if (subject.kind === 'page' && !setsCacheControl(site, decision)) delete headers['cache-control'];
    if (process.env.NODE_ENV === 'development' && headers['cache-control'] && !decision.settings.private)
      headers['cache-control'] = 'no-cache';
    const { pathname, search } = this.request;
    const { codings, error } = decision;
    return { subject, href: pathname + search, headers, codings, error, version: this.version, site, decision };
  }

  private source(decision: Decision): Planned {
    const { router, request } = this;
    const { site } = router;
    const { target, locale, format } = decision;
    const { path, suffix } = target;
    if (format === 'html' && !suffix) return this.planned(site, decision, { kind: 'page', path, locale });
    // Next's `i18n` hides the default language's prefix from middleware, so the reader's spelling may be lost.
    const pathname = withoutSuffix(router, request.pathname, target) ?? pageHref(site, path, target.locale);
    const isRedirected = hrefsOf(site, decision).some((href) => router.redirect(forHtml(request, href)));
    const skipsRecord = this.isDraft || isRedirected || pathname !== pageHref(site, path, target.locale);
    const href = pathname + request.search;
    const subject = { kind: 'variant', path, locale, format, href, suffix, skipsRecord } as const;
    return { ...this.planned(site, decision, subject), mayBeGuarded: mayGuardSource(router, decision) };
  }

  /** Plans for a URL with no source, if it may name one of the app's pages. Route handlers and files keep their URLs. */
  private appPage(read: Target, foreign: Planned): Planned | undefined {
    const { router, request } = this;
    const path = router.pathOf(request.pathname);
    if (path === undefined) return undefined;
    const whole: Target = { kind: 'page', path, suffix: '' };
    const literal = router.rewrite(request);
    const named: Target = { ...resolveTarget(router.bare, request.pathname), kind: 'page' };
    const pathname = named.suffix ? withoutSuffix(router, request.pathname, named) : undefined;
    const plain = (): Planned | undefined => {
      const isRouted = literal.route?.kind === 'page';
      if (!isRouted && (literal.route || !router.hasMiddlewareAt(request))) return undefined;
      return this.ofAppPage(read, whole, request.pathname, { asSent: !isRouted });
    };
    if (pathname === undefined) return plain();

    const base = forHtml(request, pathname);
    // A rewrite that also matches `/x` does not make `/x.json` a route of the app's.
    const { route, via } = literal;
    if (route && (route.kind === 'nonPage' || !route.dynamic) && !(via && router.covers(via, base))) return plain();
    const moved = router.redirect(base);
    if (router.redirect(request) && !moved) return plain();
    const format = readAccept(request.header('accept')).format ?? 'html';
    const asPage = (): Planned | undefined =>
      this.ofAppPage(read, named, pathname, { literal: { path, href: foreign.href, format } });
    const baseRoute = router.rewrite(base).route;
    const isMoved = moved && router.withSuffix(moved.location, new URL(router.site.origin || 'http://n'), named.suffix);
    if (isMoved || baseRoute?.kind === 'page') return asPage();
    if (baseRoute || !router.hasMiddlewareAt(base)) return plain();

    // Only a rewrite by the app's middleware, such as one that adds a locale, can lead to a page.
    if (!COMMON_SUFFIXES.includes(named.suffix)) return asPage();
    // The reader of `/x.html` has asked for no other format, so it takes more to put a second request to the app.
    const mayGetPrefix = router.routes.pages.some((each) => PREFIX_PARAMETER.test(each) || each.endsWith(named.path));
    // A dynamic page, such as `/[locale]`, takes `/index.html` only by chance.
    if ((route && route.kind !== 'page') || (named.suffix === '.html' && named.path !== '/' && !mayGetPrefix))
      return plain();
    return { ...foreign, ifMissing: asPage() };
  }

  /** `read` is the URL as resolved on the whole site, and `pathname` that of the page's HTML. */
  private ofAppPage(
    read: Target,
    target: Target,
    pathname: string,
    more: Pick<DerivedSubject, 'literal' | 'asSent'>,
  ): Planned | undefined {
    const { router, request } = this;
    const { path, suffix } = target;
    const { search } = request;
    // Settings go by the path with no language, whether or not the page has a source.
    const settled = suffix ? read.path : read.path + read.suffix;
    const rules = router.site.rules.flatMap((rule) => (isUnder(settled, rule.prefix) ? { ...rule, prefix: '/' } : []));
    const site = { ...siteOfOne(router.site, path), rules };
    const decision = decide(site, target, this.inquiry);
    const { outcome, format, locale, settings } = decision;
    if (!settings.negotiate || (request.method === 'OPTIONS' && outcome !== 'preflight')) return undefined;
    if (outcome !== 'variant' && outcome !== 'choices') return this.planned(site, decision, { kind: 'notice' });

    const isHtml = format === 'html' && !suffix;
    const skipsRecord = this.isDraft || pathname !== appPageHref(site, path);
    const plan = this.planned(
      site,
      decision,
      isHtml
        ? { kind: 'page', path, locale, search }
        : { kind: 'derived', path, search, href: pathname + search, suffix, format, skipsRecord, ...more },
    );
    // The language and the canonical come from the page's head, which is not known yet.
    for (const name of ['content-language', 'content-location']) delete plan.headers[name];
    Object.assign(plan.headers, describeAppPage(site, { path, search }, { canonical: null }, format));
    return isHtml ? plan : { ...plan, mayBeGuarded: router.mayGuard({ ...request, pathname }) };
  }
}

/** Decides what a request asks for, and which request for HTML the app must answer for it. */
export function planRequest(router: AppRouter, version: string, request: Incoming, hints: Hints = {}): Planned {
  const target = targetOf(router, request, hints);
  // Where the config turns negotiation off, a source still needs its language chosen.
  const isOff = !settingsFor(router.site.rules, target.path).negotiate && target.kind !== 'file';
  const planner = new Planner(router, version, request, hints.navigation || isOff);
  const plan = hints.rendered ? planner.planRendered(target, hints.rendered) : planner.plan(target);
  return isOff ? { ...plan, error: 'html' } : plan;
}
