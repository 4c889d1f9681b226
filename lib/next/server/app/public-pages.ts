import { fetchPage, prerenderedAppPages } from '../../../derive/anonymous.js';
import { requireVerdict, routeInfoOf, type FetchHtml } from '../../../derive/answer.js';
import { indexable } from '../../../derive/listed.js';
import { PageList, type PageListing, type Recorded } from '../../../derive/page-list.js';
import { tenantOf } from '../../../derive/tenant.js';
import type { AnonymousPage, PageRef } from '../../../derive/variants.js';
import { recordedVisit, visitPage, type Visit } from '../../../derive/visit.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import { currentPublicPage } from '../is-current.js';
import { stateOf } from './state.js';

/** How long a list is reused: to find pages that are then confirmed, and for the links of a large site. */
const REUSE_MS = { finding: 30_000, links: 10_000 };

export const PARTIAL_NOTICE = 'This covers only part of the site: some pages could not be read.';

/** A page whose HTML is still the build's needs only a HEAD request, and none if it has no guard. */
async function visit(store: Store, fetchHtml: FetchHtml, page: PageRef): Promise<Visit> {
  const publicPage = currentPublicPage(store, page);
  if (publicPage) {
    const head = publicPage.mayBeGuarded && requireVerdict((await fetchPage(store.index, fetchHtml, page, 'HEAD'))[1]);
    if (!head || (head.status === 200 && routeInfoOf(head)?.route === publicPage.route))
      return recordedVisit(store, page, publicPage);
  }
  return visitPage(store, stateOf(store).converter, fetchHtml, page);
}

/** The page as an anonymous visitor gets it now, published or not. `undefined` if the app refuses it or fails. */
export async function getAnonymousPage(
  store: Store,
  fetchHtml: FetchHtml,
  page: PageRef,
): Promise<AnonymousPage | undefined> {
  const { shown } = await visit(store, fetchHtml, page).catch((): Visit => ({}));
  return shown?.isLink ? undefined : shown;
}

/** The store of a host that has the main site's pages under another name. Its guards may answer differently. */
export type AliasStore = Store & { isAlias?: boolean };

function recordedPage(store: AliasStore, page: PageRef): Recorded | undefined {
  const { publicPages, lastSeen } = store.prerenderRecord ?? {};
  const current = currentPublicPage(store, page);
  const known = current ?? publicPages?.[keyOf(page)] ?? lastSeen?.[keyOf(page)];
  if (!known) return undefined;
  const state = !current ? 'outdated' : current.mayBeGuarded ? 'guarded' : 'settled';
  // The build asked under the main host alone.
  return { state, visit: store.isAlias && known.mayBeGuarded ? undefined : recordedVisit(store, page, known) };
}

interface Cached {
  listing: Promise<PageListing>;
  until: number;
}

/** The pages that the app publishes on one host. Every `fetchHtml` must send anonymous requests under that host. */
export class PublicPageList {
  private readonly pages: PageList;
  private readonly cached: Partial<Record<'links' | 'text' | 'paths', Cached>> = {};
  private running: Promise<unknown> = Promise.resolve();
  private next?: Promise<PageListing>;

  constructor(private readonly store: Store) {
    const { index, prerenderRecord, dist } = store;
    const own = prerenderRecord || tenantOf(store) ? [] : prerenderedAppPages(index, dist).map(({ path }) => path);
    this.pages = new PageList(store, {
      build: prerenderRecord ?? { own, moved: {}, absent: [], home: { path: '/' } },
      rules: prerenderRecord?.crawlRules,
      recorded: (page) => recordedPage(store, page),
      visit: (fetchHtml, page) => visit(store, fetchHtml, page),
      isPatient: process.env.NODE_ENV === 'development',
    });
  }

  /** Whether the build's indexes are still right, on any host. */
  get isFinal(): boolean {
    const { store } = this;
    return (
      store.prerenderRecord?.dependsOn?.every((page) => currentPublicPage(store, page)?.mayBeGuarded === false) ?? false
    );
  }

  /** A list that is made after this call, so that its text is current. One is made at a time, for all who wait. */
  fresh(fetchHtml: FetchHtml): Promise<PageListing> {
    if (this.next) return this.next;
    const next = (this.next = this.running.then(() => {
      this.next = undefined;
      return this.pages.list(fetchHtml);
    }));
    this.running = next.catch(() => undefined);
    return next;
  }

  /** For an index of links. That of a large site comes in parts, which must fit together, so its list is reused. */
  list(fetchHtml: FetchHtml): Promise<PageListing> {
    const { links } = this.cached;
    if (links && Date.now() < links.until) return links.listing;
    const listing = this.fresh(fetchHtml);
    const keep = ({ isLarge }: PageListing): unknown =>
      isLarge && (this.cached.links = { listing, until: Date.now() + REUSE_MS.links });
    listing.then(keep, () => undefined);
    return listing;
  }

  /** A recent list, to find pages by their `text` or by their `paths`. Each page that is found must be confirmed. */
  recent(fetchHtml: FetchHtml, by: 'text' | 'paths'): Promise<PageListing> {
    const last = this.cached[by];
    if (last && (Date.now() < last.until || (last.until > 0 && this.isFinal))) return last.listing;
    // The build has followed the links already, and `next dev` would compile every page.
    const knowsPaths = by === 'paths' && (this.store.prerenderRecord || process.env.NODE_ENV === 'development');
    const listing = knowsPaths ? this.pages.list(fetchHtml, { asksPages: false }) : this.fresh(fetchHtml);
    const cached = (this.cached[by] = { listing, until: Infinity });
    listing.then(
      () => (cached.until = Date.now() + REUSE_MS.finding),
      () => (cached.until = 0),
    );
    return listing;
  }

  /** The page as an anonymous visitor gets it now, if an index may list it. */
  async confirm(fetchHtml: FetchHtml, page: PageRef): Promise<AnonymousPage | undefined> {
    const shown = await this.pages.confirm(fetchHtml, page);
    return shown && indexable(this.store, [shown])[0];
  }

  /** What to tell a reader if the last search, or the last 404, could not cover the whole site. */
  async notice(by: 'text' | 'paths'): Promise<string | undefined> {
    const listing = await this.cached[by]?.listing.catch(() => undefined);
    const unread =
      by === 'text' && listing ? listing.missing + listing.lastSeen.filter((page) => page.isUnread).length : 0;
    if (unread > 0) return `This covers only part of the site: the text of ${unread} of its pages has not been read.`;
    const isWhole = listing && !listing.isCut && (this.store.prerenderRecord || listing.missing === 0);
    const isFailing = Date.now() - this.pages.failedAt < REUSE_MS.links;
    return isWhole && !isFailing ? undefined : PARTIAL_NOTICE;
  }
}

const pageLists = new WeakMap<Store, PublicPageList>();

export function publicPageListOf(store: Store): PublicPageList {
  if (!pageLists.has(store)) pageLists.set(store, new PublicPageList(store));
  return pageLists.get(store)!;
}
