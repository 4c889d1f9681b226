import type { Element, Root } from 'hast';
import { BLOCK_TAGS } from '../document/nodes.js';
import { mapInSteps, type Steps } from '../document/pace.js';
import { applySheets, styleOf } from './css/cascade.js';
import type { PageSheets } from './css/page-sheets.js';
import type { Style } from './css/style.js';
import { canBeOpened } from './panels.js';
import { linkOf } from './selectors.js';
import { attribute, childElements, has, setOf, subtreeOf } from './tree.js';

/** How a browser shows an element. The reader, the comparison with a source and `check` all go by this. */
export interface Presence {
  /** Nothing in it can be seen, nor brought into sight. */
  hidden: boolean;
  /** It is `aria-hidden`, and no closed panel. */
  muted: boolean;
  /** These two are inherited, and an element inside may undo them. */
  visible: boolean;
  hasFontSize: boolean;
  whiteSpace: NonNullable<Style['whiteSpace']>;
  monospace: boolean;
}

type Known = Element & { presence?: Presence };

const NEVER_SHOWN = setOf('head script style template noscript title desc defs metadata rp datalist');
/** A page that hides all of itself does so until its scripts have run. */
const NEVER_HIDDEN = setOf('html body');
/** A browser's own sheet gives these a font size. */
const CONTROLS = setOf('button input select textarea');
/** How libraries and authors name what a script reveals on scrolling. */
const REVEALED = /anim|fade|reveal|\bwow\b|\bdata(?:aos|sal|scroll)/i;
/** With no layout, heights are estimates. Content must seem this many times too high, so that a poor one loses nothing. */
const CERTAINTY = 1.5;
const LINE = { height: 24, characters: 100 };
const PARAGRAPH_MARGIN = 16;

// prettier-ignore
const SHOWN: Presence = {
  hidden: false, muted: false, visible: true, hasFontSize: true, whiteSpace: 'normal', monospace: false,
};
const HIDDEN: Presence = { ...SHOWN, hidden: true };

export function presenceOf(element: Element): Presence {
  return (element as Known).presence ?? SHOWN;
}

export function isHidden(element: Element): boolean {
  return presenceOf(element).hidden;
}

/** Whether the text directly in an element can be seen. */
export function showsOwnText(element: Element): boolean {
  const { visible, hasFontSize } = presenceOf(element);
  return visible && hasFontSize;
}

/** The text of an element's `::before` or `::after`, if that can be seen. */
export function generatedText(element: Element, pseudo: 'before' | 'after'): string | undefined {
  const generated = styleOf(element)[pseudo];
  if (!generated) return undefined;
  const { visible, hasFontSize } = presenceOf(element);
  return (generated.visible ?? visible) && (generated.hasFontSize ?? hasFontSize) ? generated.text : undefined;
}

/** Markup that is not text at all, or a second copy of text. */
export function isMachinery(element: Element): boolean {
  return NEVER_SHOWN.has(element.tagName) || linkOf(element).classes.has('katex-html');
}

function isNamedAsRevealed(element: Element): boolean {
  return REVEALED.test(`${attribute(element, 'className')} ${Object.keys(element.properties).join(' ')}`);
}

/** Whether what has no opacity is about to get some. */
function fadesIn(element: Element, { motion, outOfFlow }: Style): boolean {
  if (element.tagName === 'img' || motion === 'animation' || motion === 'endless') return true;
  // An animation library writes the first frame into the `style` attribute, be it that of a whole page.
  if (/opacity\s*:/.test(attribute(element, 'style') ?? ''))
    return Boolean(motion) || /^h\d$/.test(element.tagName) || element.children.some(({ type }) => type === 'element');
  // What lies over other content, such as a tooltip, waits for the pointer.
  return (motion === 'ready' && !outOfFlow) || isNamedAsRevealed(element);
}

/** Whether a browser gives an element no box, so that it takes no room. */
export function isRemoved(element: Element): boolean {
  const { display, declaresDisplay } = styleOf(element);
  if (declaresDisplay) return display === 'none';
  const { hidden, popover, open } = element.properties;
  return (hidden ?? popover ?? false) !== false || (element.tagName === 'dialog' && open === undefined);
}

function isConcealed(element: Element, style: Style): boolean {
  // A transparent checkbox or radio button lies over the picture of its state.
  if (style.concealed === 'transparent')
    return !fadesIn(element, style) && !/^(?:checkbox|radio)$/.test(String(element.properties.type));
  // A picture is blurred while it loads, and text while it is animated.
  if (style.concealed === 'blurred') return element.tagName !== 'img' && style.motion !== 'animation';
  return style.concealed === 'collapsed';
}

