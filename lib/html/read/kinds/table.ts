import { toBlocks } from '../../../document/gfm/index.js';
import { parent, tag, text, type Node, type Props } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import { lowerTable } from '../../../document/table.js';
import type { Labels } from '../../../document/types.js';
import { checkCount } from '../../limits.js';
import { childElements } from '../../tree.js';
import { isMachinery, isRemoved, presenceOf } from '../../visibility.js';
import { first, hasOwnText, is, isBox, madeBox, outermost, partsOf, wordsOf, type Box, type Child } from '../box.js';
import { LOWERED, type Read } from '../leaves.js';
import { codeBlock } from './code.js';
import { answerIn } from './icons.js';

/** Wherever they stand in the markup, the header is drawn first and the footer last. */
const ORDER: Record<string, number> = { thead: -1, tfoot: 1 };
const MIN_GRID_ROWS = 3;
/** A cell with more text is a card, as is one with any of these. */
const MAX_GRID_CELL = 200;
const CARD = ':header, ul, ol, pre, table, input, textarea';

function cellsOf(row: Box): Box[] {
  return outermost(row, 'td, th');
}

function shownRowsOf(table: Box): Box[] {
  return outermost(table, 'tr').filter(({ isLeftOut }) => !isLeftOut);
}

/** A row of a label and its value is no header, though the label is a `<th>`. */
function isHeader(row: Box): boolean {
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

/** The rows of a box whose `<div>`s are grids of the same columns, with one short cell in each column. */
function rowsOfGrids(box: Box): Box[] | undefined {
  const mayBeTable = box.children.length >= MIN_GRID_ROWS && (box.name === 'div' || box.name === 'section');
  const rows = mayBeTable ? partsOf(box) : [];
  const columns = isBox(rows[0]) ? (rows[0].style.columns ?? 0) : 0;
  const isRow = (row: Child): row is Box =>
    isBox(row) && row.name === 'div' && row.style.columns === columns && !hasOwnText(row);
  if (columns < 2 || rows.length < MIN_GRID_ROWS || !rows.every(isRow)) return undefined;
  const cells = rows.map(gridCellsOf);
  if (!cells.every((row) => row.length === columns && row.every(isShort))) return undefined;
  // A header is styled unlike the rows below it, or has only words where they have numbers.
  const [head, ...body] = rows;
  const hasDigits = (row: Box): boolean => /\d/.test(wordsOf(row));
  const isUnlike = (row: Box): boolean => row.attrs.className !== head!.attrs.className;
  if (body.every(isUnlike) || (!hasDigits(head!) && body.every(hasDigits)))
    for (const cell of cells[0]!) cell.name = 'th';
  return rows.map((row, y) => Object.assign(row, { name: 'tr', children: cells[y] }));
}

/**
 * One grid may hold all the cells. Unlike a grid of cards, it has a row of words above, a column of words at the left,
 * and mostly numbers, icons and gaps.
 */
function rowsInGrid(box: Box): Box[] | undefined {
  const { columns = 0 } = box.style;
  if (columns < 3 || box.element.children.length < columns * MIN_GRID_ROWS || hasOwnText(box)) return undefined;
  const cells = gridCellsOf(box);
  const rows = Array.from({ length: cells.length / columns }, (_, y) => cells.slice(y * columns, (y + 1) * columns));
  const isPlain = (cell: Box): boolean => isShort(cell) && cell.weight <= 60 && !first(cell, 'img');
  if (cells.length % columns > 0 || rows.length < MIN_GRID_ROWS || !cells.every(isPlain)) return undefined;
  const [head, ...body] = rows;
  const isName = (cell: Box): boolean => /^\p{L}/u.test(wordsOf(cell));
  const names = [...head!.slice(1), ...body.map((row) => row[0]!)];
  const values = body.flatMap((row) => row.slice(1));
  if (!names.every(isName) || values.filter(isName).length * 2 > values.length) return undefined;
  for (const cell of head!) cell.name = 'th';
  return rows.map((row) => madeBox('tr', box, row));
}

/** A header that stays in place while the rows scroll is a table of its own. It may have a cell more, over the scrollbar. */
function joinHeader(above: Box, table: Box): void {
  const head = shownRowsOf(above);
  const body = shownRowsOf(table);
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
    } else {
      const rows = rowsOfGrids(child) ?? rowsInGrid(child);
      if (rows) Object.assign(child, { name: 'table', children: rows });
      else last = mendTables(child, last);
    }
  }
  return last;
}

