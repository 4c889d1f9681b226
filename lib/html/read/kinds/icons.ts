import type { Element, ElementContent } from 'hast';
import { answerOfIcon, wordsOfIcon } from '../../../document/icons.js';
import type { Labels } from '../../../document/types.js';
import { classesOf } from '../../classes.js';
import { shapeOf } from '../../shapes.js';
import { attribute, textOf } from '../../tree.js';
import { isHidden, presenceOf } from '../../visibility.js';
import { attr, closest, holds, isBox, isHeading, startOf, wordsOf, type Box } from '../box.js';
import { starsIn } from './stars.js';

const TREND = /^(?:arrow|trending|caret) (?:drop )?(up|down)/;
// prettier-ignore
const GLYPHS = new Map(Object.entries({
  '✓': 'check', '✔': 'check', '✅': 'check', '✗': 'x', '✘': 'x', '✕': 'x', '✖': 'x', '×': 'x', '❌': 'x', '–': 'dash', '—': 'dash',
}));

/** An icon set may label each icon with its file's name, which its class has too. That describes nothing. */
function isFileName(label: string, element: Element): boolean {
  return /^[a-z\d-]+$/.test(label) && (attribute(element, 'className') ?? '').includes(`-${label}`);
}

/** Whether a box's label is its text: that of an icon, of a rating, or of a word that is split up to be animated. */
function isNamedByLabel(box: Box): boolean {
  const label = box.name === 'svg' ? box.label : attr(box, 'ariaLabel');
  if (!label || holds(box, 'img') || (box.weight > 0 && !/^[★☆⭐\s]+$/.test(wordsOf(box)))) return false;
  if (box.hasMutedText) return true;
  // In a heading, a bare icon is its anchor or an ornament.
  const isInControl = closest(
    box,
    (each) => each.name === 'a' || each.name === 'button' || (box.name === 'svg' && isHeading(each)),
  );
  return (box.name === 'svg' || attr(box, 'role') === 'img') && !isInControl && !isFileName(label, box.element);
}

/** Gives a box that is drawn, and not written, the text that it stands for. */
export function spellOut(box: Box): void {
  const text = isNamedByLabel(box) ? box.label : starsIn(box);
  if (!text) return;
  const isIcon = !box.hasMutedText;
  Object.assign(box, { children: [text], weight: text.length, isSpoken: isIcon });
  if (box.name === 'ul' || box.name === 'svg') box.name = box.name === 'ul' ? 'div' : 'span';
}

/** Lucide, Tabler, Font Awesome and Bootstrap name an icon in a class, Ant Design in `data-icon`, MUI in `data-testid`. */
function namesOfIcon(element: Element): string[] {
  const { tagName, children } = element;
  const glyph =
    presenceOf(element).muted && children.length === 1 && GLYPHS.get(textOf(element).trim().replace('\uFE0F', ''));
  if (glyph) return [glyph];
  if (tagName !== 'svg' && (children.length > 0 || (tagName !== 'i' && tagName !== 'span'))) return [];
  const names = [...classesOf(element)].filter((name) => name.includes('-'));
  const { dataIcon, dataTestid } = element.properties;
  for (const name of [dataIcon, dataTestid, tagName === 'svg' && shapeOf(element)]) if (name) names.push(String(name));
  return names;
}

/** Ticks alone, like most icons, only adorn. */
export function isTellingIcon(element: Element): boolean {
  if (element.children.length > 0 && element.tagName !== 'svg' && !element.properties.ariaHidden) return false;
  return namesOfIcon(element).some((name) => answerOfIcon(name, true) === 'no' || TREND.test(wordsOfIcon(name)));
}

/** The names of the icons that stand before all of a box's text. */
function leadingIcons({ element }: Box): string[] {
  const names: string[] = [];
  /** Returns whether text was reached. */
  function read(node: ElementContent): boolean {
    if (node.type !== 'element') return node.type === 'text' && node.value.trim() !== '';
    if (isHidden(node) || node.tagName === 'button') return false;
    const found = namesOfIcon(node);
    names.push(...found);
    return found.length === 0 && node.tagName !== 'svg' && node.children.some(read);
  }
  element.children.some(read);
  return names;
}

/** What the tick, cross or dash in a cell with no text says. */
export function answerIn(cell: Box, labels: Labels): string | undefined {
  const answer = leadingIcons(cell)
    .map((name) => answerOfIcon(name, true))
    .find(Boolean);
  return answer && labels[answer];
}

/** Says Yes or No before each of a box's children, where ticks and crosses tell them apart or a list's all say no. */
export function addAnswers(box: Box, labels: Labels): void {
  const items = box.children.filter((child): child is Box => isBox(child) && child.weight > 0);
  const isList = items[0]?.name === 'li';
  if (items.length < (isList ? 1 : 2)) return;
  const icons = items.map(leadingIcons);
  const answerOf = (names: string[], besideTicks: boolean): 'yes' | 'no' | undefined =>
    names.map((name) => answerOfIcon(name, besideTicks)).find(Boolean);
  const hasTicks = icons.some((names) => answerOf(names, false) === 'yes');
  const answers = icons.map((names) => answerOf(names, hasTicks));
  const crosses = answers.filter((answer) => answer === 'no').length;
  if (crosses < (isList || hasTicks ? 1 : 2)) return;
  items.forEach((item, at) => {
    const start = answers[at] && startOf(item);
    if (!start || start.isSpoken) return;
    start.children.unshift(`${labels[answers[at]!]}: `);
    start.isSpoken = true;
  });
}

/** An arrow beside a percentage is its sign. */
export function addTrend(box: Box): void {
  if (box.weight > 8 || box.element.children.length < 2 || !/^\d[\d.,]*\s?%$/.test(wordsOf(box))) return;
  const names = box.element.children.flatMap((node) =>
    node.type === 'element' && !isHidden(node) ? namesOfIcon(node) : [],
  );
  const way = names.map((name) => TREND.exec(wordsOfIcon(name))?.[1]).find(Boolean);
  if (way) startOf(box).children.unshift(way === 'up' ? '↑ ' : '↓ ');
}
