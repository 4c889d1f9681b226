import { align } from '../compare/align.js';
import { requiredOf, subtract, type Token } from '../read/words.js';
import type { Markdown } from './markdown.js';
import type { Snapshot } from './snapshot.js';
import { joinKeys, runsOf, wordsOfRuns, type Words } from './words.js';

/** Where the markdown departs from one snapshot. */
export interface Mismatch {
  page: Words;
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

function findUnstruck(page: Words, markdown: Words, lost: Set<Token>): Token[] {
  const struck = page.struck.filter((token) => !lost.has(token));
  const paired = new Set<Token>();
  pairRuns(runsOf(struck, page.tokens), markdown.struck, paired);
  const unpaired = (tokens: Token[]): Token[] => tokens.filter((token) => !paired.has(token));
  return subtract(unpaired(struck), unpaired(markdown.struck));
}

/** Order and spacing are left to the plain check: text that has moved, or is split differently, is no difference here. */
export function compareWords(
  { runs }: Snapshot,
  { words: markdown, supplied }: Markdown,
  hasSource: boolean,
): Mismatch {
  const page = wordsOfRuns(runs, ['content', 'optional']);
  const [content, stated] = [requiredOf(page.tokens), requiredOf(markdown.tokens)];
  const hunks = align(content, stated, 4);
  const onPage = hunks.flatMap(({ left }) => content.slice(...left));
  const inMarkdown = hunks.flatMap(({ right }) => stated.slice(...right));
  const paired = new Set<Token>();
  const left = (tokens: Token[]): Token[] => tokens.filter((token) => !paired.has(token));
  const singly = (tokens: Token[]): Token[][] => left(tokens).map((token) => [token]);
  // Whole runs go first, so that a common word does not cancel one in another passage.
  pairRuns(runsOf(onPage, content), inMarkdown, paired);
  pairRuns(runsOf(inMarkdown, stated), onPage, paired);
  pairRuns(
    runsOf(left(inMarkdown), stated),
    page.tokens.filter(({ optional }) => optional),
    paired,
  );
  pairRuns(singly(onPage), inMarkdown, paired);
  pairRuns(singly(inMarkdown), onPage, paired);
  const hidden = wordsOfRuns(runs, ['hidden']).tokens;
  const hiddenLetters = joinKeys(hidden);
  // A passage that the page hides is not excused because the interface happens to have each of its words.
  const loose = runsOf(left(inMarkdown), stated).filter(
    (run) => run.length < 2 || !hiddenLetters.includes(joinKeys(run)),
  );
  pairRuns(
    singly(loose.flat()),
    page.tokens.filter(({ optional }) => optional),
    paired,
  );
  // Notation may stand for words of the page, as a footnote's mark does.
  pairRuns(
    singly(onPage),
    markdown.tokens.filter(({ optional }) => optional),
    paired,
  );

  const repeatable = new Set(wordsOfRuns(runs, ['repeatable']).tokens.map(({ key }) => key));
  const unseen = runsOf(left(inMarkdown), stated)
    .filter((run) => !supplied.has(joinKeys(run)) && !run.every(({ key }) => repeatable.has(key) || supplied.has(key)))
    // A source may hold panels that the page has not rendered, so there only text that the page hides counts.
    .filter((run) => !hasSource || (run.length > 1 && hiddenLetters.includes(joinKeys(run))));
  const lost = left(onPage);
  return { page, lost, unseen: unseen.flat(), unstruck: findUnstruck(page, markdown, new Set(lost)) };
}
