import type { IncomingMessage } from 'node:http';
import type { PageRef } from '../../../derive/variants.js';
import { decide, type Decision, type Inquiry } from '../../../http/decide.js';
import { isShareable } from '../../../http/merge.js';
import { readPreferences } from '../../../http/request.js';
import { translationsOf } from '../../../http/site.js';
import { resolveTarget, type Target } from '../../../http/target.js';
import { routeHref } from '../../../http/urls.js';
import { keyOf, type PublicPage } from '../../../store/prerender-record.js';
import type { Pack } from '../../../store/pack.js';
import type { Store } from '../../../store/read.js';
import type { AppMap } from '../../../routing/app-map.js';
import { RouterRules, type Field } from '../../../routing/router-rules.js';
import { AS_MARKDOWN, type ReachesMiddleware } from '../../../routing/next-matcher.js';
import { ownHref } from '../../../routing/own-page.js';
import type { Plan, Subject } from '../../../routing/plan.js';
import { hrefsOf, deferLanguageAndCanonical, planFor, siteForOwn, variantSubject } from '../../../routing/planning.js';
import { byPathname, pathnameOf } from '../by-pathname.js';
import { isInPack } from '../hook/packed.js';
import { currentPublicPage } from '../is-current.js';

/** What Next's router and our middleware would make of a request. */
export interface FastRoute {
  plan: Plan;
  /** The headers from the app's `headers()` in next.config. */
  fields: Field[];
  publicPage: PublicPage;
}

/** A page that the build has recorded as public. `own` is set if it has no source, and so `target` is foreign. */
interface RecordedPage {
  target: Target;
  own?: Target;
}

type Found = Omit<FastRoute, 'fields'> | undefined;

/** The paths and queries that Next passes to middleware unchanged. It normalises or interprets all others. */
const PLAIN_PATH = /^(?:\/(?!(?:\.|%2e){1,2}(?:\/|$))[\w.~%+,=@-]+)*\/?$/i;
const PLAIN_SEARCH = /^(?:[?&](?!nxt)[a-z][\w-]*=[\w.-]+)*$/i;

/**
 * Computes the middleware's plan without Next, for requests that no middleware or conditional rule of the app's
 * matches.
 */
export class FastRouter {
  private readonly routerRules: RouterRules;
  /** The page that a pathname names, or `false` if no request for it can take the fast path. */
  readonly pageAt = byPathname((pathname) => this.findPage(pathname));

  constructor(
    private readonly store: Store,
    private readonly pack: Pack | undefined,
    private readonly map: AppMap,
    private readonly reachesMiddleware: ReachesMiddleware,
  ) {
    this.routerRules = new RouterRules(store.prerenderRecord!.router!);
  }

  /** The route for the request, or `undefined` if it must go through Next. */
  routeOf({ url = '', method = '', headers }: IncomingMessage): FastRoute | undefined {
    const pathname = pathnameOf(url);
    const search = url.slice(pathname.length);
    const page = this.pageAt(pathname);
    if (!page || !PLAIN_SEARCH.test(search) || search.includes('?', 1)) return undefined;
    const inquiry = { ...readPreferences(headers), method };
    const found = page.own
      ? this.own(page.target, page.own, pathname, search, inquiry)
      : this.source(page.target, pathname, search, inquiry);
    if (!found || !isShareable(found.plan.headers['cache-control'] ?? '')) return undefined;
    // Answer only where the matcher would run our middleware. HTML at the app's own URL needs no middleware, so there
    // it is enough that a markdown request would match.
    const { subject } = found.plan;
    const isAppsOwn = subject.kind === 'page' && subject.isAppsOwn;
    const header = isAppsOwn ? AS_MARKDOWN : (name: string) => headers[name] as string | undefined;
    if (!this.reachesMiddleware(pathname, search, header)) return undefined;
    const fields = this.routerRules.pass(pathname);
    return typeof fields === 'string' ? undefined : { ...found, fields };
  }

  private findPage(pathname: string): RecordedPage | false {
    const { map } = this;
    const { publicPages } = this.store.prerenderRecord!;
    const isOpen = (page: PageRef): boolean => publicPages[keyOf(page)]?.mayBeGuarded === false;
    if (!pathname || !PLAIN_PATH.test(pathname)) return false;
    const target = resolveTarget(map.site, pathname);
    if (target.kind === 'page')
      return (
        translationsOf(map.site, target.path).some((locale) => isOpen({ path: target.path, locale })) && { target }
      );

    const whole = map.pathOf(pathname);
    if (target.kind !== 'foreign' || whole === undefined) return false;
    const named = resolveTarget(map.bare, pathname);
    const own: Target = named.suffix ? { ...named, kind: 'page' } : { kind: 'page', path: whole, suffix: '' };
    const { path, suffix } = own;
    if (!isOpen({ path }) || publicPages[path]!.route !== path || this.routerRules.mayRewrite(pathname)) return false;
    // The app may have a route or file whose path really ends in the suffix.
    const literal = suffix ? map.routeAt(pathname) : undefined;
    const isTaken = literal?.kind === 'own' || literal?.dynamic === false || (suffix && publicPages[whole]);
    return !isTaken && { target, own };
  }

  private recorded(page: PageRef): PublicPage | undefined {
    const publicPage = currentPublicPage(this.store, page);
    return publicPage?.mayBeGuarded === false ? publicPage : undefined;
  }

  private html({ target: { path }, locale }: Decision, isAppsOwn: boolean, search?: string): Subject | undefined {
    return this.pack && isInPack(this.pack, path) ? { kind: 'page', path, locale, search, isAppsOwn } : undefined;
  }

  private source(target: Target, pathname: string, search: string, inquiry: Inquiry): Found {
    const { index, version } = this.store;
    const { site } = index;
    const decision = decide(site, target, inquiry);
    const publicPage = decision.outcome === 'variant' && this.recorded({ path: target.path, locale: decision.locale });
    if (!publicPage) return undefined;
    if (index.routes.redirects.length > 0 && hrefsOf(site, decision).some((href) => this.routerRules.mayRedirect(href)))
      return undefined;
    const isAppsOwn = routeHref(site, target.path, decision.locale) === pathname;
    const subject =
      decision.format === 'html' ? this.html(decision, isAppsOwn) : variantSubject(site, decision, search);
    return subject && { plan: planFor(site, decision, subject, version), publicPage };
  }

  private own(read: Target, target: Target, pathname: string, search: string, inquiry: Inquiry): Found {
    const { store } = this;
    const { path, suffix } = target;
    const publicPage = this.recorded({ path });
    if (!publicPage) return undefined;
    const site = siteForOwn(store.index.site, read, target);
    const decision = decide(site, target, inquiry);
    const { outcome, format } = decision;
    if (outcome !== 'variant' || (format === 'html' && suffix)) return undefined;
    // Next may have no page under another spelling of the URL.
    if (format === 'html' && pathname !== ownHref(site, path)) return undefined;
    const href = ownHref(site, path) + search;
    const subject: Subject | undefined =
      format === 'html'
        ? this.html(decision, true, search)
        : { kind: 'derived', path, search, href, suffix, format, route: path };
    if (!subject) return undefined;
    const plan = planFor(site, decision, subject, store.version);
    deferLanguageAndCanonical(plan, site, decision, search);
    return { plan, publicPage };
  }
}
