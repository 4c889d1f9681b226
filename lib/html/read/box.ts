import type { Element } from 'hast';
import { BLOCK_TAGS } from '../../document/nodes.js';
import { styleOf } from '../css/apply.js';
import type { Style } from '../css/style.js';
import { attribute, setOf, squeeze } from '../tree.js';

/** An element that a reader can see, with what is seen of its content. Reading changes these, and never the page's tree. */
export interface Box {
  element: Element;
  /** The tag's name, or that of the tag that its role stands for. */
  name: string;
  style: Style;
  classes: ReadonlySet<string>;
  parent?: Box;
  children: Child[];
  /** How many characters of text it holds, and how many of them are in links. */
  weight: number;
  linked: number;
  /** What a screen reader says of it or of something in it, for where there is no text to see. */
  label?: string;
  /** It had text that only the eye gets, which its label stands for. */
  hasMutedText?: boolean;
  /** Its text is not drawn, but says what an icon, a colour or a layout means. */
  isSpoken?: boolean;
  /** It is a row or a cell that is not read, and only keeps the others in their places. */
  isLeftOut?: boolean;
  /** It is or holds a control, or an icon that may say no or point a way. */
  hasState?: boolean;
}

export type Child = Box | string;

export const CODE = setOf('code kbd samp tt');

export function isBox(child: Child | undefined): child is Box {
  return typeof child === 'object';
}

export function attr(box: Box, name: string): string | undefined {
  return attribute(box.element, name);
}

export function isHeading({ name }: Box): boolean {
  return name.length === 2 && name[0] === 'h' && name[1]! >= '1' && name[1]! <= '6';
}

export function rawText(child: Child): string {
  return isBox(child) ? child.children.map(rawText).join('') : child;
}

export function wordsOf(box: Box): string {
  return squeeze(rawText(box));
}

/** The boxes below one that pass a test, but for those inside another that does. */
export function outermost(box: Box, test: (box: Box) => boolean, found: Box[] = []): Box[] {
  for (const child of box.children) {
    if (!isBox(child)) continue;
    if (test(child)) found.push(child);
    else outermost(child, test, found);
  }
  return found;
}

export function first(box: Box, test: (box: Box) => boolean): Box | undefined {
  for (const child of box.children) {
    const found = isBox(child) && (test(child) ? child : first(child, test));
    if (found) return found;
  }
  return undefined;
}

export function holds(box: Box, name: string): boolean {
  return first(box, (each) => each.name === name) !== undefined;
}

export function closest(box: Box | undefined, test: (box: Box) => boolean): Box | undefined {
  while (box && !test(box)) box = box.parent;
  return box;
}

/** The innermost box that a box's text starts in, other than a link or emphasis. */
export function startOf(box: Box): Box {
  const lead = box.children.find((child) => (isBox(child) ? child.weight > 0 : child.trim()));
  const wraps =
    isBox(lead) && (lead.name === 'span' || BLOCK_TAGS.has(lead.name)) && !/^(?:pre|table|[ou]l)$/.test(lead.name);
  return wraps && !box.isSpoken ? startOf(lead) : box;
}

/** A box that no element of the page stands for. */
export function madeBox(name: string, parent: Box, children: Child[], properties: Element['properties'] = {}): Box {
  const element: Element = { type: 'element', tagName: name, properties, children: [] };
  const weight = children.reduce((sum, child) => sum + (isBox(child) ? child.weight : child.trim().length), 0);
  return {
    element,
    name,
    style: styleOf(element),
    classes: new Set(),
    parent,
    children,
    weight,
    linked: 0,
    hasState: true,
  };
}

/** Leaves an empty box in its place, which keeps the text on its two sides apart. */
export function empty(box: Box): void {
  const { weight, linked } = box;
  for (let each: Box | undefined = box; each; each = each.parent) {
    each.weight -= weight;
    each.linked = Math.max(each.linked - linked, 0);
  }
  const isInline = ['a', 'span', 'sup', 'button'].includes(box.name);
  const element: Element = { type: 'element', tagName: isInline ? 'span' : 'div', properties: {}, children: [] };
  Object.assign(box, { element, name: element.tagName, children: [], label: undefined });
}
