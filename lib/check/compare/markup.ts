import { wordsOf } from '../read/words.js';
import type { Reading } from '../read/reading.js';
import { align, type Item } from './align.js';
import { contrast, describeChange, type Aspect, type Difference } from './difference.js';
import { compareText } from './text.js';
import type { UrlKey } from './urls.js';

/** An item of a list to compare. `shown` is how the report writes it, if not as its key. */
export type Entry = Item & { shown?: string };

export function compareLists(aspect: Aspect, noun: string, html: Entry[], other: Entry[]): Difference[] {
  const show = (entries: Entry[]): string => entries.map((entry) => entry.shown ?? entry.key).join(' · ');
  const describe = (a: Entry[], b: Entry[]): Difference => ({
    aspect,
    message: describeChange(noun, a.length > 0, b.length > 0),
    ...contrast(show(a), show(b)),
  });
  return align(html, other, 1).flatMap(({ left, right }) => {
    const [a, b] = [html.slice(...left), other.slice(...right)];
    if (a.length !== b.length) return describe(a, b);
    return a.flatMap((entry, index) => (entry.key === b[index]!.key ? [] : describe([entry], [b[index]!])));
  });
}

export function headingEntries(headings: Reading['headings']): Entry[] {
  return headings.map(({ depth, text }) => ({
    key: `${depth} ${wordsOf(text.replace(/[\^_]/g, '')).join('')}`,
    shown: `h${depth} ${text}`,
  }));
}

function linkEntries({ links }: Reading, urlKey: UrlKey): Entry[] {
  return links.map(({ url, optional }) => ({ key: urlKey(url), optional }));
}

function imageEntries({ images }: Reading, urlKey: UrlKey): Entry[] {
  return images.map(({ url, alt, optional }) => ({ key: `${urlKey(url)} (${alt})`, optional }));
}

/** All struck-out text is one entry, since formats split a struck passage into elements differently. */
function struckEntries({ struck }: Reading): Entry[] {
  const shown = struck.join(' ').trim();
  return shown ? [{ key: wordsOf(shown).join(''), shown }] : [];
}

/** Every way in which two marked-up formats differ. */
export function compareMarkup(html: Reading, other: Reading, urlKey: UrlKey): Difference[] {
  const compare = (aspect: Aspect, noun: string, entries: (reading: Reading) => Entry[]): Difference[] =>
    compareLists(aspect, noun, entries(html), entries(other));
  const shown = new Set(html.code.map(({ value }) => value));
  const code = (block: boolean) => (reading: Reading) =>
    reading.code
      .filter((piece) => piece.block === block)
      .map(({ value, unsigned = value, optional }) => ({ key: shown.has(value) ? value : unsigned, optional }));
  return [
    ...compareText(html, other.prose),
    ...compare('text', 'struck-out text', struckEntries),
    ...compare('heading', 'a heading', ({ headings }) => headingEntries(headings)),
    ...compare('link', 'a link', (reading) => linkEntries(reading, urlKey)),
    ...compare('image', 'an image', (reading) => imageEntries(reading, urlKey)),
    ...compare('code', 'a code block', code(true)),
    ...compare('code', 'inline code', code(false)),
    ...compare('maths', 'a formula', ({ maths }) => maths.map((key) => ({ key }))),
  ];
}
