import type { Element, ElementContent } from 'hast';
import { answerOfIcon, wordsOfIcon } from '../../../document/icons.js';
import { memoize } from '../../../document/memoize.js';
import type { Labels } from '../../../document/types.js';
import { linkOf } from '../../selectors.js';
import { attribute, childElements, elementsOf, has, named, subtreeOf, textOf } from '../../tree.js';
import { isHidden, presenceOf } from '../../visibility.js';
import { closest, first, isBox, startOf, wordsOf, type Box } from '../box.js';

type Point = [x: number, y: number];

const RATING = /(?:^|[\s_-])rat(?:e|ing)(?:-root)?(?:__|\s|$)/i;
const STAR = /(?:^|[\s_-])[sS]tar(?![a-z])/;
const MAX_STARS = 10;
const MAX_PATH = 60;
const TREND = /^(?:arrow|trending|caret) (?:drop )?(up|down)/;
// prettier-ignore
const GLYPHS = new Map(Object.entries({
  '✓': 'check', '✔': 'check', '✅': 'check', '✗': 'x', '✘': 'x', '✕': 'x', '✖': 'x', '×': 'x', '❌': 'x', '–': 'dash', '—': 'dash',
}));

/** Whether a box's label is its text: that of an icon, of a rating, or of a word that is split up to be animated. */
function isNamedByLabel(box: Box): boolean {
  const isSvg = box.name === 'svg';
  const label = isSvg ? box.label : box.attrs.ariaLabel;
  if (!label || first(box, 'img') || (box.weight > 0 && !/^[★☆⭐\s]+$/.test(wordsOf(box)))) return false;
  if (box.hasMutedText) return true;
  // An icon set may label each icon with its file's name, which its class has too. That describes nothing.
  if (/^[a-z\d-]+$/.test(label) && box.attrs.className?.includes(`-${label}`)) return false;
  // In a heading, a bare icon is its anchor or an ornament.
  return isSvg ? !closest(box, 'a, button, :header') : box.attrs.role === 'img' && !closest(box, 'a, button');
}

/** All that may make one star look unlike another. */
function lookOf(star: Element): string {
  const names = ['className', 'style', 'fill', 'dataIcon', 'dataPrefix', 'dataTestid'];
  const values = subtreeOf(star).flatMap((each) => names.flatMap((name) => attribute(each, name) ?? []));
  return values.join(' ');
}

/** How full a star says that it is. Mantine says so on the icon of each fraction. */
function statedFullness(star: Element, look: string, fractions: number): number | undefined {
  // The first star has one icon more, for a rating of zero.
  const icons = elementsOf(star).filter(named('svg')).slice(-fractions);
  const filled = icons.filter((icon) => has(icon, 'dataFilled')).length;
  if (filled > 0) return filled / icons.length;
  if (/half/i.test(look)) return 0.5;
  if (/\b(?:zero|empty|far|fa-regular|star-o|fill-(?:none|transparent|muted|gray|slate|zinc))\b|StarBorder/.test(look))
    return 0;
  return /\b(?:full|fill|filled|fas|fa-solid)\b/.test(look) ? 1 : undefined;
}

/** These may be the fractions of one star, or a row that is cut off to show the rating on another. */
function isPartOfRating({ attrs, parent }: Box): boolean {
  if (/width:\s*[\d.]+%/.test(`${attrs.style} ${parent!.attrs.style}`)) return true;
  const siblings = RATING.test(parent!.attrs.className ?? '') ? childElements(parent!.element) : [];
  return siblings.filter(({ properties }) => properties.className === attrs.className).length > 2;
}

/** The stars of a rating that has no label, as characters. */
function starsIn(box: Box): string | undefined {
  const { element, weight } = box;
  if (weight > MAX_STARS || element.children.length < 2 || element.children.length > 2 * MAX_STARS + 1)
    return undefined;
  const stars = childElements(element).filter((star) => !isHidden(star));
  if (stars.length < 2 || !/^[★\s]*$/.test(textOf(element))) return undefined;
  const countIn = (each: Element): number => textOf(each).split('★').length - 1;
  const counts = stars.map(countIn);
  const isWritten = counts.every(Boolean) && counts.reduce((a, b) => a + b) === countIn(element);
  if (!isWritten && (weight > 0 || stars.length < 3)) return undefined;
  const isRating =
    isWritten || RATING.test(box.attrs.className ?? '') || stars.every((star) => STAR.test(lookOf(star)));
  if (!isRating || isPartOfRating(box)) return undefined;
  const looks = stars.map(lookOf);
  const fractions = elementsOf(stars[1]!).filter(named('svg')).length;
  const stated = stars.map((star, at) => statedFullness(star, looks[at]!, fractions));
  // A rating fills from its start, so what looks like the first star is full. Icons that are all alike may be all empty.
  const isKnown =
    isWritten || stated[0] === 1 || (stated[0] === undefined && new Set(looks).size === 2 && looks[0] !== looks.at(-1));
  const told = stated.every((share) => share === 1) ? [] : stated;
  const shares = looks.map((look, at) => told[at] ?? Number(isKnown && look === looks[0]));
  if (!shares.some(Boolean)) return undefined;
  return shares.map((share, at) => (share === 1 ? '★' : share > 0 ? '⯪' : '☆').repeat(counts[at] || 1)).join('');
}

