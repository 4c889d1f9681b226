import type { IncomingMessage } from 'node:http';
import type { PageRef } from '../../../derive/variants.js';
import { memoize } from '../../../document/memoize.js';
import { isShareable } from '../../../http/merge.js';
import { translationsOf } from '../../../http/site.js';
import { routeHref, pathnameOf } from '../../../http/urls.js';
import type { Fingerprint } from '../../../next-internals/output.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Pack } from '../../../store/pack.js';
import type { Store } from '../../../store/read.js';
import { AS_MARKDOWN, incomingAt, type AppRouter } from '../../../routing/app-router.js';
import { RouterRules, type Field } from '../../../routing/router-rules.js';
import { hrefsOf, planRequest, type Planned } from '../../../routing/planning.js';
import { asHtml } from '../../../routing/settle.js';
import { isInPack } from '../hook/packed.js';
import { incomingOf } from '../hook/take.js';
import { currentPublicPage } from '../is-current.js';

/** What the hook would make of a request, had Next routed it. */
export interface FastRoute {
  plan: Planned;
  /** The headers from the app's `headers()` in next.config. */
  fields: Field[];
  fingerprint?: Fingerprint;
}

/** The paths and queries that Next passes to middleware unchanged. It normalises or interprets all others. */
const PLAIN_PATH = /^(?:\/(?!(?:\.|%2e){1,2}(?:\/|$))[\w.~%+,=@-]+)*\/?$/i;
const PLAIN_SEARCH = /^(?:[?&](?!nxt)[a-z][\w-]*=[\w.-]+)*$/i;

/** Finds the requests for which nothing of the app's could answer otherwise than it did at the build. */
export class FastRouter {
  private readonly routerRules: RouterRules;
  /** The pathname of the HTML of the page that a pathname names, or `false` if no request for it can take the fast path. */
  readonly pageAt = memoize((pathname) => this.findPage(pathname));

  constructor(
    private readonly store: Store,
    private readonly pack: Pack | undefined,
    private readonly map: AppRouter,
  ) {
    this.routerRules = new RouterRules(store.prerenderRecord!.router!);
  }

  /** The route for the request, or `undefined` if it must go through Next. */
  routeOf(message: IncomingMessage): FastRoute | undefined {
    const { map, store, pack, routerRules } = this;
    const request = incomingOf(message);
    const { pathname, search } = request;
    const htmlPathname = this.pageAt(pathname);
    if (!htmlPathname || !PLAIN_SEARCH.test(search) || search.includes('?', 1)) return undefined;
    const planned = planRequest(map, store.version, request);
    const plan = asHtml(planned) ?? planned;
    const { subject, decision } = plan;
    if (decision.outcome !== 'variant' || !isShareable(plan.headers['cache-control'] ?? '')) return undefined;
    const { path } = decision.target;
    const isSource = plan.site === map.site;
    const publicPage = currentPublicPage(store, isSource ? { path, locale: decision.locale } : { path });
    if (publicPage?.mayBeGuarded !== false || ('skipsRecord' in subject && subject.skipsRecord)) return undefined;
    if (decision.format === 'html' && !(subject.kind === 'page' && pack && isInPack(pack, path))) return undefined;
    if (isSource && hrefsOf(map.site, decision).some((href) => routerRules.mayRedirect(href))) return undefined;
    if (subject.kind === 'page' && plan === planned) {
      subject.isAppsOwn = !isSource || routeHref(map.site, path, decision.locale) === pathname;
      // Only the middleware takes a request to another route.
      if (!subject.isAppsOwn && !map.matches('file', request)) return undefined;
    }
    const fields = [...new Set([htmlPathname, pathname])].map((each) => routerRules.pass(each));
    if (fields.some((each) => typeof each === 'string')) return undefined;
    return { plan, fingerprint: publicPage.fingerprint, fields: fields.flat() as Field[] };
  }

  private findPage(pathname: string): string | false {
    const { map, store } = this;
    const { publicPages } = store.prerenderRecord!;
    const request = incomingAt(pathname, AS_MARKDOWN);
    if (!pathname || !PLAIN_PATH.test(pathname) || !map.matches('file', request)) return false;
    const { subject, mayBeGuarded } = planRequest(map, store.version, request);
    if (!('href' in subject) || subject.skipsRecord || mayBeGuarded) return false;
    const { path } = subject;
    const isOpen = (page: PageRef): boolean => publicPages[keyOf(page)]?.mayBeGuarded === false;
    if (subject.kind === 'variant')
      return translationsOf(map.site, path).some((locale) => isOpen({ path, locale })) && pathnameOf(subject.href);
    // The app may have a page whose path really ends in the suffix.
    const isTaken = (subject.literal && publicPages[subject.literal.path]) || this.routerRules.mayRewrite(pathname);
    return isOpen({ path }) && publicPages[path]!.route === path && !isTaken && pathnameOf(subject.href);
  }
}
