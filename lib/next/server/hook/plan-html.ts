import type { ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { decide, type Decision, type Inquiry } from '../../../http/decide.js';
import { privately } from '../../../http/merge.js';
import { noticeFor, type Notice } from '../../../http/notice.js';
import { readPreferences } from '../../../http/request.js';
import type { Site } from '../../../http/site.js';
import { resolveTarget, type Target } from '../../../http/target.js';
import type { AppMap } from '../../../routing/app-map.js';
import { AS_MARKDOWN, type ReachesMiddleware } from '../../../routing/next-matcher.js';
import type { Plan } from '../../../routing/plan.js';
import { deferLanguageAndCanonical, planFor, siteForOwn } from '../../../routing/planning.js';
import { REWRITE_HEADER } from '../../../next-internals/quirks.js';

/** A plan that the hook has made by itself. With a `notice`, the reader accepts nothing that the page has. */
export interface HtmlPlan {
  plan: Plan;
  notice?: Notice;
}

/** Plans the headers for an HTML response whose request our middleware did not handle. */
export class HtmlPlanner {
  private readonly plans = new LRUCache<string, HtmlPlan>({ max: 2000 });

  constructor(
    private readonly map: AppMap,
    private readonly reachesMiddleware: ReachesMiddleware,
    private readonly version: string,
  ) {}

  /** `rendered` is the path that Next renders for the request, after all rewrites. */
  plan(response: ServerResponse, pathname: string, search: string, rendered: string): HtmlPlan {
    const { headers } = response.req;
    const isRewritten = response.hasHeader(REWRITE_HEADER);
    const key = [pathname, search, rendered, isRewritten, headers.accept, headers['accept-encoding']].join('\n');
    let plan = this.plans.get(key);
    if (!plan) {
      const inquiry = { ...readPreferences(headers), method: 'GET' };
      const read = resolveTarget(this.map.site, pathname);
      const negotiates = !read.suffix && this.reachesMiddleware(pathname, search, AS_MARKDOWN);
      if (negotiates && read.kind === 'page') plan = this.source(read, inquiry, rendered, isRewritten);
      if (negotiates && read.kind === 'foreign') plan = this.own(read, inquiry, pathname, search, rendered);
      this.plans.set(key, (plan ??= this.foreign(read, inquiry)));
    }
    return plan;
  }

  /**
   * Plans for a response that is not one of our pages, so only its 404 is negotiated. At a source's URL it still varies
   * on Accept.
   */
  private foreign(read: Target, inquiry: Inquiry): HtmlPlan {
    const { site } = this.map;
    const plan = planFor(site, decide(site, { ...read, kind: 'foreign' }, inquiry), { kind: 'foreign' }, this.version);
    if (read.kind === 'page') plan.headers.vary = ['Accept', plan.headers.vary].filter(Boolean).join(', ');
    return { plan };
  }

  /** Plans for a source's page. Its language is that of the route that renders it. */
  private source(read: Target, inquiry: Inquiry, rendered: string, isRewritten: boolean): HtmlPlan | undefined {
    const { site } = this.map;
    const routed = resolveTarget(site, rendered);
    const isSame = routed.kind === 'page' && routed.path === read.path;
    const locale = (isSame ? routed : read).locale ?? site.defaultLocale;
    const isShown = site.pages[read.path]![locale] !== undefined && (read.locale ?? locale) === locale;
    if (read.moved || !isShown || (isRewritten && !isSame)) return undefined;
    return this.page(site, decide(site, read, { ...inquiry, acceptLanguage: locale }));
  }

  private own(
    read: Target,
    inquiry: Inquiry,
    pathname: string,
    search: string,
    rendered: string,
  ): HtmlPlan | undefined {
    const { map } = this;
    const path = map.pathOf(pathname);
    if (path === undefined || map.routeAt(rendered)?.kind !== 'page') return undefined;
    const target: Target = { kind: 'page', path, suffix: '' };
    const site = siteForOwn(map.site, read, target);
    return this.page(site, decide(site, target, inquiry), search);
  }

  private page(site: Site, decision: Decision, search?: string): HtmlPlan {
    const { outcome, format, target, locale } = decision;
    const subject = { kind: 'page', path: target.path, locale, search, isAppsOwn: true } as const;
    const html = { ...decision, format: 'html' } as const;
    const plan = planFor(site, html, subject, this.version);
    if (outcome !== 'variant') return { plan, notice: noticeFor(site, decision, search ?? '') };
    if (search !== undefined) deferLanguageAndCanonical(plan, site, html, search);
    // The request wanted another format but skipped the middleware, so a shared cache must not keep this HTML for it.
    if (format !== 'html') plan.headers['cache-control'] = privately(plan.headers['cache-control'] ?? 'no-cache');
    return { plan };
  }
}
