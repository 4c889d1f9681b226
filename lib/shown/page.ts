import type { Element, Parents, Root } from 'hast';
import { setOf } from '../html/tree.js';
import { isMachinery, presenceOf, showsOwnText } from '../html/visibility.js';
import { isDecoration, lineNumbersIn, standsFor } from './decoration.js';
import { fold } from './fold.js';
import { firstIndex } from './sorted.js';

export interface Span {
  from: number;
  to: number;
}

/** An element that a reader can see, and the part of the page's text that it holds. */
export interface Box extends Span {
  element: Element;
  parent?: Box;
}

/** One text node. */
export interface Piece extends Span {
  written: string;
  box?: Box;
}

export interface Page {
  /** All that a reader can see, folded. */
  text: string;
  /** The places in `text` where a passage may start or end. */
  edges: Set<number>;
  pieces: Piece[];
  boxes: Box[];
}

/** These inline elements may wrap part of a word or a number. */
export const STYLES = setOf('abbr b bdi code del em font i ins kbd mark s samp small span strong u var wbr');

/** What lies between two text nodes: nothing, the edge of an inline element, or that of any other. */
const [NOTHING, STYLE, APART] = [0, 1, 2];

function isEdge(before: string, gap: number, after: string): boolean {
  if (gap === APART || /\s$/.test(before) || /^\s/.test(after)) return true;
  return gap === STYLE && !/\d[.,]?\|\d|\d\|[.,]\d/.test(`${before.slice(-2)}|${after.slice(0, 2)}`);
}

/** A layout that puts a title and its description on lines of their own hides what stood between them. */
function isSeparator({ children: [only, another] }: Element): boolean {
  return only?.type === 'text' && !another && /^\s*[:,–—]\s*$/.test(only.value);
}

export function readPage(root: Root): Page {
  const lineNumbers = new Set<Element>();
  const page: Page = { text: '', edges: new Set(), pieces: [], boxes: [] };
  let [before, gap, endsInDash] = ['', APART, false];

  function write(written: string, box: Box | undefined, inCode: boolean): void {
    const from = page.text.length;
    let folded = fold(written);
    // A highlighter may cut a run of dashes in two.
    if (endsInDash && (inCode || gap !== APART) && folded.startsWith('-')) folded = folded.slice(1);
    if (isEdge(before, gap, written)) page.edges.add(from);
    page.text += folded;
    page.pieces.push({ from, to: from + folded.length, written, box });
    before = written;
    if (folded) [gap, endsInDash] = [NOTHING, folded.endsWith('-')];
  }

  function isNotShown(element: Element, inLink: boolean): boolean {
    const { hidden, muted } = presenceOf(element);
    if ((hidden && !isSeparator(element)) || muted || isMachinery(element)) return true;
    return lineNumbers.has(element) || isDecoration(element, inLink);
  }

  function read({ children }: Parents, parent: Box | undefined, inCode: boolean, inLink: boolean): void {
    const showsText = !parent || showsOwnText(parent.element);
    for (const element of children) {
      if (element.type === 'text' && showsText) write(element.value, parent, inCode);
      if (element.type !== 'element') continue;
      const { tagName } = element;
      const isSkipped = isNotShown(element, inLink);
      const around = STYLES.has(tagName) && !isSkipped ? STYLE : APART;
      gap = Math.max(gap, around);
      if (isSkipped) continue;
      if (tagName === 'pre' && !inCode) {
        lineNumbersIn(element).forEach((each) => lineNumbers.add(each));
        endsInDash = false;
      }
      const box = { element, parent, from: page.text.length, to: 0 };
      page.boxes.push(box);
      const meaning = standsFor(element);
      if (meaning === undefined) read(element, box, inCode || tagName === 'pre', inLink || tagName === 'a');
      else write(meaning, box, inCode);
      box.to = page.text.length;
      gap = Math.max(gap, around);
    }
  }

  read(root, undefined, false, false);
  page.edges.add(page.text.length);
  return page;
}

export function pieceAt({ pieces }: Page, at: number): Piece | undefined {
  return pieces[firstIndex(pieces, ({ to }) => to > at)] ?? pieces.at(-1);
}

/** The boxes around a piece, from the innermost, and short of `container`. */
export function boxesAround(piece: Piece | undefined, container?: Box): Box[] {
  const boxes: Box[] = [];
  for (let box = piece?.box; box && box !== container; box = box.parent) boxes.push(box);
  return boxes;
}

export function boxesAt(page: Page, at: number, container?: Box): Box[] {
  return boxesAround(pieceAt(page, at), container);
}
