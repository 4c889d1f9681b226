import type { Element, ElementContent, Root } from 'hast';
import type { Steps } from '../../document/pace.js';
import { styleOf } from '../css/cascade.js';
import { isSlide } from '../panels.js';
import { linkOf, matching } from '../selectors.js';
import { childElements, createElement, elementsOf, setOf, squeeze, subtreeOf, textOf } from '../tree.js';
import { generatedText, isMachinery, isRemoved, presenceOf, showsOwnText } from '../visibility.js';
import { boxOf, is, isBox, weightOf, wordsOf, type Box, type Child } from './box.js';
import { mayBeControl } from './kinds/controls.js';
import { isTellingIcon, spellOut } from './kinds/icons.js';

/** Their children are for browsers that cannot show them. */
const NEVER_OPENED = setOf('canvas noembed noframes');
/** A carousel that loops has copies of its slides at both ends. */
const CLONE = /(?:cloned?|duplicate)(?:\s|$)/;
/** Words, numbers, currencies, units, ticks and crosses. Bullets, arrows, quotes and an icon font's glyphs only adorn. */
const MEANINGFUL = /[\p{L}\p{N}\p{Sc}%°±✓✔✕✖✗✘]/u;
const ELEMENTS_PER_STEP = 512;

/** The old next/image has a placeholder for its source, and the real one for browsers with no scripts. */
const isRealImage = matching('img[data-nimg]');

function isExcluded(element: Element): boolean {
  const { dataMarkdownIgnore = 'false', dataLlmsPointer, className = '' } = element.properties as Box['attrs'];
  return dataMarkdownIgnore !== 'false' || dataLlmsPointer !== undefined || (CLONE.test(className) && isSlide(element));
}

function isDrawn(child: Child): boolean {
  return isBox(child) ? !child.isSpoken && child.children.some(isDrawn) : child.trim() !== '';
}

/** The name of a button or an anchor that shows only an icon is no part of the text. */
function dropName(box: Box): void {
  const isTool = box.name === 'button' || (box.name === 'a' && box.attrs.href?.startsWith('#'));
  if (!isTool || box.weight === 0 || isDrawn(box)) return;
  box.label ||= wordsOf(box);
  Object.assign(box, { children: box.children.filter((child) => isBox(child) && child.weight === 0), weight: 0 });
}

/** Text for screen readers may only repeat what stands beside it. */
function dropEchoes(box: Box): void {
  const parts = box.children.filter((child) => weightOf(child) > 0 || is(child, 'img'));
  const said = (part: Child = ''): string =>
    (!isBox(part) ? squeeze(part) : part.weight > 200 ? '' : (part.attrs.alt ?? wordsOf(part))).toLowerCase();
  parts.forEach((part, at) => {
    if (!isBox(part) || !part.isSpoken || !/\p{L}|\d/u.test(said(part))) return;
    if ([parts[at - 1], parts[at + 1]].map(said).includes(said(part))) Object.assign(part, { children: [], weight: 0 });
  });
}

/** Equal for two elements that have the same text, and the same values of one attribute or else another. */
function keyOf(element: Element, name: string, orElse: string): string {
  const values = subtreeOf(element).map(({ properties }) => properties[name] ?? properties[orElse]);
  return squeeze(textOf(element)) + values.join('');
}

/** Whether a row is one run of linked items several times over, as that of a carousel is so as to fill a wide window. */
function isLoop({ element, style }: Box): boolean {
  const items = style.items === 'row' && element.children.length >= 4 ? childElements(element) : [];
  if (items.length < 4 || !subtreeOf(items[0]!).some(({ tagName }) => tagName === 'a' || tagName === 'img'))
    return false;
  const keys = items.map((item) => keyOf(item, 'href', 'src'));
  const period = keys.indexOf(keys[0]!, 1);
  return period > 1 && keys.length % period === 0 && keys.every((key, at) => key === keys[at % period]);
}

/** A marquee or a carousel repeats its content so as to loop with no gap. This keeps the first of each. */
function dropCopies(track: Box): void {
  const isTrack = track.style.motion === 'endless' || isLoop(track);
  // Letters of a word that waves are alike too.
  const mayBeCopy = (child: Child): child is Box =>
    isBox(child) && child.weight !== 1 && (isTrack || child.style.motion === 'endless' || isSlide(child.element));
  if (!track.children.some(mayBeCopy)) return;
  const seen = new Set<string>();
  track.children = track.children.filter((child) => {
    const key = mayBeCopy(child) && keyOf(child.element, 'src', 'ariaLabel');
    return !key || (!seen.has(key) && seen.add(key));
  });
}

/** What of a pseudo-element's text belongs in a text format. What only adorns still keeps its neighbours apart. */
function wordsIn(generated: string, text: string, isBefore: boolean): string {
  const bare = generated.trim();
  // An outline or a glitch draws the element's text again.
  if (bare !== '' && bare === text) return '';
  if (MEANINGFUL.test(bare)) return generated;
  if (isBefore ? /^[-−–+~≈<>≤≥]$/.test(generated) && /^\p{Sc}?\d/u.test(text) : bare === '+' && /\d$/.test(text))
    return generated;
  if (/^[,:;)]$/.test(bare)) return generated.trimStart();
  if (bare === '(') return generated;
  return /^["'`“”‘’«»\u200b\u2060]*$/.test(generated) ? '' : ' ';
}

