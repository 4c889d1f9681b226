import { isMachinery, isRemoved } from '../../visibility.js';
import { attr, first, isBox, isHeading, madeBox, outermost, wordsOf, type Box, type Child } from '../box.js';

// Tables that the markup does not spell out as one `<table>`.

const MIN_GRID_ROWS = 3;
/** A cell with more text is a card. */
const MAX_GRID_CELL = 200;

export function isCell({ name }: Box): boolean {
  return name === 'td' || name === 'th';
}

export function rowsOf(table: Box): Box[] {
  return outermost(table, ({ name }) => name === 'tr');
}

/** A row of a label and its value is no header, though the label is a `<th>`. */
export function isHeader(row: Box): boolean {
  const cells = outermost(row, isCell);
  if (row.parent!.name === 'thead') return true;
  return cells.some(({ name }) => name === 'th') && cells.every((cell) => cell.name === 'th' || cell.weight === 0);
}

function partsOf(box: Box): Child[] {
  return box.children.filter((child) => isBox(child) || child.trim() !== '');
}

/** A row's cells, each around one grid item. An icon has a cell too, though it has no box. */
function cellsOf(row: Box): Box[] {
  const boxes = new Map(row.children.filter(isBox).map((box) => [box.element, box]));
  return row.element.children.flatMap((item) => {
    if (item.type !== 'element' || isRemoved(item) || isMachinery(item)) return [];
    const box = boxes.get(item);
    const cell = { ...madeBox('td', row, box ? [box] : []), label: box?.label };
    cell.element.children = [item];
    return cell;
  });
}

function isCard(box: Box): boolean {
  return isHeading(box) || ['ul', 'ol', 'pre', 'table', 'input', 'textarea'].includes(box.name);
}

function isShort(cell: Box): boolean {
  return cell.weight <= MAX_GRID_CELL && !first(cell, isCard) && outermost(cell, ({ name }) => name === 'p').length < 2;
}

/** Its `<div>`s are grids of the same columns, with one short cell in each column. */
function isGridTable(box: Box): boolean {
  const rows = box.name === 'div' || box.name === 'section' ? partsOf(box) : [];
  const columns = isBox(rows[0]) ? (rows[0].style.columns ?? 0) : 0;
  const isRow = (row: Child): boolean => {
    if (!isBox(row) || row.name !== 'div' || row.style.columns !== columns || !partsOf(row).every(isBox)) return false;
    const cells = cellsOf(row);
    return cells.length === columns && cells.every(isShort);
  };
  return columns > 1 && rows.length >= MIN_GRID_ROWS && rows.every(isRow);
}

function renameGrid(table: Box): void {
  const rows = table.children.filter(isBox);
  // A header is styled unlike the rows below it, or has only words where they have numbers.
  const hasDigits = (row: Box): boolean => /\d/.test(wordsOf(row));
  const isUnlike = (row: Box): boolean => attr(row, 'className') !== attr(rows[0]!, 'className');
  const hasHeader = rows.slice(1).every(isUnlike) || (!hasDigits(rows[0]!) && rows.slice(1).every(hasDigits));
  table.name = 'table';
  for (const row of rows) {
    const name = hasHeader && row === rows[0] ? 'th' : 'td';
    Object.assign(row, { name: 'tr', children: cellsOf(row).map((cell) => ({ ...cell, name })) });
  }
}

/**
 * One grid may hold all the cells. Unlike a grid of cards, it has a row of words above, a column of words at the left,
 * and mostly numbers, icons and gaps.
 */
function mendFlatGrid(box: Box, columns: number): void {
  if (box.element.children.length < columns * MIN_GRID_ROWS || !partsOf(box).every(isBox)) return;
  const cells = cellsOf(box);
  const rows = Array.from({ length: cells.length / columns }, (_, y) => cells.slice(y * columns, (y + 1) * columns));
  const isPlain = (cell: Box): boolean =>
    isShort(cell) && cell.weight <= 60 && !first(cell, ({ name }) => name === 'img');
  if (cells.length % columns > 0 || rows.length < MIN_GRID_ROWS || !cells.every(isPlain)) return;
  const [head, ...body] = rows;
  const isName = (cell: Box): boolean => /^\p{L}/u.test(wordsOf(cell));
  const values = body.flatMap((row) => row.slice(1));
  if (
    ![...head!.slice(1), ...body.map((row) => row[0]!)].every(isName) ||
    values.filter(isName).length * 2 > values.length
  )
    return;
  for (const cell of head!) cell.name = 'th';
  Object.assign(box, { name: 'table', children: rows.map((row) => madeBox('tr', box, row)) });
}

function widthOf(row: Box): number {
  return outermost(row, isCell).reduce((sum, cell) => sum + (Number(attr(cell, 'colSpan')) || 1), 0);
}

/** A header that stays in place while the rows scroll is a table of its own. It may have a cell more, over the scrollbar. */
function joinHeader(above: Box, table: Box): void {
  const [head, body] = [above, table].map((each) => rowsOf(each).filter(({ isLeftOut }) => !isLeftOut)) as [
    Box[],
    Box[],
  ];
  if (head.length === 0 || body.length === 0 || !head.every(isHeader) || isHeader(body[0]!)) return;
  if (![0, 1].includes(widthOf(head[0]!) - widthOf(body[0]!))) return;
  table.children.unshift(...above.children);
  table.weight += above.weight;
  Object.assign(above, { name: 'div', children: [], weight: 0 });
}

/** Makes one table of each grid of rows, and of each table whose header stands apart. */
export function mendTables(content: Box): void {
  /** The last table, while no text has followed it. */
  let last: Box | undefined;
  (function mend(box: Box): void {
    for (const child of box.children) {
      if (!isBox(child)) last &&= child.trim() === '' ? last : undefined;
      else if (child.name === 'table') {
        if (last) joinHeader(last, child);
        last = child;
      } else if (child.children.length >= MIN_GRID_ROWS && isGridTable(child)) renameGrid(child);
      else {
        if ((child.style.columns ?? 0) > 2) mendFlatGrid(child, child.style.columns!);
        if (child.name !== 'table') mend(child);
      }
    }
  })(content);
}
