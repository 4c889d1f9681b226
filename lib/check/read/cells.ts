import type { Element, ElementContent } from 'hast';
import { layOut } from '../../document/grid.js';
import { checkCount } from '../../html/limits.js';
import { attribute, elementsOf, named, squeeze, textOf } from '../../html/tree.js';
import { isHidden, isRemoved } from '../../html/visibility.js';
import { optionalWords } from './rules.js';

/** The cell that each copy is made from. */
const originals = new WeakMap<Element, Element>();

function childrenOf(element: Element, tags: RegExp): Element[] {
  return element.children.filter(
    (each): each is Element => each.type === 'element' && tags.test(each.tagName) && !isRemoved(each),
  );
}

function copyOf<Node extends ElementContent>(node: Node): Node {
  return node.type === 'element' ? { ...node, children: node.children.map(copyOf) } : node;
}

const cellsOf = (row: Element): Element[] => childrenOf(row, /^t[dh]$/);
const groupsOf = (table: Element): Element[][] =>
  childrenOf(table, /^t(head|body|foot)$/).map((part) => childrenOf(part, /^tr$/));

function headerRowsOf(table: Element): Element[] {
  const [head] = childrenOf(table, /^thead$/);
  if (head) return childrenOf(head, /^tr$/);
  const rows = groupsOf(table).flat();
  const isHeader = (row: Element): boolean =>
    cellsOf(row).every((cell) => cell.tagName === 'th' || squeeze(textOf(cell)) === '');
  const spans =
    rows[0] &&
    cellsOf(rows[0]).some((cell) => Number(attribute(cell, 'colSpan')) > 1 || Number(attribute(cell, 'rowSpan')) > 1);
  return rows.slice(0, rows.findIndex((row, y) => !isHeader(row) || (y > 0 && !spans)) >>> 0);
}

/** For each column, its distinct headers from the top down. */
function headersOf(table: Element): Element[][] {
  const rows = headerRowsOf(table).map(cellsOf);
  return Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, x) => {
    const cells = rows.flatMap((row) => row[row.length === 1 ? 0 : x] ?? []);
    return [...new Set(cells.map((cell) => originals.get(cell) ?? cell))];
  });
}

/** A format repeats a cell in each slot that it spans. Where it cannot keep a table, it may name each value's header. */
export function spreadCells(table: Element): void {
  const groups = groupsOf(table);
  let area = 0;
  const grid = layOut(
    groups.map((rows) => rows.map(cellsOf)),
    (cell) => [attribute(cell, 'colSpan'), attribute(cell, 'rowSpan')],
    (slots) => checkCount((area += slots)),
  );
  const placed = new Set<Element>();
  groups.flat().forEach((row, y) => {
    if (cellsOf(row).every(isHidden)) return;
    row.children = grid[y]!.map((cell = { type: 'element', tagName: 'td', properties: {}, children: [] }) => {
      if (placed.size < placed.add(cell).size) return cell;
      const copy = copyOf(cell);
      originals.set(copy, cell);
      return copy;
    });
  });
  if (!elementsOf(table).some(({ tagName }) => /^(pre|table|h\d)$/.test(tagName))) return;
  const names = headersOf(table).map((cells) => cells.map(textOf).join(' '));
  for (const row of groups.flat().slice(headerRowsOf(table).length))
    cellsOf(row).forEach((cell, x) => cell.children.unshift(optionalWords(names[x] ?? '')));
}

/** A format that is made from HTML has one row of headers, where each column repeats the headers above it. */
export function joinHeaders(table: Element): void {
  const rows = headerRowsOf(table);
  if (rows.length < 2 || rows.some((row) => elementsOf(row).some(named('table')))) return;
  const joined = headersOf(table).map((cells): Element => {
    const children = cells.flatMap((cell) => [{ ...copyOf(cell), tagName: 'span' }, optionalWords('')]);
    return { type: 'element', tagName: 'th', properties: {}, children };
  });
  rows.forEach((row, y) => (row.children = y === 0 ? joined : []));
}
