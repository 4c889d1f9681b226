import { FetchHtmlError, routeInfoOf, type FetchHtml } from '../../../derive/answer.js';
import { recordedVariants, recordOf, type AnonymousPage, type PageRef } from '../../../derive/variants.js';
import { isListable, type Listing } from '../../../derive/listed.js';
import { fetchPage, findHome, ownPages, sourcePages, type Home } from '../../../derive/anonymous.js';
import { appSitemaps, sitemapPages } from '../../../derive/app-sitemap.js';
import { NoVerdictError } from '../../../derive/retry.js';
import { tenantOf, tenantPaths } from '../../../derive/tenant.js';
import { HtmlLimitError } from '../../../html/index.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import { messageOf } from '../../../system/errors.js';
import { mapFewAtOnce } from '../../../system/few-at-once.js';
import { currentPublicPage } from '../is-current.js';
import { AnonymousChecks } from './anonymous-checks.js';
import { stateOf } from './state.js';

const AT_ONCE = 8;

export interface CurrentListing extends Listing {
  /** The first possibly public page for which the request failed. While there is one, no index is served. */
  unanswered?: { name: string; error: unknown };
}

/**
 * The page as an anonymous visitor gets it now, or `undefined` if refused. A recorded page needs only a HEAD request,
 * and none if it has no guard.
 */
export async function getAnonymousPage(
  store: Store,
  fetchHtml: FetchHtml,
  wanted: PageRef,
): Promise<AnonymousPage | undefined> {
  const publicPage = currentPublicPage(store, wanted);
  const recorded = publicPage && {
    page: wanted,
    route: publicPage.route,
    variants: recordedVariants(store, wanted, publicPage),
    headers: publicPage.headers,
  };
  if (publicPage && !publicPage.mayBeGuarded) return recorded;
  if (publicPage) {
    const [, head] = await fetchPage(store.index, fetchHtml, wanted, 'HEAD');
    if (head.status === 200 && routeInfoOf(head)?.route === publicPage.route) return recorded;
  }
  const [page, answer] = await fetchPage(store.index, fetchHtml, wanted);
  const conversion = await stateOf(store).converter.of(page, answer);
  return conversion.kind === 'page' ? { page, route: routeInfoOf(answer)?.route, ...conversion } : undefined;
}

/** Whether the page is over a size limit. That is a final answer: the page has no other format. */
function isTooLarge(error: unknown): boolean {
  return error instanceof HtmlLimitError || (error instanceof FetchHtmlError && error.status === 406);
}

/** The route prefix of a tenant's pages: the route of its home page, without that page's public path. */
function rootOf(home: Home | undefined): string | undefined {
  if (!home) return undefined;
  const { path, route = path } = home;
  return (route !== path && route.endsWith(path) ? route.slice(0, -path.length) : route) || '/';
}

/** Finds out which pages an anonymous visitor gets now. */
export class PublicPageList {
  /** The pages known to the build that an index may list, provided that they are public. */
  readonly pages: PageRef[];
  readonly checks = new AnonymousChecks();
  private readonly readsSitemap: boolean;
  /** How many pages needed a request to the app in the last listing. */
  private checkedCount = 0;

  constructor(private readonly store: Store) {
    const { index, prerenderRecord, dist } = store;
    // A tenant's pages are known only once the app has said where its `/` leads.
    const own = tenantOf(store) ? [] : (prerenderRecord?.own.map((path) => ({ path })) ?? ownPages(index, dist));
    const absent = new Set([...Object.keys(prerenderRecord?.moved ?? {}), ...(prerenderRecord?.absent ?? [])]);
    const sources = sourcePages(index).filter((page) => !absent.has(keyOf(page)));
    this.pages = [...sources, ...own].filter((page) => isListable(index.site, page, recordOf(store, page)));
    this.readsSitemap = prerenderRecord ? Boolean(prerenderRecord.readsSitemap) : appSitemaps(index).length > 0;
  }

