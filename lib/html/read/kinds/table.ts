import { toBlocks } from '../../../document/gfm/index.js';
import { tag, text, type Node } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import { lowerTable } from '../../../document/tags.js';
import type { Labels } from '../../../document/types.js';
import { checkCount } from '../../limits.js';
import { presenceOf } from '../../visibility.js';
import { attr, first, isBox, outermost, rawText, type Box } from '../box.js';
import { codeBlock, isLineNumber } from './code.js';
import { meaningOfIcon } from './icons.js';
import { isCell, isHeader, rowsOf } from './table-parts.js';
import { LOWERED, type Read } from '../leaves.js';

const PARTS = ['tr', 'caption'];

function alignOf(cell: Box): string | null {
  const styled = /text-align:\s*(\w+)/.exec(attr(cell, 'style') ?? '')?.[1];
  return /^(?:left|center|right)$/.exec(attr(cell, 'align') ?? styled ?? '')?.[0] ?? null;
}

/** A copy of a box with only what is outside its cells, which a browser draws above the table. */
function strays(box: Box): Box {
  const children = box.children.flatMap((child): Box['children'] =>
    !isBox(child)
      ? [child]
      : (isCell(child) && box.name === 'tr') || child.name === 'caption' || child.weight === 0
        ? []
        : [strays(child)],
  );
  return { ...box, name: 'div', children };
}

function span(cell: Box, name: string): number {
  return Math.min(Number.parseInt(attr(cell, name) ?? '') || 1, 50);
}

/** The code of a table that has line numbers in one column, and code in the other. */
function codeIn(box: Box): Node | undefined {
  const rows = rowsOf(box);
  const isCode = (each: Box): boolean =>
    each.name === 'pre' || presenceOf(each.element).whiteSpace.match(/pre|wrapped/) !== null;
  const lines: Box[] = [];
  const numbers: number[] = [];
  for (const row of rows) {
    const [gutter, line, another] = outermost(row, isCell);
    if (!line || another || !(isCode(line) || first(line, isCode))) return undefined;
    const written = rawText(gutter!).trim() || attr(gutter!, 'dataLineNumber');
    if (gutter!.name === 'th' || !/^\d[\d\s]*$/.test(written ?? '')) return undefined;
    for (const number of written!.split(/\s+/)) numbers.push(Number(number));
    lines.push({ ...line, name: 'tr' });
  }
  const countsUp = numbers.every((number, at) => number === numbers[0]! + at);
  return lines.length > 0 && countsUp ? codeBlock({ ...box, children: lines }) : undefined;
}

/** Markdown has one row of headers. Each column's are joined from the top down: "Summer Adult". */
function joinHeaders(rows: Node[]): Node {
  const columns: Node[][] = [];
  /** For each column, the first row that no cell from above reaches into. */
  const freeFrom: number[] = [];
  rows.forEach((row, y) => {
    let x = 0;
    for (const { props, children } of row.children!) {
      while ((freeFrom[x] ?? 0) > y) x++;
      for (const end = x + Math.max(Number(props!.colSpan), 1); x < end; x++) {
        freeFrom[x] = y + Number(props!.rowSpan);
        (columns[x] ??= []).push(...structuredClone(children!), text(' '));
      }
    }
  });
  return tag(
    'tr',
    {},
    Array.from(columns, (content = []) => tag('th', {}, content)),
  );
}

export function* table(box: Box, read: Read, labels: Labels): Steps<Node[]> {
  const code = codeIn(box);
  if (code) return [code];
  if (/^(presentation|none)$/.test(attr(box, 'role') ?? '')) return toBlocks(yield* read(box));
  const parts: Node[] = [];
  const headers: Node[] = [];
  let align: (string | null)[] | undefined;
  let [area, inCells] = [0, 0];
  /** Outside a `<thead>`, a header goes on only below cells that span. */
  let [inHead, spans] = [true, false];
  for (const part of outermost(box, ({ name }) => PARTS.includes(name))) {
    if (part.name === 'caption') {
      parts.push(tag('caption', {}, yield* read(part)));
      inCells += part.weight;
      continue;
    }
    const cells = outermost(part, isCell);
    inHead &&= isHeader(part) && (headers.length === 0 || part.parent!.name === 'thead' || spans);
    const name = inHead ? 'th' : 'td';
    const row = tag('tr', {});
    for (const cell of cells) {
      inCells += cell.weight;
      if (isLineNumber(cell)) continue;
      const props = { colSpan: span(cell, 'colSpan'), rowSpan: span(cell, 'rowSpan') };
      checkCount((area += Math.abs(props.colSpan * props.rowSpan)));
      spans ||= props.colSpan > 1 || props.rowSpan > 1;
      const content = yield* read(cell);
      // A tick or a cross is often an icon.
      const isIcon = cell.weight === 0 && toBlocks(content).length === 0;
      const meaning = isIcon && (meaningOfIcon(cell, labels) ?? cell.label);
      row.children!.push(tag(name, props, meaning ? [text(meaning)] : content));
    }
    align ??= cells.flatMap((cell) => Array<string | null>(Math.max(span(cell, 'colSpan'), 1)).fill(alignOf(cell)));
    (inHead ? headers : parts).push(row);
  }
  parts.unshift(...(headers.length > 1 ? [joinHeaders(headers)] : headers));
  const above = inCells < box.weight ? toBlocks(yield* read(strays(box))) : [];
  if (area === 0) return [...above, ...toBlocks(parts.flatMap((part) => part.children!))];
  const blocks = yield* lowerTable(tag('table', {}, parts), LOWERED);
  const last = blocks.at(-1);
  if (last?.type === 'table' && align?.some(Boolean))
    last.align ??= last.children![0]!.children!.map((_cell, column) => align[column] ?? null);
  return [...above, ...blocks];
}
