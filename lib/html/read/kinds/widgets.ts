// The parts of an interface that are chrome wherever they stand.
import { matching } from '../../selectors.js';
import { setOf } from '../../tree.js';
import { closest, first, hasOwnText, is, isBox, isHeading, outermost, weightOf, wordsOf, type Box } from '../box.js';

/** More than this many children are no row of buttons or links. */
const MAX_TOOLS = 16;
const CONTROL_ROLES = setOf('menu menubar toolbar tooltip');
const CONSENT_NAME =
  /(?:cookies?|consent|gdpr)[-_]*(?:banner|consent|notice|bar|popup|modal|dialog)|onetrust|cookiebot|^cc-window/i;
const ACCEPT = /accept|agree|allow|got it|^ok|akzept|zustimm|acept|accett|aceit|同意/i;
const COPY =
  /^(?:copy|copied|kopieren|kopiert|copier|copiar|copia|kopiëren|копировать|コピー|复制|複製|복사|نسخ)(?: \p{L}+){0,3}[!.]?$/iu;

const isArrowLink = matching('a:has([class*=lucide-chevron-left], [class*=lucide-chevron-right])');

/** An article about cookie banners has such names too, as may a recipe, but it has a heading and asks for nothing. */
export function isConsent(box: Box, names: string[]): boolean {
  const { ariaLabel = '' } = box.attrs;
  if (box.weight > 1500) return false;
  if (box.style.outOfFlow === 'fixed' && /cookie/i.test(wordsOf(box))) return true;
  if (/cookie/i.test(ariaLabel)) return /consent|banner|notice/i.test(ariaLabel) && is(box, ':has(button)');
  if (!names.some((name) => CONSENT_NAME.test(name))) return false;
  const asks = outermost(box, 'button').some((button) => ACCEPT.test(wordsOf(button)));
  return asks || !first(box, isHeading) || Boolean(box.style.outOfFlow);
}

/** In any language, the button that shares a frame with a code block copies it. */
function framesCode(box: Box): boolean {
  // With `:has(> pre)`, css-select would search all that the box holds.
  const boxes = box.name === 'div' && box.children.length < 8 ? box.children.filter(isBox) : [];
  return boxes.some(({ name }) => name === 'pre') && !boxes.some(isHeading);
}

/** A word in a sentence, or a picture, may open a dialog too. */
function opensTools(box: Box): boolean {
  const { name, children } = box.parent!;
  if (box.attrs.ariaHasPopup !== 'dialog' || children.length > MAX_TOOLS) return box.attrs.ariaHasPopup === 'menu';
  const isAmongButtons = name === 'div' && children.every((child) => is(child, 'button') || weightOf(child) === 0);
  return isAmongButtons && box.weight < 20 && !first(box, 'img');
}

function isToolButton(box: Box): boolean {
  // A column's name may open its menu, and a cell's value may too.
  if (opensTools(box)) return !closest(box, 'th, td');
  return !is(box, '[role=tab], [aria-expanded]') && (COPY.test(wordsOf(box)) || framesCode(box.parent!));
}

/** A heading's link to itself, or a link that skips to the content. */
function isAnchor(box: Box): boolean {
  const { href } = box.attrs;
  if (!href?.startsWith('#')) return false;
  const words = wordsOf(box);
  if (/^[#¶§🔗]?$/u.test(words)) return href === '#' ? Boolean(closest(box, isHeading)) : !first(box, 'img');
  return /^(skip|jump) to (the )?(main|content)/i.test(words);
}

/** A link to the page before or after, unless it is part of a sentence. */
function isStep({ attrs: { rel }, parent }: Box): boolean {
  return (rel === 'prev' || rel === 'next') && parent!.children.length <= MAX_TOOLS && !hasOwnText(parent!);
}

export function isWidget(box: Box): boolean {
  if (box.name === 'button') return isToolButton(box);
  if (box.name === 'a') return isAnchor(box) || isStep(box);
  return box.name === 'nav' || box.name === 'search' || CONTROL_ROLES.has(box.attrs.role ?? '');
}

/** A notice above a site's header, which a button dismisses. */
export function isAnnouncement(box: Box): boolean {
  if (box.weight > 300 || !/banner|announce/i.test(box.attrs.className ?? '')) return false;
  return !first(box, isHeading) && outermost(box, 'button').some(({ weight }) => weight === 0);
}

/** Fumadocs ends a page with links to its two neighbours, and marks them by nothing but their arrows. */
export function isPager({ parent, children }: Box): boolean {
  if (parent!.attrs.id !== 'nd-page' || children.length === 0 || children.length > 2) return false;
  return children.every((child) => isBox(child) && isArrowLink(child.element));
}
