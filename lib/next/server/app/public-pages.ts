import { fetchPage, prerenderedAppPages } from '../../../derive/anonymous.js';
import { requireVerdict, routeInfoOf, type FetchHtml } from '../../../derive/answer.js';
import { indexable } from '../../../derive/listed.js';
import { PageList, type PageListing, type Recorded } from '../../../derive/page-list.js';
import { oncePer } from '../../../derive/remember.js';
import { tenantOf } from '../../../derive/tenant.js';
import { recordedVariants, type AnonymousPage, type PageRef } from '../../../derive/variants.js';
import { visitPage, type Visit } from '../../../derive/visit.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import { currentPublicPage } from '../is-current.js';
import { stateOf } from './state.js';

/** How long a list is reused: to find pages that are then confirmed, and for the links of a large site. */
const REUSE_MS = { finding: 30_000, links: 10_000 };

export const PARTIAL_NOTICE = 'This covers only part of the site: some pages could not be read.';

/** The store of a host that has the main site's pages under another name. Its guards may answer differently. */
export type AliasStore = Store & { isAlias?: boolean };

function recordedPage(store: Store, page: PageRef): Recorded & { mayBeGuarded?: boolean } {
  const known = store.prerenderRecord?.publicPages[keyOf(page)] ?? store.prerenderRecord?.lastSeen?.[keyOf(page)];
  if (!known) return {};
  const { route, headers, links, mayBeGuarded } = known;
  const visit = { shown: { page, route, headers, variants: recordedVariants(store, page, known) }, links };
  return { visit, mayBeGuarded, state: currentPublicPage(store, page) && (mayBeGuarded ? 'guarded' : 'settled') };
}

/** A page whose HTML is still the build's needs only a HEAD request, and none if it has no guard. */
async function visit(store: Store, fetchHtml: FetchHtml, page: PageRef): Promise<Visit> {
  const { state, visit } = recordedPage(store, page);
  const head = state === 'guarded' && requireVerdict((await fetchPage(store.index, fetchHtml, page, 'HEAD'))[1]);
  const isAsBuilt = head
    ? head.status === 200 && routeInfoOf(head)?.route === visit!.shown!.route
    : state === 'settled';
  return isAsBuilt ? visit! : visitPage(stateOf(store).converter, store, fetchHtml, page);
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

/** The pages that the app publishes on one host. Every `fetchHtml` must send anonymous requests under that host. */
class PublicPageList {
  private readonly pages: PageList;
  private readonly cached = new Map<'text' | 'paths', { listing: Promise<PageListing | void>; until: number }>();
  private large?: { listing: PageListing; until: number };
  private running: Promise<unknown> = Promise.resolve();
  private next?: Promise<PageListing>;

  constructor(private readonly store: AliasStore) {
    const { index, prerenderRecord, dist } = store;
    const own = prerenderRecord || tenantOf(store) ? [] : prerenderedAppPages(index, dist).map(({ path }) => path);
    this.pages = new PageList(store, {
      build: prerenderRecord ?? { own, moved: {}, absent: [], home: { path: '/' } },
      recorded(page) {
        const recorded = recordedPage(store, page);
        // The build asked under the main host alone.
        return store.isAlias && recorded.mayBeGuarded ? { state: recorded.state } : recorded;
      },
      visit: (fetchHtml, page) => visit(store, fetchHtml, page),
      isPatient: process.env.NODE_ENV === 'development',
    });
  }

  /** Whether the build's indexes are still right, on any host. */
  get isFinal(): boolean {
    const isOpen = (page: PageRef): boolean => currentPublicPage(this.store, page)?.mayBeGuarded === false;
    return this.store.prerenderRecord?.dependsOn?.every(isOpen) ?? false;
  }

  /** A list that is made after this call, so that its text is current. One is made at a time, for all who wait. */
  fresh(fetchHtml: FetchHtml): Promise<PageListing> {
    this.next ??= this.running.then(() => {
      this.next = undefined;
      return this.pages.list(fetchHtml);
    });
    this.running = this.next.catch(() => undefined);
    return this.next;
  }

  /** For an index of links. That of a large site comes in parts, which must fit together, so its list is reused. */
  async list(fetchHtml: FetchHtml): Promise<PageListing> {
    if (this.large && Date.now() < this.large.until) return this.large.listing;
    const listing = await this.fresh(fetchHtml);
    if (listing.isLarge) this.large = { listing, until: Date.now() + REUSE_MS.links };
    return listing;
  }

  /** A recent list, if one can be made, to find pages by their `text` or `paths`. Each find must be confirmed. */
  recent(fetchHtml: FetchHtml, by: 'text' | 'paths'): Promise<PageListing | void> {
    const last = this.cached.get(by);
    if (last && (Date.now() < last.until || this.isFinal)) return last.listing;
    // The build has followed the links already, and `next dev` would compile every page.
    const knowsPaths = by === 'paths' && (this.store.prerenderRecord || process.env.NODE_ENV === 'development');
    const listing = (knowsPaths ? this.pages.list(fetchHtml, { asksPages: false }) : this.fresh(fetchHtml))
      .finally(() => (this.cached.get(by)!.until = Date.now() + REUSE_MS.finding))
      .catch(() => void this.cached.delete(by));
    this.cached.set(by, { listing, until: Infinity });
    return listing;
  }

  /** The page as an anonymous visitor gets it now, if an index may list it. */
  async confirm(fetchHtml: FetchHtml, page: PageRef): Promise<AnonymousPage | undefined> {
    const shown = await this.pages.confirm(fetchHtml, page);
    return shown && indexable(this.store, [shown])[0];
  }

  /** What to tell a reader if the last search, or the last 404, could not cover the whole site. */
  async notice(by: 'text' | 'paths'): Promise<string | undefined> {
    const listing = await this.cached.get(by)?.listing;
    if (!listing) return PARTIAL_NOTICE;
    const unread = by === 'text' ? listing.missing + listing.lastSeen.filter((page) => page.isUnread).length : 0;
    if (unread > 0) return `This covers only part of the site: the text of ${unread} of its pages has not been read.`;
    const isWhole = !listing.isCut && (this.store.prerenderRecord || listing.missing === 0);
    return isWhole && Date.now() - this.pages.failedAt >= REUSE_MS.links ? undefined : PARTIAL_NOTICE;
  }
}

export const publicPageListOf = oncePer((store: Store) => new PublicPageList(store));
