// The functions in this folder are sent to the browser as source text, so each must use nothing outside itself.

export interface Panels {
  /** The slides of carousels. */
  slides: Set<Element>;
  /** Elements that were opened on a guess, so that a format may have their text or lack it. */
  guessed: Set<Element>;
}

/** Shows what a reader gets to with one click: each closed panel whose label is shown, and a carousel's other slides. */
export function openPanels(): Panels {
  const all = (selector: string): HTMLElement[] => [...document.querySelectorAll<HTMLElement>(selector)];
  const isShown = (element: Element): boolean => element.checkVisibility({ visibilityProperty: true });
  const byIds = (element: Element, name: string): HTMLElement[] =>
    (element.getAttribute(name) ?? '').split(/\s+/).flatMap((id) => document.getElementById(id) ?? []);

  function show(element: HTMLElement): void {
    const { display, visibility, opacity } = getComputedStyle(element);
    const set = (name: string, value: string): void => element.style.setProperty(name, value, 'important');
    set('transition', 'none');
    set('content-visibility', 'visible');
    if (display === 'none') set('display', 'block');
    if (visibility !== 'visible') set('visibility', 'visible');
    if (opacity === '0') set('opacity', '1');
    if (element.clientHeight > 1) return;
    set('height', 'auto');
    set('max-height', 'none');
    set('overflow', 'visible');
  }

  /** A panel is often closed by a wrapper, so all that is around it and not around its label is shown too. */
  function open(panel: HTMLElement, label: Element): void {
    for (let each: HTMLElement | null = panel; each && !each.contains(label); each = each.parentElement) show(each);
  }

  const SLIDE = /(^|[\s_-])(slide|carousel-item)($|\s|__)/i;
  const slides = new Set<Element>(all('[aria-roledescription="slide" i]'));
  for (const element of all('[class*="slide" i], [class*="carousel-item"]'))
    if (SLIDE.test(element.getAttribute('class')!)) slides.add(element);
  const guessed = new Set<Element>();
  const [tabs, tabPanels] = [all('[role=tab]'), all('[role=tabpanel]')];
  const labelled = all('[role=tabpanel][aria-labelledby], [role=region][aria-labelledby]');

  // In document order, so that a panel is open before the labels inside it are looked at.
  for (const element of all('body *')) {
    if (slides.has(element) && [...element.parentElement!.children].some(isShown)) show(element);
    if (element.getAttribute('hidden') === 'until-found') show(element);
    if (element instanceof HTMLDetailsElement) {
      element.removeAttribute('name');
      element.open = true;
    }
    if (!element.matches('[role=tab], [aria-controls], [aria-expanded]') || !isShown(element)) continue;
    const panels = [
      ...byIds(element, 'aria-controls'),
      ...labelled.filter((panel) => byIds(panel, 'aria-labelledby').includes(element)),
    ];
    const inOrder = tabs.length === tabPanels.length && tabPanels[tabs.indexOf(element)];
    if (panels.length === 0 && inOrder) panels.push(inOrder);
    for (const panel of panels) {
      open(panel, element);
      if (element.matches('[aria-haspopup]:not([aria-haspopup=false])')) guessed.add(panel);
    }
    if (panels.length > 0) continue;
    // A control that names no panel has it close by: a tab after the list of tabs, and any other after itself.
    const list = element.closest('[role=tablist]');
    const next = element.nextElementSibling ?? element.parentElement?.nextElementSibling;
    const candidates = list ? [...list.parentElement!.children] : element.ariaExpanded === 'false' ? [next] : [];
    for (const each of candidates) {
      if (!(each instanceof HTMLElement) || (isShown(each) && each.clientHeight > 1)) continue;
      if (!each.matches('script, style, template, noscript')) show(each);
      guessed.add(each);
    }
  }
  // Tabs and accordions with no script open when an input beside them is checked.
  for (const input of all(':is([type=checkbox], [type=radio]):not(:checked)') as HTMLInputElement[]) {
    const near = [...input.parentElement!.querySelectorAll<HTMLElement>(':scope > *, :scope > * > *')];
    const isOpen = (element: Element): boolean => isShown(element) && element.getBoundingClientRect().height > 1;
    const closed = near.filter((element) => !isOpen(element));
    const chosen = all('[type=radio]:checked') as HTMLInputElement[];
    for (const element of closed) element.style.setProperty('transition', 'none', 'important');
    input.checked = true;
    const opened = closed.filter(isOpen);
    input.checked = false;
    for (const radio of chosen) radio.checked = true;
    for (const element of opened) {
      show(element);
      guessed.add(element);
    }
  }
  return { slides, guessed };
}