/** Gives a box that is drawn, and not written, the text that it stands for. */
export function spellOut(box: Box): void {
  const text = isNamedByLabel(box) ? box.label : starsIn(box);
  if (!text) return;
  Object.assign(box, { children: [text], weight: text.length, isSpoken: !box.hasMutedText });
  if (box.name === 'ul' || box.name === 'svg') box.name = box.name === 'ul' ? 'div' : 'span';
}

/** The strokes of a path of straight lines, each as its points from left to right. */
function strokesOf(path: string): Point[][] {
  const strokes: Point[][] = [];
  let [x, y] = [0, 0];
  for (const [, command, rest] of path.matchAll(/([ml])([^ml]*)/gi)) {
    const numbers = rest!.match(/-?(?:\d+\.?\d*|\.\d+)/g)?.map(Number) ?? [];
    if (command === 'M' || command === 'm') strokes.push([]);
    for (let at = 0; at + 1 < numbers.length; at += 2) {
      if (command === 'M' || command === 'L') [x, y] = [0, 0];
      strokes.at(-1)?.push([(x += numbers[at]!), (y += numbers[at + 1]!)]);
    }
  }
  return strokes.map((points) => points.sort((a, b) => a[0] - b[0]));
}

const shapeOfPaths = memoize((paths): 'check' | 'x' | undefined => {
  const strokes = /[^ml\d\s.,|-]/i.test(paths) ? [] : paths.split('|').flatMap(strokesOf);
  const [[a, b, c] = [], [d, e] = []] = strokes;
  if (strokes.length === 1 && strokes[0]!.length === 3) {
    // Down a little, and up much further. A chevron's two legs are alike.
    const [down, up] = [b![1] - a![1], b![1] - c![1]];
    return down > 0 && up > down * 1.5 && a![0] < b![0] && b![0] < c![0] ? 'check' : undefined;
  }
  if (strokes.length !== 2 || strokes.some(({ length }) => length !== 2)) return undefined;
  const isNear = (one: number, other: number): boolean => Math.abs(one - other) < 0.5;
  const crosses = isNear(a![0], d![0]) && isNear(b![0], e![0]) && isNear(a![1], e![1]) && isNear(b![1], d![1]);
  return crosses && !isNear(a![1], b![1]) ? 'x' : undefined;
});

/** Whether an `<svg>` with no name is drawn as a tick or as a cross, as those of Heroicons and Feather are. */
function shapeOf(svg: Element): string | undefined {
  const shapes = childElements(svg).map(({ properties }) => properties);
  if (shapes.length > 2) return undefined;
  const paths = shapes.map(({ d, points, x1, y1, x2, y2 }) => String(d ?? `M${points ?? `${x1} ${y1} ${x2} ${y2}`}`));
  return paths.some(({ length }) => length > MAX_PATH) ? undefined : shapeOfPaths(paths.join('|'));
}

/** Lucide, Tabler, Font Awesome and Bootstrap name an icon in a class, Ant Design in `data-icon`, MUI in `data-testid`. */
function namesOfIcon(element: Element): string[] {
  const { tagName, children } = element;
  const glyph =
    presenceOf(element).muted && children.length === 1 && GLYPHS.get(textOf(element).trim().replace('\uFE0F', ''));
  if (glyph) return [glyph];
  if (tagName !== 'svg' && (children.length > 0 || (tagName !== 'i' && tagName !== 'span'))) return [];
  const names = [...linkOf(element).classes].filter((name) => name.includes('-'));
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

function answerOf(icons: string[], besideTicks: boolean): 'yes' | 'no' | undefined {
  return icons.map((name) => answerOfIcon(name, besideTicks)).find(Boolean);
}

/** What the tick, cross or dash in a cell with no text says. */
export function answerIn(cell: Box, labels: Labels): string | undefined {
  const answer = answerOf(leadingIcons(cell), true);
  return answer && labels[answer];
}

/** Says Yes or No before each of a box's children, where ticks and crosses tell them apart or a list's all say no. */
export function addAnswers(box: Box, labels: Labels): void {
  const items = box.children.filter((child): child is Box => isBox(child) && child.weight > 0);
  const isList = items[0]?.name === 'li';
  if (items.length < (isList ? 1 : 2)) return;
  const icons = items.map(leadingIcons);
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
  const names = childElements(box.element).flatMap((icon) => (isHidden(icon) ? [] : namesOfIcon(icon)));
  const way = names.map((name) => TREND.exec(wordsOfIcon(name))?.[1]).find(Boolean);
  if (way) startOf(box).children.unshift(way === 'up' ? '↑ ' : '↓ ');
}
