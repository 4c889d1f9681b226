import type { Element } from 'hast';
import { attribute, elementsOf, setOf } from '../../tree.js';
import { attr, closest, first, holds, isBox, isHeading, outermost, wordsOf, type Box, type Child } from '../box.js';

// The parts of an interface that are chrome wherever they stand.

/** More than this many children are no row of buttons or links. */
const MAX_TOOLS = 16;
const CONTROL_ROLES = setOf('menu menubar toolbar tooltip');
const CONSENT_NAME =
  /(?:cookies?|consent|gdpr)[-_]*(?:banner|consent|notice|bar|popup|modal|dialog)|onetrust|cookiebot|^cc-window/i;
const ACCEPT = /accept|agree|allow|got it|^ok|akzept|zustimm|acept|accett|aceit|同意/i;
const COPY =
  /^(?:copy|copied|kopieren|kopiert|copier|copiar|copia|kopiëren|копировать|コピー|复制|複製|복사|نسخ)(?: \p{L}+){0,3}[!.]?$/iu;

/** An article about cookie banners has such names too, as may a recipe, but it has a heading and asks for nothing. */
export function isConsent(box: Box, names: string[]): boolean {
  if (box.weight > 1500) return false;
  if (box.style.outOfFlow === 'fixed' && /cookie/i.test(wordsOf(box))) return true;
  if (/cookie/i.test(attr(box, 'ariaLabel') ?? ''))
    return holds(box, 'button') && /consent|banner|notice/i.test(attr(box, 'ariaLabel')!);
  if (!names.some((name) => CONSENT_NAME.test(name))) return false;
  const buttons = outermost(box, ({ name }) => name === 'button');
  return (
    !first(box, isHeading) || Boolean(box.style.outOfFlow) || buttons.some((button) => ACCEPT.test(wordsOf(button)))
  );
}

/** In any language, the button that shares a frame with a code block copies it. */
function framesCode({ name, children }: Box): boolean {
  const boxes = name === 'div' && children.length < 8 ? children.filter(isBox) : [];
  return boxes.some((box) => box.name === 'pre') && !boxes.some(isHeading);
}

/** A word in a sentence, or a picture, may open a dialog too. */
function opensTools(box: Box): boolean {
  const popup = attr(box, 'ariaHasPopup');
  if (popup !== 'dialog' || box.parent!.children.length > MAX_TOOLS) return popup === 'menu';
  const isBeside = (child: Child): boolean =>
    isBox(child) ? child.name === 'button' || child.weight === 0 : child.trim() === '';
  return box.parent!.name === 'div' && box.weight < 20 && !holds(box, 'img') && box.parent!.children.every(isBeside);
}

function isToolButton(box: Box): boolean {
  // A column's name may open its menu, and a cell's value may too.
  if (opensTools(box)) return !closest(box, ({ name }) => name === 'th' || name === 'td');
  if (attr(box, 'role') === 'tab' || attr(box, 'ariaExpanded') !== undefined) return false;
  return COPY.test(wordsOf(box)) || framesCode(box.parent!);
}

/** A heading's link to itself, or a link that skips to the content. */
function isAnchor(box: Box): boolean {
  const href = attr(box, 'href');
  if (!href?.startsWith('#')) return false;
  const words = wordsOf(box);
  if (/^[#¶§🔗]?$/u.test(words)) return href === '#' ? Boolean(closest(box, isHeading)) : !holds(box, 'img');
  return /^(skip|jump) to (the )?(main|content)/i.test(words);
}

export function isWidget(box: Box): boolean {
  if (box.name === 'button') return isToolButton(box);
  if (box.name === 'a') return isAnchor(box);
  return box.name === 'nav' || box.name === 'search' || CONTROL_ROLES.has(attr(box, 'role') ?? '');
}

/** A link to the page before or after, unless it is part of a sentence. */
export function isStep(link: Box): boolean {
  const { children } = link.parent!;
  if (!/^(prev|next)$/.test(attr(link, 'rel') ?? '') || children.length > MAX_TOOLS) return false;
  return children.every((child) => isBox(child) || child.trim() === '');
}

/** A notice above a site's header, which a button dismisses. */
export function isAnnouncement(box: Box): boolean {
  if (box.weight > 300 || !/banner|announce/i.test(attr(box, 'className') ?? '')) return false;
  const closes = (each: Box): boolean => each.name === 'button' && each.weight === 0;
  return first(box, closes) !== undefined && !first(box, isHeading);
}

/** Fumadocs ends a page with links to its two neighbours, and marks them by nothing but their arrows. */
export function isPager(box: Box): boolean {
  const { parent, children } = box;
  if (parent!.element.properties.id !== 'nd-page' || children.length === 0 || children.length > 2) return false;
  const isArrow = (icon: Element): boolean => /lucide-chevron-(left|right)/.test(attribute(icon, 'className') ?? '');
  return children.every((child) => isBox(child) && child.name === 'a' && elementsOf(child.element).some(isArrow));
}
