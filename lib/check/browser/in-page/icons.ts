import type { ContentTest } from './content.js';

/** A list or a table whose items or cells differ by icons that have no name. */
export interface IconGroup {
  kind: 'list items' | 'cells';
  /** The text of each item or row that has such an icon. */
  texts: string[];
}

export function findUnnamedIcons(isContent: ContentTest): IconGroup[] {
  const ITEM = 'li, [role=listitem]';
  const CELL = 'td, [role=cell], [role=gridcell]';
  const LARGEST = 48;

  /** A string that is equal for icons that look the same, or `undefined` if the element is no icon. */
  function appearanceOf(element: Element): string | undefined {
    const { width, height } = element.getBoundingClientRect();
    if (width === 0 || Math.max(width, height) > LARGEST || element.parentElement!.closest('svg')) return undefined;
    if (!element.checkVisibility({ visibilityProperty: true }) || element.closest('button, a')) return undefined;
    const { color, backgroundImage, maskImage } = getComputedStyle(element);
    if (element instanceof SVGSVGElement) return color + element.innerHTML;
    if (element instanceof HTMLImageElement) return element.src;
    if (element.childElementCount > 0 || element.textContent!.trim() !== '') return undefined;
    const glyph = getComputedStyle(element, '::before').content;
    const isDrawn = /\p{Co}/u.test(glyph) || /url\(/.test(backgroundImage + maskImage);
    return isDrawn ? color + glyph + backgroundImage + maskImage : undefined;
  }

  function hasName(icon: Element, holder: Element): boolean {
    const named = icon.closest('[aria-label]:not([aria-label=""]), [aria-labelledby], [title], [alt]:not([alt=""])');
    return holder.contains(named) || Boolean(icon.querySelector('title')?.textContent);
  }

  /** The appearance of all unnamed icons in an item or cell, without those of the items nested in it. */
  function iconsIn(holder: Element, selector: string): string {
    return [...holder.querySelectorAll('svg, img, i, span, div')]
      .filter((icon) => icon.closest(selector) === holder && !hasName(icon, holder))
      .map(appearanceOf)
      .join('');
  }

  function groupsOf(selector: string, groupOf: (member: Element) => Element | null): HTMLElement[][] {
    const groups = new Map<Element | null, HTMLElement[]>();
    for (const member of document.querySelectorAll<HTMLElement>(selector)) {
      if (!isContent(member) || !member.checkVisibility()) continue;
      groups.set(groupOf(member), [...(groups.get(groupOf(member)) ?? []), member]);
    }
    return [...groups.values()];
  }

  const found: IconGroup[] = [];
  // Where each item has an icon of its own, the icons are ornaments. A few that recur, such as a tick and a cross, are not.
  for (const items of groupsOf(ITEM, (item) => item.parentElement)) {
    const marked = items.filter((item) => iconsIn(item, ITEM) !== '');
    const { size } = new Set(marked.map((item) => iconsIn(item, ITEM)));
    const tellsApart = size >= 2 && size <= 3 && marked.length > size;
    if (tellsApart) found.push({ kind: 'list items', texts: marked.map((item) => item.innerText) });
  }
  // In a cell with no text, the icon is all that the cell says.
  for (const cells of groupsOf(CELL, (cell) => cell.closest('table, [role=table], [role=grid]'))) {
    const wordless = cells.filter((cell) => cell.innerText.trim() === '');
    const marked = wordless.filter((cell) => iconsIn(cell, CELL) !== '');
    const texts = marked.map((cell) => (cell.closest<HTMLElement>('tr, [role=row]') ?? cell).innerText);
    if (new Set(wordless.map((cell) => iconsIn(cell, CELL))).size >= 2) found.push({ kind: 'cells', texts });
  }
  return found;
}
