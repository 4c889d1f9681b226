import type { Element, ElementContent, Root } from 'hast';
import type { Steps } from '../../document/pace.js';
import { classesOf } from '../classes.js';
import { styleOf } from '../css/apply.js';
import { isClonedSlide, tabsByPanel } from '../panels.js';
import { attribute, elementsOf, has, named, setOf, squeeze, textOf } from '../tree.js';
import { isMachinery, isRemoved, presenceOf, showsOwnText } from '../visibility.js';
import { attr, isBox, wordsOf, type Box, type Child } from './box.js';
import { mayBeControl } from './kinds/controls.js';
import { dropCopies } from './kinds/copies.js';
import { addGenerated } from './kinds/generated.js';
import { isTellingIcon, spellOut } from './kinds/icons.js';

/** What there is to see of a page. */
export interface Visible {
  page: Box;
  /** The label of each tab panel. */
  tabs: Map<Box, Box>;
}

// prettier-ignore
const ROLES = new Map(Object.entries({
  main: 'main', article: 'article', navigation: 'nav', banner: 'header', contentinfo: 'footer', complementary: 'aside',
  search: 'search', dialog: 'dialog', alertdialog: 'dialog', list: 'ul', listitem: 'li', table: 'table', grid: 'table',
  rowgroup: 'tbody', row: 'tr', cell: 'td', gridcell: 'td', rowheader: 'td', columnheader: 'th', note: 'blockquote',
}));
const GENERIC = setOf('div span section p aside');
/** Their children are for browsers that cannot show them. */
const NEVER_OPENED = setOf('canvas noembed noframes');
const ELEMENTS_PER_STEP = 512;

function nameOf(element: Element): string {
  const role = attribute(element, 'role');
  if (role === undefined || !GENERIC.has(element.tagName)) return element.tagName;
  if (role === 'heading') return `h${/^[1-6]$/.exec(attribute(element, 'ariaLevel') ?? '')?.[0] ?? 2}`;
  return ROLES.get(role) ?? element.tagName;
}

function isMarked(element: Element): boolean {
  const mark = attribute(element, 'dataMarkdownIgnore');
  return (mark !== undefined && mark !== 'false') || has(element, 'dataLlmsPointer');
}

function isDrawn(child: Child): boolean {
  return isBox(child) ? !child.isSpoken && child.children.some(isDrawn) : child.trim() !== '';
}

/** The name of a button or an anchor that shows only an icon is no part of the text. */
function dropName(box: Box): void {
  const isTool = box.name === 'button' || (box.name === 'a' && attr(box, 'href')?.startsWith('#'));
  if (!isTool || box.weight === 0 || isDrawn(box)) return;
  box.label ||= wordsOf(box);
  Object.assign(box, { children: box.children.filter((child) => isBox(child) && child.weight === 0), weight: 0 });
}

/** Text for screen readers may only repeat what stands beside it. */
function dropEchoes(box: Box): void {
  const parts = box.children.filter((child) =>
    isBox(child) ? child.weight > 0 || child.name === 'img' : child.trim(),
  );
  const said = (part: Child = ''): string =>
    (!isBox(part) ? squeeze(part) : part.weight > 200 ? '' : (attr(part, 'alt') ?? wordsOf(part))).toLowerCase();
  parts.forEach((part, at) => {
    if (!isBox(part) || !part.isSpoken || !/\p{L}|\d/u.test(said(part))) return;
    if (said(part) !== said(parts[at - 1]) && said(part) !== said(parts[at + 1])) return;
    box.weight -= part.weight;
    Object.assign(part, { children: [], weight: 0 });
  });
}

/** A row or a cell that is left out still has its place in the table, unless the browser gives it none. */
function placeOf(element: Element, parent: Box): Box | undefined {
  if (!/^t[rdh]$/.test(nameOf(element)) || isRemoved(element)) return undefined;
  const box: Box = { ...boxOf(element, parent), label: undefined, isLeftOut: true };
  box.children = element.children.flatMap((node) => (node.type === 'element' && placeOf(node, box)) || []);
  return box;
}

/** The old next/image has a placeholder for its source, and the real one for browsers with no scripts. */
function imageIn(noscript: Element): Element | undefined {
  return elementsOf(noscript)
    .filter(named('img'))
    .find((image) => has(image, 'dataNimg'));
}

