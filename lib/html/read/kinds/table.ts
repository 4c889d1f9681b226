import { toBlocks } from '../../../document/gfm/index.js';
import { parent, tag, text, type Node, type Props } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import { lowerTable } from '../../../document/table.js';
import type { Labels } from '../../../document/types.js';
import { checkCount } from '../../limits.js';
import { presenceOf } from '../../visibility.js';
import { attr, first, isBox, outermost, rawText, type Box } from '../box.js';
import { codeBlock } from './code.js';
import { answerIn } from './icons.js';
import { isCell, isHeader, rowsOf } from './table-parts.js';
import { LOWERED, type Read } from '../leaves.js';

/** Wherever they stand in the markup, the header is drawn first and the footer last. */
const ORDER: Record<string, number> = { thead: -1, tfoot: 1 };

function propsOf(cell: Box): Props {
  const align = attr(cell, 'align') ?? /text-align:\s*(\w+)/.exec(attr(cell, 'style') ?? '')?.[1];
  // A cell for screen readers alone is out of the flow, and leaves one slot behind.
  const span = (name: string): string | undefined => (cell.style.outOfFlow ? undefined : attr(cell, name));
  const [colSpan, rowSpan] = [
    span('colSpan') ?? attr(cell, 'ariaColSpan'),
    span('rowSpan') ?? attr(cell, 'ariaRowSpan'),
  ];
  return { colSpan, rowSpan, align, ariaHidden: cell.isLeftOut };
}

/** In a table with headers, a heading in a cell is only large type. */
function withoutHeadings(nodes: Node[]): Node[] {
  return nodes.map((node) => (node.type === 'heading' ? parent('paragraph', node.children!) : node));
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

/** The code of a table that has line numbers in one column, and code in the other. */
function codeIn(box: Box): Node | undefined {
  const rows = rowsOf(box).filter(({ isLeftOut }) => !isLeftOut);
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

export function* table(box: Box, read: Read, labels: Labels): Steps<Node[]> {
  const code = codeIn(box);
  if (code) return [code];
  if (/^(presentation|none)$/.test(attr(box, 'role') ?? '')) return toBlocks(yield* read(box));
  const groups = new Map<Box, Node>();
  const rows = rowsOf(box).sort((a, b) => (ORDER[a.parent!.name] ?? 0) - (ORDER[b.parent!.name] ?? 0));
  const isData = first(box, ({ name }) => name === 'th');
  let [headerRows, inCells, area] = [0, 0, 0];
  /** Outside a `<thead>`, a header goes on only below cells that span. */
  let [inHead, spans] = [true, false];
  for (const row of rows) {
    inHead &&= isHeader(row) && (headerRows === 0 || row.parent!.name === 'thead' || spans);
    if (inHead) headerRows++;
    const cells: Node[] = [];
    for (const cell of outermost(row, isCell)) {
      inCells += cell.weight;
      const props = propsOf(cell);
      spans ||= Number(props.colSpan) > 1 || Number(props.rowSpan) > 1;
      const content = yield* read(cell);
      // A tick or a cross is often an icon.
      const isIcon = cell.weight === 0 && !cell.isLeftOut && toBlocks(content).length === 0;
      const meaning = isIcon && (answerIn(cell, labels) ?? cell.label);
      cells.push(tag('td', props, meaning ? [text(meaning)] : isData ? withoutHeadings(content) : content));
    }
    const group = groups.get(row.parent!) ?? groups.set(row.parent!, tag('tbody', {})).get(row.parent!)!;
    group.children!.push(tag('tr', {}, cells));
  }
  const captions: Node[] = [];
  for (const caption of box.children) {
    if (!isBox(caption) || caption.name !== 'caption') continue;
    captions.push(...toBlocks(yield* read(caption)));
    inCells += caption.weight;
  }
  const above = inCells < box.weight ? toBlocks(yield* read(strays(box))) : [];
  const lowering = { ...LOWERED, spend: (slots: number) => checkCount((area += slots)) };
  const hasCells = rows.some((row) => first(row, isCell));
  return [
    ...above,
    ...captions,
    ...(hasCells ? yield* lowerTable(tag('table', {}, [...groups.values()]), lowering, headerRows) : []),
  ];
}
