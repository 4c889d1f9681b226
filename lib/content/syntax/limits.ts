import { runInNewContext } from 'node:vm';
import type { Node, Place } from '../../document/nodes.js';
import { refusal, ContentError } from '../../input/problems.js';
import type { SourceText } from '../types.js';
import { linesOf } from './fences.js';

export const MAX_DEPTH = 100;
export const MAX_IMPORT_DEPTH = 20;

/** The parser's time grows with the square of these in one paragraph, and its memory with their sum. */
const MAX_MARKS_IN_PARAGRAPH = 3_000;
const MAX_MARKS = 120_000;
const WORDS_PER_MARK = 25;
const MARK_KINDS = `markup characters, and one for every ${WORDS_PER_MARK} words`;
const TABS_PER_MARK = 5;
const MARKS_PER_ITEM = 4;
const MAX_LINES_IN_BLOCK = 10_000;
const MAX_SECONDS = 20;
const BASE_STEPS = 500_000;
const STEPS_PER_CHARACTER = 12;
const MAX_STEPS = 5_000_000;

const MARKS = /[*_~[\]<{`$@&\\]/g;
const WORDS = /[A-Za-z\d\x80-\uffff]+|[!+.,;(-]/g;
const TABS = /[\t\0]/g;
const ITEM = /^[ \t>]*(?:[-+*]|\d+[.)]) /;
const CELL_MARKS = /\|/g;
const CONTAINERS = new RegExp(`^(?:[ \\t]*(?:>|(?:[-+*]|\\d{1,9}[.)]|\\[\\^[^\\]]{1,99}\\]:)[ \\t])){${MAX_DEPTH}}`);
const DEEP_ITEM = new RegExp(`^[ \\t]{${2 * MAX_DEPTH},}[-+*\\d]\\d*[.)]? `);
const OPENING_TAG =
  /<(?!(?:area|br|col|d[dt]|hr|img|input|li|link|meta|option|p|source|t[dhr]|track|wbr)\b)[A-Za-z][^<>]*(?<!\/)>/g;
const CLOSING_TAG = /<\/[A-Za-z]/g;
const NEW_BLOCK = /^[ \t>]*(?:[-+*] |\d+[.)] |#{1,6} |\|)/;

export function tooDeep(place: Place): ContentError {
  const message = `This is nested more than ${MAX_DEPTH} levels deep.`;
  return refusal(place, message, 'Flatten it, or close what was left open.');
}

function count(line: string, pattern: RegExp, most: number): number {
  let found = 0;
  pattern.lastIndex = 0;
  while (found <= most && pattern.test(line)) found++;
  return found;
}

/**
 * The parsing work that a line adds. The parser stops at each word to look for an autolink, except in a data URL, which
 * may be long.
 */
function weigh(line: string): number {
  const text = line.includes('base64,') ? line.replace(/([("']data:[\w/+.-]+;base64,)[\w+/=]+/g, '$1') : line;
  return (
    count(text, MARKS, MAX_MARKS_IN_PARAGRAPH) +
    count(text, WORDS, MAX_MARKS_IN_PARAGRAPH * WORDS_PER_MARK) / WORDS_PER_MARK
  );
}

function checkCount(found: number, limit: number, place: Place, what: string, unit: string): void {
  if (found <= limit) return;
  const message = `This ${what} has more than ${limit.toLocaleString('en')} ${unit}.`;
  throw refusal(place, message, 'Split it up, or put data in a code fence or in a file that the page links to.');
}

/** Rejects, in one cheap pass, input that would take the parser minutes or gigabytes. */
export function checkSize({ body, file }: SourceText): void {
  let [total, inParagraph, inBlock, openTags] = [0, 0, 0, 0];
  const place = { file, line: 0 };
  for (const { text, fence } of linesOf(body, MAX_MARKS + 1)) {
    place.line++;
    const line = fence === undefined ? text : '';
    const blank = line.trim() === '';
    const marks = weigh(line);
    inParagraph = marks + (blank || NEW_BLOCK.test(line) ? 0 : inParagraph);
    inBlock = blank ? 0 : inBlock + 1;
    total += (ITEM.test(line) ? MARKS_PER_ITEM : 1) + marks + count(line, CELL_MARKS, MAX_MARKS);
    // The parser makes up to four pieces of a tab, in code as well.
    total += count(text, TABS, MAX_MARKS * TABS_PER_MARK) / TABS_PER_MARK;
    // Only a rough count, hence the margin: the tree's depth is checked exactly later.
    if (line.trimStart().startsWith('<')) openTags += count(line, OPENING_TAG, MAX_MARKS);
    openTags = Math.max(openTags - count(line, CLOSING_TAG, MAX_MARKS), 0);

    if (CONTAINERS.test(line) || DEEP_ITEM.test(line) || openTags > 5 * MAX_DEPTH) throw tooDeep(place);
    checkCount(total, MAX_MARKS, place, 'file', `marks (lines, ${MARK_KINDS})`);
    checkCount(inBlock, MAX_LINES_IN_BLOCK, place, 'block', 'lines');
    checkCount(inParagraph, MAX_MARKS_IN_PARAGRAPH, place, 'paragraph', `marks (${MARK_KINDS})`);
  }
}

export function checkDepth(node: Node, file: string, depth = 0, line = 1): void {
  const here = node.position?.start.line ?? line;
  if (depth > MAX_DEPTH) throw tooDeep({ file, line: here });
  for (const child of node.children ?? []) checkDepth(child, file, depth + 1, here);
}

/** Bounds the work that a page may take by the length of its sources, so that a few lines cannot take minutes. */
export class Budget {
  private spent = 0;
  private imported = 0;

  constructor(readonly source: SourceText) {}

  /** Raises the budget for an imported or included text. */
  allow(text: string): void {
    this.imported += text.length;
  }

  readonly spend = (steps: number): void => {
    const limit = Math.min(BASE_STEPS + (this.source.body.length + this.imported) * STEPS_PER_CHARACTER, MAX_STEPS);
    if ((this.spent += steps) <= limit) return;
    const message = `The code, components and imports of this page expand past ${limit.toLocaleString('en')} steps.`;
    const fix = 'Look for something that repeats or includes itself, or move the work into a component.';
    throw refusal({ file: this.source.file, line: 1 }, message, fix);
  };
}

/** The last guard, for slow input that `checkSize` does not foresee. `vm` serves only as a timer that can stop it. */
export function withinTime<T>({ body, file }: SourceText, work: () => T): T {
  if (body.length < 10_000) return work();
  try {
    return runInNewContext('work()', { work }, { timeout: MAX_SECONDS * 1000 });
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    const message = `Parsing this file took more than ${MAX_SECONDS} seconds.`;
    throw refusal({ file, line: 1 }, message, 'Split it up, and look for a bracket, brace or tag left open.');
  }
}

/** Reports a stack overflow as an error in the source. Recursive code and deeply nested brackets cause one. */
export function guardStack<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError && /call stack/.test(error.message) ? tooDeep({ file, line: 1 }) : error;
  }
}
