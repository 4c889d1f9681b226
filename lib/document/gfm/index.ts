import { groupLines, isBlank, isBlock, lineText, mapFlat, parent, text, type Node } from '../nodes.js';

// These functions rearrange nodes that are nested in any way into a tree that is valid GFM.

const SPANS = new Set(['emphasis', 'strong', 'delete', 'link']);

const [PLAIN, RAISED, LOWERED] = ['0123456789+-−=()', '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾', '₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎'];

/** Whether a superscript says the same on the line: an ordinal's ending, cents, a mark such as ®, a bracketed reference. */
export function needsNoMark(words: string): boolean {
  return /^(?:st|nd|rd|th|e|er|re|ère|ème|º|ª|[.,]\d+|[^\p{L}\p{N}+\-−]*|\[.*\])$/u.test(words);
}

/** In Unicode's superscripts or subscripts, as far as it has them. */
export function inScript(value: string, isRaised: boolean): string {
  return value.replace(/[\d+\-−=()]/g, (each) => (isRaised ? RAISED : LOWERED)[PLAIN.indexOf(each)]!);
}

/** A superscript or a subscript, which must not join the number before it: 10⁻³, 10^(1.5), 2^k. */
export function toScript(isRaised: boolean, content: Node[], supplied: (nodes: Node[]) => Node[]): Node[] {
  const words = lineText(content);
  const shift = (node: Node): Node =>
    node.children
      ? { ...node, children: node.children.map(shift) }
      : node.type === 'text'
        ? text(inScript(node.value!, isRaised))
        : node;
  if (content.some(isBlock) || needsNoMark(words)) return content;
  if (/^[\d+\-−=()]+$/.test(words)) return content.map(shift);
  const [open, close] = words.length > 1 ? '()' : ['', ''];
  return [...supplied([text((isRaised ? '^' : '_') + open)]), ...content, ...supplied([text(close!)])];
}

function merge(nodes: Node[]): Node[] {
  const merged: Node[] = [];
  let joined: Set<Node> | undefined;
  for (const node of nodes) {
    const last = merged.at(-1);
    if (node.value === '') continue;
    if (last?.type !== node.type || node.type === 'link')
      merged.push(node.type === 'text' ? text(node.value!) : { ...node });
    else if (node.type === 'text' || node.type === 'inlineCode') last.value += node.value!;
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

/**
 * A mark such as `**` does not count between punctuation and a letter, as in `**注意：**この`. So that punctuation
 * moves out of the span. A symbol or one bracket of a pair stays, and gets a space.
 */
function freeEdge(nodes: Node[], at: number, isEnd: boolean): void {
  const [span, outer] = [nodes[at]!, nodes[at + (isEnd ? 1 : -1)]];
  const inner = span.children!.at(isEnd ? -1 : 0);
  if (outer?.type !== 'text' || inner?.type !== 'text') return;
  if (
    !/[\p{L}\p{N}]/u.test(outer.value!.at(isEnd ? 0 : -1)!) ||
    !/[\p{P}\p{S}]/u.test(inner.value!.at(isEnd ? -1 : 0)!)
  )
    return;
  const moved =
    (isEnd ? /(?<=[\p{L}\p{N}])(?:(?!%)\p{P}){1,4}$/u : /^\p{P}{1,4}(?=[\p{L}\p{N}])/u).exec(inner.value!)?.[0] ?? '';
  const kept = isEnd ? inner.value!.slice(0, inner.value!.length - moved.length) : inner.value!.slice(moved.length);
  const partsBrackets = /[\p{Ps}\p{Pe}]/u.test(moved) && /.[\p{Ps}\p{Pe}]./u.test(kept);
  const [rest, between] = moved && !partsBrackets ? [kept, moved] : [inner.value!, ' '];
  span.children = span.children!.with(isEnd ? -1 : 0, text(rest));
  outer.value = isEnd ? between + outer.value : outer.value + between;
}

function tidy(nodes: Node[]): Node[] {
  const merged = merge(nodes).map(collapse);
  for (let at = 0; at < merged.length; at++)
    if (SPANS.has(merged[at]!.type) && merged[at]!.type !== 'link')
      for (const isEnd of [true, false]) freeEdge(merged, at, isEnd);
  return merged;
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
