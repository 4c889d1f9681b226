// Tables that the markup does not spell out as one `<table>`.
import { childElements } from '../../tree.js';
import { isMachinery, isRemoved } from '../../visibility.js';
import { first, hasOwnText, isBox, madeBox, outermost, partsOf, wordsOf, type Box, type Child } from '../box.js';

const MIN_GRID_ROWS = 3;
/** A cell with more text is a card, as is one with any of these. */
const MAX_GRID_CELL = 200;
const CARD = ':header, ul, ol, pre, table, input, textarea';

export function cellsOf(row: Box): Box[] {
  return outermost(row, 'td, th');
}

export function shownRowsOf(table: Box): Box[] {
  return outermost(table, 'tr').filter(({ isLeftOut }) => !isLeftOut);
}

/** A row of a label and its value is no header, though the label is a `<th>`. */
export function isHeader(row: Box): boolean {
  if (row.parent!.name === 'thead') return true;
  const cells = cellsOf(row);
  return cells.some(({ name }) => name === 'th') && cells.every((cell) => cell.name === 'th' || cell.weight === 0);
}

/** A cell around each item of a grid. An icon has one too, though it has no box. */
function gridCellsOf(grid: Box): Box[] {
  const boxes = new Map(grid.children.filter(isBox).map((box) => [box.element, box]));
  return childElements(grid.element).flatMap((item) => {
    if (isRemoved(item) || isMachinery(item)) return [];
    const box = boxes.get(item);
    const cell = { ...madeBox('td', grid, box ? [box] : []), label: box?.label };
    cell.element.children = [item];
    return cell;
  });
}

function isShort(cell: Box): boolean {
  return cell.weight <= MAX_GRID_CELL && !first(cell, CARD) && outermost(cell, 'p').length < 2;
}

/** Makes a table of a box whose `<div>`s are grids of the same columns, with one short cell in each. Says if it did. */
function mendGridRows(box: Box): boolean {
  const mayBeTable = box.children.length >= MIN_GRID_ROWS && (box.name === 'div' || box.name === 'section');
  const rows = mayBeTable ? partsOf(box) : [];
  const columns = isBox(rows[0]) ? (rows[0].style.columns ?? 0) : 0;
  const isRow = (row: Child): row is Box =>
    isBox(row) && row.name === 'div' && row.style.columns === columns && !hasOwnText(row);
  if (columns < 2 || rows.length < MIN_GRID_ROWS || !rows.every(isRow)) return false;
  const cells = rows.map(gridCellsOf);
  if (!cells.every((row) => row.length === columns && row.every(isShort))) return false;
  // A header is styled unlike the rows below it, or has only words where they have numbers.
  const [head, ...body] = rows;
  const hasDigits = (row: Box): boolean => /\d/.test(wordsOf(row));
  const isUnlike = (row: Box): boolean => row.attrs.className !== head!.attrs.className;
  if (body.every(isUnlike) || (!hasDigits(head!) && body.every(hasDigits)))
    for (const cell of cells[0]!) cell.name = 'th';
  rows.forEach((row, y) => Object.assign(row, { name: 'tr', children: cells[y] }));
  box.name = 'table';
  return true;
}

/**
 * One grid may hold all the cells. Unlike a grid of cards, it has a row of words above, a column of words at the left,
 * and mostly numbers, icons and gaps.
 */
function mendFlatGrid(box: Box): boolean {
  const { columns = 0 } = box.style;
  if (columns < 3 || box.element.children.length < columns * MIN_GRID_ROWS || hasOwnText(box)) return false;
  const cells = gridCellsOf(box);
  const rows = Array.from({ length: cells.length / columns }, (_, y) => cells.slice(y * columns, (y + 1) * columns));
  const isPlain = (cell: Box): boolean => isShort(cell) && cell.weight <= 60 && !first(cell, 'img');
  if (cells.length % columns > 0 || rows.length < MIN_GRID_ROWS || !cells.every(isPlain)) return false;
  const [head, ...body] = rows;
  const isName = (cell: Box): boolean => /^\p{L}/u.test(wordsOf(cell));
  const names = [...head!.slice(1), ...body.map((row) => row[0]!)];
  const values = body.flatMap((row) => row.slice(1));
  if (!names.every(isName) || values.filter(isName).length * 2 > values.length) return false;
  for (const cell of head!) cell.name = 'th';
  Object.assign(box, { name: 'table', children: rows.map((row) => madeBox('tr', box, row)) });
  return true;
}

/** A header that stays in place while the rows scroll is a table of its own. It may have a cell more, over the scrollbar. */
function joinHeader(above: Box, table: Box): void {
  const [head, body] = [shownRowsOf(above), shownRowsOf(table)];
  if (head.length === 0 || body.length === 0 || !head.every(isHeader) || isHeader(body[0]!)) return;
  const widthOf = (row: Box): number => cellsOf(row).reduce((sum, { attrs }) => sum + (Number(attrs.colSpan) || 1), 0);
  if (![0, 1].includes(widthOf(head[0]!) - widthOf(body[0]!))) return;
  table.children.unshift(...above.children);
  table.weight += above.weight;
  Object.assign(above, { name: 'div', children: [], weight: 0 });
}

/**
 * Makes one table of each grid of rows, and of each table whose header stands apart. `last` is the last table while no
 * text has followed it, and so is what it returns.
 */
export function mendTables(box: Box, last?: Box): Box | undefined {
  for (const child of box.children) {
    if (!isBox(child)) last &&= child.trim() === '' ? last : undefined;
    else if (child.name === 'table') {
      if (last) joinHeader(last, child);
      last = child;
    } else if (!mendGridRows(child) && !mendFlatGrid(child)) last = mendTables(child, last);
  }
  return last;
}
