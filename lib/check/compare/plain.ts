import { marksOf } from '../read/tree.js';
import { keysOf, proseOf } from '../read/words.js';
import { passage, shorten, type Aspect, type Difference } from './difference.js';
import { compareText, type Expected } from './index.js';
import type { UrlKey } from './urls.js';

const URL_IN_PARENTHESES = /\((?=((?:[a-z][a-z\d+.-]*:|\/).{1,4000}))/gi;
const MAX_PARENTHESES = 100;
/** What may stand left of a line of code: indentation, and the marker of a list, task or footnote, and a diff's sign. */
const MARGIN = /^[\s\d.[\]x+-]*$/;

/** How many lines of `code` are in `lines` from `start` on, byte for byte but for one margin that they all share. */
function countMatchingLines(lines: string[], start: number, code: string[]): number {
  const width = lines[start]!.length - code[0]!.length;
  const wrong = code.findIndex((wanted, index) => {
    const line = lines[start + index];
    if (wanted === '' && line !== undefined) return !MARGIN.test(line);
    return line === undefined || width < 0 || line.slice(width) !== wanted || !MARGIN.test(line.slice(0, width));
  });
  return wrong < 0 ? code.length : wrong;
}

/** The passage at the first line of a block that the text lacks. `undefined` if it has them all. */
function findMissingLine(lines: string[], block: string): string | undefined {
  const code = block.split('\n');
  let held = 0;
  for (const [at, line] of lines.entries()) {
    if (line.endsWith(code[0]!)) held = Math.max(held, countMatchingLines(lines, at, code));
    if (held === code.length) return undefined;
  }
  const start = code.slice(0, held).reduce((sum, line) => sum + line.length + 1, 0);
  return passage(block, start, start + code[held]!.length);
}

function lacking(aspect: Aspect, message: string, html: string): Difference {
  return { aspect, message, html: html.replaceAll('\n', '↵'), other: '(not found)' };
}

/**
 * Compares plain text, where headings are only words and a link is its URL in parentheses. `notation` is what it may
 * write in place of other markup.
 */
export function* comparePlain(html: Expected, text: string, urlKey: UrlKey, notation: string[]): Generator<Difference> {
  const prose = proseOf(text);
  const isNotation = new Uint8Array(prose.text.length);
  const targets = new Set(keysOf(marksOf(html, 'link', 'image')));
  const written = new Set<string>();
  for (const { 1: rest, index } of prose.text.matchAll(URL_IN_PARENTHESES)) {
    // A URL may hold parentheses of its own, even unpaired, so each closing one is tried.
    const pieces = rest!.split(')', MAX_PARENTHESES).slice(0, -1);
    const url = pieces.map((_, at) => pieces.slice(0, at + 1).join(')')).findLast((each) => targets.has(urlKey(each)));
    if (url === undefined) continue;
    written.add(urlKey(url));
    isNotation.fill(1, index, index + 1 + url.length);
  }
  // Brackets enclose a footnote's number.
  for (const phrase of ['[', ']', ...notation])
    for (let at = prose.text.indexOf(phrase); at >= 0; at = prose.text.indexOf(phrase, at + 1))
      isNotation.fill(1, at, at + phrase.length);
  for (const token of prose.tokens) token.optional = isNotation[token.start] === 1;
  yield* compareText(html, prose);
  for (const { key, optional } of marksOf(html, 'link'))
    if (!optional && !written.has(key)) yield lacking('link', 'a link is missing', shorten(key));
  const lines = text.split('\n');
  for (const { kind, key } of html.marks) {
    if (kind === 'inline' && !text.includes(key.trim()))
      yield lacking('code', 'inline code is not there exactly', shorten(key));
    const fault = kind === 'block' && findMissingLine(lines, key);
    if (fault) yield lacking('code', 'a code block is not there exactly', fault);
  }
}
