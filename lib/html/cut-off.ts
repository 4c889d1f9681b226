import type { Element } from 'hast';
import { BLOCK_TAGS } from '../document/nodes.js';
import { styleOf } from './css/apply.js';
import { linkOf } from './css/links.js';
import { has } from './tree.js';

// A paywall may show the top of an article and cut off the rest. With no layout, heights are estimates.

const LINE = { height: 24, characters: 100 };
const PARAGRAPH_MARGIN = 16;
/** Content must seem this many times too high, so that a poor estimate loses nothing. */
const CERTAINTY = 1.5;

/**
 * The blocks that start below the height at which an element cuts off its content. There are none where it can be
 * expanded: it has a transition, or a button beside it says so.
 */
export function blocksCutOff(frame: Element, isHidden: (element: Element) => boolean): Element[] {
  const cutAt = styleOf(frame).cutAt!;
  const below: Element[] = [];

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
      if (start >= cutAt) below.push(child);
      bottom = Math.max(bottom, Math.min(bottomOf(child, start), start + maxHeight));
    }
    return (
      bottom + Math.ceil(characters / LINE.characters) * LINE.height + (element.tagName === 'p' ? PARAGRAPH_MARGIN : 0)
    );
  }

  const isExpanded = linkOf(frame)!.siblings.some((each) => each.type === 'element' && has(each, 'ariaExpanded'));
  return !isExpanded && !styleOf(frame).motion && bottomOf(frame, 0) > cutAt * CERTAINTY ? below : [];
}
