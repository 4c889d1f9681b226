import type { Element, ElementContent, Parents } from 'hast';
import { answerOfIcon } from '../../document/icons.js';
import type { Labels } from '../../document/types.js';
import { styleOf } from '../../html/css/apply.js';
import { linkOf } from '../../html/css/links.js';
import { isClonedSlide, isLoop, isSlide } from '../../html/panels.js';
import { shapeOf } from '../../html/shapes.js';
import { attribute, elementsOf, named, squeeze, textOf } from '../../html/tree.js';
import { generatedText, presenceOf, showsOwnText } from '../../html/visibility.js';
import { joinHeaders } from '../read/cells.js';
import { optionalWords } from '../read/rules.js';

// Formats that are made from a page's HTML say what its style sheets and its layout say, and not only its text.

function wrap(tagName: string, children: ElementContent[], properties: Element['properties'] = {}): Element {
  return { type: 'element', tagName, properties, children };
}

/** Text that a format may have or lack. */
function allowed(value: string | undefined): Element[] {
  return value ? [wrap('span', [{ type: 'text', value }], { ariaHidden: 'true' })] : [];
}

function isElement(node: ElementContent): node is Element {
  return node.type === 'element';
}

/** What a format may say of a control, before its text and after. `check --browser` tells whether that is so. */
function wordsOfControl(element: Element, labels: Labels): [before: string, after: string] | undefined {
  const role = attribute(element, 'role') ?? element.tagName;
  const of = (...names: string[]): string => names.map((name) => attribute(element, name) ?? '').join(' ');
  const states = `${labels.selected} ${labels.disabled} ${of('title')}`;
  if (/^(progress|progressbar|meter|slider)$/.test(role)) {
    const value = Number(attribute(element, 'ariaValueNow') ?? attribute(element, 'value'));
    return [
      `${of('ariaLabel', 'ariaValueText')} ${value} / ${of('max', 'ariaValueMax')} ${Number((value * 100).toFixed(2))} %`,
      '',
    ];
  }
  if (element.tagName === 'input')
    return /^(hidden|password)$/.test(of('type')) ? undefined : [`${of('ariaLabel', 'value')} [x]`, states];
  if (!/^(button|label|option|radio|tab|checkbox|switch)$/.test(role)) return undefined;
  const group = linkOf(element)?.parent;
  return [`${(group && attribute(group, 'label')) ?? ''} [x] ${of('title')}`, states];
}

/** The number in the cell before a line of code. */
function muteLineNumber(row: Element): void {
  const [number, line, another] = row.children.filter(isElement);
  const isCode = (each: Element): boolean => each.tagName === 'pre' || /pre|wrapped/.test(presenceOf(each).whiteSpace);
  if (line && !another && /^[\d\s]+$/.test(textOf(number!)) && [line, ...elementsOf(line)].some(isCode))
    number!.properties.ariaHidden = 'true';
}

/** In code, a format marks deleted and inserted words as git does. */
function markEdits(code: Element): void {
  const edits = elementsOf(code).filter(({ tagName }) => tagName === 'del' || tagName === 'ins');
  for (const edit of edits.some(named('del')) ? edits : []) {
    const [open, close] = edit.tagName === 'del' ? ['[-', '-]'] : ['{+', '+}'];
    Object.assign(
      edit,
      wrap('span', [{ type: 'text', value: open }, ...edit.children, { type: 'text', value: close }]),
    );
  }
}

/** A format starts each line of a highlighted diff with its sign, or with a space. */
function markDiff(pre: Element): void {
  const lines = elementsOf(pre).filter((each) => /(?:^|[\s-])line(?:\s|$)/.test(attribute(each, 'className') ?? ''));
  const signs = lines.map((line) => /\bdiff (?:add|remove)\b|\b(?:ins|del)\b/.exec(attribute(line, 'className')!)?.[0]);
  if (!signs.some(Boolean)) return;
  for (const [at, sign] of signs.entries())
    lines[at]!.children.unshift({ type: 'text', value: sign ? (/add|ins/.test(sign) ? '+' : '-') : ' ' });
}

/** Writes into a page's tree what is struck, generated, invisible, a tick or a copy, as markup that says the same. */
export function spellOutStyles(parent: Parents, labels: Labels): void {
  const isTrack = parent.type === 'element' && (styleOf(parent).motion === 'endless' || isLoop(parent));
  const moving = new Set<string>();
  for (const element of [...parent.children]) {
    if (element.type !== 'element') continue;
    if (element.tagName === 'pre') markDiff(element);
    if (element.tagName === 'pre' || element.tagName === 'code') {
      markEdits(element);
      continue;
    }
    const style = styleOf(element);
    const [before, after] = [generatedText(element, 'before'), generatedText(element, 'after')];
    const mayBeCopy = isTrack || style.motion === 'endless' || isSlide(element);
    if (isClonedSlide(element) || (mayBeCopy && moving.size === moving.add(squeeze(textOf(element))).size))
      element.properties.ariaHidden = 'true';
    else if (isSlide(element)) delete element.properties.ariaHidden;
    const answer = answerOf(element);
    spellOutStyles(element, labels);
    const own = element.children.filter(({ type }) => type !== 'text' || showsOwnText(element));
    const children = [...allowed(before), ...own, ...allowed(after)];
    element.children =
      style.struck && !/^(?:[ou]l|table|tbody|tr)$/.test(element.tagName) ? [wrap('del', children)] : children;
    const [lead, trail] = wordsOfControl(element, labels)?.map(optionalWords) ?? [];
    if (answer) parent.children.splice(parent.children.indexOf(element), 0, optionalWords(labels[answer]));
    // An input has no content that is read.
    if (lead && element.tagName === 'input') parent.children.splice(parent.children.indexOf(element), 0, lead, trail!);
    else if (lead) element.children = [lead, ...element.children, trail!];
    if (element.tagName === 'table') joinHeaders(element);
    if (element.tagName === 'tr') muteLineNumber(element);
    if (element.tagName === 'div' && style.display && style.display !== 'block') element.tagName = 'span';
  }
}

/** Whether an element is a tick or a cross, by the name that its icon set gives it. */
function answerOf(element: Element): 'yes' | 'no' | undefined {
  if (element.tagName !== 'svg' && element.children.length > 0)
    return attribute(element, 'ariaHidden') === 'true' && /^\s*[^\p{L}\p{N}\s]{1,2}\s*$/u.test(textOf(element))
      ? /[✓✔✅]/.test(textOf(element))
        ? 'yes'
        : 'no'
      : undefined;
  const names = ['className', 'dataIcon', 'dataTestid'].flatMap((name) => attribute(element, name)?.split(/\s+/) ?? []);
  return [...names, shapeOf(element) ?? ''].map((name) => answerOfIcon(name, true)).find(Boolean);
}
