import type { Element, ElementContent, Parents, Root } from 'hast';
import { classesOf } from '../../html/classes.js';
import { attribute, elementsOf, has, named, textOf } from '../../html/tree.js';
import { presenceOf } from '../../html/visibility.js';
import { isGutter, lineNumbersIn } from '../../shown/decoration.js';
import { optionalWords } from '../read/rules.js';

const LINE = /(^|\s)((code|token|ec|cm)-)?line(\s|$)/;

/** Leaves a block of code with its text alone, and an end to each line. */
function tidyCode(parent: Element, numbers: Set<Element>): void {
  parent.children = parent.children.flatMap((child): ElementContent[] => {
    if (child.type !== 'element') return [child];
    const classes = attribute(child, 'className') ?? '';
    const isLine = LINE.test(classes) || has(child, 'dataLine') || ['tr', 'li', 'p'].includes(child.tagName);
    const isGutterOfMany = /gutter|line-?num/i.test(classes) && /^[\d\s]+$/.test(textOf(child));
    const isNumber = !isLine && child.tagName !== 'code' && (numbers.has(child) || isGutter(child) || isGutterOfMany);
    if (isNumber || child.tagName === 'svg' || classes.includes('twoslash-popup-container')) return [];
    tidyCode(child, numbers);
    return isLine ? [child, { type: 'text', value: '\n' }] : [child];
  });
}

/** What a screen reader says of an icon. */
function labelOf(element: Element): string | undefined {
  if (element.tagName === 'svg')
    return attribute(element, 'ariaLabel') ?? elementsOf(element).filter(named('title')).map(textOf)[0];
  return attribute(element, 'ariaLabel') ?? (element.tagName === 'a' ? attribute(element, 'title') : undefined);
}

function showsText(node: ElementContent): boolean {
  if (node.type !== 'element') return node.type === 'text' && node.value.trim() !== '';
  const { hidden, offscreen, muted } = presenceOf(node);
  return (
    node.tagName !== 'svg' &&
    !hidden &&
    !offscreen &&
    !muted &&
    !has(node, 'dataOptionalWords') &&
    node.children.some(showsText)
  );
}

function prepareChild(child: Element, parent: Parents): ElementContent[] {
  // The old next/image keeps the real one for browsers with no scripts.
  if (child.tagName === 'noscript')
    return child.children.filter((each) => each.type === 'element' && has(each, 'dataNimg'));
  if (has(child, 'dataNimg') && attribute(child, 'src')?.startsWith('data:')) return [];
  if (classesOf(child).has('katex-html') && parent.children.length === 1) child.properties = {};
  if (child.tagName === 'pre' || (child.tagName === 'code' && textOf(child).includes('\n')))
    tidyCode(child, new Set(lineNumbersIn(child)));
  else prepare(child);
  const label = showsText(child) ? undefined : labelOf(child);
  if (label && child.tagName === 'a' && attribute(child, 'href')?.startsWith('#')) return [optionalWords(label), child];
  if (label) child.children.push(optionalWords(label));
  return [child];
}

/** Changes a page's tree so that its text is what a browser draws, with the labels of icons as words that may be left out. */
export function prepare(parent: Root | Element): void {
  parent.children = (parent.children as ElementContent[]).flatMap((child) =>
    child.type === 'element' ? prepareChild(child, parent) : child,
  );
}
