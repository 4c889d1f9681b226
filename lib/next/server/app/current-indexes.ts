import { indexesOf, type Listing } from '../../../derive/listed.js';
import { oncePer } from '../../../derive/remember.js';
import { withTenantOrigin, tenantOf } from '../../../derive/tenant.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import { hashOf, hashOfValue } from '../../../system/hash.js';

/** With no `bytes`, they are in the store. */
export type IndexOrAsset = StoredFile & { bytes?: Buffer };
type FilesByPath = Record<string, IndexOrAsset>;

async function writeIndexes(store: Store, listing: Listing): Promise<FilesByPath> {
  const files = (await indexesOf(store, listing)).map(({ path, text, ...headers }) => {
    const bytes = Buffer.from(withTenantOrigin(store, text));
    const hash = hashOf(bytes);
    const stored = [store.prerenderRecord?.files[path], store.index.files[path]].find((file) => file?.hash === hash);
    return [path, stored ?? { hash, bytes, compressed: true, ...headers }];
  });
  return Object.fromEntries(files);
}

const latest = new WeakMap<Store, { signature: string; files: Promise<FilesByPath> }>();

/** Writes the indexes, unless the last ones were made of the same pages. */
export const indexesFor = oncePer(async (listing: Listing, store: Store): Promise<FilesByPath> => {
  const { pages, home, missing, isCut } = listing;
  // The app has no such tenant.
  if (tenantOf(store) && pages.length + missing === 0) return {};
  const facts = pages.concat(home ?? []).map(async ({ page, route, variants, headers, isLink }) => {
    const text = isLink ? variants.meta : (await variants.body('markdown')).hash;
    return [page, route, text, variants.hints, headers?.['x-robots-tag']];
  });
  const signature = hashOfValue([missing, isCut, await Promise.all(facts)]);
  if (latest.get(store)?.signature !== signature) latest.set(store, { signature, files: writeIndexes(store, listing) });
  return latest.get(store)!.files;
});
