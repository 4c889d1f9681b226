// The nodes of elements that are read as one thing, and of those that only wrap their content.
import { toBlocks, toLine, toSpan } from '../../document/gfm/index.js';
import { isBlank, isBlock, lineText, parent, tag, text, type Lowering, type Node } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import { lowerTag } from '../../document/tags.js';
import { setOf, squeeze } from '../tree.js';
import { presenceOf } from '../visibility.js';
import { closest, CODE, first, is, isBox, isDrawnAsBlock, isHeading, outermost, rawText, type Box } from './box.js';
import { codeBlock, codeText } from './kinds/code.js';
import { maths } from './kinds/maths.js';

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
const NOT_IN_CODE = 'a, pre, img, kbd';
const OPTIMISER = /\/_(?:next|vercel)\/image\/?\?/;
/** These run or hold something, and lead nowhere. */
const NO_ADDRESS = /^(?:javascript|vbscript|data|blob):/i;

/** An absolute URL, or `undefined` where there is none to follow. */
function addressOf(reference: string | undefined, base: string): string | undefined {
  // As a browser reads it.
  const url = reference?.replace(/^[\0- ]+|[\t\n\r]/g, '').trimEnd();
  if (url === undefined || NO_ADDRESS.test(url)) return undefined;
  if (/^(?:https?:\/\/|(?!https?:)[a-z][a-z\d+.-]*:)\S*$/i.test(url)) return url;
  try {
    return new URL(url, base).href;
  } catch {
    return undefined;
  }
}

function largestIn(srcSet: string | undefined): string | undefined {
  return srcSet?.split(/,\s+/).at(-1)?.trim().split(/\s/)[0];
}

/** The image's own file: not a placeholder, and not the optimiser's copy. */
function imageAddress(image: Box, base: string): string | undefined {
  // An image that loads late keeps its file in one of these, while `src` holds a placeholder.
  const { dataSrc, dataLazySrc, dataLazy, dataOriginal, dataSrcset, src } = image.attrs;
  const siblings = image.parent!.name === 'picture' ? image.parent!.children.filter(isBox) : [image];
  const sets = siblings.map(({ attrs }) => largestIn(attrs.srcSet ?? attrs.dataSrcset)).reverse();
  const sources = [dataSrc, dataLazySrc, dataLazy, dataOriginal, largestIn(dataSrcset), src, ...sets];
  const url = sources.map((each) => each && addressOf(each, base)).find(Boolean);
  if (!url || !OPTIMISER.test(url) || !URL.canParse(url)) return url;
  return addressOf(new URL(url).searchParams.get('url') ?? undefined, url) ?? url;
}

function titleOf({ attrs: { title = '' } }: Box): string | undefined {
  return squeeze(title) || undefined;
}

function image(box: Box, base: string): Node[] {
  if (is(box, ':is([width="0"], [width="1"]):is([height="0"], [height="1"])')) return [];
  const url = imageAddress(box, base);
  const alt = squeeze(box.attrs.alt ?? '');
  if (url) return [{ type: 'image', url, alt, title: titleOf(box) }];
  // The old next/image follows its placeholder with the real one.
  return alt === '' || is(box, '[data-nimg]') ? [] : [text(` ${alt} `)];
}

function embed(box: Box, base: string): Node[] {
  const sources = [box, ...outermost(box, 'source')].map(({ attrs }) => attrs.src || attrs.data);
  const src = sources.map((each) => addressOf(each, base)).find(Boolean);
  return lowerTag(tag(box.name, { src, title: titleOf(box) ?? box.attrs.ariaLabel }), LOWERED);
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
  if (!is(box, 'div, p, span') || !isDrawnAsBlock(box) || box.style.items) return false;
  const isLines = rawText(box).trim().includes('\n') || (monospace && codeText(box).trim().includes('\n'));
  return isLines && !first(box, `${NOT_IN_CODE}, :header`);
}

