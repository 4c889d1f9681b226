import type { PageMeta } from '../document/types.js';
import type { Section } from './sections.js';
import { wordsOf, type Word } from './words.js';

/** A piece of an excerpt. */
export interface Stretch {
  text: string;
  /** Whether it is what was searched for. */
  match: boolean;
}

/** The place on a page that a result leads to. */
export interface Passage {
  id?: string;
  heading?: string;
  excerpt: Stretch[];
  /** Whether every term of the query occurs somewhere on the page. */
  complete: boolean;
}

const EXCERPT = { length: 160, lead: 30 };
/** A match in a heading counts for more than one in the text. */
const HEADING_WEIGHT = 3;

function distinct(words: Word[]): number {
  return new Set(words.map(({ term }) => term)).size;
}

/** The nearest place at or after `at` to cut: after a space if one is close, and never within a surrogate pair. */
function cutAt(text: string, at: number, most: number): number {
  if (at <= 0 || at >= text.length) return Math.max(0, Math.min(at, text.length));
  const space = text.indexOf(' ', at - 1) + 1;
  return space > 0 && space <= most ? space : at + Number(/[\udc00-\udfff]/.test(text[at]!));
}

function excerptOf(text: string, found: Word[]): Stretch[] {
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

/** Chooses the section that has most of `terms`. The title and the description count for the page's opening. */
export function passageOf(
  { title, description, tags }: PageMeta,
  sections: Section[],
  terms: Map<string, string>,
): Passage {
  const find = (text: string): Word[] =>
    wordsOf(text).flatMap((word) => (terms.has(word.term) ? { ...word, term: terms.get(word.term)! } : []));
  const opening = { heading: title, text: description ?? sections[0]!.text };
  const rated = [opening, ...sections].map((section: Section) => {
    const [inHeading, inText] = [find(section.heading), find(section.text)];
    const found = [...inHeading, ...inText];
    return {
      section,
      inText,
      found,
      score: distinct(found) * (HEADING_WEIGHT + 1) + distinct(inHeading) * HEADING_WEIGHT,
    };
  });
  const { section, inText } = rated.reduce((best, each) => (each.score > best.score ? each : best));
  return {
    ...(section !== opening && section.heading && { id: section.id, heading: section.heading }),
    excerpt: excerptOf(section.text, inText),
    complete:
      distinct([...rated.flatMap(({ found }) => found), ...find(tags.join('\n'))]) === new Set(terms.values()).size,
  };
}
