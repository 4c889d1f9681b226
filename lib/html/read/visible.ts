import type { Element, ElementContent, Root } from 'hast';
import type { Steps } from '../../document/pace.js';
import { classesOf } from '../classes.js';
import { styleOf } from '../css/apply.js';
import { isClonedSlide, tabsByPanel } from '../panels.js';
import { attribute, elementsOf, has, named, setOf, squeeze, textOf } from '../tree.js';
import { isMachinery, presenceOf, showsOwnText } from '../visibility.js';
import type { Box } from './box.js';
import { dropCopies } from './kinds/copies.js';
import { addGenerated } from './kinds/generated.js';
import { spellOut } from './kinds/icons.js';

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
  row: 'tr', cell: 'td', gridcell: 'td', rowheader: 'td', columnheader: 'th', note: 'blockquote',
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

function isMath(node: ElementContent): boolean {
  return node.type === 'element' && node.tagName === 'math';
}

function isMarked(element: Element): boolean {
  const mark = attribute(element, 'dataMarkdownIgnore');
  return (mark !== undefined && mark !== 'false') || has(element, 'dataLlmsPointer');
}

/** Animated text comes twice: in pieces for the eye, and whole for screen readers. */
function hasSpokenTwin(element: Element, siblings: ElementContent[], at: number): boolean {
  const near = [siblings[at - 1], siblings[at + 1]];
  const isSpoken = (each?: ElementContent): boolean => each?.type === 'element' && presenceOf(each).offscreen;
  return near.some(isSpoken) && /[\p{L}\p{N}]/u.test(textOf(element));
}

/** The old next/image has a placeholder for its source, and the real one for browsers with no scripts. */
function imageIn(noscript: Element): Element | undefined {
  return elementsOf(noscript)
    .filter(named('img'))
    .find((image) => has(image, 'dataNimg'));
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
  };
}

/** Leaves out what is hidden, what is no text, and what the author has marked. */
export function* visibleIn(root: Root, isIgnored: (element: Element) => boolean): Steps<Visible> {
  const boxes: Box[] = [];

  function isSeen(element: Element, box: Box, at: number): boolean {
    const siblings = box.element.children;
    const { hidden, muted } = presenceOf(element);
    if (hidden || isMarked(element) || isIgnored(element) || isClonedSlide(element)) return false;
    const classes = classesOf(element);
    // KaTeX can be told to write no MathML. Its glyphs are then the only copy.
    if (classes.has('katex-html')) return siblings.length === 1;
    if (element.tagName === 'title' && box.name === 'svg') box.label ??= squeeze(textOf(element));
    if (isMachinery(element) || NEVER_OPENED.has(element.tagName)) return false;
    // A formula is drawn from glyphs, and its MathML is for screen readers.
    if (styleOf(element).concealed === 'offscreen' && element.tagName !== 'h1' && !element.children.some(isMath)) {
      box.label ??= squeeze(textOf(element));
      return false;
    }
    if (!muted || hasSpokenTwin(element, siblings, at)) return true;
    box.hasMutedText ||= /[\p{L}\p{N}]/u.test(textOf(element));
    return false;
  }

  function* fill(box: Box, inCode: boolean): Steps<Box> {
    const nodes = box.element.children;
    const showsText = showsOwnText(box.element);
    for (let at = 0; at < nodes.length; at++) {
      let node = nodes[at]!;
      // Where a parent has no font size, the space between its children still parts their words.
      if (node.type === 'text' && (showsText || node.value.trim() === '')) {
        box.children.push(node.value);
        box.weight += node.value.trim().length;
      }
      if (node.type !== 'element') continue;
      if (node.tagName === 'noscript') node = imageIn(node) ?? node;
      if (!isSeen(node, box, at)) continue;
      const child = boxOf(node, box);
      if (boxes.push(child) % ELEMENTS_PER_STEP === 0) yield;
      const isCode = inCode || child.name === 'pre' || child.name === 'code';
      if (node.children.length > 0) yield* fill(child, isCode);
      spellOut(child);
      // In code, generated text is a prompt, a line's number or a backtick.
      if (!isCode) addGenerated(child);
      box.children.push(child);
      box.weight += child.weight;
      box.linked += child.name === 'a' ? child.weight : child.linked;
      box.label ||= child.label;
      box.hasMutedText ||= child.hasMutedText;
    }
    if (!inCode && box.children.length > 1) dropCopies(box);
    return box;
  }

  const children = root.children as ElementContent[];
  const page = yield* fill(boxOf({ type: 'element', tagName: 'div', properties: {}, children }), false);
  const roles = new Map(boxes.filter(({ element }) => element.properties.role).map((box) => [box.element, box]));
  const pairs = [...tabsByPanel([...roles.keys()])];
  return { page, tabs: new Map(pairs.map(([panel, tab]) => [roles.get(panel)!, roles.get(tab)!])) };
}
