import { toBlocks, toListItem, toScript, toSpan } from './gfm/index.js';
import { markersOf, startOf } from './list-markers.js';
import {
  BLOCK_TAGS,
  findTags,
  isBlank,
  isIgnored,
  lineText,
  link,
  parent,
  text,
  textOf,
  type Lowering,
  type Node,
} from './nodes.js';
import { atOnce } from './pace.js';
import { lowerTable } from './table.js';

export type Handler = (node: Node, lower: Lowering) => Node[];

export const EMBEDS = 'iframe video audio embed object';

function prop({ props = {} }: Node, ...names: string[]): string | undefined {
  const value = names.map((name) => props[name]).find((each) => typeof each === 'string' || typeof each === 'number');
  return value === undefined || value === '' ? undefined : String(value);
}

export const content: Handler = (node, lower) => lower.all(node.children!);
export const blocks: Handler = (node, lower) => toBlocks(content(node, lower));

export function span(type: string): Handler {
  return (node, lower) => toSpan({ type }, content(node, lower));
}

function listItem(node: Node, lower: Lowering): Node {
  const [first, ...rest] = node.children!.filter((child, index) => index > 0 || !isBlank(child));
  const isTask = first?.name === 'input' && prop(first, 'type') === 'checkbox';
  return isTask ? toListItem(lower.all(rest), Boolean(first.props!.checked)) : toListItem(content(node, lower));
}

/** Where markdown cannot number items as the browser does, each has its marker in brackets. */
export function toList(items: Node[], markers: string[] | undefined, spread: boolean, lower: Lowering): Node[] {
  if (items.length === 0) return [];
  const start = markers && startOf(markers);
  for (const [at, marker] of (start === undefined && markers ? markers : []).entries()) {
    const blocks = items[at]!.children!;
    if (!/^(?:paragraph|heading)$/.test(blocks[0]?.type ?? '')) blocks.unshift(parent('paragraph', []));
    blocks[0]!.children!.unshift(...lower.supplied([text(`(${marker})${blocks[0]!.children!.length > 0 ? ' ' : ''}`)]));
  }
  return [{ type: 'list', ordered: start !== undefined, start: start ?? null, spread, children: items }];
}

const list: Handler = (node, lower) => {
  const members = node.children!.filter((child) => !isBlank(child) && !isIgnored(child));
  const made = members.map((child) =>
    child.name === 'li' ? [listItem(child, lower)] : lower.all([child]).map((each) => toListItem([each])),
  );
  const values = members.flatMap((child, at) => made[at]!.map(() => prop(child, 'value')));
  const numbering = { start: prop(node, 'start'), type: prop(node, 'type'), reversed: Boolean(node.props?.reversed) };
  const spread = made.flat().some((item) => item.spread);
  return toList(made.flat(), node.name === 'ol' ? markersOf(numbering, values) : undefined, spread, lower);
};

/** What cannot be shown as text is linked to. Its children are only for browsers that cannot play it. */
const embed: Handler = (node, lower) => {
  const source = [node, ...findTags(node, ['source'])].map((each) => prop(each, 'src', 'data')).find(Boolean);
  if (source === undefined) return [];
  const url = lower.absolute(source);
  return [text(' '), link(url, [text(prop(node, 'title', 'aria-label', 'ariaLabel') ?? source)]), text(' ')];
};

/** The rows of a table for names that share a value. */
export function each<const Value>(names: string, value: Value): Record<string, Value> {
  return Object.fromEntries(names.split(' ').map((name) => [name, value]));
}

const HANDLERS: Record<string, Handler> = {
  ...each('script style template noscript datalist source track rp title desc defs metadata', () => []),
  ...each('b strong', span('strong')),
  ...each('i em cite dfn var', span('emphasis')),
  ...each('s del strike', span('delete')),
  ...each<Handler>('button option text textarea', (node, lower) => [text(' '), ...content(node, lower), text(' ')]),
  ...each<Handler>('code kbd samp tt', (node) => [
    { type: 'inlineCode', value: textOf(node.children!).replaceAll('\n', ' ') },
  ]),
  input: (node) => (prop(node, 'type') === 'checkbox' ? [text(node.props!.checked ? '[x] ' : '[ ] ')] : []),
  ...each<Handler>('sup sub', (node, lower) => toScript(node.name === 'sup', content(node, lower), lower.supplied)),
  ...each<Handler>('summary dt legend', (node, lower) => toBlocks(span('strong')(node, lower))),
  ...each('ul ol menu', list),
  ...each(EMBEDS, embed),
  table: (node, lower) => atOnce(lowerTable(node, lower)),
  br: () => [{ type: 'break' }],
  hr: () => [{ type: 'thematicBreak' }],
  blockquote: (node, lower) => [parent('blockquote', blocks(node, lower))],
  math(node, lower) {
    const [tex] = findTags(node, ['annotation']);
    if (!tex) return content(node, lower);
    return [{ type: prop(node, 'display') === 'block' ? 'math' : 'inlineMath', value: lineText([tex]) }];
  },
  a(node, lower) {
    const href = prop(node, 'href');
    if (href === undefined) return content(node, lower);
    return toSpan({ type: 'link', url: lower.absolute(href), title: prop(node, 'title') }, content(node, lower));
  },
  img(node, lower) {
    const [src, alt = ''] = [prop(node, 'src'), prop(node, 'alt')];
    return [src ? { type: 'image', url: lower.absolute(src), alt, title: prop(node, 'title') } : text(alt)];
  },
};

/** An HTML element as GFM. One that markdown has no form for gives its content. */
export function lowerTag(node: Node, lower: Lowering): Node[] {
  const usual = BLOCK_TAGS.has(node.name!) ? blocks : content;
  return (Object.hasOwn(HANDLERS, node.name!) ? HANDLERS[node.name!]! : usual)(node, lower);
}
