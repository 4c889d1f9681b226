// Asks the app about the pages that it publishes, within a bound on renders and on time.
import { LRUCache } from 'lru-cache';
import pMap from 'p-map';
import { routeHref } from '../http/urls.js';
import { languagePrefixOf } from '../routing/app-page.js';
import { staticPaths } from '../next-internals/output.js';
import { keyOf } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import { messageOf } from '../system/errors.js';
import { FetchHtmlError, type FetchHtml } from './answer.js';
import { readCrawlRules } from './crawl-rules.js';
import type { Listing } from './listed.js';
import { Publication, type BuildFindings, type Candidates } from './published.js';
import type { AnonymousPage, PageRef } from './variants.js';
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
  /** `guarded`: only who gets it may differ. With no state, it may have changed. */
  state?: 'settled' | 'guarded';
}

interface PageSource {
  /** Its crawl rules are those to go by while the app fails to serve them. */
  build: BuildFindings;
  recorded(page: PageRef): Recorded;
  visit(fetchHtml: FetchHtml, page: PageRef): Promise<Visit>;
  /** Waits for every answer and asks for every source, as a build may and `next dev` must. */
  isPatient?: boolean;
}

export interface PageListing extends Listing {
  publication: Publication;
  candidates: Candidates;
  /** `pages` with the text that each last had. It only serves to find pages, which must then be confirmed. */
  lastSeen: AnonymousPage[];
  /** Whether more pages can change than one list may render. */
  isLarge: boolean;
}

/** By key: what the app has answered for this list. */
type Confirmed = Map<string, Visit | undefined>;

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

