import { groupLines, isBlank, isBlock, lineText, mapFlat, parent, text, type Node } from '../nodes.js';

// These functions rearrange nodes that are nested in any way into a tree that is valid GFM.

/** The spans that are written between marks. */
const MARKED = new Set(['emphasis', 'strong', 'delete']);

const [PLAIN, RAISED, LOWERED] = ['0123456789+-−=()', '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾', '₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎'];

/** A superscript that says the same on the line: an ordinal's ending, cents, a mark such as ®, a bracketed reference. */
const NEEDS_NO_MARK = /^(?:st|nd|rd|th|e|er|re|ère|ème|º|ª|[.,]\d+|[^\p{L}\p{N}+\-−]*|\[.*\])$/u;

/** In Unicode's superscripts or subscripts, as far as it has them. */
export function inScript(value: string, isRaised: boolean): string {
  return value.replace(/[\d+\-−=()]/g, (each) => (isRaised ? RAISED : LOWERED)[PLAIN.indexOf(each)]!);
}

/** A superscript or a subscript, which must not join the number before it: 10⁻³, 10^(1.5), 2^k. */
export function toScript(isRaised: boolean, content: Node[], supplied: (nodes: Node[]) => Node[]): Node[] {
  const words = lineText(content);
  const shift = (node: Node): Node => {
    if (node.children) return { ...node, children: node.children.map(shift) };
    return node.type === 'text' ? text(inScript(node.value!, isRaised)) : node;
  };
  if (content.some(isBlock) || NEEDS_NO_MARK.test(words)) return content;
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
    else if (!MARKED.has(node.type)) merged.push(node);
    else if (joined?.has(last)) for (const child of node.children!) last.children!.push(child);
    else (joined ??= new Set()).add(Object.assign(last, { children: [...last.children!, ...node.children!] }));
  }
  for (const span of joined ?? []) span.children = merge(span.children!);
  return merged;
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
function freeEdge(span: Node, outer: Node | undefined, isEnd: boolean): void {
  const inner = span.children!.at(isEnd ? -1 : 0);
  if (outer?.type !== 'text' || inner?.type !== 'text') return;
  const outside = outer.value!.at(isEnd ? 0 : -1)!;
  const inside = inner.value!.at(isEnd ? -1 : 0)!;
  if (!/[\p{L}\p{N}]/u.test(outside) || !/[\p{P}\p{S}]/u.test(inside)) return;
  const movable = isEnd ? /(?<=[\p{L}\p{N}])(?:(?!%)\p{P}){1,4}$/u : /^\p{P}{1,4}(?=[\p{L}\p{N}])/u;
  const moved = movable.exec(inner.value!)?.[0] ?? '';
  const kept = isEnd ? inner.value!.slice(0, inner.value!.length - moved.length) : inner.value!.slice(moved.length);
  const partsBrackets = /[\p{Ps}\p{Pe}]/u.test(moved) && /.[\p{Ps}\p{Pe}]./u.test(kept);
  const [rest, between] = moved && !partsBrackets ? [kept, moved] : [inner.value!, ' '];
  span.children = span.children!.with(isEnd ? -1 : 0, text(rest));
  outer.value = isEnd ? between + outer.value : outer.value + between;
}

/** Joins neighbours of one kind, and gives white space as a browser shows it, with line ends kept. */
function tidy(nodes: Node[]): Node[] {
  const merged = merge(nodes);
  for (const node of merged)
    if (node.type === 'text')
      node.value = node.value!.replace(/[ \t\n]{2,}|\t/g, (space) => (space.includes('\n') ? '\n' : ' '));
  merged.forEach((span, at) => {
    if (!MARKED.has(span.type)) return;
    freeEdge(span, merged[at + 1], true);
    freeEdge(span, merged[at - 1], false);
  });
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
  if (node.value?.includes('\n')) return [{ ...node, value: node.value.replaceAll('\n', ' ') }];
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
