import type { Element, ElementContent } from 'hast';
import { styleOf } from '../html/css/cascade.js';
import { attribute, elementsOf, lists, named, subtreeOf, textOf } from '../html/tree.js';

// Recognises what renderers add in the middle of an author's text: line numbers, formulas, emoji and hints.

const GUTTER = /line-?(num|no)|gutter|(^|[\s-])ln\b|select-none|user-select:\s*none/i;
const EMOJI = /^(:[\w+-]+:|(\p{Extended_Pictographic}|\p{Regional_Indicator}|\p{Emoji_Modifier}|\u200D|\uFE0F)+)$/u;

/** In a page's text, a formula whose TeX the page lacks stands between these. */
export const DRAWN_START = '\uE012';
export const DRAWN_END = '\uE013';

function numberIn(node: ElementContent): number | undefined {
  const only = node.type === 'element' && node.children.length === 1 ? node.children[0] : undefined;
  return only?.type === 'text' && /^\s*\d+\s*$/.test(only.value) ? Number(only.value) : undefined;
}

/** A marked line number, "Opens in a new tab", or the type that Twoslash shows over a name. */
export function isDecoration(element: Element, inLink: boolean): boolean {
  const { className, style } = element.properties;
  if (numberIn(element) !== undefined && GUTTER.test(`${className} ${style}`)) return true;
  return /twoslash-popup/.test(`${className}`) || (inLink && styleOf(element).concealed === 'offscreen');
}

/** Finds line numbers that have no class to mark them: they start the lines of a block of code, and count up. */
export function lineNumbersIn(pre: Element): Element[] {
  const opensLine = (before: ElementContent | undefined): boolean =>
    !before || (before.type === 'text' && before.value.endsWith('\n'));
  const found = subtreeOf(pre).flatMap(({ children }) =>
    children.filter((child, at) => numberIn(child) !== undefined && opensLine(children[at - 1])),
  ) as Element[];
  if (found.length === 0 || found.some((each, at) => numberIn(each) !== numberIn(found[0]!)! + at)) return [];
  return (found.length > 1 ? /[^\d\s]/ : /^\s*1\p{L}/u).test(textOf(pre)) ? found : [];
}

/** MathJax draws each character, and names it by its code point. */
function glyph(element: Element): string {
  const code = attribute(element, 'dataC') ?? /\bmjx-c([\dA-F]+)\b/.exec(attribute(element, 'className') ?? '')?.[1];
  return /^[\dA-F]{2,5}$/i.test(code ?? '') ? String.fromCodePoint(Number.parseInt(code!, 16)) : '';
}

/** The text that a formula or a picture of an emoji stands for. */
export function standsFor(element: Element): string | undefined {
  const { tagName } = element;
  if (tagName === 'img') return EMOJI.exec(attribute(element, 'alt') ?? '')?.[0];
  if (tagName !== 'math' && tagName !== 'mjx-container' && !lists(element, 'className', 'katex')) return undefined;
  const inner = elementsOf(element);
  const tex = inner.find(named('annotation'));
  return tex ? textOf(tex) : DRAWN_START + textOf(element) + inner.map(glyph).join('') + DRAWN_END;
}
