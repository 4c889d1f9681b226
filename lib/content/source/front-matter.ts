import matter from 'gray-matter';
import { fail } from '../../input/problems.js';
import { checkSize, DATA_LANGUAGES } from './data-languages.js';

const MAX_FRONT_MATTER = 64 * 1024;

export interface SplitText {
  data: Record<string, unknown>;
  /** The lines that the front matter takes, its fences included. */
  head: string;
  /** The rest, with as many empty lines in place of `head`. */
  body: string;
}

type Found = { data?: SplitText['data']; content: string };

const FENCE_LANGUAGES: Record<string, string> = { '---': 'yaml', '+++': 'toml', ';;;': 'json' };
const KEY_LINE = /^\s*["']?[\w-]+["']?[ \t]*[:=]/;

/** Front matter that went unseen under a comment would be published, a draft's too. */
const COMMENT_ABOVE = /^(<!--[^]*?-->|\{\/\*[^]*?\*\/\})\s*\n(?=(---|\+\+\+)[ \t]*\n\w+ ?[:=])/;

/** Parses the front matter that starts on `line`. `undefined` for prose between two rules, which is markdown. */
function parseData(source: string, language: string, file: string, line: number): SplitText['data'] | undefined {
  const data = DATA_LANGUAGES[language]!(source, { file, line }) ?? {};
  checkSize(data, { file, line });
  if (typeof data === 'object' && !Array.isArray(data)) return data as SplitText['data'];
  if (!KEY_LINE.test(source)) return undefined;
  return fail(file, line, 'The front matter has no keys.', 'Write each line as `key: value`, with the space.');
}

function readFenced(text: string, file: string, line: number): Found | undefined {
  const [opening, fence, named] = /^(---|\+\+\+|;;;)[ \t]*(\w*)[ \t]*(?=\n)/.exec(text.slice(0, 200)) ?? [];
  if (!opening || !fence) return undefined;
  const language = named!.toLowerCase() || FENCE_LANGUAGES[fence]!;
  // gray-matter would run `---js`.
  if (!Object.hasOwn(DATA_LANGUAGES, language)) {
    const message = `Front matter in "${language}" is not read: it is data, and never runs.`;
    fail(file, line, message, 'Write it in YAML, TOML or JSON.');
  }
  // gray-matter takes one closing fence, and without it would read the whole file as front matter.
  const close = new RegExp(`(?<=\n)(${fence === '---' ? '-{3,}|\\.{3}' : `[${fence[0]}]{3}`})[ \t]*$`, 'm').exec(text);
  if (!close && !KEY_LINE.test(text.slice(opening.length, 1000))) return undefined;
  if (!close) fail(file, line, 'The front matter is never closed.', `End it with a line of ${fence}.`);
  if (close.index > MAX_FRONT_MATTER)
    fail(file, line, 'The front matter is over 64 KB.', 'Move the data to a file of its own.');
  const engine = (block: string) => ({ found: parseData(block.replace(/^.*\n/, ''), language, file, line + 1) });
  const engines = { [named || language]: engine };
  const { data, content } = matter(text, { delimiters: [fence, close[0]], language, engines });
  return { data: 'found' in data ? data.found : {}, content };
}

/** A JSON object with no fence, as Hugo has it. */
function readBareJson(text: string, file: string, line: number): Found | undefined {
  if (!/^\{\s*"[^"\n]*"\s*:/.test(text)) return undefined;
  let depth = 0;
  for (const token of text.slice(0, MAX_FRONT_MATTER).matchAll(/"(?:[^"\\\n]|\\.)*"|[{}]/g)) {
    if (token[0] === '{') depth++;
    if (token[0] !== '}' || --depth > 0) continue;
    const [source, content] = [text.slice(0, token.index + 1), text.slice(token.index + 1)];
    return /^[ \t]*(\n|$)/.test(content) ? { data: parseData(source, 'json', file, line), content } : undefined;
  }
  return undefined;
}

/** Splits a clean text into its front matter and its body. */
export function splitFrontMatter(text: string, file: string): SplitText {
  const trimmed = text.trimStart();
  const rest = trimmed.slice(COMMENT_ABOVE.exec(trimmed.slice(0, 4096))?.[0].length);
  const line = text.slice(0, text.length - rest.length).split('\n').length;
  const { data, content = '' } = readFenced(rest, file, line) ?? readBareJson(rest, file, line) ?? {};
  if (!data) return { data: {}, head: '', body: text };
  const head = text.slice(0, text.length - content.length);
  return { data, head, body: head.replace(/[^\n]+/g, '') + content };
}
