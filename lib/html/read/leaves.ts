import { tag, text, type Lowering, type Node } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import { lowerTag } from '../../document/tags.js';
import { setOf, squeeze } from '../tree.js';
import { presenceOf } from '../visibility.js';
import { attr, CODE, first, isBox, isHeading, outermost, rawText, type Box } from './box.js';
import { codeBlock, codeText } from './kinds/code.js';
import { maths } from './kinds/maths.js';
import { isDrawnAsBlock } from './spacing.js';
import { addressOf, imageAddress } from './urls.js';

/** Gives the nodes of a box's content. */
export type Read = (box: Box) => Steps<Node[]>;

/** For a tag whose children are lowered already, and whose URLs are absolute. */
export const LOWERED: Lowering = {
  all: (nodes) => nodes,
  absolute: (url) => url,
  supplied: (nodes) => nodes,
  spend() {},
};

const EMBEDS = setOf('iframe video audio embed object');
const NOT_IN_CODE = setOf('a pre img kbd');

export function titleOf(box: Box): string | undefined {
  return squeeze(attr(box, 'title') ?? '') || undefined;
}

function image(box: Box, base: string): Node[] {
  if (['width', 'height'].every((side) => /^[01]$/.test(attr(box, side) ?? ''))) return [];
  const url = imageAddress(box, base);
  const alt = squeeze(attr(box, 'alt') ?? '');
  if (url) return [{ type: 'image', url, alt, title: titleOf(box) }];
  // The old next/image follows its placeholder with the real one.
  return alt === '' || attr(box, 'dataNimg') !== undefined ? [] : [text(` ${alt} `)];
}

function embed(box: Box, base: string): Node[] {
  const sources = [box, ...outermost(box, ({ name }) => name === 'source')];
  const src = sources.map((each) => addressOf(attr(each, 'src') || attr(each, 'data'), base)).find(Boolean);
  return lowerTag(tag(box.name, { src, title: titleOf(box) ?? attr(box, 'ariaLabel') }), LOWERED);
}

function code(box: Box): Node[] {
  const value = codeText(box);
  if (value === '') return [];
  if (value.includes('\n') && (isDrawnAsBlock(box) || box.children.some(isBox))) return [codeBlock(box)];
  const type = box.classes.has('language-math') ? 'inlineMath' : 'inlineCode';
  return [{ type, value: value.replaceAll('\n', ' ') }];
}

/** Lines that a style sheet lays out as `<pre>` would. Wrapped prose only keeps its line ends. */
function isPreformatted(box: Box): boolean {
  const { whiteSpace, monospace } = presenceOf(box.element);
  if (whiteSpace !== 'pre' && !(whiteSpace === 'wrapped' && monospace)) return false;
  if (!['div', 'p', 'span'].includes(box.name) || !isDrawnAsBlock(box) || box.style.items) return false;
  const isLines = rawText(box).trim().includes('\n') || (monospace && codeText(box).trim().includes('\n'));
  return isLines && !first(box, (each) => NOT_IN_CODE.has(each.name) || isHeading(each));
}

/** The nodes for a box that is read as one thing, or `undefined` if its children are read one by one. */
export function leaf(box: Box, base: string): Node[] | undefined {
  const { name } = box;
  if (name === 'pre' || isPreformatted(box)) return [codeBlock(box)];
  if (name === 'math') return [maths(box)];
  if (name === 'img') return image(box, base);
  if (name === 'svg' && box.weight === 0) return [];
  if (name === 'input')
    return lowerTag(tag(name, { type: attr(box, 'type'), checked: attr(box, 'checked') !== undefined }), LOWERED);
  if (EMBEDS.has(name)) return embed(box, base);
  return CODE.has(name) && !first(box, (each) => NOT_IN_CODE.has(each.name)) ? code(box) : undefined;
}
