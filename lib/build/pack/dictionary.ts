import { readFileSync } from 'node:fs';
import { isIndexable } from '../../derive/answer.js';
import { recordOf } from '../../derive/variants.js';
import { isListable } from '../../derive/listed.js';
import { isShareable } from '../../http/merge.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { dictionaryIdOf } from '../../system/dictionary.js';
import type { Entry } from './locate.js';

/** A compression dictionary, and the paths of the pages whose HTML is in it. */
export interface Dictionary {
  id: string;
  bytes: Buffer;
  pages: string[];
}

interface Sample {
  path: string;
  html: Buffer;
  pieces: Set<string>;
}

const MOST_SAMPLES = 48;
const MOST_PAGES = 4;
/** Each reader downloads the dictionary once for each build. */
const MAX_BYTES = 512 * 1024;

/** Before each tag, and each element in React's payload. */
const PIECE_START = /(?=<[a-z]|\[\\"\$)/;

function spread<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  // Steps of the golden ratio avoid always landing on the same language, as even steps could.
  const places = Array.from({ length: most }, (_, n) => Math.floor(((n * 0.618_034) % 1) * items.length));
  return [...new Set(places)].map((place) => items[place]!);
}

/** Whether a page may be part of the dictionary. Every reader gets that, so it must be unguarded and indexable. */
function isForEveryone(store: Store, publicPages: PrerenderRecord['publicPages'], entry: Entry): boolean {
  const page = entry.own ? { path: entry.path } : entry;
  const publicPage = publicPages[keyOf(page)];
  // A page that can be revalidated is excluded too, since its text may later be withdrawn.
  if (!publicPage || publicPage.mayBeGuarded || publicPage.fingerprint?.tags) return false;
  if (!isListable(store.index.site, page, recordOf(store, page))) return false;
  return isIndexable(publicPage.headers) && isShareable(publicPage.headers?.['cache-control'] ?? '');
}

function sampleOf({ file, path }: Entry): Sample {
  const html = readFileSync(file);
  return { path, html, pieces: new Set(String(html).split(PIECE_START)) };
}

/** Greedily picks the page that has the most markup which other pages share and the dictionary still lacks. */
function choose(samples: Sample[]): Sample[] {
  const others = new Map<string, number>();
  for (const { pieces } of samples) for (const piece of pieces) others.set(piece, (others.get(piece) ?? -1) + 1);
  const gainOf = ({ pieces }: Sample): number =>
    [...pieces].reduce((sum, piece) => sum + piece.length * others.get(piece)!, 0);
  const chosen: Sample[] = [];
  let room = MAX_BYTES;
  while (chosen.length < MOST_PAGES) {
    const fitting = samples.filter((sample) => sample.html.length <= room);
    const [best] = fitting.map((sample) => ({ sample, gain: gainOf(sample) })).sort((a, b) => b.gain - a.gain);
    if (!best?.gain) break;
    // The best page goes last, because references to the end of a dictionary are cheapest.
    chosen.unshift(best.sample);
    room -= best.sample.html.length;
    for (const piece of best.sample.pieces) others.set(piece, 0);
  }
  return chosen;
}

/**
 * Builds the dictionary from a few whole pages, or returns why there is none. Shared markup alone compresses much
 * worse, since pages share words too.
 */
export function buildDictionary(
  entries: Entry[],
  store: Store,
  publicPages: PrerenderRecord['publicPages'],
): Dictionary | string {
  const open = entries.filter((entry) => isForEveryone(store, publicPages, entry));
  const chosen = choose(spread(open, MOST_SAMPLES).map(sampleOf));
  if (chosen.length === 0) return 'it takes two precompressed pages that are listed, and that no middleware matches';
  const bytes = Buffer.concat(chosen.map(({ html }) => html));
  return { id: dictionaryIdOf(bytes), bytes, pages: [...new Set(chosen.map(({ path }) => path))] };
}
