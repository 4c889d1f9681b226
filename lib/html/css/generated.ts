import { string } from '@eslint/css-tree/utils';
import type { Element } from 'hast';
import { attribute, propertyName } from '../tree.js';
import type { Computed } from './computed.js';
import { styleFrom, type Style } from './style.js';

export interface Generated extends Pick<Style, 'visible' | 'hasFontSize'> {
  text: string;
}

const PIECE = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|([\w-]+)\(((?:"[^"]*"|[^()])*)\)|\//g;

/**
 * The text of a `::before` or an `::after`. A space stands for what takes room and has no text that is known: a shape,
 * a picture, a counter.
 */
export function generatedBy(computed: Computed, element: Element): Generated | undefined {
  const content = computed.get('content');
  if (!content || !/["'(]/.test(content)) return undefined;
  const { display, concealed, visible, hasFontSize, padded, outOfFlow } = styleFrom(computed);
  if (display === 'none' || concealed) return undefined;
  let text = '';
  for (const [piece, name, argument] of content.matchAll(PIECE)) {
    // What follows a slash is the text that stands for what comes before it.
    if (piece === '/') text = '';
    else if (name === undefined) text += string.decode(piece);
    else if (name !== 'attr') return { text: ' ', visible, hasFontSize };
    else {
      computed.isContextual = true;
      text += attribute(element, propertyName(argument!.trim().split(/[\s,]/)[0]!)) ?? '';
    }
  }
  const standsApart = padded || display === 'block' || (display === 'atomic' && text === '');
  if (text === '' && (!standsApart || outOfFlow)) return undefined;
  return { text: standsApart ? ` ${text} ` : text, visible, hasFontSize };
}
