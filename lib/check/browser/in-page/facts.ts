import type { ContentTest } from './content.js';

/** What the accessibility tree does not say of an element: that it is content, and where it is drawn. */
export type Marked =
  /** `text` is what a sighted reader takes for its name. */
  | { kind: 'control' | 'crossed'; text: string }
  | { kind: 'spoken' | 'item' | 'header' | 'rating' }
  /** It is drawn under these headers, and beside these first cells of rows. Each is an index among the marked. */
  | { kind: 'cell'; columns: number[]; rows: number[] };

/** Gives each element that may state a fact its index in the result, as the attribute `name`. */
export function markFacts(isContent: ContentTest, name: string): Marked[] {
  const CONTROLS =
    'input, option, button:not([aria-haspopup], [role=tab]), [role=radio], [role=option], [role=checkbox], [role=switch]';
  const SPEAKABLE = 'body *:not(button *, a[href^="#"] *, pre *, code *, .katex *, mjx-container *, input, th, td)';
  const IGNORED = 'pre, [data-markdown-ignore]:not([data-markdown-ignore=false])';
  const marked: Marked[] = [];
  const all = (selector: string): HTMLElement[] => [...document.querySelectorAll<HTMLElement>(selector)];
  const isShown = (element: Element): boolean =>
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const isRead = (element: Element): boolean => isShown(element) && isContent(element);
  function mark(element: Element, fact: Marked): number {
    element.setAttribute(name, `${marked.length}`);
    return marked.push(fact) - 1;
  }

  for (const control of all(CONTROLS)) {
    const holder = (control.closest('select, [role=listbox]') ?? control).parentElement!;
    if (!isRead(holder) || control.closest(IGNORED)) continue;
    const own = control instanceof HTMLOptionElement ? control.text : control.innerText;
    mark(control, { kind: 'control', text: own || ((control as HTMLInputElement).labels?.[0]?.innerText ?? '') });
  }
  for (const element of all(SPEAKABLE)) {
    if (element.offsetWidth > 1 || element.offsetHeight > 1 || element.childElementCount > 0) continue;
    if (isRead(element) && getComputedStyle(element).position === 'absolute') mark(element, { kind: 'spoken' });
  }
  const isIcon = (icon: Element | null, name: RegExp, glyph: RegExp): boolean =>
    icon !== null &&
    isShown(icon) &&
    (icon.textContent ? glyph.test(icon.textContent) : name.test(icon.getAttribute('class') ?? ''));
  for (const row of all(':has(> :is(svg, i, b, span):first-child):not(a, button, a *, button *, td, th)')) {
    if (row.querySelector(`[${name}], title, [aria-label]`) || row.closest('[aria-label][role=img]') || !isContent(row))
      continue;
    const [icon, icons] = [row.firstElementChild!, [...row.children]];
    const hasTick = [...row.parentElement!.children].some((each) =>
      isIcon(each.firstElementChild, /-check\b/, /^[✓✔]$/),
    );
    const isCross = isIcon(icon, /-(x|xmark|times|minus)(\s|$)/, /^[✗✘✕×]$/);
    const isUnspoken = !icon.textContent || icon.ariaHidden === 'true';
    if (hasTick && isCross && isUnspoken) mark(row, { kind: 'crossed', text: row.innerText });
    const looks = (): string[] => icons.map((each) => getComputedStyle(each)).map(({ color, fill }) => color + fill);
    if (icons.length > 2 && icons.every((each) => isIcon(each, /-star\b/, /^★$/)) && new Set(looks()).size === 2)
      mark(row, { kind: 'rating' });
  }
  for (const item of all('ol > li:not(pre *, .footnotes *, [data-footnotes] *, [role=doc-endnotes] *)'))
    if (isRead(item)) mark(item, { kind: 'item' });

  for (const table of all('table:not([role=presentation], [role=none], :has(pre, table))') as HTMLTableElement[]) {
    const isDrawn = (cell: HTMLElement): boolean =>
      isRead(cell) && getComputedStyle(cell).display === 'table-cell' && !cell.querySelector('math, .katex');
    const rows = [...table.rows].filter((row) => row.checkVisibility());
    const isOfHeaders = (row: HTMLTableRowElement): boolean =>
      [...row.cells].every(({ localName }) => localName === 'th');
    const spans = rows[0] && [...rows[0].cells].some(({ colSpan, rowSpan }) => colSpan * rowSpan > 1);
    const isHeader = (row: HTMLTableRowElement, y: number): boolean =>
      row.parentElement === table.tHead ||
      ((y === 0 || Boolean(spans)) && y < 4 && rows.slice(0, y + 1).every(isOfHeaders));
    const cellsOf = (some: HTMLTableRowElement[]): HTMLElement[] =>
      some.flatMap((row) => [...row.cells]).filter(isDrawn);
    const place = (cell: Element, at: number) => ({ cell, at, box: cell.getBoundingClientRect() });
    const headers = cellsOf(rows.filter(isHeader)).map((cell) => place(cell, mark(cell, { kind: 'header' })));
    const body = cellsOf(rows.filter((row, y) => !isHeader(row, y))).map((cell, at) => place(cell, marked.length + at));
    const start = Math.min(...[...headers, ...body].map(({ box }) => box.left));
    const leads = body.filter(({ box }) => box.left < start + 1);
    for (const { cell, box } of body) {
      const { left, right, top, bottom } = box;
      const above = headers.filter(({ box }) => Math.min(box.right, right) - Math.max(box.left, left) > 4);
      const beside = leads.filter(({ box }) => Math.min(box.bottom, bottom) - Math.max(box.top, top) > 4);
      // A cell that is as wide as the table is a heading or a note.
      const isAlone = left < start + 1 && headers.every(({ box }) => box.left < right);
      mark(cell, { kind: 'cell', columns: isAlone ? [] : above.map(({ at }) => at), rows: beside.map(({ at }) => at) });
    }
  }
  return marked;
}
