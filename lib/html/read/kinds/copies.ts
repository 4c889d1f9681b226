import type { Element } from 'hast';
import { isLoop, isSlide } from '../../panels.js';
import { attribute, elementsOf, squeeze, textOf } from '../../tree.js';
import { isBox, type Box } from '../box.js';

function isMoving(box: Box): boolean {
  return box.style.motion === 'endless' || isSlide(box.element);
}

function contentOf(element: Element): string {
  const names = [element, ...elementsOf(element)].map((each) => attribute(each, 'src') ?? attribute(each, 'ariaLabel'));
  return squeeze(textOf(element)) + names.join('');
}

/** A marquee or a carousel repeats its content so as to loop with no gap. This keeps the first of each. */
export function dropCopies(track: Box): void {
  const isTrack = track.style.motion === 'endless' || isLoop(track.element);
  // Letters of a word that waves are alike too.
  const mayBeCopy = (box: Box): boolean => box.weight !== 1 && (isTrack || isMoving(box));
  if (!track.children.some((child) => isBox(child) && mayBeCopy(child))) return;
  const seen = new Set<string>(['']);
  track.children = track.children.filter((child) => {
    const content = isBox(child) && mayBeCopy(child) ? contentOf(child.element) : '';
    if (!isBox(child) || content === '' || !seen.has(content)) return seen.add(content);
    track.weight -= child.weight;
    track.linked -= child.name === 'a' ? child.weight : child.linked;
    return false;
  });
}
