import type { Element, ElementContent } from 'hast';
import { answerOfIcon } from '../../../document/icons.js';
import type { Labels } from '../../../document/types.js';
import { classesOf } from '../../classes.js';
import { attribute, elementsOf, has, named, squeeze, textOf } from '../../tree.js';
import { isHidden, presenceOf } from '../../visibility.js';
import { attr, closest, holds, wordsOf, type Box } from '../box.js';

/** An icon set may label each icon with its file's name, which its class has too. That describes nothing. */
function isFileName(label: string, element: Element): boolean {
  return /^[a-z\d-]+$/.test(label) && (attribute(element, 'className') ?? '').includes(`-${label}`);
}

/** Whether a box's `aria-label` is its text: that of a rating, or of a word that is split up to be animated. */
function isNamedByLabel(box: Box): boolean {
  const label = attr(box, 'ariaLabel');
  if (!label || holds(box, 'img') || (box.weight > 0 && !/^[★☆⭐\s]+$/.test(wordsOf(box)))) return false;
  if (box.hasMutedText) return true;
  const isInControl = closest(box, ({ name }) => name === 'a' || name === 'button');
  return attr(box, 'role') === 'img' && !isInControl && !isFileName(label, box.element);
}

function iconsIn(star: ElementContent): Element[] {
  return elementsOf(star).filter(named('svg'));
}

/** How full one of a rating's stars is. Ant Design says so in a class, and Mantine on the icon of each fraction. */
function fullnessOf(star: Element, fractions: number): number {
  const [, word] = /\b(half|full|filled)\b/.exec(attribute(star, 'className') ?? '') ?? [];
  if (word) return word === 'half' ? 0.5 : 1;
  // The first star has one icon more, for a rating of zero.
  const icons = iconsIn(star).slice(-fractions);
  return icons.filter((icon) => has(icon, 'dataFilled')).length / (icons.length || 1);
}

/** The stars of a rating that has no label, as characters. */
function starsIn({ element, weight }: Box): string | undefined {
  const stars = weight === 0 && element.children.length > 2 && element.children.length <= 10 ? element.children : [];
  if (
    stars.length === 0 ||
    !/(?:^|[\s_-])rat(?:e|ing)(?:-root)?(?:__|\s|$)/i.test(attribute(element, 'className') ?? '')
  )
    return undefined;
  const shares = stars.flatMap((star) => (star.type === 'element' ? fullnessOf(star, iconsIn(stars[1]!).length) : []));
  return shares.some(Boolean) ? shares.map((share) => (share === 1 ? '★' : share > 0 ? '⯪' : '☆')).join('') : undefined;
}

/** Gives a box that is drawn, and not written, the text that it stands for. */
export function spellOut(box: Box): void {
  const text = isNamedByLabel(box) ? box.label : starsIn(box);
  if (!text) return;
  Object.assign(box, { children: [text], weight: text.length });
  if (box.name === 'ul') box.name = 'div';
}

/** Lucide, Tabler, Font Awesome and Bootstrap name an icon in a class, Ant Design in `data-icon`, MUI in `data-testid`. */
function answerOf(element: Element): 'yes' | 'no' | undefined {
  const classes = [...classesOf(element)].filter((name) => name.includes('-'));
  const names = [...classes, attribute(element, 'dataIcon'), attribute(element, 'dataTestid')];
  return names.map((name) => (name ? answerOfIcon(name) : undefined)).find(Boolean);
}

/** What the icon that stands before all of a box's text says, by its label or else as a tick or a cross. */
export function meaningOfIcon(box: Box, labels: Labels): string | undefined {
  let [label, answer, hasIcon]: [string?, ('yes' | 'no')?, boolean?] = [];
  /** Returns whether text was reached. */
  function read(node: ElementContent): boolean {
    if (node.type !== 'element') return node.type === 'text' && node.value.trim() !== '';
    if (isHidden(node) || node.tagName === 'button') return false;
    if (presenceOf(node).offscreen || node.tagName === 'title') {
      label ||= squeeze(textOf(node));
      return false;
    }
    const own = attribute(node, 'ariaLabel');
    if (own && !isFileName(own, node) && node.tagName !== 'a') label ||= own;
    if (node.tagName === 'svg' || (node.children.length === 0 && /^(?:i|span)$/.test(node.tagName))) {
      hasIcon = true;
      answer ??= answerOf(node);
    }
    return node.children.some(read);
  }
  box.element.children.some(read);
  return hasIcon ? label || (answer && labels[answer]) : undefined;
}

/** What each item's icon says, where the icons tell a list's items apart or all say no. */
export function meaningsOfIcons(items: Box[], labels: Labels): Map<Box, string | undefined> {
  const meanings = new Map(items.map((item) => [item, item.weight > 0 ? meaningOfIcon(item, labels) : undefined]));
  const distinct = new Set([...meanings.values()].filter(Boolean));
  const isSaid = (item: Box): boolean => wordsOf(item).startsWith(meanings.get(item) ?? '\0');
  if (distinct.size < 2 && !distinct.has(labels.no)) return new Map();
  return new Map([...meanings].filter(([item]) => !isSaid(item)));
}
