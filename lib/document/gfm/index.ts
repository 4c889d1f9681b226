import { groupLines, isBlank, isBlock, mapFlat, parent, text, type Node } from '../nodes.js';

// These functions rearrange nodes that are nested in any way into a tree that is valid GFM.

const SPANS = new Set(['emphasis', 'strong', 'delete', 'link']);

export function raised(digits: string): string {
  return digits.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]!);
}

/** `10<sup>3</sup>` must not read as 103. */
function valueAfter(last: Node, { name, value = '' }: Node): string {
  const isPower = name === 'sup' && /^\d+$/.test(value) && /\d/.test(last.value!.at(-1)!);
  return isPower ? raised(value) : value;
}

function merge(nodes: Node[]): Node[] {
  const merged: Node[] = [];
  let joined: Set<Node> | undefined;
  for (const node of nodes) {
    const last = merged.at(-1);
    if (node.value === '') continue;
    if (last?.type !== node.type || node.type === 'link')
      merged.push(node.type === 'text' && !node.name ? text(node.value!) : { ...node });
    else if (node.type === 'text' || node.type === 'inlineCode') last.value += valueAfter(last, node);
    else if (!SPANS.has(node.type)) merged.push(node);
    else if (joined?.has(last)) for (const child of node.children!) last.children!.push(child);
    else (joined ??= new Set()).add(Object.assign(last, { children: [...last.children!, ...node.children!] }));
  }
  for (const span of joined ?? []) span.children = merge(span.children!);
  return merged;
}

/** White space as a browser shows it, with line ends kept. */
function collapse(node: Node): Node {
  return node.type === 'text'
    ? text(node.value!.replace(/[ \t\n]{2,}|\t/g, (space) => (space.includes('\n') ? '\n' : ' ')))
    : node;
}

function trim(nodes: Node[]): Node[] {
  const hasContent = (node: Node): boolean => !isBlank(node) && node.type !== 'break';
  const kept = nodes.slice(Math.max(nodes.findIndex(hasContent), 0), nodes.findLastIndex(hasContent) + 1);
  const trimmed = kept.map((node, index) => {
    if (node.type !== 'text') return node;
    const edge = (other: Node | undefined): boolean => !other || other.type === 'break';
    const started = edge(kept[index - 1]) ? node.value!.replace(/^[ \n]/, '') : node.value!;
    return text(edge(kept[index + 1]) ? started.replace(/[ \n]$/, '') : started);
  });
  return trimmed.filter((node) => node.value !== '');
}

function tidy(nodes: Node[]): Node[] {
  return merge(nodes).map(collapse);
}

export function toBlocks(nodes: Node[]): Node[] {
  return groupLines(nodes, (run) => {
    const children = trim(tidy(run));
    return children.length > 0 ? [parent('paragraph', children)] : [];
  });
}

function flatten(node: Node): Node[] {
  if (node.type === 'code') return [text(' '), { type: 'inlineCode', value: node.value }, text(' ')];
  if (node.type === 'math') return [text(' '), { type: 'inlineMath', value: node.value }, text(' ')];
  if (node.type === 'break') return [text(' ')];
  if (node.type === 'list') {
    const items = node.children!.flatMap((item, index) => [text(index > 0 ? '; ' : ' '), ...toLine([item])]);
    return [...items, text(' ')];
  }
  if (isBlock(node)) return [text(' '), ...mapFlat(node.children ?? [], flatten), text(' ')];
  if (node.value !== undefined && !node.value.includes('\n')) return [node];
  if (node.value !== undefined) return [{ ...node, value: node.value.replaceAll('\n', ' ') }];
  return [node.children ? { ...node, children: mapFlat(node.children, flatten) } : node];
}

/** For a heading or a table cell, which must fit on one line. */
export function toLine(nodes: Node[]): Node[] {
  return trim(tidy(mapFlat(nodes, flatten)));
}

function without(type: string, nodes: Node[]): Node[] {
  return mapFlat(nodes, (node) => {
    if (!node.children) return [node];
    const children = without(type, node.children);
    return node.type === type ? children : [{ ...node, children }];
  });
}

/** Emphasis or a link, with no space at its inner edges, no blocks and, unless it `nests`, none of its own kind in it. */
export function toSpan(span: Node, content: Node[], nests = false): Node[] {
  if (content.some(isBlock)) return spanBlocks(span, toBlocks(content));
  const all = tidy(nests ? content : without(span.type, content));
  const children = trim(all);
  if (children.length === 0) return all;
  const space = (node: Node, edge: RegExp): Node[] =>
    node.type === 'break' ? [node] : node.type === 'text' && edge.test(node.value!) ? [text(' ')] : [];
  return [...space(all[0]!, /^[ \n]/), { ...span, children }, ...space(all.at(-1)!, /[ \n]$/)];
}

/** Emphasis goes into each block of text, a link only into the first. */
function spanBlocks(span: Node, blocks: Node[]): Node[] {
  let done = false;
  function enter(block: Node): Node {
    if (done || !block.children) return block;
    if (!['paragraph', 'heading', 'tableCell'].includes(block.type))
      return { ...block, children: block.children.map(enter) };
    done = span.type === 'link';
    return { ...block, children: toSpan(span, block.children) };
  }
  return blocks.map(enter);
}

export function toListItem(content: Node[], checked?: boolean | null): Node {
  const children = toBlocks(content);
  // Only a list or a fence can follow a paragraph with no empty line between.
  const spread = children.some(
    (child, index) => index > 0 && (children[index - 1]!.type !== 'paragraph' || !isTight(child)),
  );
  return { type: 'listItem', checked, spread, children };
}

function isTight({ type, ordered, start, children }: Node): boolean {
  return type === 'code' || (type === 'list' && (!ordered || (start ?? 1) === 1) && children![0]!.children!.length > 0);
}
