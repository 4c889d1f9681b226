import { routeInfoOf, type FetchHtml } from '../../../derive/answer.js';
import { recordedVariants, recordOf, type PageRef } from '../../../derive/variants.js';
import { indexesOf, isListable, type AnonymousPage } from '../../../derive/listed.js';
import { fetchPage, ownPages, sourcePages } from '../../../derive/anonymous.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import { messageOf } from '../../../system/errors.js';
import { mapFewAtOnce } from '../../../system/few-at-once.js';
import { hashOf, hashOfValue } from '../../../system/hash.js';
import { currentPublicPage } from '../is-current.js';
import { FetchHtmlError } from './fetch-html.js';
import { stateOf } from './state.js';

/** By path. Those with no `bytes` are in the store. */
export type Indexes = Record<string, StoredFile & { bytes?: Buffer }>;

const AT_ONCE = 8;

/** A census that is quicker than this is taken for each request. A slower one serves for a multiple of its time. */
const QUICK_MS = 2000;
const REUSE = { times: 20, maxMs: 300_000 };

/** How an anonymous visitor gets a page now. `undefined` if not at all. The build's proof spares all but a guard's question. */
export async function getAnonymousPage(
  store: Store,
  fetchHtml: FetchHtml,
  wanted: PageRef,
): Promise<AnonymousPage | undefined> {
  const { site } = store.index;
  const publicPage = currentPublicPage(store, wanted);
  const recorded = publicPage && {
    page: wanted,
    variants: recordedVariants(store, wanted, publicPage),
    headers: publicPage.headers,
  };
  if (publicPage && !publicPage.mayBeGuarded) return recorded;
  if (publicPage) {
    const [, head] = await fetchPage(site, fetchHtml, wanted, 'HEAD');
    if (head.status === 200 && routeInfoOf(head)?.route === publicPage.route) return recorded;
  }
  const [page, answer] = await fetchPage(site, fetchHtml, wanted);
  const conversion = await stateOf(store).converter.of(page, answer);
  return conversion.kind === 'page' ? { page, ...conversion } : undefined;
}

/** The indexes of the pages that an anonymous visitor gets now. */
class PublicPageList {
  /** Those that an index may hold, if an anonymous visitor gets them. */
  readonly pages: PageRef[];
  private current?: { until: number; indexes: Promise<Indexes> };
  private last?: { signature: string; indexes: Indexes };

  constructor(private readonly store: Store) {
    const { index, prerenderRecord, dist } = store;
    const own = prerenderRecord ? prerenderRecord.own.map((path) => ({ path })) : ownPages(index, dist);
    const absent = new Set([...Object.keys(prerenderRecord?.moved ?? {}), ...(prerenderRecord?.absent ?? [])]);
    const sources = sourcePages(index).filter((page) => !absent.has(keyOf(page)));
    this.pages = [...sources, ...own].filter((page) => isListable(index.site, page, recordOf(store, page)));
  }

  /** Whether no page can have changed since the build. */
  get isFinal(): boolean {
    const { store } = this;
    return (
      store.prerenderRecord !== undefined &&
      this.pages.every((page) => currentPublicPage(store, page)?.mayBeGuarded === false)
    );
  }

  indexes(fetchHtml: FetchHtml): Promise<Indexes> {
    if (this.isFinal) return Promise.resolve(this.store.prerenderRecord!.files);
    if (this.current && Date.now() < this.current.until) return this.current.indexes;
    const started = Date.now();
    const current = (this.current = { until: Infinity, indexes: this.take(fetchHtml) });
    current.indexes.then(
      () => {
        const took = Date.now() - started;
        current.until = took < QUICK_MS ? 0 : Date.now() + Math.min(took * REUSE.times, REUSE.maxMs);
      },
      () => (current.until = 0),
    );
    return current.indexes;
  }

  /** Asks for each of them, and gives those that an anonymous visitor gets. */
  async call(fetchHtml: FetchHtml): Promise<AnonymousPage[]> {
    const { store } = this;
    const failures: unknown[] = [];
    const found = await mapFewAtOnce(this.pages, AT_ONCE, (page) =>
      getAnonymousPage(store, fetchHtml, page).catch((error: unknown) => {
        console.warn(`next-negotiate: ${page.path} is left out of the indexes: ${messageOf(error)}`);
        failures.push(error);
      }),
    );
    // An empty index would say that the site has no pages.
    if (failures.length > 0 && failures.length === this.pages.length && failures[0] instanceof FetchHtmlError)
      throw failures[0];
    return found.flatMap((each) => each ?? []);
  }

  private async take(fetchHtml: FetchHtml): Promise<Indexes> {
    const anonymous = await this.call(fetchHtml);
    const facts = anonymous.map(async ({ page, variants, headers }) => [
      page,
      (await variants.body('markdown')).hash,
      headers?.['x-robots-tag'],
    ]);
    const signature = hashOfValue(await Promise.all(facts));
    if (this.last?.signature !== signature) this.last = { signature, indexes: await this.write(anonymous) };
    return this.last.indexes;
  }

  private async write(anonymous: AnonymousPage[]): Promise<Indexes> {
    const { index, prerenderRecord } = this.store;
    const files = (await indexesOf(this.store, anonymous)).map(({ path, text, ...headers }) => {
      const bytes = Buffer.from(text);
      const hash = hashOf(bytes);
      const stored = [prerenderRecord?.files[path], index.files[path]].find((file) => file?.hash === hash);
      return [path, stored ?? { hash, bytes, compressed: true, ...headers }];
    });
    return Object.fromEntries(files);
  }
}

const pageLists = new WeakMap<Store, PublicPageList>();

export function publicPageListOf(store: Store): PublicPageList {
  if (!pageLists.has(store)) pageLists.set(store, new PublicPageList(store));
  return pageLists.get(store)!;
}
