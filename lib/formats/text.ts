import type { List, PhrasingContent, RootContent, Table } from 'mdast';
import { mapInSteps, type Steps } from '../document/pace.js';
import type { Document } from '../document/types.js';
import { pageTree } from './page.js';

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/gu;
/** A cell wider than this does not widen its column. */
const MAX_COLUMN = 60;

/** Columns on a terminal. */
function width(text: string): number {
  return [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')].length;
}

/** Plain text has no line to draw through words, so it puts the label `struck` before them. */
function inline(node: PhrasingContent, struck: string): string {
  if (node.type === 'break') return '\n';
  if (node.type === 'footnoteReference') return `[${node.identifier}]`;
  if (node.type === 'image')
    return node.url.startsWith('data:') ? (node.alt ?? '') : `${node.alt ?? ''} (${node.url})`.trimStart();
  if ('value' in node) return node.value;
  if (!('children' in node)) throw new TypeError(`Plain text has no form for "${node.type}"`);
  const words = line(node.children, struck);
  if (node.type === 'delete') return `[${struck}: ${words}]`;
  const hidesUrl = node.type === 'link' && ![words, `mailto:${words}`, `http://${words}`].includes(node.url);
  return hidesUrl ? `${words} (${node.url})` : words;
}

function line(nodes: PhrasingContent[], struck: string): string {
  const pieces = nodes.map((node) => inline(node, struck));
  // With no dollar signs around it, maths needs a space to stand apart from a word.
  const touches = (index: number): boolean =>
    [nodes[index - 1]?.type, nodes[index]!.type].includes('inlineMath') &&
    /^[\p{L}\p{N}]{2}$/u.test((pieces[index - 1]?.at(-1) ?? '') + pieces[index]!.charAt(0));
  return pieces.map((piece, index) => (touches(index) ? ` ${piece}` : piece)).join('');
}

/** Puts `marker` before the first line, and as many spaces before the others. */
function hang(marker: string, text: string): string {
  return text === '' ? marker.trimEnd() : marker + text.replace(/\n(?=[^\n])/g, `\n${' '.repeat(marker.length)}`);
}

function* list({ ordered, start, spread, children }: List, struck: string): Steps<string> {
  const items: string[] = [];
  for (const [index, item] of children.entries()) {
    const box = typeof item.checked === 'boolean' ? (item.checked ? '[x] ' : '[ ] ') : '';
    const text = yield* blocks(item.children, struck, item.spread ? '\n\n' : '\n');
    items.push(hang(ordered ? `${(start ?? 1) + index}. ` : '- ', box + text));
  }
  return items.join(spread ? '\n\n' : '\n');
}

function* table({ children }: Table, struck: string): Steps<string> {
  const widths: number[] = [];
  const rows = yield* mapInSteps(children, (row) => {
    const cells = row.children.map((cell) => line(cell.children, struck));
    cells.forEach((cell, x) => (widths[x] = Math.max(widths[x] ?? 1, Math.min(width(cell), MAX_COLUMN))));
    return cells;
  });
  const write = (row: string[]): string =>
    row
      .map((cell, x) => cell + ' '.repeat(Math.max(widths[x]! - width(cell), 0)))
      .join('  ')
      .trimEnd();
  const [head = '', ...body] = yield* mapInSteps(rows, write);
  return [...(head ? [head, write(widths.map((each) => '-'.repeat(each)))] : []), ...body].join('\n');
}

/** The names of files that the first lines of fences give. */
export function titlesIn(meta: string): string[] {
  return Array.from(meta.matchAll(/(?:^|\s)(?:title|filename)=(["'])(.+?)\1/g), (match) => match[2]!);
}

function* block(node: RootContent, struck: string): Steps<string> {
  if (node.type === 'heading' || node.type === 'paragraph') return line(node.children, struck);
  if (node.type === 'code') return [...titlesIn(node.meta ?? ''), node.value].join(':\n');
  if (node.type === 'math') return node.value;
  if (node.type === 'list') return yield* list(node, struck);
  if (node.type === 'table') return yield* table(node, struck);
  if (node.type === 'thematicBreak') return '';
  if (node.type === 'blockquote') return hang('  ', yield* blocks(node.children, struck));
  if (node.type === 'footnoteDefinition') return hang(`[${node.identifier}] `, yield* blocks(node.children, struck));
  throw new TypeError(`Plain text has no form for "${node.type}"`);
}

function* blocks(nodes: RootContent[], struck: string, between = '\n\n'): Steps<string> {
  const texts: string[] = [];
  for (const node of nodes) {
    texts.push(yield* block(node, struck));
    yield;
  }
  return texts.filter(Boolean).join(between);
}

export function* renderText(document: Document): Steps<string> {
  return (yield* blocks(pageTree(document).children, document.labels.struck)) + '\n';
}
