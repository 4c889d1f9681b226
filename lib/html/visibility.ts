import type { Element, Root } from 'hast';
import type { Steps } from '../document/pace.js';
import { classesOf } from './classes.js';
import { applySheets, styledOf, styleOf } from './css/apply.js';
import { linkOf } from './css/links.js';
import type { PageSheets } from './css/page-sheets.js';
import type { Style } from './css/style.js';
import { blocksCutOff } from './cut-off.js';
import { canBeOpened, idsIn } from './panels.js';
import { attribute, setOf } from './tree.js';

/** How a browser shows an element. The reader, the comparison with a source and `check` all go by this. */
export interface Presence {
  /** Nothing in it can be seen, nor brought into sight. */
  hidden: boolean;
  /** It is, or is in, something for screen readers alone. */
  offscreen: boolean;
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
const ELEMENTS_PER_STEP = 1024;

// prettier-ignore
const SHOWN: Presence = {
  hidden: false, offscreen: false, muted: false, visible: true, hasFontSize: true, whiteSpace: 'normal', monospace: false,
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
  const generated = styledOf(element)[pseudo];
  if (!generated) return undefined;
  const { visible, hasFontSize } = presenceOf(element);
  return (generated.visible ?? visible) && (generated.hasFontSize ?? hasFontSize) ? generated.text : undefined;
}

/** Markup that is not text at all, or a second copy of text. */
export function isMachinery(element: Element): boolean {
  return NEVER_SHOWN.has(element.tagName) || classesOf(element).has('katex-html');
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

function presenceIn(element: Element, parent: Presence, isOpened: () => boolean): Presence {
  if (parent.hidden) return HIDDEN;
  const style = styleOf(element);
  const isGone = isRemoved(element) || isConcealed(element, style);
  const isAriaHidden = element.properties.ariaHidden === 'true';
  const isShown =
    (isGone || isAriaHidden || style.visible === false) && (NEVER_HIDDEN.has(element.tagName) || isOpened());
  if (isGone && !isShown) return HIDDEN;
  const isRevealed = style.visible === false && (isShown || style.motion === 'animation' || isNamedAsRevealed(element));
  return {
    hidden: false,
    offscreen: parent.offscreen || style.concealed === 'offscreen',
    muted: isAriaHidden && !isShown,
    visible: isRevealed ? parent.visible : (style.visible ?? parent.visible),
    hasFontSize: style.hasFontSize ?? (parent.hasFontSize || CONTROLS.has(element.tagName)),
    whiteSpace: style.whiteSpace ?? parent.whiteSpace,
    monospace: style.monospace ?? parent.monospace,
  };
}

function isVisible(element: Element): boolean {
  return !isHidden(element) && presenceOf(element).visible;
}

/** Decides for each element in turn. A shown control adds the ids of its panels to `controlled`. */
function* decide(elements: Known[], controlled: Set<string>): Steps<void> {
  for (let at = 0; at < elements.length; at++) {
    if ((at + 1) % ELEMENTS_PER_STEP === 0) yield;
    const element = elements[at]!;
    const { parent, previous } = linkOf(element)!;
    const isOpened = (): boolean =>
      canBeOpened(element, previous && isVisible(previous) ? previous : undefined, controlled);
    const { hidden, visible } = (element.presence = presenceIn(element, parent ? presenceOf(parent) : SHOWN, isOpened));
    if (!hidden && visible && element.properties.ariaControls)
      for (const id of idsIn(element, 'ariaControls')) controlled.add(id);
  }
}

function holdsShown(element: Element): boolean {
  if (generatedText(element, 'before') ?? generatedText(element, 'after')) return true;
  return element.children.some((child) => child.type === 'element' && !isHidden(child));
}

function hide(element: Known): void {
  element.presence = HIDDEN;
  for (const child of element.children) if (child.type === 'element') hide(child);
}

/** Works out what a browser shows of a tree, for `presenceOf` and `styleOf`. */
export function* applyStyles(root: Root, sheets: PageSheets): Steps<void> {
  const elements: Known[] = yield* applySheets(root, sheets);
  const controlled = new Set<string>();
  yield* decide(elements, controlled);
  // A button such as "Read more" comes after its panel.
  const isClosed = (element: Element): boolean => {
    const { hidden, visible, muted } = presenceOf(element);
    return (hidden || !visible || muted) && controlled.has(attribute(element, 'id') ?? '');
  };
  if (controlled.size > 0 && elements.some(isClosed)) yield* decide(elements, controlled);

  for (let at = elements.length - 1; at >= 0; at--) {
    const element = elements[at]!;
    if (isHidden(element)) continue;
    if (!element.presence!.visible && !holdsShown(element)) element.presence = HIDDEN;
    else if (styleOf(element).cutAt && !canBeOpened(element, undefined, controlled))
      blocksCutOff(element, isHidden).forEach(hide);
  }
}
