import { readPlain } from '../read/plain.js';
import type { Link, Reading } from '../read/reading.js';
import { passage, shorten, type Aspect, type Difference } from './difference.js';
import { compareText } from './text.js';
import type { UrlKey } from './urls.js';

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
function findMissingLine(lines: string[], value: string): string | undefined {
  const block = value.replace(/^\n+|\n+$/g, '');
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

function missingCode({ code }: Reading, text: string): Difference[] {
  const lines = text.split('\n');
  // A table's cell is one line, so code in it cannot keep its own.
  const flat = (value: string): string => value.replace(/\s*\n\s*/g, ' ').trim();
  return code.flatMap(({ value, block }) => {
    if (!block)
      return text.includes(flat(value)) ? [] : lacking('code', 'inline code is not there exactly', shorten(value));
    const fault = findMissingLine(lines, value);
    return fault === undefined ? [] : lacking('code', 'a code block is not there exactly', fault);
  });
}

/** Compares a page with its plain text, where headings are only words and a link is its URL in brackets. */
export function comparePlain(html: Reading, text: string, urlKey: UrlKey): Difference[] {
  const targets = new Set([...html.links, ...html.images].map(({ url }) => urlKey(url)));
  const { prose, urls } = readPlain(text, (url) => targets.has(urlKey(url)));
  const written = new Set(urls.map(urlKey));
  // An embed with no title is its URL alone.
  const isBare = (link: Link): boolean => link.text === link.url && text.includes(link.url);
  const unlinked = html.links.filter((link) => !link.optional && !written.has(urlKey(link.url)) && !isBare(link));
  return [
    ...compareText(html, prose),
    ...unlinked.map(({ url }) => lacking('link', 'a link is missing', shorten(url))),
    ...missingCode(html, text),
  ];
}