function propsOf({ attrs, style, isLeftOut }: Box): Props {
  const align = attrs.align ?? /text-align:\s*(\w+)/.exec(attrs.style ?? '')?.[1];
  // A cell for screen readers alone is out of the flow, and leaves one slot behind.
  const { colSpan = attrs.ariaColSpan, rowSpan = attrs.ariaRowSpan } = style.outOfFlow ? {} : attrs;
  return { colSpan, rowSpan, align, ariaHidden: isLeftOut };
}

/** In a table with headers, a heading in a cell is only large type. */
function withoutHeadings(nodes: Node[]): Node[] {
  return nodes.map((node) => (node.type === 'heading' ? parent('paragraph', node.children!) : node));
}

/** A copy of a box with only what is outside its cells, which a browser draws above the table. */
function strays(box: Box): Box {
  const isPlaced = (child: Child): boolean => is(child, box.name === 'tr' ? 'td, th, caption' : 'caption');
  const kept = box.children.filter((child) => !isBox(child) || (child.weight > 0 && !isPlaced(child)));
  return { ...box, name: 'div', children: kept.map((child) => (isBox(child) ? strays(child) : child)) };
}

/** The code of a table that has line numbers in one column, and code in the other. */
function codeIn(box: Box): Node | undefined {
  const isCode = ({ name, element }: Box): boolean =>
    name === 'pre' || /pre|wrapped/.test(presenceOf(element).whiteSpace);
  const lines: Box[] = [];
  const numbers: number[] = [];
  for (const row of shownRowsOf(box)) {
    const [gutter, line, another] = cellsOf(row);
    if (!line || another || !(isCode(line) || first(line, isCode))) return undefined;
    const written = wordsOf(gutter!) || (gutter!.attrs.dataLineNumber ?? '');
    if (gutter!.name === 'th' || !/^\d[\d\s]*$/.test(written)) return undefined;
    for (const number of written.split(/\s+/)) numbers.push(Number(number));
    lines.push({ ...line, name: 'tr' });
  }
  const countsUp = numbers.every((number, at) => number === numbers[0]! + at);
  return lines.length > 0 && countsUp ? codeBlock({ ...box, children: lines }) : undefined;
}

export function* table(box: Box, read: Read, labels: Labels): Steps<Node[]> {
  const code = codeIn(box);
  if (code) return [code];
  if (is(box, '[role=presentation], [role=none]')) return toBlocks(yield* read(box));
  const groups = new Map<Box, Node>();
  const rows = outermost(box, 'tr').sort((a, b) => (ORDER[a.parent!.name] ?? 0) - (ORDER[b.parent!.name] ?? 0));
  const isData = first(box, 'th');
  let [headerRows, inCells, area] = [0, 0, 0];
  /** Outside a `<thead>`, a header goes on only below cells that span. */
  let [inHead, spans] = [true, false];
  for (const row of rows) {
    inHead &&= isHeader(row) && (headerRows === 0 || row.parent!.name === 'thead' || spans);
    if (inHead) headerRows++;
    const cells: Node[] = [];
    for (const cell of cellsOf(row)) {
      inCells += cell.weight;
      const props = propsOf(cell);
      spans ||= Number(props.colSpan) > 1 || Number(props.rowSpan) > 1;
      const content = yield* read(cell);
      // A tick or a cross is often an icon.
      const isIcon = cell.weight === 0 && !cell.isLeftOut && toBlocks(content).length === 0;
      const meaning = isIcon && (answerIn(cell, labels) ?? cell.label);
      cells.push(tag('td', props, meaning ? [text(meaning)] : isData ? withoutHeadings(content) : content));
    }
    if (!groups.has(row.parent!)) groups.set(row.parent!, tag('tbody', {}));
    groups.get(row.parent!)!.children!.push(tag('tr', {}, cells));
  }
  const captions: Node[] = [];
  for (const caption of box.children.filter(isBox).filter(({ name }) => name === 'caption')) {
    captions.push(...toBlocks(yield* read(caption)));
    inCells += caption.weight;
  }
  const above = inCells < box.weight ? toBlocks(yield* read(strays(box))) : [];
  if (!rows.some((row) => first(row, 'td, th'))) return [...above, ...captions];
  const lowering = { ...LOWERED, spend: (slots: number) => checkCount((area += slots)) };
  return [...above, ...captions, ...(yield* lowerTable(tag('table', {}, [...groups.values()]), lowering, headerRows))];
}
