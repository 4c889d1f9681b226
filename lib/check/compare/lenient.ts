import { stringsIn } from '../read/json.js';
import { parseMarkdown, splitFrontMatter } from '../read/markdown.js';
import { hiddenText, shownText, targetsIn, type Page } from '../read/page.js';
import { marksOf, readTree, type Reading } from '../read/tree.js';
import { blocksOf, keysOf, lettersOf, plainWords, requiredOf, wordsOf, type Prose, type Token } from '../read/words.js';
import { align, type Hunk } from './align.js';
import type { Statement } from './difference.js';
import { describeHunk, HIDDEN, REJOIN } from './index.js';
import type { UrlKey } from './urls.js';

export type GradedDifference = Statement & { serious: boolean };

/** One side of the comparison. `everything` is the letters of all of it, with its head or its front matter. */
type Side = Prose & { everything: string };

/** What a page draws and does not write: an alert's kind, and the language of inline code. */
const NOTATION = /(?<=^> ?)\[!\w+\]|\{:\.?[a-z][\w.+#-]{0,30}\}/gm;
/** Grading one difference reads the whole page, so only this many are graded. Texts with more are plainly not the same. */
const MOST_JUDGED = 1000;
/** A pointer to llms.txt, which many sites add for agents alone, has no more letters than this. */
const LONGEST_POINTER = 160;

/** A sentence has `long` words or more, or ends in a full stop. A label or a byline does neither. */
export function isSentence({ text }: Prose, words: Token[], long: number): boolean {
  return words.length >= long || (words.length >= 3 && /^[.!。]/.test(text.slice(words.at(-1)!.end)));
}

/** The paragraphs, cells and headings that `tokens` lie in, and that the `other` side does not have. */
function blocksNotIn(other: Side, own: Side, tokens: Token[]): Token[][] {
  const touched = new Set(tokens.map(({ block }) => block));
  const blocks = blocksOf(requiredOf(own.tokens).filter(({ block }) => touched.has(block)));
  return blocks.filter((block) => !other.everything.includes(lettersOf(block)));
}

/** Converters differ in the symbols that they keep, and in the case that a style sheet would set. */
function sideOf({ text, tokens }: Prose, everything: unknown[]): Side {
  const isPointer = (letters: string): boolean => letters.length <= LONGEST_POINTER && letters.includes('llmstxt');
  const blocks = blocksOf(plainWords(tokens)).filter((block) => !isPointer(lettersOf(block)));
  return { text, tokens: blocks.flat(), everything: lettersOf(everything.join('')) };
}

/** Whether a difference is a failure or a warning. `undefined` if both sides have the words, in different places. */
function isSerious(html: Side, markdown: Side, { left, right }: Hunk, closed: Set<string>): boolean | undefined {
  const [removed, added] = [requiredOf(html.tokens.slice(...left)), requiredOf(markdown.tokens.slice(...right))];
  const missing = blocksNotIn(markdown, html, removed);
  const extra = blocksNotIn(html, markdown, added);
  const isNumber = (side: Token[]): boolean => /\p{N}/u.test(side[0]?.key ?? '');
  if (removed.length === added.length && isNumber(removed) && isNumber(added)) return true;
  if (missing.length === 0 && extra.length === 0) return undefined;
  const near = new Set(html.tokens.slice(Math.max(left[0] - 1, 0), left[1]).map(({ block }) => block));
  const blocks = blocksOf(html.tokens.filter(({ block }) => near.has(block)));
  // The page may render the panel of a closed tab or accordion only when it is opened.
  if (added.length > 0 && blocks.some((block) => closed.has(lettersOf(block)))) return false;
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
export function compareLeniently(page: Page, html: Reading, source: string, urlKey: UrlKey): GradedDifference[] {
  const { fields = {}, body } = splitFrontMatter(source);
  const markdown = readTree(parseMarkdown(body.replace(NOTATION, ''), marksOf(html, 'maths').length > 0), urlKey);
  const shown = shownText(page.root);
  const hidden = hiddenText(page.root);
  // Another converter need not write what ours adds, such as a title from the head or "Yes" for a tick.
  const words = new Set(wordsOf(shown));
  for (const token of html.tokens) token.optional ||= !words.has(token.key);
  const left = sideOf(html, [shown, html.text, page.head.title, page.head.description, fields.title]);
  const right = sideOf(markdown, [...stringsIn(fields), markdown.text]);
  const labels = page.elements.filter(({ properties }) =>
    [properties.ariaSelected, properties.ariaExpanded].includes('false'),
  );
  const closed = new Set(labels.map((label) => lettersOf(shownText(label))));

  const found: GradedDifference[] = [];
  const hunks = align(left.tokens, right.tokens, REJOIN).slice(0, MOST_JUDGED + 1);
  for (const [index, hunk] of hunks.entries()) {
    const serious = index === MOST_JUDGED || isSerious(left, right, hunk, closed);
    if (serious === undefined) continue;
    const difference = describeHunk({ ...left, hidden }, right, hunk);
    found.push({ ...difference, serious: serious || difference.message === HIDDEN });
  }
  const known = new Set([urlKey(''), ...targetsIn(page.root).map(urlKey), ...keysOf(marksOf(html, 'link'))]);
  for (const { key, shown, optional } of marksOf(markdown, 'link')) {
    if (optional || key.endsWith('llms.txt') || known.has(key)) continue;
    // The key of a link that leads off the site is an absolute URL.
    found.push({ message: 'a link is not in the HTML', html: '(none)', other: shown, serious: URL.canParse(key) });
  }
  return found;
}
