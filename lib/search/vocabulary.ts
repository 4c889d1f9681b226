import SearchableMap from 'minisearch/SearchableMap';
import type { Language } from './language.js';
import { fold, isUnspaced, wordsOf, type Word } from './words.js';

/** One word of a query. */
export interface Wanted {
  /** The numbers of the terms that stand for it, each with how well it does, up to 1. */
  terms: Map<number, number>;
  weight: number;
  /**
   * A stop word only adds to the score of a page that another word has found. A `whole` identifier or compound is
   * followed by its parts.
   */
  role: 'word' | 'stop' | 'whole';
}

const FIT = { stem: 0.8, prefix: 0.3, compound: 0.5, typo: 0.5 };
const WEIGHT = { word: 1, stop: 0.1, whole: 0.7 };
const MAX_QUERY = { characters: 300, words: 48 };
/** The shortest part of a compound. */
const MIN_PART = 4;

const segmenter = new Intl.Segmenter('und', { granularity: 'word' });

/** The terms of an index, which are numbered by their place in `terms`. It reads a query as those numbers. */
export class Vocabulary {
  private readonly byFolded = new SearchableMap<number[]>();
  private readonly folded: string[];
  private readonly stems: string[] = [];

  constructor(
    private readonly terms: string[],
    private readonly language: Language,
  ) {
    this.folded = terms.map(fold);
    this.folded.forEach((key, id) => key && this.byFolded.fetch(key, () => []).push(id));
  }

  read(query: string): Wanted[] {
    const text = query.slice(0, MAX_QUERY.characters);
    const words = wordsOf(text, 'query').slice(0, MAX_QUERY.words);
    // Every word of a quoted error message counts.
    const isQuoted = ({ start }: Word): boolean => text.slice(0, start).split(/["“”`]/).length % 2 === 0;
    const stops = words.map((word) => this.isStop(text, word) && !isQuoted(word));
    const wanted: Wanted[] = [];
    let [partsLeft, share] = [0, 1];
    for (const [at, { term, start, end, parts }] of words.entries()) {
      // The last word may be unfinished.
      const isOpen = end === text.length;
      const role = parts ? 'whole' : stops[at] && stops.includes(false) ? 'stop' : 'word';
      const weight = (partsLeft-- > 0 ? share : 1) * WEIGHT[role];
      const terms = this.termsFor(term, role, isOpen);
      // `tide-table` is often written as two words, and `TideTable` seldom is.
      const ofParts = /[-_]/.test(text.slice(start, end)) ? 1.2 : 0.5;
      if (parts) [partsLeft, share] = [parts, terms.size > 0 ? ofParts / parts : 1];
      const halves = role === 'word' ? this.halvesOf(term) : [];
      if (role === 'word' && terms.size + halves.length === 0) this.addTypos(terms, fold(term));
      wanted.push({ terms, weight, role: halves.length > 0 ? 'whole' : role });
      for (const half of halves) wanted.push({ terms: half, weight: terms.size > 0 ? weight / 2 : weight, role });
    }
    return wanted;
  }

  /** A pair of characters counts as a stop word if it lies across two words, as far as the runtime can tell them. */
  private isStop(text: string, { term, start, end }: Word): boolean {
    if (!isUnspaced(term)) return this.language.stopWords.has(fold(term)) || /^[a-z]$/.test(text.slice(start, end));
    const { segment, index } = segmenter.segment(text).containing(Math.min(start, text.length - 1))!;
    return this.language.stopWords.has(segment) || (segment.length > 1 && end > index + segment.length);
  }

  private stemOf(id: number): string {
    return (this.stems[id] ??= fold(this.language.stem(this.terms[id]!)));
  }

  /** The term itself, and its other forms. Only the terms that begin like the stem are stemmed. */
  private formsOf(term: string): Map<number, number> {
    const same = this.byFolded.get(fold(term)) ?? [];
    const forms = new Map(same.map((id) => [id, 1]));
    for (const stem of new Set([fold(this.language.stem(term)), ...same.map((id) => this.stemOf(id))])) {
      if (stem.length < 3) continue;
      for (const ids of this.byFolded.atPrefix(stem.slice(0, Math.max(2, stem.length - 1))).values())
        for (const id of ids) if (!forms.has(id) && this.stemOf(id) === stem) forms.set(id, FIT.stem);
    }
    return forms;
  }

  private termsFor(term: string, role: Wanted['role'], isOpen: boolean): Map<number, number> {
    const [key, terms] = [fold(term), this.formsOf(term)];
    const add = (id: number, fit: number): unknown => terms.has(id) || terms.set(id, fit);
    const isKnown = terms.size > 0;
    // Too many words begin with any one letter. A character of unspaced text is a word in itself.
    if (isUnspaced(key) ? [...key].length === 1 : key.length > 1 && (isOpen || (!isKnown && role === 'word'))) {
      const fit = isKnown && !isUnspaced(key) ? FIT.prefix : 1;
      for (const ids of this.byFolded.atPrefix(key).values()) for (const id of ids) add(id, fit);
    }
    if (this.language.joinsWords && role === 'word') {
      const stem = fold(this.language.stem(term));
      const part = stem.length < MIN_PART ? key : stem;
      if (part.length >= MIN_PART) this.folded.forEach((each, id) => each.includes(part) && add(id, FIT.compound));
    }
    return terms;
  }

  /** The terms for the two parts of a compound, if the index has both as words. An "s" may link them. */
  private halvesOf(term: string): Map<number, number>[] {
    for (let at = term.length - MIN_PART; this.language.joinsWords && at >= MIN_PART; at--) {
      const [head, tail] = [term.slice(0, at), term.slice(at)];
      const first =
        this.formsOf(tail).size > 0 && [head, head.replace(/s$/, '')].find((each) => this.formsOf(each).size);
      if (first) return [first, tail].map((half) => this.termsFor(half, 'word', false));
    }
    return [];
  }

  private addTypos(terms: Map<number, number>, key: string): void {
    const near = key.length > 3 ? [...this.byFolded.fuzzyGet(key, key.length > 5 ? 2 : 1).values()] : [];
    for (const [ids, edits] of near) for (const id of ids) terms.set(id, FIT.typo / edits);
  }
}
