import { squeeze } from '../../html/tree.js';
import { messageOf } from '../../system/errors.js';
import type { Expectation } from '../app/expected.js';
import { error, warning, type Finding, type PageReport } from '../app/report.js';
import type { Subject } from '../app/subject.js';
import { quote } from '../compare/difference.js';
import { blocksOf, requiredOf, subtract, wordsOf, type Token } from '../read/words.js';
import { compareWords, type Mismatch } from './compare.js';
import { compareFacts, textsOf } from './facts.js';
import type { IconGroup } from './in-page/icons.js';
import { takeSnapshots, type Visitor } from './snapshot.js';
import { readMarkdown, type Markdown } from './words.js';

type Result = Pick<PageReport, 'findings' | 'words'>;

const FIXES = {
  lost: 'If it is interface, mark its element data-markdown-ignore. If not, mark the content data-markdown-root.',
  unseen: 'Show it, remove it, or mark its element data-markdown-ignore.',
  unstruck: 'Put it in <del> or <s>.',
  script: 'Render it on the server. A component that returns nothing until it has mounted is the usual cause.',
  removed: 'Render on the server what the page ends up showing.',
  fact: 'Say it in words on the page, or mark its element data-markdown-ignore.',
  icon: 'Give each icon role="img" and an aria-label, such as "Included".',
};

/** Icons that the markdown has put into words, as it does with a tick and a cross that it knows, are no finding. */
function* checkIcons(groups: IconGroup[], markdown: Markdown): Generator<Finding> {
  const keyOf = (text: string): string => wordsOf(text.toLowerCase()).join('');
  const items = new Set(textsOf(markdown, 'li tr').map(keyOf));
  for (const { kind, texts } of groups) {
    const bare = texts.filter((text) => items.has(keyOf(text)));
    // Another list, whose icons are all alike, may have some of the same items.
    if (bare.length === 0 || (kind === 'list items' && bare.length < texts.length)) continue;
    const message = `icons with no name tell ${kind} apart, as at "${squeeze(bare[0]!)}"`;
    // The icons of a list may be ornaments. That of an empty cell never is.
    yield (kind === 'cells' ? error : warning)('browser', 'markdown', message, FIXES.icon);
  }
}

/**
 * A difference is an error if it is there both before and after the page's scripts have run. With `isSource`, the formats
 * are a source file's. The rest of the page is then the app's layout, which they may lack.
 */
export function judge(before: Mismatch, after: Mismatch, markdown: Markdown, isSource: boolean): Required<Result> {
  const split = (name: 'lost' | 'unseen' | 'unstruck'): { always: Token[]; byScript: Token[] } => {
    const byScript = new Set(subtract(after[name], before[name]));
    return { always: after[name].filter((token) => !byScript.has(token)), byScript: [...byScript] };
  };
  const findings: Finding[] = [];
  /** Adds one finding for each block that has some of `tokens`. */
  function report(make: typeof error, message: string, fix: string, side: 'html' | 'other', tokens: Token[]): void {
    for (const block of blocksOf(tokens)) {
      const quoted = quote(side === 'html' ? after.page : markdown, block[0]!.start, block.at(-1)!.end);
      const passages = { html: '(not shown)', other: '(not found)', [side]: quoted };
      findings.push({ ...make('browser', 'markdown', message, fix), aspect: 'text', ...passages });
    }
  }

  const lost = split('lost');
  const unseen = split('unseen');
  if (isSource) lost.always = [];
  const shown = requiredOf(after.page.tokens).length;
  const scripted = lost.byScript.length;
  report(error, 'words are lost', FIXES.lost, 'html', lost.always);
  report(error, 'no reader sees these words', FIXES.unseen, 'other', unseen.always);
  report(error, 'words are not struck out', FIXES.unstruck, 'html', split('unstruck').always);
  const mostly = `only the browser draws ${scripted} of the page's ${shown} words`;
  if (scripted > shown / 2) findings.push(error('browser', 'markdown', mostly, FIXES.script));
  else report(warning, 'only the browser draws these words', FIXES.script, 'html', lost.byScript);
  report(warning, 'a script removes these words', FIXES.removed, 'other', unseen.byScript);
  const words = { shown: shown - scripted, lost: lost.always.length, unseen: unseen.always.length, scripted };
  return { findings, words };
}

/**
 * Compares a page's markdown with what Chromium shows. The plain check holds all formats to the same text.
 * Nothing here uses the HTML reader, so this finds the mistakes that the reader and the plain check share.
 */
export async function inspectInBrowser(subject: Subject, { source }: Expectation, visitor: Visitor): Promise<Result> {
  const { served, url, locale, record, labels, page } = subject;
  if (!served.markdown) return { findings: [] };
  const snapshots = await takeSnapshots(visitor, new URL(url), locale).catch(messageOf);
  if (typeof snapshots === 'string') {
    const message = `Chromium could not read the page: ${snapshots.split('\n')[0]}`;
    return { findings: [error('unavailable', 'html', message, 'Open the page in a browser, and see that it loads.')] };
  }
  const markdown = readMarkdown(served.markdown.text, labels, page.head.description);
  const [before, after] = snapshots.map(({ runs }) => compareWords(runs, markdown, record !== undefined));
  const { findings, words } = judge(before!, after!, markdown, source !== undefined);
  const [early, late] = snapshots.map((each) => new Set(source ? [] : compareFacts(each, markdown)));
  for (const message of late!)
    if (early!.has(message)) findings.push(error('browser', 'markdown', message, FIXES.fact));
  return { findings: [...findings, ...checkIcons(snapshots[1].icons, markdown)], words };
}