/** `controlled` holds the ids of the panels that shown controls name. */
function presenceIn(element: Element, controlled: Set<unknown>): Presence {
  const { parent, previous } = linkOf(element);
  const outer = parent ? presenceOf(parent) : SHOWN;
  if (outer.hidden) return HIDDEN;
  const style = styleOf(element);
  const isGone = isRemoved(element) || isConcealed(element, style);
  const isAriaHidden = element.properties.ariaHidden === 'true';
  const isShown =
    (isGone || isAriaHidden || style.visible === false) &&
    (NEVER_HIDDEN.has(element.tagName) || canBeOpened(element, controlled, isVisible(previous) ? previous : undefined));
  if (isGone && !isShown) return HIDDEN;
  const isRevealed = style.visible === false && (isShown || style.motion === 'animation' || isNamedAsRevealed(element));
  return {
    hidden: false,
    muted: isAriaHidden && !isShown,
    visible: isRevealed ? outer.visible : (style.visible ?? outer.visible),
    hasFontSize: style.hasFontSize ?? (outer.hasFontSize || CONTROLS.has(element.tagName)),
    whiteSpace: style.whiteSpace ?? outer.whiteSpace,
    monospace: style.monospace ?? outer.monospace,
  };
}

function isVisible(element: Element | undefined): boolean {
  return element !== undefined && !isHidden(element) && presenceOf(element).visible;
}

/** A shown control adds the ids of its panels to `controlled`. */
function decide(element: Known, controlled: Set<unknown>): void {
  element.presence = presenceIn(element, controlled);
  const ids = element.properties.ariaControls;
  if (ids && isVisible(element)) for (const id of String(ids).match(/\S+/g) ?? []) controlled.add(id);
}

function showsNothing(element: Element): boolean {
  if (isVisible(element) || (generatedText(element, 'before') ?? generatedText(element, 'after'))) return false;
  return childElements(element).every(isHidden);
}

/**
 * A paywall may show the top of an article and cut off the rest. This hides the blocks that start below the cut, unless
 * the frame can be expanded: it has a transition, or a button beside it says so.
 */
function hideCutOff(frame: Element, cutAt: number): void {
  const below = new Set<Known>();

  /** Where an element's content ends if it starts at `top`. */
  function bottomOf(element: Element, top: number): number {
    const { items, columns = 1 } = styleOf(element);
    const isRow = items === 'row' || columns > 1 || element.tagName === 'tr';
    let [bottom, characters] = [top, 0];
    for (const child of element.children) {
      if (child.type === 'text') characters += child.value.trim().length;
      if (child.type !== 'element' || isHidden(child)) continue;
      const { display, outOfFlow, motion, scrolls, cutAt: maxHeight = Infinity } = styleOf(child);
      // What moves or scrolls comes into sight.
      if (outOfFlow || motion || scrolls) continue;
      if (display ? display !== 'block' : !BLOCK_TAGS.has(child.tagName)) continue;
      const start = isRow ? top : bottom;
      if (start >= cutAt && !below.has(child)) for (const each of subtreeOf(child)) below.add(each);
      bottom = Math.max(bottom, Math.min(bottomOf(child, start), start + maxHeight));
    }
    const margin = element.tagName === 'p' ? PARAGRAPH_MARGIN : 0;
    return bottom + Math.ceil(characters / LINE.characters) * LINE.height + margin;
  }

  const isExpanded = linkOf(frame).siblings.some((each) => each.type === 'element' && has(each, 'ariaExpanded'));
  if (isExpanded || styleOf(frame).motion || bottomOf(frame, 0) <= cutAt * CERTAINTY) return;
  for (const element of below) element.presence = HIDDEN;
}

/** Works out what a browser shows of a tree, for `presenceOf` and `styleOf`. */
export function* applyStyles(root: Root, sheets: PageSheets): Steps<void> {
  const elements: Known[] = yield* applySheets(root, sheets);
  const controlled = new Set<unknown>();
  const decideAll = (): Steps<unknown> => mapInSteps(elements, (element) => decide(element, controlled));
  yield* decideAll();
  // A button such as "Read more" comes after its panel.
  const isClosed = (element: Element): boolean =>
    controlled.has(element.properties.id) && (!isVisible(element) || presenceOf(element).muted);
  if (controlled.size > 0 && elements.some(isClosed)) yield* decideAll();

  for (const element of elements.reverse()) {
    if (isHidden(element)) continue;
    const { cutAt } = styleOf(element);
    if (showsNothing(element)) element.presence = HIDDEN;
    else if (cutAt && !canBeOpened(element, controlled)) hideCutOff(element, cutAt);
  }
}
