import type { List, ListItem, Nodes, Paragraph, Parents, PhrasingContent, Root, Table } from 'mdast';
import type { State } from 'mdast-util-to-markdown';
import type { Steps } from '../document/pace.js';
import { AT_LINE_START, createWriter } from './writer.js';

// mdast-util-to-markdown writes a tree in one go. So that a server can pause, the parts that take time are written
// first, one at a time, and that library then only indents and joins them.

const ROWS_PER_STEP = 32;
const SPANS_PER_STEP = 256;
const CHARACTERS_PER_STEP = 16_384;
/** A piece of a long text, of about that length. It ends after a space if there is one. */
const PIECE = new RegExp(
  `.{1,${CHARACTERS_PER_STEP}}$|.{0,${CHARACTERS_PER_STEP}} |.{1,${CHARACTERS_PER_STEP}}`,
  'gsu',
);

/**
 * Splits a long paragraph into runs. Where possible a run ends in a space, since what follows a space cannot change how
 * it is written.
 */
function runsOf({ children }: Paragraph): PhrasingContent[][] {
  const runs: PhrasingContent[][] = [[]];
  for (const child of children) {
    const isLong = child.type === 'text' && child.value.length > CHARACTERS_PER_STEP;
    for (const piece of isLong ? child.value.match(PIECE)!.map((value) => ({ ...child, value })) : [child]) {
      const size = runs.at(-1)!.push(piece);
      const isAtSpace = piece.type === 'break' || (piece.type === 'text' && piece.value.endsWith(' '));
      if (isLong || size >= SPANS_PER_STEP * (isAtSpace ? 1 : 4)) runs.push([]);
    }
  }
  return runs.filter((run) => run.length > 0);
}

function* writeParagraph(state: State, node: Paragraph, parent: Parents): Steps<string> {
  const runs = runsOf(node);
  if (runs.length <= 1) return state.handle(node, parent, state, AT_LINE_START);
  const parts: string[] = [];
  for (const [index, children] of runs.entries()) {
    const next = runs[index + 1]?.[0];
    const after = !next ? '\n' : next.type === 'text' ? next.value[0]! : '[';
    const run = { ...node, children };
    // A task's box is written with its first paragraph.
    const holder = index === 0 && parent.children[0] === node ? ({ ...parent, children: [run] } as Parents) : undefined;
    parts.push(state.handle(run, holder, state, { ...AT_LINE_START, before: parts.at(-1)?.at(-1) ?? '\n', after }));
    yield;
  }
  return parts.join('');
}

/** Each run of rows is written under the header, which only the first keeps. */
function* writeTable(state: State, node: Table): Steps<string> {
  const [head, ...rows] = node.children;
  const width = node.align?.length || node.children.reduce((most, row) => Math.max(most, row.children.length), 0);
  const align = Array.from({ length: width }, (_, column) => node.align?.[column] ?? null);
  const parts: string[] = [];
  for (let at = 0; at === 0 || at < rows.length; at += ROWS_PER_STEP) {
    const children = [head!, ...rows.slice(at, at + ROWS_PER_STEP)];
    const text = state.handle({ ...node, align, children }, undefined, state, AT_LINE_START);
    parts.push(at === 0 ? text : text.replace(/^[^\n]*\n[^\n]*\n/, ''));
    yield;
  }
  return parts.join('\n');
}

function* writeLeaves(state: State, parent: Parents, written: Map<Nodes, string>): Steps<void> {
  for (const node of parent.children) {
    if (node.type === 'paragraph') written.set(node, yield* writeParagraph(state, node, parent));
    else if (node.type === 'table') written.set(node, yield* writeTable(state, node));
    else if (node.type === 'heading') written.set(node, state.handle(node, parent, state, AT_LINE_START));
    else if ('children' in node) yield* writeLeaves(state, node, written);
    yield;
  }
}

export function* writeMarkdown(tree: Root): Steps<string> {
  const state = createWriter();
  const written = new Map<Nodes, string>();
  yield* writeLeaves(state, tree, written);
  const { handlers } = state;
  const { listItem } = handlers;
  handlers.paragraph = handlers.heading = handlers.table = (node: Nodes) => written.get(node)!;
  // The library looks each item up in its list to number it, which takes time by the square of their number.
  handlers.listItem = (node: ListItem, parent, ...rest) => {
    const list = parent as List;
    const start = (typeof list.start === 'number' && list.start > -1 ? list.start : 1) + state.indexStack.at(-1)!;
    return listItem(node, list.ordered ? { ...list, start, children: [node] } : list, ...rest);
  };
  const text = state.containerFlow(tree, AT_LINE_START);
  return text === '' || /[\r\n]$/.test(text.slice(-1)) ? text : `${text}\n`;
}
