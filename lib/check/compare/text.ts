import type { Reading } from '../read/reading.js';
import { isWord, keysOf, requiredOf, containsRun, wordsOf, type Prose, type Token } from '../read/words.js';
import { align, type Hunk, type Range } from './align.js';
import { describeChange, quote, type Difference } from './difference.js';

/** A difference ends where this many words agree again. With fewer, a common phrase would end it too early. */
const REJOIN = 4;

export const HIDDEN = 'text is hidden in the HTML';

export function tokensIn(prose: Prose, range: Range): Token[] {
  return requiredOf(prose.tokens.slice(...range));
}

/**
 * The tokens' letters as one string, with the offsets in it of the breaks between words and of the edges of elements.
 */
function spelling(prose: Prose, range: Range): { letters: string; breaks: Set<number>; elementEdges: Set<number> } {
  const result = { letters: '', breaks: new Set<number>(), elementEdges: new Set<number>() };
  for (const { key, start } of tokensIn(prose, range)) {
    result.breaks.add(result.letters.length);
    for (let at = 1; at < key.length; at++)
      if (prose.elementEdges.has(start + at)) result.elementEdges.add(result.letters.length + at);
    result.letters += key;
  }
  return result;
}

/**
 * Whether two passages differ only by spaces at the edges of elements. `<span>npm</span><span>yarn</span>` may be one
 * word or two.
 */
function differsInSpacingAlone(html: Prose, other: Prose, hunk: Hunk): boolean {
  const [a, b] = [spelling(html, hunk.left), spelling(other, hunk.right)];
  const explains = (by: typeof a, of: typeof a): boolean =>
    [...of.breaks].every((at) => by.breaks.has(at) || by.elementEdges.has(at));
  return a.letters === b.letters && explains(a, b) && explains(b, a);
}

export function textHunks(html: Prose, other: Prose): Hunk[] {
  return align(html.tokens, other.tokens, REJOIN).filter((hunk) => !differsInSpacingAlone(html, other, hunk));
}

/** Some of a text's words. A range that starts past the last of them is quoted at `end`, or else at the end of the text. */
type Excerpt = Prose & { end?: number };

function quoteRange(prose: Excerpt, [from, to]: Range): string {
  const start = prose.tokens[from]?.start ?? prose.end ?? prose.text.length;
  return quote(prose, start, to > from ? prose.tokens[to - 1]!.end : start);
}

export function describeHunk(html: Excerpt, other: Excerpt, { left, right }: Hunk, hiddenText: string[]): Difference {
  const added = keysOf(tokensIn(other, right));
  const words = (text: string): string[] => wordsOf(text.toLowerCase()).filter(isWord);
  const extra = words(added.join(' '));
  const hidden = extra.length > 0 && containsRun(words(hiddenText.join(' ')), extra);
  const message = hidden ? HIDDEN : describeChange('text', left[1] > left[0], added.length > 0);
  return { aspect: 'text', message, html: quoteRange(html, left), other: quoteRange(other, right) };
}

export function compareText(html: Reading, other: Prose): Difference[] {
  return textHunks(html.prose, other).map((hunk) => describeHunk(html.prose, other, hunk, html.hidden));
}
