// Which pages the app publishes. The build, the server and every index go by this.
import { isListedByConfig, translationsOf } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { AppMap } from '../routing/app-map.js';
import { appPageHref } from '../routing/app-page.js';
import { keyOf, type CrawlRules, type PrerenderRecord } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import { hrefOf, sourcePages } from './anonymous.js';
import { isIndexable } from './answer.js';
import { compileRobots } from './crawl-rules.js';
import { isListable, placeOf } from './listed.js';
import { remembered } from './remember.js';
import { recordOf, type PageRef } from './variants.js';
import type { Visit } from './visit.js';

const MAX_REDIRECTS = 4;

export type BuildFindings = Pick<PrerenderRecord, 'own' | 'moved' | 'absent' | 'home' | 'linked' | 'crawlRules'>;

/** The pages to ask the app about, given what it has answered so far. */
export interface Candidates {
  /** By key. Each is published if an anonymous visitor gets it. */
  pages: Map<string, PageRef>;
  /** The page that `/` leads to, which gives the site its name even if it is not published. */
  home?: PageRef;
}

/**
 * The rule: what the app's sitemap names. With no sitemap, the sources and the pages that links lead to from the home
 * page. The config adds paths and leaves paths out, and the app's robots.txt has the last word.
 */
export class Publication {
  /** By key, the pages that the app's sitemap names. They may be listed before they are read. */
  readonly named: Map<string, PageRef>;
  /** Those and the other pages that are candidates whatever links say. */
  private readonly given: Map<string, PageRef>;
  private readonly map: AppMap;
  private readonly allows: (href: string) => boolean;
  private readonly absent: Set<string>;
  private readonly prerendered: Set<string>;
  private readonly byPathname = new Map<string, PageRef | undefined>();

  constructor(
    private readonly store: Store,
    private readonly build: BuildFindings,
    readonly rules: CrawlRules,
  ) {
    const { site, routes } = store.index;
    this.map = new AppMap(site, routes);
    this.allows = compileRobots(site, rules.robots);
    this.absent = new Set(build.absent);
    this.prerendered = new Set(build.own);
    const at = (paths: string[]): PageRef[] => paths.flatMap((path) => this.pageAt(appPageHref(site, path)) ?? []);
    const sources = sourcePages(store.index).flatMap((source) => this.renderedAt(source) ?? []);
    const prefixes = site.rules.flatMap(({ prefix, listed }) => (listed ? prefix : []));
    const fixedRoutes = routes.pages.filter((route) => !route.includes('['));
    const known = prefixes.length > 0 ? [...sources, ...at([...prefixes, ...build.own, ...fixedRoutes])] : [];
    const added = known.filter((page) => isListedByConfig(site.rules, placeOf(site, page).path));
    const found = rules.sitemap ? [] : [...sources, ...at(build.linked ?? [])];
    const listable = (pages: PageRef[]): Map<string, PageRef> =>
      new Map(pages.filter((page) => this.mayList(page)).map((page) => [keyOf(page), page]));
    this.named = listable(at(rules.sitemap ?? []));
    this.given = new Map([...this.named, ...listable([...found, ...added])]);
  }

  /** Whether the config, the front matter and robots.txt let an index name the page. */
  mayList(page: PageRef): boolean {
    const { site } = this.store.index;
    return isListable(site, page, recordOf(this.store, page)) && this.allows(hrefOf(site, page));
  }

  /** `visitOf` gives the app's last answer for a page, if there is one. */
  candidates(visitOf: (page: PageRef) => Visit | undefined): Candidates {
    const first = this.build.home;
    let home = first && (first.locale ? first : this.pageAt(appPageHref(this.store.index.site, first.path)));
    for (let hops = 0, to; home && hops < MAX_REDIRECTS && (to = visitOf(home)?.redirect); hops++)
      home = this.pageAt(to);
    const pages = new Map(this.given);
    if (this.rules.sitemap) return { pages, home };

    const seen = new Set<string>();
    const add = (page: PageRef | undefined): unknown => page && this.mayList(page) && pages.set(keyOf(page), page);
    const follow = (page: PageRef): void => {
      const { shown, links = [], redirect } = visitOf(page) ?? {};
      // No link need lead to a source, so one that is not published must not give its own links away.
      if (page.locale && page !== home && !(shown && isIndexable(shown.headers))) return;
      // The app may have redirected to the page's translated URL.
      add(shown?.page);
      for (const pathname of redirect ? [redirect] : links)
        if (!seen.has(pathname) && seen.add(pathname)) add(this.pageAt(pathname));
    };
    if (home) [add, follow].forEach((step) => step(home));
    // A Map's iterator also reaches the entries that are added meanwhile.
    for (const page of pages.values()) follow(page);
    return { pages, home };
  }

  /** The page at a URL, unless that is a file, a route handler or another format. */
  pageAt(pathname: string): PageRef | undefined {
    return remembered(this.byPathname, pathname, () => this.resolve(pathname));
  }

  private resolve(pathname: string): PageRef | undefined {
    const { map } = this;
    const { kind, path, locale, suffix } = resolveTarget(map.site, pathname);
    if (kind === 'page' && suffix) return undefined;
    const source = kind === 'page' && { path, locale: locale ?? translationsOf(map.site, path)[0]! };
    if (source) return recordOf(this.store, source) && this.renderedAt(source);
    const [own, route] = [map.pathOf(pathname), map.routeAt(pathname)];
    if (kind !== 'foreign' || own === undefined || route?.kind === 'nonPage') return undefined;
    // With no route, the app's middleware or a rewrite may still have a page there.
    const isFile = (suffix || (!route && /\.\w+$/.test(own))) && !this.prerendered.has(own);
    return isFile ? undefined : { path: own };
  }

  private renderedAt(source: PageRef): PageRef | undefined {
    const moved = this.build.moved[keyOf(source)];
    return moved ? { path: moved } : this.absent.has(keyOf(source)) ? undefined : source;
  }
}