  /** Whether no page can have changed since the build. */
  get isFinal(): boolean {
    const isRecorded = this.store.prerenderRecord !== undefined && !this.readsSitemap;
    return isRecorded && this.pages.every((page) => this.isSettled(page));
  }

  /** The page as an anonymous visitor gets it, possibly from a recent check. It throws if the request fails. */
  check(fetchHtml: FetchHtml, page: PageRef, waits: boolean): Promise<AnonymousPage | undefined> {
    const { store } = this;
    if (this.isSettled(page)) return getAnonymousPage(store, fetchHtml, page);
    // Once Next has rendered a recorded page again, the result for the build's HTML is not reused.
    const key = `${currentPublicPage(store, page) ? 'recorded' : 'live'} ${keyOf(page)}`;
    const among = this.checkedCount || this.pages.length;
    return this.checks.run(key, fetchHtml, (fetcher) => getAnonymousPage(store, fetcher, page), { among, waits });
  }

  async list(fetchHtml: FetchHtml): Promise<CurrentListing> {
    const listing: CurrentListing = { pages: [], failed: 0 };
    const noteFailure = (name: string, wasPublic: boolean, error: unknown): undefined => {
      // A page that has never rendered must not make the indexes unavailable. They note that it is missing.
      const isBroken = error instanceof NoVerdictError && error.status === 500 && !wasPublic;
      if (isBroken) listing.failed!++;
      else if (!isTooLarge(error)) return void (listing.unanswered ??= { name, error });
      console.warn(`next-negotiate: ${name} is left out of the indexes: ${messageOf(error)}`);
    };
    const find = <Value>(
      name: string,
      runCheck: (fetchHtml: FetchHtml) => Promise<Value>,
    ): Promise<Value | undefined> =>
      this.checks
        .run(name, fetchHtml, runCheck, { among: this.checkedCount, waits: true })
        .catch((error: unknown) => noteFailure(name, this.checks.last(name) !== undefined, error));

    const { index, prerenderRecord } = this.store;
    const tenant = tenantOf(this.store);
    const home: Home | undefined = prerenderRecord
      ? prerenderRecord.home
      : await find('/', (fetcher) => findHome(index, fetcher));
    const known = new Set(this.pages.map(keyOf));
    const named = this.readsSitemap
      ? await find('the sitemap', (fetcher) => sitemapPages(index, fetcher, known, tenant?.host))
      : [];
    const root = tenant && rootOf(home);
    const routed = tenant && root ? tenantPaths(tenant.main, root) : [];
    const more = [...new Set([...(home && !home.locale ? [home.path] : []), ...routed, ...(named ?? [])])]
      .map((path) => ({ path }))
      .filter((page) => !known.has(page.path) && isListable(index.site, page, undefined));
    const wanted = [...this.pages, ...more];
    this.checkedCount = wanted.filter((page) => !this.isSettled(page)).length;

    const found = await mapFewAtOnce(wanted, AT_ONCE, (page) =>
      this.check(fetchHtml, page, true).catch((error: unknown) =>
        noteFailure(page.path, this.hasRendered(page, known.has(keyOf(page))), error),
      ),
    );
    const pages = new Map(found.flatMap((each) => (each ? [[keyOf(each.page), each] as const] : [])));
    return { ...listing, home, pages: [...pages.values()] };
  }

  private isSettled(page: PageRef): boolean {
    return currentPublicPage(this.store, page)?.mayBeGuarded === false;
  }

  private hasRendered(page: PageRef, isKnownToBuild: boolean): boolean {
    const failed = this.store.prerenderRecord?.failed;
    const atBuild = isKnownToBuild && failed !== undefined && !failed.includes(keyOf(page));
    return atBuild || this.checks.last(`live ${keyOf(page)}`) !== undefined;
  }
}

const pageLists = new WeakMap<Store, PublicPageList>();

export function publicPageListOf(store: Store): PublicPageList {
  if (!pageLists.has(store)) pageLists.set(store, new PublicPageList(store));
  return pageLists.get(store)!;
}