/** The text of a `<span>` that only colours code. Most of a technical page's elements are these, and they need no box. */
function tokenIn(element: Element): string | undefined {
  const { tagName, children, properties } = element;
  const only = tagName === 'span' && children.length === 1 ? children[0] : undefined;
  for (const name in properties) if (name !== 'style') return undefined;
  const { unselectable, concealed } = styleOf(element);
  return only?.type === 'text' && !unselectable && !concealed && showsOwnText(element) ? only.value : undefined;
}

function boxOf(element: Element, parent?: Box): Box {
  return {
    element,
    name: nameOf(element),
    style: styleOf(element),
    classes: classesOf(element),
    parent,
    children: [],
    weight: 0,
    linked: 0,
    label: attribute(element, 'ariaLabel'),
    hasMutedText: false,
    isSpoken: styleOf(element).concealed === 'offscreen',
    isLeftOut: false,
    hasState: mayBeControl(element),
  };
}

/** Leaves out what is hidden, what is no text, and what the author has marked. */
export function* visibleIn(root: Root, isIgnored: (element: Element) => boolean): Steps<Visible> {
  const boxes: Box[] = [];

  function isSeen(element: Element, box: Box): boolean {
    const siblings = box.element.children;
    const { hidden, muted } = presenceOf(element);
    if (hidden || isMarked(element) || isIgnored(element) || isClonedSlide(element)) return false;
    const classes = classesOf(element);
    // KaTeX can be told to write no MathML. Its glyphs are then the only copy.
    if (classes.has('katex-html')) return siblings.length === 1;
    if (element.tagName === 'title' && box.name === 'svg') box.label ??= squeeze(textOf(element));
    if (isMachinery(element) || NEVER_OPENED.has(element.tagName)) return false;
    if (!muted) return true;
    box.hasMutedText ||= /[\p{L}\p{N}]/u.test(textOf(element));
    return false;
  }

  function* fill(box: Box, inCode: boolean, inPre: boolean = false): Steps<Box> {
    const showsText = showsOwnText(box.element);
    let hasSpoken = false;
    for (let node of box.element.children) {
      // Where a parent has no font size, the space between its children still parts their words.
      if (node.type === 'text' && (showsText || node.value.trim() === '')) {
        box.children.push(node.value);
        box.weight += node.value.trim().length;
      }
      if (node.type !== 'element') continue;
      if (node.tagName === 'noscript') node = imageIn(node) ?? node;
      if (!inCode) box.hasState ||= isTellingIcon(node);
      if (!isSeen(node, box)) {
        const place = placeOf(node, box);
        if (place) box.children.push(place);
        continue;
      }
      const token = inPre ? tokenIn(node) : undefined;
      if (token !== undefined) {
        box.children.push(token);
        box.weight += token.trim().length;
        continue;
      }
      const child = boxOf(node, box);
      if (boxes.push(child) % ELEMENTS_PER_STEP === 0) yield;
      const isCode = inCode || child.name === 'pre' || child.name === 'code';
      if (node.children.length > 0) yield* fill(child, isCode, inPre || child.name === 'pre');
      if (!isCode) spellOut(child);
      dropName(child);
      hasSpoken ||= child.isSpoken!;
      // In code, generated text is a prompt, a line's number or a backtick.
      if (!isCode) addGenerated(child);
      box.children.push(child);
      box.weight += child.weight;
      box.linked += child.name === 'a' ? child.weight : child.linked;
      box.label ||= child.label;
      box.hasState ||= child.hasState;
      box.hasMutedText ||= child.hasMutedText;
    }
    if (hasSpoken) dropEchoes(box);
    if (!inCode && box.children.length > 1) dropCopies(box);
    return box;
  }

  const children = root.children as ElementContent[];
  const page = yield* fill(boxOf({ type: 'element', tagName: 'div', properties: {}, children }), false);
  const roles = new Map(boxes.filter(({ element }) => element.properties.role).map((box) => [box.element, box]));
  const pairs = [...tabsByPanel([...roles.keys()])];
  return { page, tabs: new Map(pairs.map(([panel, tab]) => [roles.get(panel)!, roles.get(tab)!])) };
}
