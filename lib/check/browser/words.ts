import type { Nodes } from 'hast';
import { isWord, keysOf, plainWords, ProseWriter, type Prose, type Token } from '../read/words.js';
import type { TextKind, TextRun } from './in-page/text.js';

/** The words of one side of the comparison. */
export interface Words extends Prose {
  struck: Token[];
}

/** Of the symbols, only those that change what a number says are compared. A style sheet may change a word's case. */
function finish(writer: ProseWriter, spans: Span[]): Words {
  const prose = writer.finish();
  const tokens = plainWords(prose.tokens, (key) => isWord(key) || /[\p{Sc}%]/u.test(key));
  const struck: Token[] = [];
  let at = 0;
  for (const token of tokens) {
    while (spans[at]!.end <= token.start && at < spans.length - 1) at++;
    token.optional = spans[at]!.isOptional;
    if (spans[at]!.isStruck && !token.optional) struck.push(token);
  }
  return { ...prose, tokens, struck };
}

/** A stretch of the text that ends at `end`. */
interface Span {
  end: number;
  isOptional: boolean;
  isStruck: boolean;
}

/** The blocks of a carousel or a marquee that repeat an earlier one. */
function findCopies(runs: TextRun[]): Set<TextRun> {
  const seen = new Set<string>();
  const moving = runs.filter(({ isMoving, kind }) => isMoving && kind === 'content');
  return new Set(moving.filter(({ text }) => seen.size === seen.add(text.trim()).size));
}

/** The words of the runs of these kinds. Only `content` is required of a format. */
export function wordsOfRuns(runs: TextRun[], kinds: TextKind[]): Words {
  const writer = new ProseWriter();
  const copies = findCopies(runs);
  const spans: Span[] = [];
  let last: TextRun | undefined;
  for (const run of runs) {
    const isSpace = run.text.trim() === '';
    if (!isSpace && !kinds.includes(run.kind)) continue;
    if (last && last.block !== run.block) writer.endBlock();
    else if (last && last.kind !== run.kind) writer.write(' ');
    writer.write(run.text);
    spans.push({ end: writer.offset, isOptional: run.kind !== 'content' || copies.has(run), isStruck: run.isStruck });
    last = run;
  }
  return finish(writer, spans);
}

const INLINE = new Set(['a', 'b', 'code', 'del', 'em', 'i', 'kbd', 's', 'span', 'strong', 'sub', 'sup']);

/** What markdown has in place of markup: TeX, footnote marks, a bare URL. */
function isNotation(node: Nodes): boolean {
  if (node.type !== 'element') return false;
  const { className, id, href, ...rest } = node.properties;
  const [only] = node.children;
  return (
    String(className).includes('language-math') ||
    id === 'footnote-label' ||
    ['dataFootnoteRef', 'dataFootnoteBackref'].some((name) => name in rest) ||
    (only?.type === 'text' && only.value === href)
  );
}

/** The words of rendered markdown. An image's alt text is left to the plain check. */
export function wordsOfMarkdown(tree: Nodes): Words {
  const writer = new ProseWriter();
  const spans: Span[] = [];
  (function read(node: Nodes, isOptional: boolean, isStruck: boolean): void {
    if (node.type === 'text') {
      writer.write(node.value.replace(/\[-(.*?)-\]/g, ' $1 '));
      spans.push({ end: writer.offset, isOptional, isStruck });
    }
    if (!('children' in node)) return;
    const tag = node.type === 'element' ? node.tagName : '';
    const edge = (): void => (INLINE.has(tag) ? writer.write(isNotation(node) ? ' ' : '') : writer.endBlock());
    edge();
    for (const child of node.children) read(child, isOptional || isNotation(node), isStruck || tag === 'del');
    edge();
  })(tree, false, false);
  return finish(writer, spans);
}

export function wordsOfText(value: string): Words {
  return wordsOfMarkdown({ type: 'text', value });
}

/** The tokens with no spaces between them. */
export function joinKeys(tokens: Token[]): string {
  return keysOf(tokens).join('');
}

/** Splits tokens where their block changes, or where `all` has another token between them. */
export function runsOf(tokens: Token[], all: Token[]): Token[][] {
  const chosen = new Set(tokens);
  const runs: Token[][] = [];
  all.forEach((token, at) => {
    if (!chosen.has(token)) return;
    if (chosen.has(all[at - 1]!) && all[at - 1]!.block === token.block) runs.at(-1)!.push(token);
    else runs.push([token]);
  });
  return runs;
}
