import { align } from '../compare/align.js';
import { blocksOf, joinKeys, keysOf, requiredOf, subtract, type Prose, type Token } from '../read/words.js';
import type { TextRun } from './in-page/text.js';
import { wordsOfRuns, type Markdown } from './words.js';

/** Where the markdown departs from what a page shows at one moment. */
export interface Mismatch {
  page: Prose;
  /** The page's content words that the markdown lacks. */
  lost: Token[];
  /** The markdown's words that no reader of the page gets. */
  unseen: Token[];
  /** The page's struck-out words that the markdown has as if they still held. */
  unstruck: Token[];
}

/** Adds to `paired` each run that consecutive tokens of `pool` spell, wherever the spaces fall, and those tokens. */
function pairRuns(runs: Token[][], pool: Token[], paired: Set<Token>): void {
  const starts = new Map<string, number[]>();
  pool.forEach(({ key }, at) => starts.get(key[0]!)?.push(at) ?? starts.set(key[0]!, [at]));
  for (const run of runs.filter((each) => !each.some((token) => paired.has(token)))) {
    const letters = joinKeys(run);
    for (const start of starts.get(letters[0]!) ?? []) {
      let [end, length] = [start, 0];
      while (pool[end] && !paired.has(pool[end]!) && letters.startsWith(pool[end]!.key, length))
        length += pool[end++]!.key.length;
      if (length < letters.length) continue;
      for (const token of [...run, ...pool.slice(start, end)]) paired.add(token);
      break;
    }
  }
}

const without = (tokens: Token[], paired: Set<Token>): Token[] => tokens.filter((token) => !paired.has(token));
const singly = (tokens: Token[]): Token[][] => tokens.map((token) => [token]);
const optionalOf = ({ tokens }: Prose): Token[] => tokens.filter(({ optional }) => optional);

function findUnstruck(page: Prose, markdown: Prose, lost: Set<Token>): Token[] {
  const onPage = page.tokens.filter((token) => token.struck && !lost.has(token));
  const inMarkdown = markdown.tokens.filter(({ struck }) => struck);
  const paired = new Set<Token>();
  pairRuns(blocksOf(onPage, page.tokens), inMarkdown, paired);
  return subtract(without(onPage, paired), without(inMarkdown, paired));
}

/** Order and spacing are left to the plain check: text that has moved, or is split differently, is no difference here. */
export function compareWords(runs: TextRun[], markdown: Markdown, hasSource: boolean): Mismatch {
  const page = wordsOfRuns(runs, 'content', 'optional');
  const hidden = joinKeys(wordsOfRuns(runs, 'hidden').tokens);
  const isHidden = (run: Token[]): boolean => run.length > 1 && hidden.includes(joinKeys(run));
  const [content, stated] = [requiredOf(page.tokens), requiredOf(markdown.tokens)];
  const hunks = align(content, stated, 4);
  const onPage = hunks.flatMap(({ left }) => content.slice(...left));
  const inMarkdown = hunks.flatMap(({ right }) => stated.slice(...right));
  const paired = new Set<Token>();
  const extraRuns = (): Token[][] => blocksOf(without(inMarkdown, paired), stated);
  // Whole runs go first, so that a common word does not cancel one in another passage.
  pairRuns(blocksOf(onPage, content), inMarkdown, paired);
  pairRuns(blocksOf(inMarkdown, stated), onPage, paired);
  pairRuns(extraRuns(), optionalOf(page), paired);
  pairRuns(singly(onPage), inMarkdown, paired);
  pairRuns(singly(inMarkdown), onPage, paired);
  // A passage that the page hides is not excused because the interface happens to have each of its words.
  pairRuns(singly(extraRuns().flatMap((run) => (isHidden(run) ? [] : run))), optionalOf(page), paired);
  // Notation may stand for words of the page, as a footnote's mark does.
  pairRuns(singly(onPage), optionalOf(markdown), paired);

  const repeatable = new Set([...keysOf(wordsOfRuns(runs, 'repeatable').tokens), ...markdown.supplied]);
  const unseen = extraRuns()
    .filter((run) => !markdown.supplied.has(joinKeys(run)) && !run.every(({ key }) => repeatable.has(key)))
    // A source may hold panels that the page has not rendered, so there only text that the page hides counts.
    .filter((run) => !hasSource || isHidden(run));
  const lost = without(onPage, paired);
  return { page, lost, unseen: unseen.flat(), unstruck: findUnstruck(page, markdown, new Set(lost)) };
}
