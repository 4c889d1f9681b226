import type { ContentTest } from './content.js';
import type { Panels } from './panels.js';

/**
 * - `content`: a reader sees it, and a format must have it.
 * - `optional`: a format may have it. It is interface, or an image's name, or is for screen readers alone.
 * - `repeatable`: a format may have it any number of times, as with a header that spans columns.
 * - `hidden`: no reader gets it.
 */
export type TextKind = 'content' | 'optional' | 'repeatable' | 'hidden';

export interface TextRun {
  /** It starts with a space if the browser draws it apart from the run before. */
  text: string;
  kind: TextKind;
  /** The runs of one paragraph, heading or cell share this number. */
  block: number;
  isStruck?: boolean;
  /** It is in a carousel or a marquee, which may hold copies of it. */
  isMoving?: boolean;
}

/** Reads the page's text in document order, from its computed styles and the boxes that the browser has laid out. */
export function readText(isContent: ContentTest, { slides, guessed }: Panels): TextRun[] {
  /** Formulas are left to the plain check, which compares their TeX. */
  const SKIPPED = 'script, style, template, noscript, title, desc, defs, metadata, rp, math, .katex, mjx-container';
  const REPEATED = 'th, thead, [role=columnheader], [colspan], [rowspan], [aria-colspan], [aria-rowspan], [role=tab]';
  const NAMING = ['alt', 'aria-label', 'title', 'placeholder', 'aria-valuetext', 'aria-valuenow', 'aria-valuemax'];
  const runs: TextRun[] = [];
  const names: (string | null | undefined)[] = [];
  const repeatable: string[] = [];
  const range = document.createRange();
  let block = 0;
  let lastBox: DOMRect | undefined;
  let lastType = '';

  /** What an element takes over from those around it. */
  interface State extends Required<Omit<TextRun, 'text' | 'block'>> {
    /** The edges outside which text is cut off. */
    top: number;
    bottom: number;
  }

  const weaken = (kind: TextKind, to: TextKind): TextKind => (kind === 'hidden' || to === 'content' ? kind : to);

  function kindOfTransparent(element: HTMLElement, style: CSSStyleDeclaration): TextKind {
    const moves = [style.transform, style.translate, style.scale, style.animationName].some((each) => each !== 'none');
    const fadesIn = moves || parseFloat(style.transitionDuration) > 0 || style.willChange !== 'auto';
    // A script may fade in what has an inline opacity. What lies over the page, such as a tooltip, waits for a pointer.
    if (!fadesIn) return element.style.opacity === '' ? 'hidden' : 'optional';
    return style.position === 'absolute' ? 'optional' : 'content';
  }

  function kindOf(element: HTMLElement, style: CSSStyleDeclaration, box: DOMRect, isMoving: boolean): TextKind {
    if (style.display === 'none') return 'hidden';
    if (style.opacity === '0') return kindOfTransparent(element, style);
    if (Number(/blur\(([\d.]+)px/.exec(style.filter)?.[1]) >= 3) return 'hidden';
    const clips = style.overflowY !== 'visible' && !['inline', 'contents'].includes(style.display);
    const isOutOfFlow = style.position === 'absolute' || style.position === 'fixed';
    const isClipped = style.clip !== 'auto' || /inset\((50|100)%/.test(style.clipPath);
    const isAway = !isMoving && (box.right + scrollX < -100 || box.bottom + scrollY < -100);
    const isTiny = clips && Math.min(box.width, box.height) <= 1;
    if (isOutOfFlow && (isClipped || isAway || isTiny)) return 'optional';
    if (isTiny && element !== document.body) return box.height === 0 && !isMoving ? 'hidden' : 'optional';
    // Text that is drawn letter by letter is hidden from screen readers, which get a label in its place.
    const isDecoration = element.ariaHidden === 'true' && !element.parentElement?.ariaLabel && !isMoving;
    return guessed.has(element) || (isDecoration && element.role !== 'tabpanel') ? 'optional' : 'content';
  }

  function isRepeated({ children }: Element): boolean {
    const texts = [...children].map(({ textContent }) => textContent!.trim());
    return texts.length > 3 && texts.every(Boolean) && new Set(texts).size <= texts.length / 2;
  }

  function enter(element: HTMLElement, style: CSSStyleDeclaration, outer: State): State {
    const box = element.getBoundingClientRect();
    const isMoving =
      outer.isMoving ||
      slides.has(element) ||
      style.animationIterationCount.includes('infinite') ||
      (style.display === 'flex' && isRepeated(element)) ||
      /marquee|carousel/i.test(`${element.localName} ${element.getAttribute('class')}`);
    const cuts = /hidden|clip/.test(style.overflowY) && !isMoving && element !== document.body && box.height > 1;
    const scrolls = /auto|scroll/.test(style.overflowY);
    return {
      kind: weaken(outer.kind, kindOf(element, style, box, isMoving)),
      isStruck: outer.isStruck || style.textDecorationLine.includes('line-through'),
      isMoving,
      top: cuts ? box.top : scrolls || isMoving ? -Infinity : outer.top,
      bottom: cuts ? box.bottom : scrolls || isMoving ? Infinity : outer.bottom,
    };
  }

  function add(text: string, kind: TextKind, { isStruck, isMoving }: State): void {
    runs.push({ text, kind, block, isStruck, isMoving });
  }

  function isLineNumber(text: string, element: Element, style: CSSStyleDeclaration): boolean {
    if (!/^[\d\s]+$/.test(text)) return false;
    const opensLine = element.closest('pre') && !element.previousSibling?.textContent?.match(/[^\n]$/);
    const line = element.closest('td:first-child')?.nextElementSibling;
    const opensRow = line && (line.querySelector('pre, code') || getComputedStyle(line).whiteSpace === 'pre');
    const isNamed = element.closest('[class*=gutter], [class*=line-n i], [class*=linen i]');
    return Boolean(opensLine || opensRow || isNamed) || style.userSelect === 'none';
  }

  function kindOfText(text: string, element: Element, style: CSSStyleDeclaration, state: State): TextKind {
    if (style.visibility !== 'visible' || parseFloat(style.fontSize) === 0) return 'hidden';
    // In code, a format has signs for what is deleted.
    const isNotation = isLineNumber(text, element, style) || element.closest(':is(pre, code) del');
    return weaken(state.kind, isContent(element) && !isNotation ? 'content' : 'optional');
  }

  function readTextNode(node: Text, element: Element, style: CSSStyleDeclaration, state: State): void {
    if (node.data.trim() === '') return add(' ', 'optional', state);
    range.selectNodeContents(node);
    const boxes = [...range.getClientRects()];
    const [first, last] = [boxes[0], boxes.at(-1)];
    let kind = kindOfText(node.data, element, style, state);
    if (!first || !last)
      return add(node.data, element.closest('select, textarea') ? weaken(kind, 'optional') : 'hidden', state);
    // Text past the edge of a box of limited height may be a click or a payment away.
    if (first.top >= state.bottom || last.bottom <= state.top) kind = weaken(kind, 'optional');
    const gap = lastBox ? Math.max(first.left - lastBox.right, lastBox.left - first.right) : 0;
    // Digits that are smaller, raised or struck are a number of their own.
    const type = `${style.fontSize} ${state.isStruck}`;
    const isNewNumber =
      lastBox &&
      /^[-−]?\d/.test(node.data) &&
      /\d$/.test(runs.at(-1)!.text) &&
      (type !== lastType || Math.abs(first.top - lastBox.top) > 2);
    const isApart = lastBox && (isNewNumber || gap > parseFloat(style.fontSize) / 6 || first.top >= lastBox.bottom);
    add((isApart ? ' ' : '') + node.data, kind, state);
    if (kind === 'hidden') return;
    [lastBox, lastType] = [last, type];
    if (element.closest(REPEATED)) repeatable.push(node.data);
  }

  function readGenerated(element: HTMLElement, pseudo: string, state: State): void {
    const style = getComputedStyle(element, pseudo);
    if (!style.content.includes('"') || style.display === 'none' || style.opacity === '0') return;
    const strings: string[] =
      style.content.replace(/url\("(?:[^"\\]|\\.)*"\)/g, '').match(/"(?:[^"\\]|\\.)*"|\//g) ?? [];
    // The strings after a slash are the alternative text.
    const slash = strings.includes('/') ? strings.indexOf('/') : strings.length;
    const unquote = (parts: string[]): string =>
      parts.map((part) => part.slice(1, -1).replace(/\\[\da-f]{1,6} ?/gi, ' ')).join('');
    const text = unquote(strings.slice(0, slash));
    if (text === '') return;
    const isOptional = style.content.includes('counter') || style.position === 'absolute' || slash < strings.length;
    const kind = weaken(kindOfText(text, element, style, state), isOptional ? 'optional' : 'content');
    const space = style.display.startsWith('inline') ? '' : ' ';
    add(space + text + space, kind, state);
    names.push(unquote(strings.slice(slash + 1)));
    lastBox = undefined;
  }

  function readElement(element: HTMLElement, outer: State): void {
    if (element.matches(SKIPPED)) return add(' ', 'optional', outer);
    const style = getComputedStyle(element);
    // A decimal point for screen readers is part of the number around it.
    if (style.position === 'absolute' && /^[.,]$/.test(element.textContent!) && /\d$/.test(runs.at(-1)?.text ?? '')) {
      runs.at(-1)!.text += element.textContent;
      return (lastBox = undefined);
    }
    const state = enter(element, style, outer);
    // The items of a row, such as `$` and `5`, may touch. Their boxes say whether they do.
    const parent = element.parentElement && getComputedStyle(element.parentElement);
    const isInRow = parent?.display.endsWith('flex') && parent.flexDirection === 'row' && !element.matches('p, li');
    const isBlock = element.localName === 'br' || !(isInRow || /^(inline|contents|ruby$|none)/.test(style.display));
    if (isBlock) block++;
    if (state.kind !== 'hidden' && style.visibility === 'visible') {
      names.push(...NAMING.map((name) => element.getAttribute(name)));
      if (element.localName === 'svg') names.push(element.querySelector('title')?.textContent);
      if (element instanceof HTMLInputElement && !/hidden|password/.test(element.type)) names.push(element.value);
      if (element instanceof HTMLOptGroupElement) repeatable.push(element.label);
      if (element instanceof HTMLProgressElement || element instanceof HTMLMeterElement)
        names.push(`${element.value} ${element.max} ${Number((element.value * 100).toFixed(2))}`);
    }
    readGenerated(element, '::before', state);
    const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
    for (const child of assigned.length > 0 ? assigned : (element.shadowRoot ?? element).childNodes) {
      if (child instanceof Text) readTextNode(child, element, style, state);
      else if (child instanceof Element) readElement(child as HTMLElement, state);
    }
    readGenerated(element, '::after', state);
    if (isBlock) block++;
  }

  readElement(document.body, { kind: 'content', isStruck: false, isMoving: false, top: -Infinity, bottom: Infinity });
  for (const text of names) if (text) runs.push({ text, kind: 'optional', block: ++block });
  for (const text of repeatable) runs.push({ text, kind: 'repeatable', block: ++block });
  return runs;
}
