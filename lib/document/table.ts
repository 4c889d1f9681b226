import { toBlocks, toLine } from './gfm/index.js';
import {
  findTags,
  isBlank,
  isIgnored,
  isUndisplayed,
  lineText,
  mapFlat,
  parent,
  text,
  type Lowering,
  type Node,
} from './nodes.js';
import { mapInSteps, type Steps } from './pace.js';

/** A cell, with its content lowered. */
interface Cell {
  tag: Node;
  content: Node[];
  isUsed?: boolean;
}

type Row = (Cell | undefined)[];

const ALIGNMENTS = ['left', 'center', 'right'];
const MAX_COLSPAN = 1000;
/** A copy of this much text counts as one slot more. */
const CHARACTERS_PER_SLOT = 32;

function needsLines(node: Node): boolean {
  return ['code', 'heading', 'table'].includes(node.type) || Boolean(node.children?.some(needsLines));
}

/** A cell that the formats leave out keeps its slot, unless the browser gives it none. */
function cellsOf(row: Node, lower: Lowering): Cell[] {
  const cells = findTags(row, ['td', 'th'], isUndisplayed);
  return cells.map((tag) => ({ tag, content: isIgnored(tag) ? [] : lower.all(tag.children!) }));
}

function spanOf({ tag: { props = {} } }: Cell, name: 'colSpan' | 'rowSpan'): number {
  const span = Number.parseInt(String(props[name] ?? props[name.toLowerCase()]));
  return span >= 0 ? span : 1;
}

/**
 * The cell in each slot, by HTML's table model: https://html.spec.whatwg.org/multipage/tables.html#forming-a-table
 * `groups` are row groups, which no span leaves. A column in which no cell starts has no width, and is left out.
 */
function layOut(groups: Cell[][][], lower: Lowering): Row[] {
  let hasSpans = false;
  const starts = new Set<number>();
  const grid = groups.flatMap((rows) => {
    const slots: Row[] = rows.map(() => []);
    rows.forEach((cells, y) => {
      let x = 0;
      for (const cell of cells) {
        while (slots[y]![x]) x++;
        const right = x + Math.min(spanOf(cell, 'colSpan') || 1, MAX_COLSPAN);
        const bottom = Math.min(y + (spanOf(cell, 'rowSpan') || Infinity), rows.length);
        const area = (right - x) * (bottom - y);
        hasSpans ||= area > 1;
        lower.spend(area > 1 ? area * (1 + lineText(cell.content).length / CHARACTERS_PER_SLOT) : 1);
        for (let down = y; down < bottom; down++) for (let at = x; at < right; at++) slots[down]![at] ??= cell;
        starts.add(x);
        x = right;
      }
    });
    return slots;
  });
  if (!hasSpans) return grid;
  const columns = [...starts].sort((a, b) => a - b);
  return grid.map((row) => {
    // A cell alone in its row is a heading or a note, and no value of each column.
    const isAlone = columns.every((x) => row[x] === row[0]);
    return isAlone ? row.slice(0, 1) : columns.filter((x) => x < row.length).map((x) => row[x]);
  });
}

function tableRow(cells: Node[][]): Node {
  return { type: 'tableRow', children: cells.map((cell) => parent('tableCell', toLine(cell))) };
}

function isHeader(cells: Cell[]): boolean {
  const isTh = ({ tag }: Cell): boolean => tag.name === 'th';
  return cells.some(isTh) && cells.every((cell) => isTh(cell) || cell.content.every(isBlank));
}

/**
 * A `<table>` as GFM, which has one row of headers. Each column's first `headerRows` are joined from the top down:
 * "Summer Adult".
 */
export function* lowerTable(node: Node, lower: Lowering, headerRows?: number): Steps<Node[]> {
  const parts = findTags(node, ['thead', 'tbody', 'tfoot']);
  const rowsOf = (part: Node): Cell[][] => findTags(part, ['tr']).map((row) => cellsOf(row, lower));
  const groups = (parts.length > 0 ? parts : [node]).map(rowsOf);
  const writtenRows = groups.flat();
  const grid = layOut(groups, lower);
  const caption = findTags(node, ['caption']).flatMap((each) => toBlocks(lower.all(each.children!)));
  const width = grid.reduce((most, row) => Math.max(most, row.length), 0);
  if (width === 0) return toBlocks(lower.all(node.children!));

  /** The page has a cell's text once, and we supply each copy. */
  function valueOf(cell: Cell | undefined): Node[] {
    if (!cell || cell.isUsed) return cell ? lower.supplied(cell.content) : [];
    cell.isUsed = true;
    return cell.content;
  }

  const heads = grid.slice(0, headerRows ?? Number(isHeader(writtenRows[0]!)));
  const headers = Array.from({ length: width }, (_, x) => {
    const cells = new Set(heads.map((row) => row[heads.length > 1 && row.length === 1 ? 0 : x]));
    return mapFlat([...cells], (cell) => (cells.size > 1 ? [...valueOf(cell), text(' ')] : valueOf(cell)));
  });
  // A row that has no cell of its own to show only has the spans that pass through it.
  const rows: Row[] = grid.filter((_, y) => y >= heads.length && !writtenRows[y]!.every(({ tag }) => isIgnored(tag)));

  // A GFM cell is one line. Rather than change code, such a table gives each value under its header's words.
  if (writtenRows.some((cells) => cells.some(({ content }) => content.some(needsLines)))) {
    const names = headers.map((header) => lineText(toLine(header)));
    const above = (x: number): Node[] =>
      names[x] ? toBlocks(lower.supplied([parent('strong', [text(names[x].slice(0, 200))])])) : [];
    const values = (row: Row): Node[] =>
      row.flatMap((cell, x) => {
        const blocks = toBlocks(valueOf(cell));
        return blocks.length > 0 && row.length > 1 ? [...above(x), ...blocks] : blocks;
      });
    return [...caption, ...headers.flatMap(toBlocks), ...rows.flatMap(values)];
  }

  const children = [tableRow(headers), ...(yield* mapInSteps(rows, (row) => tableRow(row.map(valueOf))))];
  const align = headers.map((_, x) => ALIGNMENTS.find((each) => each === grid[0]![x]?.tag.props?.align) ?? null);
  return [...caption, { type: 'table', children, ...(align.some(Boolean) && { align }) }];
}
