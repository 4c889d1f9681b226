import { toBlocks, toLine } from './gfm/index.js';
import { layOut } from './grid.js';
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
import type { Steps } from './pace.js';

/** A cell, with its content lowered. */
interface Cell {
  tag: Node;
  content: Node[];
  isUsed: boolean;
}

type Row = (Cell | undefined)[];

const ROWS_PER_STEP = 64;
/** A copy of this much text counts as one slot more. */
const CHARACTERS_PER_SLOT = 32;

function needsLines(node: Node): boolean {
  return ['code', 'heading', 'table'].includes(node.type) || Boolean(node.children?.some(needsLines));
}

/** A cell that the formats leave out keeps its slot, unless the browser gives it none. */
function cellsOf(row: Node, lower: Lowering): Cell[] {
  return findTags(row, ['td', 'th'], isUndisplayed).map((tag) => {
    return { tag, content: isIgnored(tag) ? [] : lower.all(tag.children!), isUsed: false };
  });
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
  const groups = (parts.length > 0 ? parts : [node]).map((part) =>
    findTags(part, ['tr']).map((row) => cellsOf(row, lower)),
  );
  const writtenRows = groups.flat();
  const grid = layOut(
    groups,
    ({ tag: { props = {} } }) => [props.colSpan ?? props.colspan, props.rowSpan ?? props.rowspan],
    (slots, { content }) => lower.spend(slots > 1 ? slots * (1 + lineText(content).length / CHARACTERS_PER_SLOT) : 1),
  );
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

  const line = (cells: Node[][]): Node =>
    parent(
      'tableRow',
      cells.map((cell) => parent('tableCell', toLine(cell))),
    );
  const children = [line(headers)];
  for (const row of rows) if (children.push(line(row.map(valueOf))) % ROWS_PER_STEP === 0) yield;
  const align = headers.map(
    (_, x) => /^(?:left|center|right)$/.exec(String(grid[0]![x]?.tag.props?.align))?.[0] ?? null,
  );
  return [...caption, { type: 'table', children, ...(align.some(Boolean) && { align }) }];
}
