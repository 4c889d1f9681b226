import type { Selectors } from '../../../html/index.js';

/** Whether an element's own text is content, which a format must have. The rest is interface, which it may have. */
export type ContentTest = (element: Element) => boolean;

/** Tells content from interface by rules of its own, so that a fault in the HTML reader's rules cannot excuse itself. */
export function findContent({ root, ignore = [] }: Selectors): ContentTest {
  const ROLES = 'navigation banner contentinfo dialog alertdialog search menu menubar toolbar tooltip listbox combobox';
  const INTERFACE = [
    'nav, footer:not(main *), footer:has(a), dialog, search, select, textarea, canvas, a[rel~=prev], a[rel~=next], [data-llms-pointer]',
    '[data-markdown-ignore]:not([data-markdown-ignore=false])',
    'button:not([role=tab], [aria-expanded]), [aria-haspopup]:not([aria-haspopup=false])',
    'a[href^="#"]:not(:is(h1, h2, h3, h4, h5, h6) *), :is([data-footnotes], .footnotes) > h2',
    ...ROLES.split(' ').map((role) => `[role=${role}]`),
    ...ignore,
  ].join(',');
  const NAMES = /nav|sidebar|breadcrumb|toc\b|table-of-contents|pagination|footer|cookie|consent|banner|announce/i;

  const sizeOf = (elements: Element[]): number =>
    elements.reduce((sum, element) => sum + ((element as HTMLElement).innerText ?? '').trim().length, 0);
  const outermost = (selector: string): Element[] =>
    [...document.querySelectorAll(selector)].filter(
      (each) => !each.parentElement?.closest(selector) && each.getClientRects().length + each.childElementCount > 0,
    );
  const marked = ['[data-markdown-root]:not([data-markdown-root=false])', root]
    .map((selector) => (selector ? outermost(selector) : []))
    .find((found) => found.length > 0);
  const mains = outermost('main, [role=main]').filter((main) => sizeOf([main]) > 0);
  // A `<main>` that has neither the title nor much of the text is a mistake.
  const hasTitle = (element: Element): boolean => element.matches('h1, :has(h1)');
  const prose = sizeOf([document.body]) - sizeOf([...document.links]);
  const isMistaken = hasTitle(document.body) && !mains.some(hasTitle) && sizeOf(mains) < prose / 20;
  const isBody = !marked && (mains.length === 0 || isMistaken);
  const scope = marked ?? (isBody ? [document.body] : mains);
  const size = sizeOf(scope);

  function isInterface(element: Element): boolean {
    if (element.matches(INTERFACE) || (element.matches('footer') && /©|\(c\)|copyright/i.test(element.textContent!)))
      return true;
    const names = ['class', 'id', 'aria-label']
      .map((name) => element.getAttribute(name) ?? '')
      .join(' ')
      .replace(/\S*\[\S*/g, '');
    const isFrame = element.matches('header, aside, [role=complementary]') && !element.closest('article, section');
    if (isFrame || (isBody && /header/i.test(names))) return isBody || !hasTitle(element);
    // A layout's wrapper may be named for the sidebar beside it, so a name counts only on a small part of the page.
    const isSuspect = NAMES.test(names) || getComputedStyle(element).position === 'fixed';
    if (!isSuspect || hasTitle(element)) return false;
    const own = sizeOf([element]);
    return own < size / 2 || sizeOf([...element.querySelectorAll('a')]) > own / 2;
  }

  const known = new Map<Element, boolean>(scope.map((element) => [element, true]));
  return function isContent(element: Element): boolean {
    const parent = element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
    if (!known.has(element)) known.set(element, Boolean(parent && isContent(parent) && !isInterface(element)));
    return known.get(element)!;
  };
}
