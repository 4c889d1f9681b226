import { BLOCK_TAGS } from '../../document/nodes.js';
import { setOf } from '../tree.js';
import { attr, CODE, isBox, rawText, type Box, type Child } from './box.js';

const ATTACHED = setOf('sub sup wbr br ruby rt rb math');
const APART = /^[^\s([“‘\p{Sc}][^\s.,;:!?)\]”’%]$/u;

export function isDrawnAsBlock({ name, style, isSpoken }: Box): boolean {
  if (isSpoken && name === 'span') return false;
  return style.display ? style.display === 'block' && style.outOfFlow !== 'float' : BLOCK_TAGS.has(name);
}

function edge(child: Child | undefined, end: 0 | -1): string {
  while (isBox(child)) child = end === 0 ? child.children.find(hasText) : child.children.findLast(hasText);
  return child?.at(end) ?? '';
}

function hasText(child: Child): boolean {
  return !isBox(child) || child.weight > 0;
}

function weightOf(child: Child): number {
  return isBox(child) ? child.weight : child.length;
}

/** Whether a box starts with a digit that touches another. */
export function followsDigit(box: Box): boolean {
  const { children, style } = box.parent!;
  return !style.items && /\d/.test(edge(box, 0)) && /\d/.test(edge(children[children.indexOf(box) - 1], -1));
}

/** Whether a browser leaves room between two neighbours with no space between them. */
export function standApart(left: Child, right: Child, areItems: boolean): boolean {
  if (!isBox(left) && !isBox(right)) return false;
  const either = (test: (box: Box) => unknown): boolean => [left, right].some((each) => isBox(each) && test(each));
  if (either(({ name }) => ATTACHED.has(name))) return false;
  const seam = edge(left, -1) + edge(right, 0);
  if (seam[0] === ' ' || seam[1] === ' ') return false;
  // Words for screen readers stand apart, but a decimal point or a fraction's slash joins what is around it.
  if (either(({ isSpoken }) => isSpoken))
    return !either((box) => box.isSpoken && /^[.,:/-]$/.test(rawText(box))) && APART.test(seam);
  // Two numbers in different type, such as dollars and cents, are not one.
  const sizeOf = (child: Child): string | undefined => (isBox(child) ? child.style.fontSize : undefined);
  if (/^\d\d$/.test(seam) && sizeOf(left) !== sizeOf(right))
    return areItems || !isBox(right) || right.name !== 'span' || !right.style.script;
  // Each of these starts a line of a drawing.
  if (isBox(right) && right.name === 'tspan' && ['x', 'y', 'dy'].some((name) => attr(right, name))) return true;
  // A word that is animated letter by letter, or has a drop cap.
  if (weightOf(left) === 1 && (weightOf(right) === 1 || !areItems) && /^\p{L}\p{Ll}$|^\p{Lu}{2}$/u.test(seam))
    if (!either(({ name }) => name === 'a' || CODE.has(name))) return false;
  // A sign and its number are one word, however they are laid out.
  if (areItems) return !(/^\p{Sc}\d$/u.test(seam) && weightOf(left) === 1);
  const hasRoom = ({ name, style }: Box): unknown =>
    !CODE.has(name) && (style.padded || style.outOfFlow || style.display === 'atomic');
  if (either(hasRoom)) return APART.test(seam);
  // Markdown would run these together.
  return isBox(left) && isBox(right) && left.name === right.name && (left.name === 'a' || left.name === 'kbd');
}
