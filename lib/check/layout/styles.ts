import type { Element, ElementContent, Parents } from 'hast';
import { answerOfIcon } from '../../document/icons.js';
import type { Labels } from '../../document/types.js';
import { styleOf } from '../../html/css/apply.js';
import { isClonedSlide, isSlide } from '../../html/panels.js';
import { attribute, elementsOf, named, squeeze, textOf } from '../../html/tree.js';
import { generatedText, presenceOf, showsOwnText } from '../../html/visibility.js';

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

/** A format has one row of headers, where each column repeats the headers above it. */
function spreadHeaders(table: Element): void {
  const isHeader = (row: Element): boolean =>
    row.children.filter(isElement).every((cell) => cell.tagName === 'th' || squeeze(textOf(cell)) === '');
  const rows = table.children.filter(isElement).flatMap((part) => part.children.filter(isElement).filter(named('tr')));
  const inHead = table.children.filter(isElement).find(named('thead'))?.children.filter(isElement);
  const headers = inHead ?? rows.slice(0, rows.findIndex((row) => !isHeader(row)) >>> 0);
  const spanOf = (cell: Element, name: string): number => Math.min(Number(attribute(cell, name)) || 1, 50);
  if (
    headers.length < 2 ||
    (!inHead && !elementsOf(headers[0]!).some((cell) => spanOf(cell, 'colSpan') * spanOf(cell, 'rowSpan') > 1))
  )
    return;
  const columns: { content: ElementContent[]; nextRow: number }[] = [];
  headers.forEach((row, y) => {
    let x = 0;
    for (const cell of row.children.filter(isElement)) {
      while ((columns[x]?.nextRow ?? 0) > y) x++;
      for (let step = 0; step < spanOf(cell, 'colSpan'); step++, x++) {
        const content = [...(columns[x]?.content ?? []), wrap('span', [...cell.children]), ...allowed(' ')];
        columns[x] = { content, nextRow: y + spanOf(cell, 'rowSpan') };
      }
    }
    row.children = [];
  });
  headers[0]!.children = columns.map(({ content }) => wrap('th', content));
}

/** The number in the cell before a line of code. */
function muteLineNumber(row: Element): void {
  const [number, line, another] = row.children.filter(isElement);
  const isCode = (each: Element): boolean => each.tagName === 'pre' || /pre|wrapped/.test(presenceOf(each).whiteSpace);
  if (line && !another && /^[\d\s]+$/.test(textOf(number!)) && [line, ...elementsOf(line)].some(isCode))
    number!.properties.ariaHidden = 'true';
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
  const isTrack = parent.type === 'element' && styleOf(parent).motion === 'endless';
  const moving = new Set<string>();
  for (const element of parent.children) {
    if (element.type !== 'element' || element.tagName === 'code') continue;
    if (element.tagName === 'pre') {
      markDiff(element);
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
    const children = [...allowed(answer && ` ${labels[answer]} `), ...allowed(before), ...own, ...allowed(after)];
    element.children =
      style.struck && !/^(?:[ou]l|table|tbody|tr)$/.test(element.tagName) ? [wrap('del', children)] : children;
    if (element.tagName === 'table') spreadHeaders(element);
    if (element.tagName === 'tr') muteLineNumber(element);
    if (element.tagName === 'div' && style.display && style.display !== 'block') element.tagName = 'span';
  }
}

/** Whether an element is a tick or a cross, by the name that its icon set gives it. */
function answerOf(element: Element): 'yes' | 'no' | undefined {
  if (element.tagName !== 'svg' && element.children.length > 0) return undefined;
  const names = ['className', 'dataIcon', 'dataTestid'].flatMap((name) => attribute(element, name)?.split(/\s+/) ?? []);
  return names.map(answerOfIcon).find(Boolean);
}
