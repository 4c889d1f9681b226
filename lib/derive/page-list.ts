// Asks the app about the pages that it publishes, within a bound on renders and on time.
import { LRUCache } from 'lru-cache';
import pMap from 'p-map';
import { routeHref } from '../http/urls.js';
import { languagePrefixOf } from '../routing/app-page.js';
import { staticPaths } from '../next-internals/output.js';
import { keyOf, type CrawlRules } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import { messageOf } from '../system/errors.js';
import { FetchHtmlError, type FetchHtml } from './answer.js';
import { readCrawlRules } from './crawl-rules.js';
import type { Listing } from './listed.js';
import { Publication, type BuildFindings, type Candidates } from './published.js';
import type { AnonymousPage, PageRef, VariantBody } from './variants.js';
import { asLink, unreadLink, type Visit } from './visit.js';

/** The most pages that one list has the app render. */
export const MAX_RENDERS = 40;
const AT_ONCE = 8;

/** How long to wait for one page, for a whole list, and for a list whose sitemap names more than can be rendered. */
const WAIT_MS = { page: 4000, list: 10_000, large: 1000 };

/** How long a page that failed is left alone, and how long a large site's guards are trusted to answer as they did. */
const REUSE_MS = { failure: 10_000, guard: 30_000 };

/** What the build saw of a page. It is `settled` if it is the same for everyone until the next deploy. */
export interface Recorded {
  visit?: Visit;
  /** `guarded`: only who gets it may differ. `outdated`: it may have changed. */
  state: 'settled' | 'guarded' | 'outdated';
}

export interface PageSource {
  build: BuildFindings;
  /** The crawl rules to go by while the app fails to serve them. */
  rules?: CrawlRules;
  recorded(page: PageRef): Recorded | undefined;
  visit(fetchHtml: FetchHtml, page: PageRef): Promise<Visit>;
  /** Waits for every answer and asks for every source, as a build may and `next dev` must. */
  isPatient?: boolean;
}

export interface PageListing extends Listing {
  candidates: Candidates;
  /** `pages` with the text that each last had. It only serves to find pages, which must then be confirmed. */
  lastSeen: AnonymousPage[];
  /** Whether more pages can change than one list may render. */
  isLarge: boolean;
}

/** The last request for a page, and the last verdict. */
interface Attempt {
  at: number;
  visit?: Visit;
  hasFailed?: boolean;
  pending?: Promise<Visit | undefined>;
}

/** All hosts share it. A page that is dropped counts as never read. */
const attempts = new LRUCache<string, Attempt>({ maxSize: 64 * 1024 * 1024 });
let lists = 0;

function within<Value>(ms: number, work: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), Math.max(0, ms))));
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** The visit with only the two formats that indexes and search read, so that the page's tree can be freed. */
async function compact(visit: Visit): Promise<[Visit, size: number]> {
  const size = 1000 + (visit.links?.join().length ?? 0) * 2;
  if (!visit.shown) return [visit, size];
  const { variants } = visit.shown;
  const [markdown, json] = [await variants.body('markdown'), await variants.body('json')];
  const body = async (format: string): Promise<VariantBody> => (format === 'json' ? json : markdown);
  const shown = { ...visit.shown, variants: { ...variants, body } };
  return [{ ...visit, shown }, size + (markdown.bytes?.length ?? 0) + (json.bytes?.length ?? 0)];
}

/** The published pages of one host. */
export class PageList {
  /** When the app last gave no verdict, or none in time. */
  failedAt = -Infinity;
  private readonly id = lists++;
  private readonly staticPaths: Set<string>;
  private limitedAt = -Infinity;
  private publication?: Publication;
  private readingRules?: Promise<unknown>;

  constructor(
    private readonly store: Store,
    private readonly source: PageSource,
  ) {
    this.staticPaths = new Set(staticPaths(store.dist));
    this.publication = source.rules && new Publication(store, source.build, source.rules);
  }

