import { attribute } from '../../html/tree.js';
import { walk } from '../compare/align.js';
import type { UrlKey } from '../compare/urls.js';
import type { WordIndex, Word } from './word-index.js';
import type { Regions } from './regions.js';

/** A block with this many words is unlikely to stand on a page twice by chance. */
export const DISTINCT = 5;

/** For each word of a block that was found, the indexes of the page's words that spell it. */
export type BlockMatch = Map<Word, number[]>;

/** A block of a format, and where the page has it. */
export interface FoundBlock {
  words: Word[];
  place?: BlockMatch;
}

export function indexesOf(place: BlockMatch): number[] {
  return [...place.values()].flat();
}

/**
 * Whether a word is in a heading, in a link (by its target) or in plain text. This tells a heading from its entry in a
 * table of contents, and one "More" link from another.
 */
function kindOf(side: WordIndex, { element }: Word, urlKey: UrlKey): string {
  if (side.closest(element, ({ tagName }) => /^h\d$/.test(tagName))) return 'heading';
  const link = side.closest(element, ({ tagName }) => tagName === 'a');
  return link ? urlKey(attribute(link, 'href') ?? '') : 'text';
}

/** Finds a format's blocks on a page. Each must be there word for word, and no word of the page is used twice. */
export class BlockFinder {
  readonly used: Uint8Array;
  private readonly byInitial = new Map<string, number[]>();

  constructor(
    private readonly page: WordIndex,
    private readonly format: WordIndex,
    private readonly regions: Regions,
    private readonly urlKey: UrlKey,
    isExcluded: (word: Word) => boolean,
  ) {
    this.used = Uint8Array.from(page.words, (word) => Number(isExcluded(word)));
    page.words.forEach(({ key }, at) => this.byInitial.get(key[0]!)?.push(at) ?? this.byInitial.set(key[0]!, [at]));
  }

  isRequired(at: number): boolean {
    const { optional, element } = this.page.words[at]!;
    return !optional && !this.regions.interfaceAround(element);
  }

  /** The long blocks go first, so that a short one cannot take words from the middle of them. */
  findAll(blocks: Word[][], firstGoesLast = false): (BlockMatch | undefined)[] {
    const places = new Array<BlockMatch | undefined>(blocks.length);
    for (const isLong of [true, false]) {
      let cursor = 0;
      blocks.forEach((block, index) => {
        if (index === 0 && firstGoesLast) return;
        if (block.length >= DISTINCT === isLong) places[index] = this.find(block, cursor);
        if (places[index]) cursor = indexesOf(places[index]).at(-1)! + 1;
      });
    }
    if (firstGoesLast) places[0] = this.find(blocks[0]!, 0);
    return places;
  }

  /**
   * Of several matches, prefers one of the same kind, then the next after `cursor`, then a whole block, then one in the
   * content.
   */
  private find(all: Word[], cursor: number): BlockMatch | undefined {
    const block = all.slice(all.findIndex(({ optional }) => !optional));
    const starts = [...new Set([block[0]!.key[0]!, block[0]!.key.replace(/^-/, '')[0]!])].flatMap(
      (initial) => this.byInitial.get(initial) ?? [],
    );
    const kind = kindOf(this.format, block[0]!, this.urlKey);
    let next = cursor;
    while (next < this.used.length && !this.isRequired(next)) next++;
    let best: { place: BlockMatch; cost: number } | undefined;
    for (const start of [...starts.filter((at) => at >= cursor), ...starts.filter((at) => at < cursor)]) {
      const place = this.used[start] ? undefined : this.match(block, start);
      if (!place) continue;
      const isNext = start >= cursor && start <= next;
      const isPart = this.continuesBlock(start, -1) || this.continuesBlock(indexesOf(place).at(-1)!, 1);
      const isUnlike = kindOf(this.page, this.page.words[start]!, this.urlKey) !== kind;
      const isAway = !isNext && block.length < DISTINCT;
      const cost = Number(isUnlike) * 4 + Number(isAway) * 3 + Number(isPart) * 2 + Number(!this.isRequired(start));
      if (!best || cost < best.cost) best = { place, cost };
      if (cost === 0) break;
    }
    for (const at of best ? indexesOf(best.place) : []) this.used[at] = 1;
    return best?.place;
  }

  private continuesBlock(at: number, direction: number): boolean {
    const [word, other] = [this.page.words[at]!, this.page.words[at + direction]];
    // A field's value is optional, and a block of its own wherever it stands.
    if (other?.block !== word.block || word.optional || other.optional || this.used[at + direction]) return false;
    return this.regions.interfaceAround(other.element) === this.regions.interfaceAround(word.element);
  }

  /** Pairs the words of `block` with those of the page from `start` on. One word may be several on the page. */
  private match(block: Word[], start: number): BlockMatch | undefined {
    const { words, reading } = this.page;
    if (!block[0]!.key.replace(/^-/, '').startsWith(words[start]!.key.replace(/^-/, ''))) return undefined;
    const region = this.regions.interfaceAround(words[start]!.element);
    const end = walk(words, block, [start, 0], {
      isDone: ({ j }) => j === block.length,
      // Interface in the middle of a block may be left out.
      canSkip: ({ i, lastPair }) => {
        const inner = this.regions.interfaceAround(words[i]!.element);
        const isInterfaceInside = inner && inner !== region && (!region || words[i]!.block === words[start]!.block);
        return Boolean(lastPair && (words[i]!.optional || isInterfaceInside));
      },
      match: ({ i, j, matched, lastPair }) => {
        const [{ key, start, joined }, wanted] = [words[i]!, block[j]!.key];
        // On the page a dash that touches the word before is not a minus sign. In a format with a space there, it is.
        const hasSign =
          matched === 0 && /^-/.test(wanted) && !/^-/.test(key) && /[-−]/.test(reading.prose.text[start - 1] ?? '');
        const from = matched + Number(hasSign);
        const followsSpace = matched > 0 && !joined && lastPair!.i === i - 1;
        return !this.used[i] && !followsSpace && wanted.startsWith(key, from) ? from + key.length : undefined;
      },
    });
    if (end.j < block.length) return undefined;
    const pairs = [];
    for (let pair = end.lastPair; pair; pair = pair.lastPair) pairs.push(pair);
    const place: BlockMatch = new Map();
    for (const { i, j } of pairs.reverse()) place.set(block[j]!, [...(place.get(block[j]!) ?? []), i]);
    return place;
  }
}
