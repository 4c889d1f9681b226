import { fold } from './fold.js';
import { pieceAt, type Page, type Piece } from './page.js';
import { createSpeller } from './spelling.js';
import { CUT, type Span } from './types.js';

export interface Search {
  /** The first place between `from` and `to` that has the text, starting and ending at the edge of a text node. */
  first(text: string, from: number, to: number, accept?: (span: Span) => boolean): Span | undefined;
  last(text: string, from: number, to: number): Span | undefined;
}

const WORD = /([\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]+|\d+(?:[.,]\d+)*)/u;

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
  const all = page.text;
  const spell = createSpeller(all);
  const words = new Map<Piece, Set<number>>();
  function isEdge(at: number, isCut: boolean): boolean {
    if (page.edges.has(at) || !isCut) return page.edges.has(at);
    const piece = pieceAt(page, at)!;
    return at > piece.from && !(words.get(piece) ?? words.set(piece, withinWords(piece)).get(piece)!).has(at);
  }
  function spanAt(from: number, { length }: string, text: string): Span | undefined {
    const to = from + length;
    return isEdge(from, text.startsWith(CUT)) && isEdge(to, text.endsWith(CUT)) ? { from, to } : undefined;
  }
  return {
    first(text, from, to, accept) {
      const [part, wanted] = [all.slice(from, to), spell(text)];
      for (let at = wanted ? part.indexOf(wanted) : -1; at >= 0; at = part.indexOf(wanted, at + 1)) {
        const span = spanAt(from + at, wanted, text);
        if (span && (!accept || accept(span))) return span;
      }
      return undefined;
    },
    last(text, from, to) {
      const [part, wanted] = [all.slice(from, to), spell(text)];
      for (let at = part.lastIndexOf(wanted); at >= 0; at = at > 0 ? part.lastIndexOf(wanted, at - 1) : -1) {
        const span = spanAt(from + at, wanted, text);
        if (span) return span;
      }
      return undefined;
    },
  };
}
