import type { AnonymousPage } from '../../derive/listed.js';
import { groupByLocale } from '../../search/by-locale.js';
import { TextIndex } from '../../search/text-index.js';
import { bodyFile } from '../../store/layout.js';
import type { Store } from '../../store/read.js';
import { hashOfValue } from '../../system/hash.js';
import type { Blobs } from '../output/blobs.js';
import { createProgress } from '../progress.js';

/** By language tag: the hash of a saved `TextIndex`, and by path the hash of what it was given for each page. */
export type SavedSearch = Record<string, { hash: string; pages: Record<string, string> }>;

async function hashesOf(pages: Map<string, AnonymousPage>): Promise<Record<string, string>> {
  const hashes: Record<string, string> = {};
  for (const [path, { variants }] of pages) {
    const { title, description, tags } = variants.meta;
    const bodies = [await variants.body('markdown'), await variants.body('json')];
    hashes[path] = hashOfValue([title, description, tags, bodies.map(({ hash }) => hash)]);
  }
  return hashes;
}

/**
 * Saves the search indexes, since a server loads one in a tenth of the time that it takes to build it. Each starts from
 * that of the last build, so that only the pages that have changed are read.
 */
export async function saveSearch(
  { store, blobs, log }: { store: Store; blobs: Blobs; log(line: string): void },
  listed: AnonymousPage[],
  previous: SavedSearch = {},
): Promise<SavedSearch> {
  const saved: SavedSearch = {};
  const byLocale = groupByLocale(store, listed);
  const markDone = createProgress('Indexing languages for search', byLocale.size, log);
  for (const [locale, pages] of byLocale) {
    const hashes = await hashesOf(pages);
    const last =
      previous[locale] && blobs.has([bodyFile(previous[locale].hash, 'identity')]) ? previous[locale] : undefined;
    const unchanged = new Map([...pages].filter(([path]) => last?.pages[path] === hashes[path]));
    if (last && unchanged.size === pages.size && unchanged.size === Object.keys(last.pages).length)
      saved[locale] = last;
    else {
      const index = await new TextIndex(locale, last && store.text(last.hash)).update(store, unchanged);
      await index.update(store, pages);
      saved[locale] = { hash: blobs.putFile(Buffer.from(index.save()), false), pages: hashes };
    }
    markDone(locale);
  }
  return saved;
}