async function sizeOf({ links = [], shown }: Visit): Promise<number> {
  const markdown = await shown?.variants.body('markdown');
  const json = await shown?.variants.body('json');
  return 1000 + 2 * links.join().length + (markdown?.bytes?.length ?? 0) + (json?.bytes?.length ?? 0);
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
    this.publication = source.build.crawlRules && new Publication(store, source.build, source.build.crawlRules);
  }

  /**
   * Asks the app about the pages that can change, those not asked for longest first. A page that it does not confirm is
   * a link. It throws if the app's sitemap or robots.txt has never been read.
   */
  async list(fetchHtml: FetchHtml, { renders = MAX_RENDERS, asksPages = true } = {}): Promise<PageListing> {
    const publication = await this.currentPublication(fetchHtml);
    const find = (): Candidates => publication.candidates((page) => this.lastVisit(page));
    const changing = ({ home, pages }: Candidates): PageRef[] =>
      [...(home && !pages.has(keyOf(home)) ? [home] : []), ...pages.values()].filter((page) => !this.isSettled(page));
    let candidates = find();
    const [started, first] = [Date.now(), changing(candidates)];
    const isLarge = first.length > MAX_RENDERS;
    const isBrief = publication.rules.sitemap && first.filter((page) => this.renders(page)).length > MAX_RENDERS;
    const end = started + (isBrief ? WAIT_MS.large : WAIT_MS.list);
    const confirmed: Confirmed = new Map();
    const isOpen = (): boolean => this.limitedAt < started && (this.source.isPatient || Date.now() < end);
    const rank = (page: PageRef): number =>
      page.path === candidates.home?.path ? 0 : this.attemptAt(page).at + page.path.split('/').length;
    const confirm = async ({ page }: { page: PageRef }): Promise<void> => {
      const trusted = isLarge ? this.trustedVisit(page) : undefined;
      if (trusted || isOpen()) confirmed.set(keyOf(page), trusted ?? (await this.ask(fetchHtml, page, end)));
    };

    for (let left = renders; asksPages && isOpen(); candidates = find()) {
      const due = changing(candidates)
        .filter((page) => !confirmed.has(keyOf(page)) && !this.isResting(page))
        .map((page) => ({ page, rank: rank(page) }))
        .sort((a, b) => a.rank - b.rank)
        .filter(({ page, rank }) => !this.renders(page) || left-- > 0 || rank === 0);
      if (due.length === 0) break;
      await pMap(due, confirm, { concurrency: AT_ONCE });
    }
    return this.listingOf({ publication, candidates, isLarge, isCut: publication.rules.isCut }, confirmed);
  }

  /** The page as an anonymous visitor gets it now. `undefined` if the app refuses it, fails or is slow. */
  async confirm(fetchHtml: FetchHtml, page: PageRef): Promise<AnonymousPage | undefined> {
    if (this.isSettled(page)) return this.lastVisit(page)?.shown;
    return this.isResting(page) ? undefined : (await this.ask(fetchHtml, page))?.shown;
  }

  private async currentPublication(fetchHtml: FetchHtml): Promise<Publication> {
    this.readingRules ??= readCrawlRules(this.store, fetchHtml)
      .then((rules) => {
        if (JSON.stringify(rules) !== JSON.stringify(this.publication?.rules))
          this.publication = new Publication(this.store, this.source.build, rules);
      })
      .catch((error: unknown) => this.noteFailure("the app's sitemap or robots.txt", error))
      .finally(() => delete this.readingRules);
    await (this.publication ? this.until(Date.now() + WAIT_MS.page, this.readingRules) : this.readingRules);
    if (this.publication) return this.publication;
    throw new FetchHtmlError(503, 'The app has not said which pages it publishes. Try again shortly.');
  }

  private listingOf(found: Omit<PageListing, 'pages' | 'lastSeen' | 'missing'>, confirmed: Confirmed): PageListing {
    const { publication, candidates } = found;
    const [pages, lastSeen] = [new Map<string, AnonymousPage>(), new Map<string, AnonymousPage>()];
    const asListed = (page: PageRef, shown: AnonymousPage | undefined): AnonymousPage | undefined =>
      shown && (confirmed.get(keyOf(page)) || this.isSettled(page) ? shown : asLink(shown));
    // The app may have redirected to the page's translated URL.
    const isListedAs = (page: PageRef, key: string): boolean =>
      keyOf(page) === key || (!candidates.pages.has(keyOf(page)) && publication.mayList(page));
    const unread: PageRef[] = [];
    let missing = 0;
    for (const [key, page] of candidates.pages) {
      const visit = confirmed.get(key) ?? this.lastVisit(page);
      if (!visit && publication.named.has(key)) unread.push(page);
      else if (!visit) missing++;
      else if (visit.shown && isListedAs(visit.shown.page, key)) {
        pages.set(keyOf(visit.shown.page), asListed(page, visit.shown)!);
        lastSeen.set(keyOf(visit.shown.page), visit.shown);
      }
    }
    const home = candidates.home && asListed(candidates.home, this.lastVisit(candidates.home)?.shown);
    // An unread page is taken to be in the language of the pages that share its prefix, or else of the home page.
    const languages = new Map<string | undefined, string>();
    for (const { page, variants } of pages.values())
      languages.set(languagePrefixOf(page.path, variants.meta.locale), variants.meta.locale);
    const usual = home?.variants.meta.locale ?? this.store.index.site.defaultLocale;
    const languageOf = ({ path, locale }: PageRef): string => locale ?? languages.get(path.split('/', 2)[1]) ?? usual;
    const links = unread.map((page) => unreadLink(page, languageOf(page)));
    return {
      ...found,
      pages: [...pages.values(), ...links],
      lastSeen: [...lastSeen.values(), ...links],
      home,
      missing,
    };
  }

  private isSettled(page: PageRef): boolean {
    return this.source.recorded(page).state === 'settled';
  }

  private attemptAt(page: PageRef): Attempt {
    return attempts.get(`${this.id} ${keyOf(page)}`) ?? { at: 0 };
  }

  private lastVisit(page: PageRef): Visit | undefined {
    const { state, visit } = this.source.recorded(page);
    return state === 'settled' ? visit : (this.attemptAt(page).visit ?? visit);
  }

  /** A guard's recent answer for a page whose text cannot have changed. */
  private trustedVisit(page: PageRef): Visit | undefined {
    const { at, visit, hasFailed, pending } = this.attemptAt(page);
    const isRecent = !hasFailed && !pending && Date.now() - at < REUSE_MS.guard;
    return isRecent && this.source.recorded(page).state === 'guarded' ? visit : undefined;
  }

  private isResting(page: PageRef): boolean {
    const { at, hasFailed = false, pending } = this.attemptAt(page);
    const age = Date.now() - at;
    return !this.source.isPatient && (pending ? age >= WAIT_MS.page : hasFailed && age < REUSE_MS.failure);
  }

  /** Whether a request counts as a render. For a static page, Next only sends a file. */
  private renders(page: PageRef): boolean {
    const { state, visit } = this.source.recorded(page);
    const { site } = this.store.index;
    const routed = page.locale && routeHref({ ...site, basePath: '', trailingSlash: false }, page.path, page.locale);
    const route = visit?.shown?.route ?? (routed ? decodeURIComponent(routed) : page.path);
    return state !== 'guarded' && !this.staticPaths.has(route) && !(routed && this.source.isPatient);
  }

  private noteFailure(name: string, error: unknown): undefined {
    this.failedAt = Date.now();
    if (error instanceof FetchHtmlError && error.status === 429) this.limitedAt = this.failedAt;
    console.warn(`next-negotiate: the indexes could not read ${name}: ${messageOf(error)}`);
  }

  /** The result of `work`, unless that comes after `end`. */
  private until<Value>(end: number, work: Promise<Value>): Promise<Value | void> {
    if (this.source.isPatient) return work;
    let timer: NodeJS.Timeout;
    const late = new Promise<void>((resolve) => (timer = setTimeout(resolve, Math.max(0, end - Date.now()))));
    return Promise.race([work, late]).finally(() => clearTimeout(timer));
  }

  /** Joins the request that is under way, if there is one. An answer that comes too late is kept for the next list. */
  private async ask(fetchHtml: FetchHtml, page: PageRef, end: number = Infinity): Promise<Visit | undefined> {
    const key = `${this.id} ${keyOf(page)}`;
    const attempt = this.attemptAt(page);
    if (!attempts.has(key)) attempts.set(key, attempt, { size: 200 });
    if (!attempt.pending) attempt.at = Date.now();
    attempt.pending ??= this.source
      .visit(fetchHtml, page)
      .then(async (visit) => {
        attempts.set(key, { at: Date.now(), visit }, { size: await sizeOf(visit) });
        return visit;
      })
      .catch((error: unknown) => {
        Object.assign(attempt, { at: Date.now(), hasFailed: true, pending: undefined });
        return this.noteFailure(page.path, error);
      });
    const visit = await this.until(Math.min(end, attempt.at + WAIT_MS.page), attempt.pending);
    if (visit) return visit;
    this.failedAt = Date.now();
  }
}