  /**
   * Asks the app about the pages that can change, those not asked for longest first. A page that it does not confirm is
   * a link. It throws if the app's sitemap or robots.txt has never been read.
   */
  async list(fetchHtml: FetchHtml, { renders = MAX_RENDERS, asksPages = true } = {}): Promise<PageListing> {
    const publication = await this.currentPublication(fetchHtml);
    const find = (): Candidates => publication.candidates((page) => this.lastVisit(page));
    const changing = ({ home, pages }: Candidates): PageRef[] =>
      [...(home && !pages.has(keyOf(home)) ? [home] : []), ...pages.values()].filter(
        (page) => this.source.recorded(page)?.state !== 'settled',
      );
    let candidates = find();
    const [started, first] = [Date.now(), changing(candidates)];
    const isLarge = first.length > MAX_RENDERS;
    const isBrief = publication.rules.sitemap && first.filter((page) => this.renders(page)).length > MAX_RENDERS;
    const end = started + (isBrief ? WAIT_MS.large : WAIT_MS.list);
    const confirmed = new Map<string, Visit | undefined>();
    const isOpen = (): boolean => this.limitedAt < started && (this.source.isPatient || Date.now() < end);
    const rank = (page: PageRef): number =>
      page.path === candidates.home?.path ? 0 : (this.attemptAt(page)?.at ?? 0) + page.path.split('/').length;

    for (let left = renders; asksPages && isOpen(); candidates = find()) {
      const due = changing(candidates)
        .filter((page) => !confirmed.has(keyOf(page)) && !this.isResting(page))
        .map((page) => ({ page, rank: rank(page) }))
        .sort((a, b) => a.rank - b.rank)
        .filter(({ page, rank }) => !this.renders(page) || left-- > 0 || rank === 0);
      if (due.length === 0) break;
      await pMap(
        due,
        async ({ page }) => {
          const trusted = isLarge ? this.trustedVisit(page) : undefined;
          if (trusted || isOpen()) confirmed.set(keyOf(page), trusted ?? (await this.ask(fetchHtml, page, end)));
        },
        { concurrency: AT_ONCE },
      );
    }
    return { ...this.listingOf(publication, candidates, confirmed), candidates, isLarge };
  }

  /** The page as an anonymous visitor gets it now. `undefined` if the app refuses it, fails or is slow. */
  async confirm(fetchHtml: FetchHtml, page: PageRef): Promise<AnonymousPage | undefined> {
    const { state, visit } = this.source.recorded(page) ?? {};
    return (state === 'settled' ? visit : this.isResting(page) ? undefined : await this.ask(fetchHtml, page))?.shown;
  }

  private async currentPublication(fetchHtml: FetchHtml): Promise<Publication> {
    this.readingRules ??= readCrawlRules(this.store, fetchHtml)
      .then((rules) => {
        if (JSON.stringify(rules) !== JSON.stringify(this.publication?.rules))
          this.publication = new Publication(this.store, this.source.build, rules);
      })
      .catch((error: unknown) => this.noteFailure("the app's sitemap or robots.txt", error))
      .finally(() => delete this.readingRules);
    await (this.publication && !this.source.isPatient ? within(WAIT_MS.page, this.readingRules) : this.readingRules);
    if (!this.publication)
      throw new FetchHtmlError(503, 'The app has not said which pages it publishes. Try again shortly.');
    return this.publication;
  }

