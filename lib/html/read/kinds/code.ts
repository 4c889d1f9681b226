import { asDrawn } from '../../../document/diff.js';
import type { Node } from '../../../document/nodes.js';
import { first, is, isBox, outermost, rawText, type Box } from '../box.js';

const LINE_TAGS = new Set(['div', 'tr', 'p', 'li']);
const LINE_NAMES = ['line', 'code-line', 'token-line', 'ec-line', 'cm-line'];
const NUMBER_NAME = /line-?n(?:umber|o|um)|gutter|\bln\b|-ln-n|select-none/i;
const LANGUAGE_CLASS = /(?:^|\s)(?:lang(?:uage)?-|highlight-source-|brush:\s*)([^\s`{:]+)/;

function isMarkedLine(box: Box): boolean {
  return box.attrs.dataLine !== undefined || LINE_NAMES.some((name) => box.classes.has(name));
}

function isDecoration(box: Box): boolean {
  const { name, classes, style, attrs } = box;
  if (box.isSpoken || name === 'button' || name === 'svg' || classes.has('twoslash-popup-container')) return true;
  const mayBeNumber = style.unselectable || NUMBER_NAME.test(attrs.className ?? '');
  // Some highlighters give the line itself a class that says it is numbered.
  return mayBeNumber && !is(box, 'code, pre') && !isMarkedLine(box) && /^\s*\d[\d\s]*$/.test(rawText(box));
}

/** The sign that a diff gives a line, by the classes of Shiki's notation and of Expressive Code. */
function signOf({ classes }: Box): '+' | '-' | undefined {
  if (classes.has('diff') ? classes.has('add') : classes.has('ins')) return '+';
  return (classes.has('diff') ? classes.has('remove') : classes.has('del')) ? '-' : undefined;
}

/** Highlighters end a line with a newline, a `<br>`, an element of its own, or two of these. */
export function codeText(root: Box, isDiff: boolean = false): string {
  const parts: string[] = [];
  /** A line's element has closed, and no newline has come since it opened. */
  let isOwed = false;
  let hasDeletions: boolean | undefined;
  const write = (text: string): void => {
    if (text === '') return;
    parts.push(isOwed && text[0] !== '\n' ? `\n${text}` : text);
    isOwed = false;
  };
  (function read(box: Box): void {
    for (const child of box.children) {
      if (!isBox(child)) write(child);
      else if (child.name === 'br') write('\n');
      else if (isDecoration(child)) continue;
      else if (child.name === 'del' || (child.name === 'ins' && (hasDeletions ??= Boolean(first(root, 'del'))))) {
        // As git marks the words of a diff.
        write(child.name === 'del' ? '[-' : '{+');
        read(child);
        write(child.name === 'del' ? '-]' : '+}');
      } else if (!isMarkedLine(child) && !LINE_TAGS.has(child.name)) read(child);
      else {
        if (isOwed) write('\n');
        const start = parts.length;
        const sign = isDiff && isMarkedLine(child) && child.weight > 0 && signOf(child);
        // No parsed HTML holds a NUL, so it can mark a sign.
        if (sign) write(`\0${sign}`);
        // rehype-pretty-code fills an empty line with a space, to give it height.
        if (child.attrs.dataLine === undefined || child.weight > 0 || rawText(child) !== ' ') read(child);
        isOwed = parts.length === start ? child.name === 'tr' || isMarkedLine(child) : !parts.at(-1)!.endsWith('\n');
      }
    }
  })(root);
  const code = parts.join('');
  // An unchanged line may have no element of its own.
  return isDiff ? code.replace(/^(?=.)/gm, ' ').replace(/ ?\0/g, '') : code;
}

function languageOf({ attrs: { dataLanguage, dataLang, className = '' }, classes }: Box): string | undefined {
  const named = dataLanguage ?? dataLang ?? LANGUAGE_CLASS.exec(className)?.[1];
  // highlight.js once gave the bare name.
  const bare = classes.has('hljs') && classes.size === 2 ? [...classes].find((name) => name !== 'hljs') : undefined;
  return (named ?? bare)?.trim().split(/\s/)[0] || undefined;
}

export function codeBlock(pre: Box): Node {
  const code = first(pre, 'code');
  const named = [code, pre, pre.parent, pre.parent?.parent].filter(isBox).map(languageOf).find(Boolean);
  // A block in the language `diff` has its signs already.
  const isDiff = named !== 'diff' && outermost(pre, isMarkedLine).some(signOf);
  const lang = isDiff ? 'diff' : named;
  const value = codeText(pre, isDiff).replace(/\n$/, '');
  return lang === 'math' ? { type: 'math', value } : asDrawn({ type: 'code', lang, meta: code?.attrs.dataMeta, value });
}
