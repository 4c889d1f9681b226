import type { Link, List, Nodes, PhrasingContent, RootContent, Table } from 'mdast';
import type { Steps } from '../document/pace.js';
import type { Document } from '../document/types.js';
import { pageTree } from './page.js';

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/gu;
/** A cell wider than this does not widen its column. */
const MAX_COLUMN = 60;
const ROWS_PER_STEP = 64;

/** Columns on a terminal. */
function width(text: string): number {
  return [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')].length;
}

function link({ url, children }: Link): string {
  const words = line(children);
  return [words, `mailto:${words}`, `http://${words}`].includes(url) ? words : `${words} (${url})`;
}

function inline(node: PhrasingContent): string {
  switch (node.type) {
    case 'text':
    case 'inlineCode':
    case 'inlineMath':
      return node.value;
    case 'emphasis':
    case 'strong':
    case 'delete':
      return line(node.children);
    case 'break':
      return '\n';
    case 'link':
      return link(node);
    case 'image':
      return node.url.startsWith('data:') ? (node.alt ?? '') : `${node.alt ?? ''} (${node.url})`.trimStart();
    case 'footnoteReference':
      return `[${node.identifier}]`;
    default:
      throw new TypeError(`Plain text has no form for "${node.type}"`);
  }
}

function line(nodes: PhrasingContent[]): string {
  const pieces = nodes.map(inline);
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

function* list({ ordered, start, spread, children }: List): Steps<string> {
  const items: string[] = [];
  for (const [index, item] of children.entries()) {
    const box = typeof item.checked === 'boolean' ? (item.checked ? '[x] ' : '[ ] ') : '';
    const text = yield* blocks(item.children, item.spread ? '\n\n' : '\n');
    items.push(hang(ordered ? `${(start ?? 1) + index}. ` : '- ', box + text));
  }
  return items.join(spread ? '\n\n' : '\n');
}

function* mapInSteps<From, To>(all: From[], make: (each: From) => To): Steps<To[]> {
  const made: To[] = [];
  for (const each of all) if (made.push(make(each)) % ROWS_PER_STEP === 0) yield;
  return made;
}

function* table({ children }: Table): Steps<string> {
  const widths: number[] = [];
  const rows = yield* mapInSteps(children, (row) => {
    const cells = row.children.map((cell) => line(cell.children));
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

function* block(node: RootContent): Steps<string> {
  switch (node.type) {
    case 'heading':
    case 'paragraph':
      return line(node.children);
    case 'code':
      return (
        titlesIn(node.meta ?? '')
          .map((title) => `${title}:\n`)
          .join('') + node.value
      );
    case 'math':
      return node.value;
    case 'blockquote':
      return hang('  ', yield* blocks(node.children));
    case 'list':
      return yield* list(node);
    case 'table':
      return yield* table(node);
    case 'thematicBreak':
      return '';
    case 'footnoteDefinition':
      return hang(`[${node.identifier}] `, yield* blocks(node.children));
    default:
      throw new TypeError(`Plain text has no form for "${node.type}"`);
  }
}

function* blocks(nodes: RootContent[], between = '\n\n'): Steps<string> {
  const texts: string[] = [];
  for (const node of nodes) if (texts.push(yield* block(node)) % ROWS_PER_STEP === 0) yield;
  yield;
  return texts.filter(Boolean).join(between);
}

/** Plain text has no line to draw through words, so it says that they are struck out. What has none is not copied. */
function withStrikesNamed<Node extends Nodes>(node: Node, label: string): Node {
  if (!('children' in node)) return node;
  const children = node.children.map((child) => withStrikesNamed(child, label));
  if (node.type === 'delete')
    return { ...node, children: [{ type: 'text', value: `[${label}: ` }, ...children, { type: 'text', value: ']' }] };
  return children.every((child, at) => child === node.children[at]) ? node : { ...node, children };
}

export function* renderText(document: Document): Steps<string> {
  return (yield* blocks(withStrikesNamed(pageTree(document), document.labels.struck).children)) + '\n';
}
