import type { Element } from 'hast';
import { attribute, childElements, elementsOf, has, named, subtreeOf, textOf } from '../../tree.js';
import { isHidden } from '../../visibility.js';
import type { Box } from '../box.js';

const RATING = /(?:^|[\s_-])rat(?:e|ing)(?:-root)?(?:__|\s|$)/i;
const STAR = /(?:^|[\s_-])[sS]tar(?![a-z])/;
const MAX_STARS = 10;

/** All that may make one star look unlike another. */
function lookOf(star: Element): string {
  const names = ['className', 'style', 'fill', 'dataIcon', 'dataPrefix', 'dataTestid'];
  return subtreeOf(star)
    .flatMap((each) => names.flatMap((name) => attribute(each, name) ?? []))
    .join(' ');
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
  const alike = childElements(parent!.element).filter(({ properties }) => properties.className === attrs.className);
  const isFraction = RATING.test(parent!.attrs.className ?? '') && alike.length > 2;
  return isFraction || /width:\s*[\d.]+%/.test(`${attrs.style} ${parent!.attrs.style}`);
}

/** The stars of a rating that has no label, as characters. */
export function starsIn(box: Box): string | undefined {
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
