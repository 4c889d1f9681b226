import type { Element } from 'hast';
import { attribute, elementsOf, has, named, textOf } from '../../tree.js';
import { isHidden } from '../../visibility.js';
import { attr, type Box } from '../box.js';

const RATING = /(?:^|[\s_-])rat(?:e|ing)(?:-root)?(?:__|\s|$)/i;
const STAR = /(?:^|[\s_-])[sS]tar(?![a-z])/;
const MAX_STARS = 10;

/** All that may make one star look unlike another. */
function lookOf(star: Element): string {
  const names = ['className', 'style', 'fill', 'dataIcon', 'dataPrefix', 'dataTestid'];
  return [star, ...elementsOf(star)].flatMap((each) => names.flatMap((name) => attribute(each, name) ?? [])).join(' ');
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

/** The stars of a rating that has no label, as characters. */
export function starsIn(box: Box): string | undefined {
  const { children } = box.element;
  if (box.weight > MAX_STARS || children.length < 2 || children.length > 2 * MAX_STARS + 1) return undefined;
  const stars = children.filter((node): node is Element => node.type === 'element' && !isHidden(node));
  if (stars.length < 2 || !/^[★\s]*$/.test(textOf(box.element))) return undefined;
  const counts = stars.map((star) => textOf(star).split('★').length - 1);
  const isWritten =
    counts.every(Boolean) && counts.reduce((a, b) => a + b) === textOf(box.element).split('★').length - 1;
  const isDrawn = (star: Element): boolean => STAR.test(lookOf(star));
  if (
    !isWritten &&
    (box.weight > 0 || stars.length < 3 || !(RATING.test(attr(box, 'className') ?? '') || stars.every(isDrawn)))
  )
    return undefined;
  // These may be the fractions of one star, or a row that is cut off to show the rating on another.
  const isPart =
    RATING.test(attr(box.parent!, 'className') ?? '') &&
    box.parent!.element.children.filter(
      (each) => each.type === 'element' && each.properties.className === box.element.properties.className,
    ).length > 2;
  if (isPart || /width:\s*[\d.]+%/.test(`${attr(box, 'style')} ${attr(box.parent!, 'style')}`)) return undefined;
  const looks = stars.map(lookOf);
  const fractions = elementsOf(stars[1]!).filter(named('svg')).length;
  const stated = stars.map((star, at) => statedFullness(star, looks[at]!, fractions));
  // A rating fills from its start, so what looks like the first star is full. Icons that are all alike may be all empty.
  const isKnown =
    isWritten || stated[0] === 1 || (stated[0] === undefined && new Set(looks).size === 2 && looks[0] !== looks.at(-1));
  const byLook = (at: number): number => Number(isKnown && looks[at] === looks[0]);
  const shares = stated.map((share, at) =>
    share === undefined || (share === 1 && new Set(stated).size === 1) ? byLook(at) : share,
  );
  if (!shares.some(Boolean)) return undefined;
  return shares.map((share, at) => (share === 1 ? '★' : share > 0 ? '⯪' : '☆').repeat(counts[at] || 1)).join('');
}
