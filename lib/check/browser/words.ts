import type { Nodes, Root } from 'hast';
import type { Labels } from '../../document/types.js';
import { POINTER_LINK_TEXT } from '../../formats/pointer.js';
import { has, lists, setOf } from '../../html/tree.js';
import { parseMarkdown, splitFrontMatter } from '../read/markdown.js';
import { blocksOf, isWord, joinKeys, keysOf, plainWords, ProseWriter, type Prose } from '../read/words.js';
import type { TextKind, TextRun } from './in-page/text.js';

export interface Markdown extends Prose {
  tree: Root;
  labels: Labels;
  /** The letters of each phrase that the library writes by itself, such as "Yes" for a tick. */
  supplied: Set<string>;
}

const INLINE = setOf('a b code del em i kbd s span strong sub sup');

/** Of the symbols, only those that change what a number says are compared. A style sheet may change a word's case. */
function finish(writer: ProseWriter): Prose {
  const { text, tokens } = writer.finish();
  return { text, tokens: plainWords(tokens, (key) => isWord(key) || /[\p{Sc}%]/u.test(key)) };
}

/** The words of the runs of these kinds. Only `content` is required of a format. */
export function wordsOfRuns(runs: TextRun[], ...kinds: TextKind[]): Prose {
  const writer = new ProseWriter();
  const moving = new Set<string>();
  let last: TextRun | undefined;
  for (const run of runs.filter(({ text, kind }) => kinds.includes(kind) || text.trim() === '')) {
    if (last && last.block !== run.block) writer.endBlock();
    else if (last && last.kind !== run.kind) writer.write(' ');
    // A carousel or a marquee may repeat its blocks.
    const optional = run.kind !== 'content' || (run.isMoving && moving.size === moving.add(run.text.trim()).size);
    writer.write(run.text, { optional, struck: run.isStruck && !optional });
    last = run;
  }
  return finish(writer);
}

/** What markdown has in place of markup: TeX, footnote marks, a bare URL. */
function isNotation(node: Nodes): boolean {
  if (node.type !== 'element') return false;
  const [only] = node.children;
  const isBareUrl = only?.type === 'text' && only.value === node.properties.href;
  const isMark = has(node, 'dataFootnoteRef') || has(node, 'dataFootnoteBackref');
  return isBareUrl || isMark || node.properties.id === 'footnote-label' || lists(node, 'className', 'language-math');
}

/** The words of rendered markdown. An image's alt text is left to the plain check. */
function wordsOfTree(tree: Nodes): Prose {
  const writer = new ProseWriter();
  (function read(node: Nodes, optional: boolean, isStruck: boolean): void {
    if (node.type === 'text')
      writer.write(node.value.replace(/\[-(.*?)-\]/g, ' $1 '), { optional, struck: isStruck && !optional });
    if (!('children' in node)) return;
    const tag = node.type === 'element' ? node.tagName : '';
    const edge = (): void => (INLINE.has(tag) ? writer.write(isNotation(node) ? ' ' : '') : writer.endBlock());
    edge();
    for (const child of node.children) read(child, optional || isNotation(node), isStruck || tag === 'del');
    edge();
  })(tree, false, false);
  return finish(writer);
}

export function wordsIn(value: string): string[] {
  return keysOf(wordsOfTree({ type: 'text', value }).tokens);
}

/** `description` is the one in the page's head. */
export function readMarkdown(source: string, labels: Labels, description: string | undefined): Markdown {
  const { fields, body } = splitFrontMatter(source);
  const tree = parseMarkdown(body);
  const spell = (phrase: unknown): string => wordsIn(String(phrase ?? '')).join('');
  // A ticked box is `[x]`, and a progress bar a percentage.
  const supplied = new Set([...Object.values(labels), labels.selected + labels.disabled, 'x', '%'].map(spell));
  const pointer = spell(labels.pointer.replace('{link}', POINTER_LINK_TEXT));
  // The title and the description may come from the head, which the plain check looks at.
  const fromHead = [fields?.title, description].map(spell);
  const { text, tokens } = wordsOfTree(tree);
  const blocks = blocksOf(tokens).filter((block) => joinKeys(block) !== pointer);
  for (const block of blocks) {
    const letters = joinKeys(block);
    if ((supplied.has(letters) && letters.length > 1) || fromHead.includes(letters))
      for (const token of block) token.optional = true;
  }
  return { text, tokens: blocks.flat(), tree, labels, supplied };
}
