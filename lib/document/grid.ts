// HTML's table model: https://html.spec.whatwg.org/multipage/tables.html#forming-a-table

const MAX_COLSPAN = 1000;

/** A cell's `colspan` and `rowspan`, as they are written. */
type SpansOf<Cell> = (cell: Cell) => [colSpan: unknown, rowSpan: unknown];

function spanOf(value: unknown): number {
  const span = value === undefined ? 1 : Number.parseInt(String(value));
  return span >= 0 ? span : 1;
}

/**
 * The cell in each slot, by row and column. `groups` are row groups, which no span leaves. A column in which no cell
 * starts has no width, and is left out. `spend` is told how many slots a cell covers, before they are made.
 */
export function layOut<Cell>(
  groups: Cell[][][],
  spansOf: SpansOf<Cell>,
  spend: (slots: number, cell: Cell) => void,
): (Cell | undefined)[][] {
  let hasSpans = false;
  const starts = new Set<number>();
  const grid = groups.flatMap((rows) => {
    const slots: Cell[][] = rows.map(() => []);
    rows.forEach((cells, y) => {
      let x = 0;
      for (const cell of cells) {
        while (slots[y]![x]) x++;
        const [colSpan, rowSpan] = spansOf(cell);
        const right = x + Math.min(spanOf(colSpan) || 1, MAX_COLSPAN);
        const bottom = Math.min(y + (spanOf(rowSpan) || Infinity), rows.length);
        hasSpans ||= right - x > 1 || bottom - y > 1;
        spend((right - x) * (bottom - y), cell);
        for (let down = y; down < bottom; down++) for (let at = x; at < right; at++) slots[down]![at] ??= cell;
        starts.add(x);
        x = right;
      }
    });
    return slots;
  });
  const columns = [...starts].sort((a, b) => a - b);
  return grid.map((row) => {
    if (!hasSpans) return row;
    // A cell alone in its row is a heading or a note, and no value of each column.
    const isAlone = columns.every((x) => row[x] === row[0]);
    const end = columns.findLastIndex((x) => x < row.length) + 1;
    return isAlone ? row.slice(0, 1) : columns.slice(0, end).map((x) => row[x]);
  });
}
