import type { Passages } from '../../shown/index.js';
import { blocksOf, lettersOf } from '../read/words.js';
import type { WordIndex } from './word-index.js';

/** What the check takes from the source of a page that shows its whole text. */
export interface Source {
  title: string;
  description?: string;
  authors: string[];
  passages: Passages;
}

export interface Allowance {
  /** The letters of each passage of the source. */
  passages: Set<string>;
  /** The letters of what a page need not hold: panels whose label it shows, and the library's own words. */
  unrendered: string;
  unrenderedUrls: string[];
  supplied: string[];
  /** The letters of each panel's label, which a page may write its own way: `size?` for `size`. */
  labels: string[];
}

/** `shown` is the letters of the page. */
export function allowanceOf(passages: Passages, shown: string): Allowance {
  const allowance: Allowance = { passages: new Set(), unrendered: '', unrenderedUrls: [], supplied: [], labels: [] };
  (function collect(all: Passages, inPanel: boolean): void {
    for (const passage of all) {
      const [kind, text] = typeof passage === 'string' ? ['text', passage] : passage;
      const isTarget = ['link', 'image', 'embed'].includes(kind);
      if (kind === 'text') allowance.passages.add(lettersOf(text));
      if (kind === 'supplied') allowance.supplied.push(text);
      if (inPanel && isTarget) allowance.unrenderedUrls.push(text);
      if (kind === 'supplied' || (inPanel && !isTarget)) allowance.unrendered += lettersOf(text);
      if (typeof passage === 'string') continue;
      if (inPanel && passage[0] === 'image') allowance.unrendered += lettersOf(passage[2]);
      if (passage[0] !== 'panel') continue;
      const isLabelled = !inPanel && shown.includes(lettersOf(text));
      // A label may start the line that its panel goes on with.
      if (isLabelled) allowance.unrendered += lettersOf(text);
      allowance.labels.push(lettersOf(text));
      collect(passage[2], inPanel || isLabelled);
    }
  })(passages, false);
  return allowance;
}

/** The language after inline code, as in `a(){:js}`. */
const CODE_LANGUAGE = /\{:\.?[a-z][\w.+#-]{0,30}\}/g;

/**
 * Marks as optional what a source writes as text and a page draws: the language of inline code, and the slash after a folder's name.
 */
export function excuseNotation({ words, reading }: WordIndex): void {
  for (const { 0: mark, index } of reading.prose.text.matchAll(CODE_LANGUAGE))
    for (const word of words) word.optional ||= word.start >= index && word.start < index + mark.length;
  for (const block of blocksOf(words)) block.at(-1)!.optional ||= block.length > 1 && block.at(-1)!.key === '/';
}
