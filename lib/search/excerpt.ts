import { wordsOf, type Word } from './words.js';

/** A piece of an excerpt. */
export interface Stretch {
  text: string;
  /** Whether it is what was searched for. */
  match: boolean;
}

const EXCERPT = { length: 160, lead: 30 };

/** The nearest place at or after `at` to cut: after a space if one is close, and never within a surrogate pair. */
function cutAt(text: string, at: number, most: number): number {
  if (at <= 0 || at >= text.length) return Math.max(0, Math.min(at, text.length));
  const space = text.indexOf(' ', at - 1) + 1;
  return space > 0 && space <= most ? space : at + Number(/[\udc00-\udfff]/.test(text[at]!));
}

/** The stretch of `text` that has most of a query's words. `terms` gives each term the number of its word. */
export function excerptOf(text: string, terms: Map<string, number>): Stretch[] {
  const found = wordsOf(text).filter(({ term }) => terms.has(term));
  const distinct = (words: Word[]): number => new Set(words.map(({ term }) => terms.get(term))).size;
  const reach = EXCERPT.length - EXCERPT.lead;
  const seenFrom = (at: number): number =>
    distinct(found.slice(at, at + EXCERPT.length).filter(({ end }) => end <= found[at]!.start + reach));
  const counts = found.slice(0, 50).map((_, at) => seenFrom(at));
  const first = found[counts.indexOf(Math.max(...counts))]?.start ?? 0;
  const from = cutAt(text, first - EXCERPT.lead, first);
  const to = cutAt(text, from + EXCERPT.length, from + EXCERPT.length + EXCERPT.lead);

  const stretches: Stretch[] = [];
  const add = (piece: string, match: boolean): void => {
    const last = stretches.at(-1);
    if (last?.match === match) last.text += piece;
    else if (piece) stretches.push({ text: piece, match });
  };
  add(from > 0 ? '… ' : '', false);
  let at = from;
  for (const { start, end } of found.filter((word) => word.start >= from && word.end <= to)) {
    add(text.slice(at, Math.max(at, start)), false);
    add(text.slice(Math.max(at, start), end), true);
    at = Math.max(at, end);
  }
  add(text.slice(at, to) + (to < text.length ? '…' : ''), false);
  return stretches;
}