  private listingOf(
    publication: Publication,
    { pages: candidates, named, home }: Candidates,
    confirmed: Map<string, Visit | undefined>,
  ): Omit<PageListing, 'candidates' | 'isLarge'> {
    const [pages, lastSeen] = [new Map<string, AnonymousPage>(), new Map<string, AnonymousPage>()];
    const shownAt = (page: PageRef, { shown }: Visit): AnonymousPage | undefined =>
      shown && (confirmed.get(keyOf(page)) || this.source.recorded(page)?.state === 'settled' ? shown : asLink(shown));
    const isListedAs = (page: PageRef, key: string): boolean =>
      keyOf(page) === key || (!candidates.has(keyOf(page)) && publication.mayList(page));
    const unread: PageRef[] = [];
    let missing = 0;
    for (const [key, page] of candidates) {
      const visit = confirmed.get(key) ?? this.lastVisit(page);
      if (!visit && named.has(key)) unread.push(page);
      else if (!visit) missing++;
      // The app may have redirected to the page's translated URL.
      else if (visit.shown && isListedAs(visit.shown.page, key)) {
        pages.set(keyOf(visit.shown.page), shownAt(page, visit)!);
        lastSeen.set(keyOf(visit.shown.page), visit.shown);
      }
    }
    const first = home && shownAt(home, this.lastVisit(home) ?? {});
    // An unread page is taken to be in the language of the pages that share its prefix, or else of the home page.
    const languages = new Map(
      [...pages.values()].map(({ page, variants: { meta } }) => [
        languagePrefixOf(page.path, meta.locale),
        meta.locale,
      ]),
    );
    const usual = first?.variants.meta.locale ?? this.store.index.site.defaultLocale;
    for (const page of unread.filter((each) => !pages.has(keyOf(each)))) {
      const link = unreadLink(page, page.locale ?? languages.get(page.path.split('/', 2)[1]) ?? usual);
      for (const each of [pages, lastSeen]) each.set(keyOf(page), link);
    }
    const { isCut } = publication.rules;
    return { pages: [...pages.values()], lastSeen: [...lastSeen.values()], home: first, missing, isCut };
  }

  private attemptAt(page: PageRef): Attempt | undefined {
    return attempts.get(`${this.id} ${keyOf(page)}`);
  }

  private lastVisit(page: PageRef): Visit | undefined {
    const { state, visit } = this.source.recorded(page) ?? {};
    return state === 'settled' ? visit : (this.attemptAt(page)?.visit ?? visit);
  }

  /** A guard's recent answer for a page whose text cannot have changed. */
  private trustedVisit(page: PageRef): Visit | undefined {
    const { at = -Infinity, visit, hasFailed, pending } = this.attemptAt(page) ?? {};
    const isRecent = !hasFailed && !pending && Date.now() - at < REUSE_MS.guard;
    return isRecent && this.source.recorded(page)?.state === 'guarded' ? visit : undefined;
  }

  private isResting(page: PageRef): boolean {
    const { at = 0, hasFailed, pending } = this.attemptAt(page) ?? {};
    const age = Date.now() - at;
    return !this.source.isPatient && (pending ? age >= WAIT_MS.page : hasFailed === true && age < REUSE_MS.failure);
  }

  /** Whether a request counts as a render. For a static page, Next only sends a file. */
  private renders(page: PageRef): boolean {
    const { state, visit } = this.source.recorded(page) ?? {};
    const { site } = this.store.index;
    const routed = page.locale && routeHref({ ...site, basePath: '', trailingSlash: false }, page.path, page.locale);
    const route = visit?.shown?.route ?? (routed ? decodeURIComponent(routed) : page.path);
    return state !== 'guarded' && !this.staticPaths.has(route) && !(routed && this.source.isPatient);
  }

  private noteFailure(name: string, error: unknown): void {
    this.failedAt = Date.now();
    if (error instanceof FetchHtmlError && error.status === 429) this.limitedAt = this.failedAt;
    console.warn(`next-negotiate: the indexes could not read ${name}: ${messageOf(error)}`);
  }

  /** Joins the request that is under way, if there is one. An answer that comes too late is kept for the next list. */
  private async ask(fetchHtml: FetchHtml, page: PageRef, end: number = Infinity): Promise<Visit | undefined> {
    const key = `${this.id} ${keyOf(page)}`;
    const attempt = attempts.get(key) ?? { at: 0 };
    if (!attempts.has(key)) attempts.set(key, attempt, { size: 200 });
    const request = async (): Promise<Visit | undefined> => {
      attempt.at = Date.now();
      try {
        const [visit, size] = await compact(await this.source.visit(fetchHtml, page));
        attempts.set(key, { at: Date.now(), visit }, { size });
        return visit;
      } catch (error) {
        Object.assign(attempt, { at: Date.now(), hasFailed: true, pending: undefined });
        return void this.noteFailure(page.path, error);
      }
    };
    const pending = (attempt.pending ??= request());
    const visit = await (this.source.isPatient
      ? pending
      : within(Math.min(end, attempt.at + WAIT_MS.page) - Date.now(), pending));
    if (!visit) this.failedAt = Date.now();
    return visit;
  }
}
