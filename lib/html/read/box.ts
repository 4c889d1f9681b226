import { compile, type Options } from 'css-select';
import type { Element } from 'hast';
import { memoize } from '../../document/memoize.js';
import { BLOCK_TAGS, type Node } from '../../document/nodes.js';
import { styleOf } from '../css/cascade.js';
import type { Style } from '../css/style.js';
import { linkOf } from '../selectors.js';
import { createElement, propertyName, setOf, squeeze } from '../tree.js';

/** An element that a reader can see, with what is seen of its content. Reading changes these, and never the page's tree. */
export interface Box {
  element: Element;
  /** The tag's name, or that of the tag that its role stands for. */
  name: string;
  /** By their hast names. */
  attrs: Record<string, string | undefined>;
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
  /** It is a panel, and this is its label. */
  tab?: Box;
  /** What it reads as, where another part of the page has settled that. */
  nodes?: Node[];
}

export type Child = Box | string;

/** A selector goes by the boxes as they now stand, and by their `name`. */
type Test = string | ((box: Box) => unknown);

export const CODE = setOf('code kbd samp tt');
// prettier-ignore
const ROLES = new Map(Object.entries({
  main: 'main', article: 'article', navigation: 'nav', banner: 'header', contentinfo: 'footer', complementary: 'aside',
  search: 'search', dialog: 'dialog', alertdialog: 'dialog', list: 'ul', listitem: 'li', table: 'table', grid: 'table',
  rowgroup: 'tbody', row: 'tr', cell: 'td', gridcell: 'td', rowheader: 'td', columnheader: 'th', note: 'blockquote',
}));
const GENERIC = setOf('div span section p aside');

const adapter: Options<Child, Box>['adapter'] = {
  isTag: isBox,
  getAttributeValue: ({ attrs }, name) => attrs[propertyName(name)],
  hasAttrib: ({ attrs }, name) => propertyName(name) in attrs,
  getName: ({ name }) => name,
  getChildren: (child) => (isBox(child) ? child.children : []),
  getParent: ({ parent }) => parent ?? null,
  getSiblings: (child) => (child as Box).parent!.children,
  getText: rawText,
  removeSubsets: (children) => children,
};
const compiled = memoize((selector) => compile(selector, { adapter, cacheResults: false }));
const testOf = (test: Test): ((box: Box) => unknown) => (typeof test === 'string' ? compiled(test) : test);

export function isBox(child: Child | undefined): child is Box {
  return typeof child === 'object';
}

export function is(child: Child | undefined, selector: string): boolean {
  return isBox(child) && compiled(selector)(child);
}

export function isHeading({ name }: Box): boolean {
  return name.length === 2 && name[0] === 'h' && name[1]! >= '1' && name[1]! <= '6';
}

export function isDrawnAsBlock({ name, style, isSpoken }: Box): boolean {
  if (isSpoken && name === 'span') return false;
  return style.display ? style.display === 'block' && style.outOfFlow !== 'float' : BLOCK_TAGS.has(name);
}

export function rawText(child: Child): string {
  return isBox(child) ? child.children.map(rawText).join('') : child;
}

export function wordsOf(child: Child): string {
  return squeeze(rawText(child));
}

export function weightOf(child: Child): number {
  return isBox(child) ? child.weight : child.trim().length;
}

/** A box's children, but for the white space between them. */
export function partsOf(box: Box): Child[] {
  return box.children.filter((child) => isBox(child) || child.trim() !== '');
}

export function hasOwnText(box: Box): boolean {
  return box.children.some((child) => !isBox(child) && child.trim() !== '');
}

/** The boxes below one that pass a test, but for those inside another that does. */
export function outermost(box: Box, test: Test, found: Box[] = []): Box[] {
  const passes = testOf(test);
  for (const child of box.children) {
    if (!isBox(child)) continue;
    if (passes(child)) found.push(child);
    else outermost(child, passes, found);
  }
  return found;
}

export function first(box: Box, test: Test): Box | undefined {
  const passes = testOf(test);
  for (const child of box.children) {
    const found = isBox(child) && (passes(child) ? child : first(child, passes));
    if (found) return found;
  }
  return undefined;
}

export function closest(box: Box | undefined, test: Test): Box | undefined {
  const passes = testOf(test);
  while (box && !passes(box)) box = box.parent;
  return box;
}

/** The innermost box that a box's text starts in, other than a link or emphasis. */
export function startOf(box: Box): Box {
  const lead = box.children.find(weightOf);
  const wraps = isBox(lead) && (lead.name === 'span' || BLOCK_TAGS.has(lead.name)) && !is(lead, 'pre, table, ol, ul');
  return wraps && !box.isSpoken ? startOf(lead) : box;
}

function nameOf(tagName: string, { role, ariaLevel = '' }: Box['attrs']): string {
  if (role === undefined || !GENERIC.has(tagName)) return tagName;
  return role === 'heading' ? `h${/^[1-6]$/.test(ariaLevel) ? ariaLevel : 2}` : (ROLES.get(role) ?? tagName);
}

/** It starts out with no content. */
export function boxOf(element: Element, parent?: Box): Box {
  const attrs = element.properties as Box['attrs'];
  const style = styleOf(element);
  return {
    element,
    name: nameOf(element.tagName, attrs),
    attrs,
    style,
    classes: linkOf(element).classes,
    parent,
    children: [],
    weight: 0,
    linked: 0,
    label: attrs.ariaLabel,
    hasMutedText: false,
    isSpoken: style.concealed === 'offscreen',
    hasState: false,
  };
}

/** A box that no element of the page stands for. */
export function madeBox(name: string, parent: Box, children: Child[], attributes?: Record<string, string>): Box {
  const weight = children.reduce((sum, child) => sum + weightOf(child), 0);
  return { ...boxOf(createElement(name, attributes), parent), children, weight, hasState: true };
}

/** Leaves an empty box in its place, which keeps the text on its two sides apart. */
export function empty(box: Box): void {
  const { weight, linked } = box;
  for (let each: Box | undefined = box; each; each = each.parent) {
    each.weight -= weight;
    each.linked = Math.max(each.linked - linked, 0);
  }
  const name = is(box, 'a, span, sup, button') ? 'span' : 'div';
  Object.assign(box, { element: createElement(name), name, attrs: {}, children: [], label: undefined });
}
