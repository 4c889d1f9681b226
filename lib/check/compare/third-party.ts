import type { Element } from 'hast';
import { attribute, setOf } from '../../html/tree.js';
import { isInterface, readTree } from '../read/html.js';
import { parseMarkdown, splitFrontMatter } from '../read/markdown.js';
import type { Page } from '../read/page.js';
import type { Reading } from '../read/reading.js';
import { blocksOf, isSentence, isWord, keysOf, plainWords, requiredOf, containsRun, wordsOf } from '../read/words.js';
import type { Prose, Token } from '../read/words.js';
import type { Hunk } from './align.js';
import type { Difference } from './difference.js';
import { describeHunk, HIDDEN, textHunks, tokensIn } from './text.js';
import { resolveUrl, urlKeys } from './urls.js';

export type GradedDifference = Difference & { serious: boolean };

/**
 * Grading one difference reads the whole page, so only this many are graded. Texts with more are plainly not the same.
 */
const MOST_JUDGED = 1000;

const CHROME = setOf('nav footer form button dialog');

/**
 * A site that does not use this library has no `data-markdown-ignore`, so its interface is recognised by its markup.
 */
function isChrome(element: Element): boolean {
  const isTab = attribute(element, 'role') === 'tab';
  return isInterface(element) || (CHROME.has(element.tagName) && !isTab) || attribute(element, 'role') === 'navigation';
}

/** The paragraphs, cells and headings that `tokens` lie in, and that `elsewhere` does not have word for word. */
function blocksNotIn(prose: Prose, tokens: Token[], elsewhere: string[]): Token[][] {
  const touched = new Set(tokens.map(({ block }) => block));
  const blocks = blocksOf(requiredOf(prose.tokens).filter(({ block }) => touched.has(block)));
  return blocks.filter((block) => !containsRun(elsewhere, keysOf(block)));
}

/** The few words of a pointer to llms.txt, which many sites add for agents alone. */
function isPointer(block: Token[]): boolean {
  return block.length <= 30 && containsRun(keysOf(block), ['llms', 'txt']);
}

interface Sides {
  html: Prose;
  markdown: Prose;
  /** The words of the whole page, and of the whole markdown with its front matter. */
  shown: string[];
  stated: string[];
}

/**
 * Whether a difference fails the audit or is a warning. `undefined` if both sides have the words, in different places.
 */
function isSerious({ html, markdown, shown, stated }: Sides, hunk: Hunk): boolean | undefined {
  const [removed, added] = [tokensIn(html, hunk.left), tokensIn(markdown, hunk.right)];
  const missing = blocksNotIn(html, removed, stated);
  const extra = blocksNotIn(markdown, added, shown).filter((block) => !isPointer(block));
  const swapped =
    removed.length === added.length && [removed, added].every((side) => /\p{N}/u.test(side[0]?.key ?? ''));
  if (swapped || (missing.length > 0 && extra.length > 0)) return true;
  if (missing.length === 0 && extra.length === 0) return undefined;
  const changed = new Set([...removed, ...added]);
  const inside = (block: Token[]): boolean => block.some((token) => !changed.has(token));
  // Words put into or taken out of a paragraph that both have.
  const edited = [...missing, ...extra].some((block) => block.length >= 4 && inside(block));
  const much = missing.flat().length > Math.max(20, html.tokens.length / 4);
  return edited || much || extra.flat().length >= 4 || missing.some((block) => isSentence(html, block, 10));
}

/** A page's path without what pins its format or its language. */
function pageOfPath(path: string, { lang, alternates }: Page): string {
  const tags = [lang, ...alternates.map((link) => link.hreflang)].map((tag) => tag?.toLowerCase());
  const segments = path.replace(/(\/index)?\.(mdx?|html)$/, '').split('/');
  return segments.filter((segment) => !tags.includes(segment.toLowerCase())).join('/');
}

/** Finds the links that only the markdown has. One that leads off the site is a failure, and any other a warning. */
function compareLinks(page: Page, markdown: Reading, url: URL): GradedDifference[] {
  const origins = [url.origin, ...page.canonicals.flatMap((canonical) => resolveUrl(canonical, url)?.origin ?? [])];
  const key = urlKeys(url.href, origins, (path) => pageOfPath(path, page));
  const shown = new Set([url.href, ...page.shown.links.map((link) => link.url)].map(key));
  return markdown.links
    .filter((link) => !link.optional && !link.url.endsWith('llms.txt') && !shown.has(key(link.url)))
    .map((link) => ({
      aspect: 'link',
      message: 'a link is not in the HTML',
      html: page.shown.links.find((one) => one.text === link.text)?.url ?? '(none)',
      other: link.url,
      serious: !origins.includes(resolveUrl(link.url, url)?.origin ?? ''),
    }));
}

/** Compares a page with markdown that some other converter may have made: strict on statements, not on labels. */
export function compareThirdParty(page: Page, source: string, url: URL): GradedDifference[] {
  const { fields = {}, body } = splitFrontMatter(source);
  const html = readTree(page.content, { excuse: isChrome });
  const markdown = readTree(parseMarkdown(body, { maths: html.maths.length > 0 }), { asSource: true });
  const front = Object.values(fields)
    .flat()
    .filter((value) => typeof value !== 'object');
  // Converters differ in the symbols that they keep, and in the case that a style sheet would set.
  const plain = (prose: Prose): Prose => ({ ...prose, tokens: plainWords(prose.tokens) });
  const [left, right] = [plain(html.prose), plain(markdown.prose)];
  const stated = [...wordsOf(front.join(' ').toLowerCase()).filter(isWord), ...keysOf(requiredOf(right.tokens))];
  const sides = { html: left, markdown: right, shown: keysOf(requiredOf(plainWords(page.shown.prose.tokens))), stated };
  const text = textHunks(left, right).flatMap((hunk, index) => {
    if (index > MOST_JUDGED) return [];
    const serious = index === MOST_JUDGED || isSerious(sides, hunk);
    if (serious === undefined) return [];
    const difference = describeHunk(left, right, hunk, html.hidden);
    return { ...difference, serious: serious || difference.message === HIDDEN };
  });
  return [...text, ...compareLinks(page, markdown, url)];
}