/** The nodes for a box that is read as one thing, or `undefined` if its children are read one by one. */
export function leaf(box: Box, base: string): Node[] | undefined {
  const { name, attrs } = box;
  if (name === 'pre' || isPreformatted(box)) return [codeBlock(box)];
  if (name === 'math') return [maths(box)];
  if (name === 'img') return image(box, base);
  if (name === 'svg' && box.weight === 0) return [];
  if (name === 'input') return lowerTag(tag(name, { type: attrs.type, checked: 'checked' in attrs }), LOWERED);
  if (EMBEDS.has(name)) return embed(box, base);
  return CODE.has(name) && !first(box, NOT_IN_CODE) ? code(box) : undefined;
}

function hasWords(node: Node): boolean {
  return node.type === 'text' ? !isBlank(node) : node.type === 'inlineCode' || Boolean(node.children?.some(hasWords));
}

/** Markdown has no link around blocks. A card's link goes on its heading, or else on its first words. */
function card(link: Node, blocks: Node[]): Node[] {
  const worded = blocks.filter(hasWords);
  // A card may open with a date or a price.
  const named = worded.find((block) => /\p{L}/u.test(lineText([block])));
  const linked = blocks.find(({ type }) => type === 'heading') ?? named ?? worded[0];
  if (linked) return blocks.flatMap((block) => (block === linked ? toSpan(link, [block]) : [block]));
  if (blocks[0]?.type === 'paragraph') return toSpan(link, blocks);
  return [...blocks, parent('paragraph', [{ ...link, children: [text(link.url!)] }])];
}

/** Takes away the room that was left for an icon at the end of a link. */
function withoutIcon(box: Box, content: Node[]): Node[] {
  const last = box.children.at(-1);
  if (!isBox(last) || last.name !== 'svg' || last.weight > 0) return content;
  const end = content.findLastIndex((node) => node.type !== 'text' || node.value!.trim() !== '');
  const kept = content.slice(0, end + 1);
  return kept[end]?.type === 'text' ? kept.with(end, text(kept[end].value!.trimEnd())) : kept;
}

export function link(box: Box, inner: Node[], base: string): Node[] {
  const content = withoutIcon(box, inner);
  const { href } = box.attrs;
  const url = addressOf(href, base);
  // A heading may be a link to itself.
  if (url === undefined || (href![0] === '#' && closest(box, isHeading)?.weight === box.weight)) return content;
  if (content.some(({ type, props }) => type === 'heading' && href === `#${props!.id}`)) return content;
  const node: Node = { type: 'link', url, title: titleOf(box) };
  if (content.some(isBlock)) return card(node, toBlocks(content));
  if (!content.every(isBlank)) return toSpan(node, content);
  const label = squeeze(box.label ?? '') || node.title;
  return label ? [text(' '), { type: 'link', url, children: [text(label)] }, text(' ')] : content;
}

/** Code in markdown holds only text. So where code holds a link, each text in it becomes code. */
export function asCode(nodes: Node[]): Node[] {
  return nodes.map((node) => {
    if (node.type === 'text') return isBlank(node) ? node : { type: 'inlineCode', value: node.value };
    return node.children ? { ...node, children: asCode(node.children) } : node;
  });
}

/** Emphasis may stand in its own kind, as it does in markdown. Three deep, it says nothing more. */
export function emphasis(box: Box, content: Node[]): Node[] {
  const outer = (inner: Box | undefined): Box | undefined => inner && closest(inner.parent, box.name);
  // GFM cannot tell which marks pair up where a strike lies between two of a kind.
  if (outer(outer(outer(box))) || outer(closest(box, 'del, s, strike'))) return content;
  return toSpan({ type: box.name === 'em' ? 'emphasis' : 'strong' }, content, true);
}

export function heading(box: Box, content: Node[]): Node[] {
  const children = toLine(content);
  const id = box.attrs.id || first(box, '[id]:not(button)')?.attrs.id || undefined;
  return children.length > 0 ? [{ type: 'heading', depth: Number(box.name[1]), props: { id }, children }] : [];
}
