import type { Browser } from '@playwright/test';
import { messageOf } from '../../system/errors.js';
import { error, warning, type Finding } from '../app/finding.js';
import type { WordCounts } from '../app/report.js';
import type { Server } from '../app/server.js';
import type { Subject } from '../app/subject.js';
import { quote } from '../compare/difference.js';
import { blocksOf, requiredOf, subtract, type Token } from '../read/words.js';
import { compareWords, type Mismatch } from './compare.js';
import { compareFacts } from './facts.js';
import type { ContentSelectors } from './in-page/content.js';
import type { IconGroup } from './in-page/icons.js';
import { readMarkdown, type Markdown } from './markdown.js';
import { takeSnapshot, type Snapshot } from './snapshot.js';
import type { Words } from './words.js';

export interface BrowserOptions {
  browser: Browser;
  server: Server;
  selectors: ContentSelectors;
  /** Whether the formats are a source file's. The rest of the page is then the app's layout, which they may lack. */
  isSource: boolean;
  /** Whether the page has a source. Either way, its formats then have the source's unopened panels. */
  hasSource: boolean;
}

export interface BrowserResult {
  findings: Finding[];
  words?: WordCounts;
}

const FIXES = {
  lost: 'If it is interface, mark its element data-markdown-ignore. If not, mark the content data-markdown-root.',
  unseen: 'Show it, remove it, or mark its element data-markdown-ignore.',
  unstruck: 'Put it in <del> or <s>.',
  script: 'Render it on the server. A component that returns nothing until it has mounted is the usual cause.',
  removed: 'Render on the server what the page ends up showing.',
  fact: 'Say it in words on the page, or mark its element data-markdown-ignore.',
  icon: 'Give each icon role="img" and an aria-label, such as "Included".',
};

/** One finding for each block that has some of `tokens`. */
function describe(finding: Finding, side: 'html' | 'other', words: Words, tokens: Token[]): Finding[] {
  return blocksOf(tokens.toSorted((a, b) => a.start - b.start)).map((block) => {
    const quoted = quote(words, block[0]!.start, block.at(-1)!.end);
    return { ...finding, aspect: 'text', html: '(not shown)', other: '(not found)', [side]: quoted };
  });
}

/** Icons that the markdown has put into words, as it does with a tick and a cross that it knows, are no finding. */
function describeIcons({ kind, texts }: IconGroup, markdown: Markdown): Finding[] {
  const bare = texts.find(markdown.hasItem)?.replace(/\s+/g, ' ').trim();
  // Another list, whose icons are all alike, may have some of the same items.
  if (bare === undefined || (kind === 'list' && !texts.every(markdown.hasItem))) return [];
  const message = `icons with no name tell ${kind === 'list' ? 'list items' : 'cells'} apart, as at "${bare}"`;
  // The icons of a list may be ornaments. That of an empty cell never is.
  return [(kind === 'list' ? warning : error)('browser', 'markdown', message, FIXES.icon)];
}

/** A difference is an error if it is there both before and after the page's scripts have run. */
export function judge(before: Mismatch, after: Mismatch, markdown: Words, isSource: boolean): Required<BrowserResult> {
  const split = (name: 'lost' | 'unseen' | 'unstruck'): { always: Token[]; byScript: Token[] } => {
    const byScript = new Set(subtract(after[name], before[name]));
    return { always: after[name].filter((token) => !byScript.has(token)), byScript: [...byScript] };
  };
  const [lost, unseen, unstruck] = [split('lost'), split('unseen'), split('unstruck')];
  if (isSource) lost.always = [];
  const shown = requiredOf(after.page.tokens).length;
  const scripted = lost.byScript.length;
  const found = (make: typeof error, message: string, fix: string): Finding =>
    make('browser', 'markdown', message, fix);
  const mostly = `only the browser draws ${scripted} of the page's ${shown} words`;
  return {
    words: { shown: shown - scripted, lost: lost.always.length, unseen: unseen.always.length, scripted },
    findings: [
      ...describe(found(error, 'words are lost', FIXES.lost), 'html', after.page, lost.always),
      ...describe(found(error, 'no reader sees these words', FIXES.unseen), 'other', markdown, unseen.always),
      ...describe(found(error, 'words are not struck out', FIXES.unstruck), 'html', after.page, unstruck.always),
      ...(scripted > shown / 2
        ? [found(error, mostly, FIXES.script)]
        : describe(
            found(warning, 'only the browser draws these words', FIXES.script),
            'html',
            after.page,
            lost.byScript,
          )),
      ...describe(found(warning, 'a script removes these words', FIXES.removed), 'other', markdown, unseen.byScript),
    ],
  };
}

/**
 * Compares a page's markdown with what Chromium shows. The plain check holds all formats to the same text.
 * Nothing here uses the HTML reader, so this finds the mistakes that the reader and the plain check share.
 */
export async function inspectInBrowser(subject: Subject, options: BrowserOptions): Promise<BrowserResult> {
  if (!subject.served.markdown) return { findings: [] };
  const { browser, isSource } = options;
  const url = new URL(subject.url);
  const snapshot = (loadsScripts: boolean): Promise<Snapshot> =>
    takeSnapshot(browser, url, { ...options, siteOrigin: url.origin, locale: subject.locale, loadsScripts });
  let snapshots: [Snapshot, Snapshot];
  try {
    snapshots = [await snapshot(false), await snapshot(true)];
  } catch (failure) {
    const message = `Chromium could not read the page: ${messageOf(failure).split('\n')[0]}`;
    return { findings: [error('unavailable', 'html', message, 'Open the page in a browser, and see that it loads.')] };
  }
  const markdown = readMarkdown(subject, subject.served.markdown.text);
  const [before, after] = snapshots.map((each) => compareWords(each, markdown, options.hasSource));
  const { findings, words } = judge(before!, after!, markdown.words, isSource);
  const [early, late] = snapshots.map((each) => new Set(isSource ? [] : compareFacts(each, markdown, subject.labels)));
  const facts = [...late!]
    .filter((message) => early!.has(message))
    .map((message) => error('browser', 'markdown', message, FIXES.fact));
  const icons = snapshots[1].icons.flatMap((group) => describeIcons(group, markdown));
  return { findings: [...findings, ...facts, ...icons], words };
}
