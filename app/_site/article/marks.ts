export type Mark = 'marked' | 'ins' | 'del';

/** A run of a line's characters. A `notation` is an instruction to the highlighter, and is not drawn. */
export type Run = [from: number, to: number, kind: Mark | 'notation'];

export interface LineMarks {
  whole?: Mark;
  runs: Run[];
}

const BY_KEY = new Map<string | undefined, Mark>([
  [undefined, 'marked'],
  ['mark', 'marked'],
  ['highlight', 'marked'],
  ['ins', 'ins'],
  ['del', 'del'],
]);

/** `key=` or nothing, and then `{1,4-6}`, a text in quotes, or a regular expression. */
const OPTION =
  /(?:([\w-]+)=)?(?:\{((?:"[^"]*"|[^"}])*)\}|(["'])((?:\\.|(?!\3)[^\\])+)\3|(?<!\S\/|[^\s=])\/((?:\\.|[^\\/])+)\/)/g;

const NOTATION = /\s?\[!code (\+\+|--|[a-z]+(?::[^\]\d][^\]:]*)?)(?::(\d+))?\]/g;
const COMMENT = /\{\/\*|\/[/*]|<!--|#|--|;|%/;
const EMPTY_COMMENT = /\s*(\{\/\*|\/[/*]|<!--|#|--|;;?|%%?)(\s*\[!code [^\]]*\])+\s*(\*\/\}?|-->)?\s*$/;

function patternOf(text: string | undefined, source: string): RegExp | undefined {
  try {
    return new RegExp(text?.replace(/\\(["'])/g, '$1').replace(/[^\w\s]/g, '\\$&') ?? source, 'dg');
  } catch {
    return undefined;
  }
}

/** Expressive Code's markers, in the fence's first line. */
function readMeta(meta: string, lines: string[], marks: LineMarks[]): void {
  for (const [, key, numbers, , text, source] of meta.matchAll(OPTION)) {
    const kind = BY_KEY.get(key);
    if (!kind) continue;
    const ranges = [...(numbers?.replace(/"[^"]*"/g, '') ?? '').matchAll(/(\d+)(?:\s*-\s*(\d+))?/g)];
    for (const [, from, to = from] of ranges) {
      for (const line of marks.slice(Math.max(0, Number(from) - 1), Number(to)))
        if (kind !== 'marked' || !line.whole) line.whole = kind;
    }
    const pattern = numbers === undefined && patternOf(text, source);
    lines.forEach((line, at) => {
      for (const { indices } of pattern ? line.matchAll(pattern) : []) {
        for (const span of indices!.slice(indices!.length > 1 ? 1 : 0)) if (span) marks[at].runs.push([...span, kind]);
      }
    });
  }
}

/** Shiki's comments, such as `// [!code ++:2]`. One on a line of its own marks the lines below. */
function readComments(lines: string[], marks: LineMarks[]): void {
  lines.forEach((line, at) => {
    const found = [...line.matchAll(NOTATION)].filter(({ index }) => COMMENT.test(line.slice(0, index)));
    const comment = found.length > 0 ? EMPTY_COMMENT.exec(line) : null;
    const first = comment?.index === 0 ? at + 1 : at;
    for (const { 0: text, 1: word, 2: count = 1, index } of found) {
      const kind = word === '++' ? 'ins' : word === '--' ? 'del' : 'marked';
      if (!word.startsWith('word:')) for (const each of marks.slice(first, first + Number(count))) each.whole = kind;
      marks[at].runs.unshift(
        comment ? [comment.index, line.length, 'notation'] : [index, index + text.length, 'notation'],
      );
    }
  });
}

/** What is marked, inserted and deleted in each line of a code block. */
export function marksOf(lines: string[], meta: string): LineMarks[] {
  const marks = lines.map((): LineMarks => ({ runs: [] }));
  readMeta(meta, lines, marks);
  readComments(lines, marks);
  return marks;
}
