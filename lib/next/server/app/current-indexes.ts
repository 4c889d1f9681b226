import type { FetchHtml } from '../../../derive/answer.js';
import { indexesOf, type Listing } from '../../../derive/listed.js';
import { tenantOf, withTenantOrigin } from '../../../derive/tenant.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import { hashOf, hashOfValue } from '../../../system/hash.js';
import { publicPageListOf } from './public-pages.js';

export interface Indexes {
  /** By path. Those with no `bytes` are in the store. */
  files: Record<string, StoredFile & { bytes?: Buffer }>;
  /** Whether pages are missing because they could not be read. The indexes then say so. */
  isPartial?: boolean;
}

const byListing = new WeakMap<Listing, Promise<Indexes>>();
const latest = new WeakMap<Store, { signature: string; indexes: Promise<Indexes> }>();

async function write(store: Store, listing: Listing): Promise<Indexes> {
  const { index, prerenderRecord } = store;
  const files = (await indexesOf(store, listing)).map(({ path, text, ...headers }) => {
    const bytes = Buffer.from(withTenantOrigin(store, text));
    const hash = hashOf(bytes);
    const stored = [prerenderRecord?.files[path], index.files[path]].find((file) => file?.hash === hash);
    return [path, stored ?? { hash, bytes, compressed: true, ...headers }];
  });
  return { files: Object.fromEntries(files), isPartial: listing.missing > 0 };
}

/** Writes the indexes, unless the last ones were made of the same pages. */
async function indexesFor(store: Store, listing: Listing): Promise<Indexes> {
  const { pages, home, missing, isCut } = listing;
  // The app has no such tenant.
  if (tenantOf(store) && pages.length + missing === 0) return { files: {} };
  const facts = [...pages, ...(home ? [home] : [])].map(async ({ page, route, variants, headers, isLink }) => [
    page,
    route,
    variants.hints,
    isLink ? variants.meta : (await variants.body('markdown')).hash,
    headers?.['x-robots-tag'],
  ]);
  const signature = hashOfValue([missing, isCut, await Promise.all(facts)]);
  if (latest.get(store)?.signature !== signature) latest.set(store, { signature, indexes: write(store, listing) });
  return latest.get(store)!.indexes;
}

/** The indexes as of now, for a request for the one at `path`. `fetchHtml` must send anonymous requests. */
export async function currentIndexes(store: Store, fetchHtml: FetchHtml, path: string): Promise<Indexes> {
  const pageList = publicPageListOf(store);
  if (pageList.isFinal) return { files: store.prerenderRecord!.files };
  const listing = await (path.includes('/llms-full') ? pageList.fresh(fetchHtml) : pageList.list(fetchHtml));
  if (!byListing.has(listing)) byListing.set(listing, indexesFor(store, listing));
  return byListing.get(listing)!;
}
