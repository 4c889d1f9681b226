import { marksOf, type Reading } from '../read/tree.js';
import { blocksOf, lettersOf, plainWords, requiredOf, type Prose, type Token } from '../read/words.js';
import { align, type Hunk } from './align.js';
import type { Difference } from './difference.js';
import { describeHunk, HIDDEN, REJOIN, type Expected } from './index.js';

export type GradedDifference = Difference & { serious: boolean };

/** What either side has outside the text that is compared. */
export interface Surroundings {
  /** The letters of the whole page with its head, and of the whole markdown with its front matter. */
  shown: string;
  stated: string;
  /** The keys of all links on the page. */
  links: Set<string>;
  /** The letters of each closed tab's or accordion's label. The page may render its panel only when it is opened. */
  closed: Set<string>;
}

/** Grading one difference reads the whole page, so only this many are graded. Texts with more are plainly not the same. */
const MOST_JUDGED = 1000;
/** A pointer to llms.txt, which many sites add for agents alone, has no more letters than this. */
const LONGEST_POINTER = 160;

/** A sentence has `long` words or more, or ends in a full stop. A label or a byline does neither. */
export function isSentence({ text }: Prose, words: Token[], long: number): boolean {
  return words.length >= long || (words.length >= 3 && /^[.!。]/.test(text.slice(words.at(-1)!.end)));
}

/** The paragraphs, cells and headings that `tokens` lie in, and that `elsewhere` does not have. */
function blocksNotIn(prose: Prose, tokens: Token[], elsewhere: string): Token[][] {
  const touched = new Set(tokens.map(({ block }) => block));
  const blocks = blocksOf(requiredOf(prose.tokens).filter(({ block }) => touched.has(block)));
  return blocks.filter((block) => !elsewhere.includes(lettersOf(block)));
}

/** Converters differ in the symbols that they keep, and in the case that a style sheet would set. */
function asPlainWords<Side extends Prose>(side: Side): Side {
  const isPointer = (letters: string): boolean => letters.length <= LONGEST_POINTER && letters.includes('llmstxt');
  const blocks = blocksOf(plainWords(side.tokens));
  return { ...side, tokens: blocks.flatMap((block) => (isPointer(lettersOf(block)) ? [] : block)) };
}

/** Whether a difference is a failure or a warning. `undefined` if both sides have the words, in different places. */
function isSerious(html: Prose, markdown: Prose, { left, right }: Hunk, around: Surroundings): boolean | undefined {
  const [removed, added] = [requiredOf(html.tokens.slice(...left)), requiredOf(markdown.tokens.slice(...right))];
  const [missing, extra] = [blocksNotIn(html, removed, around.stated), blocksNotIn(markdown, added, around.shown)];
  const isNumber = (side: Token[]): boolean => /\p{N}/u.test(side[0]?.key ?? '');
  if (removed.length === added.length && isNumber(removed) && isNumber(added)) return true;
  if (missing.length === 0 && extra.length === 0) return undefined;
  const near = new Set(html.tokens.slice(Math.max(left[0] - 1, 0), left[1]).map(({ block }) => block));
  const blocks = blocksOf(html.tokens.filter(({ block }) => near.has(block)));
  if (added.length > 0 && blocks.some((block) => around.closed.has(lettersOf(block)))) return false;
  const changed = new Set([...removed, ...added]);
  // Words put into or taken out of a paragraph that both have.
  const isEdited = (block: Token[]): boolean => block.length >= 4 && block.some((token) => !changed.has(token));
  return (
    (missing.length > 0 && extra.length > 0) ||
    [...missing, ...extra].some(isEdited) ||
    missing.flat().length > Math.max(20, html.tokens.length / 4) ||
    extra.flat().length >= 4 ||
    missing.some((block) => isSentence(html, block, 10))
  );
}

/** The comparison for markdown that some other converter may have made: strict on statements, not on labels. */
export function compareLeniently(html: Expected, markdown: Reading, around: Surroundings): GradedDifference[] {
  const [left, right] = [asPlainWords(html), asPlainWords(markdown)];
  const hunks = align(left.tokens, right.tokens, REJOIN).slice(0, MOST_JUDGED + 1);
  const text = hunks.flatMap((hunk, index) => {
    const serious = index === MOST_JUDGED || isSerious(left, right, hunk, around);
    if (serious === undefined) return [];
    const difference = describeHunk(left, right, hunk);
    return { ...difference, serious: serious || difference.message === HIDDEN };
  });
  const known = new Set([...around.links, ...marksOf(html, 'link').map(({ key }) => key)]);
  const links = marksOf(markdown, 'link')
    .filter(({ key, optional }) => !optional && !key.endsWith('llms.txt') && !known.has(key))
    // The key of a link that leads off the site is an absolute URL.
    .map(({ key, shown }): GradedDifference => ({
      aspect: 'link',
      message: 'a link is not in the HTML',
      html: '(none)',
      other: shown!,
      serious: URL.canParse(key),
    }));
  return [...text, ...links];
}
