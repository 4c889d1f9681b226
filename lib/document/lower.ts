import type { Root } from 'mdast';
import { asDrawn } from './diff.js';
import { toBlocks, toLine, toListItem, toSpan } from './gfm/index.js';
import { isIgnored, parent, text, type Lowering, type Node, type Role } from './nodes.js';
import { blocks, content, each, EMBEDS, lowerTag, span, type Handler } from './tags.js';

const leaf: Handler = ({ type, value, identifier }) => [{ type, value, identifier }];

const HANDLERS: Record<string, Handler> = {
  text: leaf,
  break: leaf,
  thematicBreak: leaf,
  math: leaf,
  inlineMath: leaf,
  inlineCode: leaf,
  footnoteReference: leaf,
  emphasis: span('emphasis'),
  strong: span('strong'),
  delete: span('delete'),
  tag: lowerTag,
  runtime: () => [],
  root: content,
  component: ({ meaning }, lower) => lower.all(meaning!),
  code: (node) => [asDrawn(node)],
  paragraph: blocks,
  link: ({ type, url, title, children }, lower) =>
    toSpan({ type, url: lower.absolute(url!), title }, lower.all(children!)),
  image: ({ type, url, title, alt }, lower) => [{ type, url: lower.absolute(url!), title, alt }],
  tableRow: ({ type, children }, lower) => [parent(type, lower.all(children!))],
  tableCell: ({ type, children }, lower) => [parent(type, toLine(lower.all(children!)))],
  listItem: ({ checked, children }, lower) => [toListItem(lower.all(children!), checked)],
  footnoteDefinition: ({ type, identifier, children }, lower) => [
    { type, identifier, children: toBlocks(lower.all(children!)) },
  ],
  table({ type, align, children }, lower) {
    const rows = lower.all(children!);
    if (rows.length === 0) return [];
    // GFM shows no cell beyond the last column.
    return [{ type, align, children: rows.map((row) => parent(row.type, row.children!.slice(0, align?.length))) }];
  },
  list({ type, ordered, start, spread, children }, lower) {
    const items = lower.all(children!);
    if (items.length === 0) return [];
    return [{ type, ordered, start, spread: spread || items.some((item) => item.spread), children: items }];
  },
  blockquote(node, lower) {
    const quoted = blocks(node, lower);
    return quoted.length > 0 ? [parent('blockquote', quoted)] : [];
  },
  heading({ type, depth, props, children }, lower) {
    const line = toLine(lower.all(children!));
    return line.length > 0 ? [{ type, depth, data: { hProperties: { id: props?.id } }, children: line }] : [];
  },
};

const TAG_ROLES: Record<string, Role> = {
  details: 'panel',
  summary: 'label',
  input: 'supplied',
  figcaption: 'aside',
  caption: 'aside',
  ...each(EMBEDS, 'embed'),
};

/** Puts a node's markdown between two `mark` nodes, if the node has a role. */
function withMarks(node: Node, lowered: Node[]): Node[] {
  // The HTML has text here that the markdown lacks.
  const isLeftOut = node.type === 'runtime' || isIgnored(node);
  const ofTag = node.type === 'tag' && Object.hasOwn(TAG_ROLES, node.name!) && TAG_ROLES[node.name!];
  const role = isLeftOut ? 'part' : (node.role ?? ofTag);
  return role ? [{ type: 'mark', identifier: role }, ...lowered, { type: 'mark' }] : lowered;
}

/**
 * Lowers nodes, that is, reduces them to plain GFM with maths, and makes URLs absolute against `base`. `spend` is
 * called for each node, to count the work.
 */
export function toMarkdownTree(nodes: Node[], base: string, spend: (steps: number) => void, marked = false): Root {
  const lower: Lowering = {
    absolute: (url) => (/^[a-z][a-z\d+.-]*:/i.test(url) || !URL.canParse(url, base) ? url : new URL(url, base).href),
    supplied: (words) => (marked ? withMarks({ type: 'text', role: 'supplied' }, words) : words),
    spend,
    all: (list) =>
      list.flatMap((node) => {
        spend(1);
        if (isIgnored(node)) return marked ? withMarks(node, []) : [];
        // A page has no signs in its code.
        const plain = (marked && node.type === 'code' ? leaf : HANDLERS[node.type]!)(node, lower);
        const lowered = marked ? withMarks(node, plain) : plain;
        return node.flow ? [text('\n'), ...toBlocks(lowered)] : lowered;
      }),
  };
  return parent('root', toBlocks(lower.all(nodes))) as Root;
}