/** Adds the text of a box's `::before` and `::after`. */
function addGenerated(box: Box): void {
  const before = generatedText(box.element, 'before');
  const after = generatedText(box.element, 'after');
  if (before === undefined && after === undefined) return;
  const text = box.weight < 200 ? wordsOf(box) : '';
  const [start, end] = [wordsIn(before ?? '', text, true), wordsIn(after ?? '', text, false)];
  if (start) box.children.unshift(start);
  if (end) box.children.push(end);
  box.weight += start.trim().length + end.trim().length;
}

/** A row or a cell that is left out still has its place in the table, unless the browser gives it none. */
function placeOf(element: Element, parent: Box): Box[] {
  const box = boxOf(element, parent);
  if (!is(box, 'tr, td, th') || isRemoved(element)) return [];
  const children = childElements(element).flatMap((child) => placeOf(child, box));
  return [Object.assign(box, { children, label: undefined, isLeftOut: true })];
}

/** The text of a `<span>` that only colours code. Most of a technical page's elements are these, and they need no box. */
function tokenIn(element: Element): string | undefined {
  const { tagName, children, properties } = element;
  const only = tagName === 'span' && children.length === 1 ? children[0] : undefined;
  for (const name in properties) if (name !== 'style') return undefined;
  const { unselectable, concealed } = styleOf(element);
  return only?.type === 'text' && !unselectable && !concealed && showsOwnText(element) ? only.value : undefined;
}

/** Gives each panel the tab that it names, or that names it, or else the one in its place in the order. */
function pairTabs(tabs: Box[], panels: Box[]): void {
  const idsIn = (ids = ''): string[] => ids.match(/\S+/g) ?? [];
  const byId = new Map(tabs.map((tab) => [tab.attrs.id, tab]));
  const byPanelId = new Map(tabs.flatMap((tab) => idsIn(tab.attrs.ariaControls).map((id) => [id, tab] as const)));
  panels.forEach((panel, at) => {
    const { ariaLabelledBy, id = '' } = panel.attrs;
    const labels = idsIn(ariaLabelledBy).map((each) => byId.get(each));
    panel.tab = labels.find(Boolean) ?? byPanelId.get(id) ?? (tabs.length === panels.length ? tabs[at] : undefined);
  });
}

/** Gives a box what follows from its children. */
function sumUp(box: Box): void {
  for (const child of box.children) {
    box.weight += weightOf(child);
    if (!isBox(child)) continue;
    box.linked += child.name === 'a' ? child.weight : child.linked;
    box.label ||= child.label;
    box.hasState ||= child.hasState;
    box.hasMutedText ||= child.hasMutedText;
  }
}

/** What there is to see of a page. It leaves out what is hidden, what is no text, and what the author has marked. */
export function* visibleIn(root: Root, isIgnored: (element: Element) => boolean): Steps<Box> {
  const boxes: Box[] = [];

  function isSeen(element: Element, box: Box): boolean {
    const { hidden, muted } = presenceOf(element);
    if (hidden || isExcluded(element) || isIgnored(element)) return false;
    // KaTeX can be told to write no MathML. Its glyphs are then the only copy.
    if (linkOf(element).classes.has('katex-html')) return box.element.children.length === 1;
    if (element.tagName === 'title' && box.name === 'svg') box.label ??= squeeze(textOf(element));
    if (isMachinery(element) || NEVER_OPENED.has(element.tagName)) return false;
    if (muted) box.hasMutedText ||= /[\p{L}\p{N}]/u.test(textOf(element));
    return !muted;
  }

  function* fill(box: Box, inCode = false, inPre = false): Steps<Box> {
    if (boxes.push(box) % ELEMENTS_PER_STEP === 0) yield;
    const { children, element, name } = box;
    inPre ||= name === 'pre';
    inCode ||= inPre || name === 'code';
    const showsText = showsOwnText(element);
    for (let node of element.children) {
      // Where a parent has no font size, the space between its children still parts their words.
      if (node.type === 'text' && (showsText || node.value.trim() === '')) children.push(node.value);
      if (node.type !== 'element') continue;
      if (node.tagName === 'noscript') node = elementsOf(node).find(isRealImage) ?? node;
      if (!inCode) box.hasState ||= isTellingIcon(node);
      if (!isSeen(node, box)) children.push(...placeOf(node, box));
      else children.push((inPre ? tokenIn(node) : undefined) ?? (yield* fill(boxOf(node, box), inCode, inPre)));
    }
    if (children.some((child) => isBox(child) && child.isSpoken)) dropEchoes(box);
    if (!inCode && children.length > 1) dropCopies(box);
    sumUp(box);
    if (!inCode && box.parent) spellOut(box);
    dropName(box);
    // In code, generated text is a prompt, a line's number or a backtick.
    if (!inCode) addGenerated(box);
    box.hasState ||= mayBeControl(box);
    return box;
  }

  const page = yield* fill(boxOf({ ...createElement('div'), children: root.children as ElementContent[] }));
  const withRole = (role: string): Box[] => boxes.filter(({ attrs }) => attrs.role === role);
  pairTabs(withRole('tab'), withRole('tabpanel'));
  return page;
}
