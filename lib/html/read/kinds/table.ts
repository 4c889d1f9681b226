import { toBlocks } from '../../../document/gfm/index.js';
import { parent, tag, text, type Node, type Props } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import { lowerTable } from '../../../document/table.js';
import type { Labels } from '../../../document/types.js';
import { checkCount } from '../../limits.js';
import { presenceOf } from '../../visibility.js';
import { first, is, isBox, outermost, wordsOf, type Box, type Child } from '../box.js';
import { LOWERED, type Read } from '../leaves.js';
import { codeBlock } from './code.js';
import { answerIn } from './icons.js';
import { cellsOf, isHeader, shownRowsOf } from './table-parts.js';

/** Wherever they stand in the markup, the header is drawn first and the footer last. */
const ORDER: Record<string, number> = { thead: -1, tfoot: 1 };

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
    const group = groups.get(row.parent!) ?? groups.set(row.parent!, tag('tbody', {})).get(row.parent!)!;
    group.children!.push(tag('tr', {}, cells));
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
