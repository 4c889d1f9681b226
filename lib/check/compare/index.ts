// The one comparer of `check` and `audit`. Each side is a `Reading`: a row of words, and rows of links, code and the like.
import { marksOf, type Mark, type Reading } from '../read/tree.js';
import { containsRun, isWord, joinKeys, keysOf, requiredOf, wordsOf, type Prose } from '../read/words.js';
import { align, type Hunk, type Range } from './align.js';
import { contrast, quote, type Aspect, type Difference } from './difference.js';

/** What a format should say. `hidden` is the page's text that no visitor sees. */
export type Expected = Reading & { hidden: string };

/** A difference ends where this many words agree again. With fewer, a common phrase would end it too early. */
export const REJOIN = 4;

export const HIDDEN = 'text is hidden in the HTML';

const KINDS: Record<Mark['kind'], [Aspect, noun: string]> = {
  struck: ['text', 'struck-out text'],
  heading: ['heading', 'a heading'],
  link: ['link', 'a link'],
  image: ['image', 'an image'],
  block: ['code', 'a code block'],
  inline: ['code', 'inline code'],
  maths: ['maths', 'a formula'],
};

function describeChange(noun: string, inHtml: number, inOther: number): string {
  return `${noun} ${inHtml && inOther ? 'differs' : inHtml ? 'is missing' : 'is not in the HTML'}`;
}

function quoteRange(prose: Prose, [from, to]: Range): string {
  const start = prose.tokens[from]?.start ?? prose.text.length;
  return quote(prose, start, to > from ? prose.tokens[to - 1]!.end : start);
}

export function describeHunk(html: Omit<Expected, 'marks'>, other: Prose, { left, right }: Hunk): Difference {
  const added = keysOf(requiredOf(other.tokens.slice(...right)));
  const words = (text: string): string[] => wordsOf(text.toLowerCase()).filter(isWord);
  const extra = words(added.join(' '));
  const isHidden = extra.length > 0 && containsRun(words(html.hidden), extra);
  const message = isHidden ? HIDDEN : describeChange('text', left[1] - left[0], added.length);
  return { aspect: 'text', message, html: quoteRange(html, left), other: quoteRange(other, right) };
}

export function compareText(html: Expected, other: Prose): Difference[] {
  return align(html.tokens, other.tokens, REJOIN).map((hunk) => describeHunk(html, other, hunk));
}

export function compareMarks(kind: Mark['kind'], html: Mark[], other: Mark[]): Difference[] {
  const [aspect, noun] = KINDS[kind];
  const show = (marks: Mark[]): string =>
    marks.map(({ key, shown = key }) => (/link|image/.test(kind) ? key : shown)).join(' · ');
  const describe = (a: Mark[], b: Mark[]): Difference => ({
    aspect,
    message: describeChange(noun, a.length, b.length),
    ...contrast(show(a), show(b)),
  });
  // Formats split a struck passage into elements differently.
  if (kind === 'struck' && joinKeys(html) === joinKeys(other)) return [];
  return align(html, other, 1).flatMap(({ left, right }) => {
    const [a, b] = [html.slice(...left), other.slice(...right)];
    if (a.length !== b.length) return describe(a, b);
    return a.flatMap((mark, index) => (mark.key === b[index]!.key ? [] : describe([mark], [b[index]!])));
  });
}

/** Every way in which a marked-up format departs from what it should say. */
export function compare(html: Expected, other: Reading): Difference[] {
  const kinds = Object.keys(KINDS) as Mark['kind'][];
  return [
    ...compareText(html, other),
    ...kinds.flatMap((kind) => compareMarks(kind, marksOf(html, kind), marksOf(other, kind))),
  ];
}
