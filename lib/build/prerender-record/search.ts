import type { AnonymousPage } from '../../derive/variants.js';
import { groupByLocale } from '../../search/by-locale.js';
import { TextIndex } from '../../search/text-index.js';
import { bodyFile } from '../../store/layout.js';
import { hashOfValue } from '../../system/hash.js';
import { createProgress } from '../progress.js';
import type { Client } from './record-page.js';

/** By language tag: the hash of a saved `TextIndex`, and one of the pages that it was made from. */
export type SavedSearch = Record<string, { hash: string; pages: string }>;

/**
 * Saves the search indexes, since a server loads one in a tenth of the time that it takes to build it. Each starts from
 * that of the last build, so that only the pages that have changed are read.
 */
export async function saveSearch(
  { store, blobs, log }: Pick<Client, 'store' | 'blobs' | 'log'>,
  listed: AnonymousPage[],
  previous: SavedSearch = {},
): Promise<SavedSearch> {
  const saved: SavedSearch = {};
  const byLocale = groupByLocale(store, listed);
  const markDone = createProgress('Indexing languages for search', byLocale.size, log);
  for (const [locale, pages] of byLocale) {
    const markdowns = await Promise.all([...pages.values()].map(({ variants }) => variants.body('markdown')));
    const given = hashOfValue([[...pages.keys()], markdowns.map(({ hash }) => hash)]);
    const last =
      previous[locale] && blobs.has([bodyFile(previous[locale].hash, 'identity')]) ? previous[locale] : undefined;
    if (last?.pages === given) saved[locale] = last;
    else {
      const index = await new TextIndex(locale, last && store.text(last.hash)).update(store, pages);
      saved[locale] = { hash: blobs.putFile(Buffer.from(index.save()), false), pages: given };
    }
    markDone(locale);
  }
  return saved;
}
