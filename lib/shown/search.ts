import { DRAWN_END, DRAWN_START } from './decoration.js';
import { fold } from './fold.js';
import { pieceAt, type Page, type Piece, type Span } from './page.js';
import { CUT, TEX_END, TEX_START } from './passages.js';

/** Finds the first place, or the `last`, that has a text and that starts and ends at the edge of a text node. */
export type Search = (text: string, from: number, to: number, options?: Options) => Span | undefined;
type Options = { last?: boolean; accept?: (span: Span) => boolean };

/** What a renderer replaces: TeX, an emoji's shortcode, and notes for Shiki such as `// [!code ++]` and `{:js}`. */
const REPLACED = new RegExp(
  String.raw`(${TEX_START}[^${TEX_END}]*${TEX_END}|\{:\.?[a-z][\w.+#-]{0,30}\}|:(?:[a-z][\w+-]*|[+-]1|100):|(?:\/\/|#|-|<!-|\{?\/\*)?\[!code[^\]]{1,40}\](?:->|\*\/\}?)?)`,
);
const EMOJI = String.raw`(?:\p{Extended_Pictographic}|\p{Regional_Indicator}|\p{Emoji_Modifier}){1,4}`;
const WORD = /([\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]+|\d+(?:[.,]\d+)*)/u;

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

function patternOf(part: string): string {
  if (part.startsWith(':')) return `(?:${literal(part)}|${EMOJI})`;
  if (!part.startsWith(TEX_START)) return `(?:${literal(part)})?`;
  const tex = literal(part.slice(1, -1));
  const written = String.raw`\$\$${tex}\$\$|\$${tex}\$|\\[(\[]${tex}\\[)\]]|${tex}`;
  return `(?:${written}|${DRAWN_START}([^${DRAWN_END}]*)${DRAWN_END})`;
}

/** TeX cannot be read back from a drawn formula, but its digits can. They may be drawn in another order. */
function hasDigitsOf(tex: string, drawn: string): boolean {
  const digits = (text: string): string => [...new Set(text.match(/\d/g))].sort().join('');
  return digits(tex.replace(/[\d.]+(em|ex|pt|mu|px|cm|mm)|#[\da-f]+/g, '')) === digits(drawn);
}

/** The places in a text node that lie within a word or a number. */
function withinWords({ from, written }: Piece): Set<number> {
  const places = new Set<number>();
  written.split(WORD).reduce((start, part, index) => {
    const end = start + fold(part).length;
    for (let at = start + 1; index % 2 === 1 && at < end; at++) places.add(at);
    return end;
  }, from);
  return places;
}

export function createSearch(page: Page): Search {
  const spellings = new Map<string, string>();
  const words = new Map<Piece, Set<number>>();
  // Passages come in the page's order, so each search for a spelling goes on from the last.
  let spelledAt = 0;

  /** A folded passage as the page's text has it, with formulas and emoji as they were rendered. */
  function spell(folded: string): string {
    const parts = folded.split(REPLACED);
    if (parts.length === 1) return folded;
    const formulas = parts.filter((part) => part.startsWith(TEX_START));
    const pattern = new RegExp(parts.map((part, at) => (at % 2 ? patternOf(part) : literal(part))).join(''), 'gu');
    for (const start of [spelledAt, 0]) {
      pattern.lastIndex = start;
      for (const match of page.text.matchAll(pattern)) {
        const [written, ...drawn] = match;
        if (!written || formulas.some((tex, at) => drawn[at] !== undefined && !hasDigitsOf(tex, drawn[at]))) continue;
        spelledAt = match.index;
        return written;
      }
    }
    return folded;
  }

  function isEdge(at: number, isCut: boolean): boolean {
    if (page.edges.has(at) || !isCut) return page.edges.has(at);
    const piece = pieceAt(page, at)!;
    return at > piece.from && !(words.get(piece) ?? words.set(piece, withinWords(piece)).get(piece)!).has(at);
  }

  return (text, from, to, { last, accept = () => true } = {}) => {
    const wanted = spellings.get(text) ?? spellings.set(text, spell(fold(text))).get(text)!;
    const part = page.text.slice(from, to);
    const before = (at: number): number => (at > 0 ? part.lastIndexOf(wanted, at - 1) : -1);
    const next = last ? before : (at: number): number => part.indexOf(wanted, at + 1);
    for (let at = next(last ? Infinity : -1); wanted && at >= 0; at = next(at)) {
      const span = { from: from + at, to: from + at + wanted.length };
      if (isEdge(span.from, text.startsWith(CUT)) && isEdge(span.to, text.endsWith(CUT)) && accept(span)) return span;
    }
    return undefined;
  };
}
