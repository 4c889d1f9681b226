import type { BundledLanguage, Highlighter, ThemedToken } from 'shiki';
import { marksOf, type Run } from './marks';

/** Longer blocks and lines are data, not something to read, and stay plain. */
const MAX_BLOCK = 50_000;
const MAX_LINE = 1000;

/** Tags, keys and headings, which the theme would colour as strings or not at all. */
const NAMES = ['entity.name.tag', 'entity.name.tag.yaml', 'support.type.property-name.json', 'markup.heading'];

let shared: Promise<Highlighter> | undefined;

/** This theme names each token's kind and no colour, so one pass serves light and dark: see code.css. */
async function createHighlighter(): Promise<Highlighter> {
  const shiki = await import('shiki');
  const theme = shiki.createCssVariablesTheme({ name: 'kinds' });
  theme.tokenColors!.push({ scope: NAMES, settings: { foreground: 'var(--shiki-token-constant)' } });
  return shiki.createHighlighter({ themes: [theme], langs: [] });
}

async function tokenize(code: string, syntax: string): Promise<ThemedToken[][]> {
  const { bundledLanguages } = await import('shiki');
  if (code.length > MAX_BLOCK || !Object.hasOwn(bundledLanguages, syntax)) return [];
  const lang = syntax as BundledLanguage;
  const highlighter = await (shared ??= createHighlighter());
  if (!highlighter.getLoadedLanguages().includes(lang)) await highlighter.loadLanguage(lang);
  // With a time limit, a busy machine would build different bytes.
  const limits = { tokenizeMaxLineLength: MAX_LINE, tokenizeTimeLimit: 0 };
  return highlighter.codeToTokensBase(code, { lang, theme: 'kinds' as never, ...limits });
}

/** An HTML parser would turn a bare carriage return into a line feed. */
function escape(text: string): string {
  return text.replace(/[&<>\r]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** The text is cut from the line itself, so no grammar can change it. */
function paint(line: string, tokens: ThemedToken[] = [], runs: Run[]): string {
  let at = 0;
  const colours = tokens.map(
    ({ content, color = '' }) => [at, (at += content.length), /token-([a-z]+)/.exec(color)?.[1]] as const,
  );
  const layers = [colours.filter(([, , kind]) => kind && kind !== 'punctuation'), runs];
  const cuts = [...new Set([0, ...layers.flat().flatMap(([from, to]) => [from, to])])].sort((a, b) => a - b);
  const spans = cuts.map((start, index) => {
    const text = escape(line.slice(start, cuts[index + 1]));
    const kinds = layers.flatMap((layer) => layer.find(([from, to]) => from <= start && start < to)?.[2] ?? []);
    return text && kinds.length > 0 ? `<span class="${kinds.join(' ')}">${text}</span>` : text;
  });
  return spans.join('');
}

/** `code` as HTML with the same text. An unknown `syntax` gives no colours. */
export async function highlight(code: string, syntax = '', meta = ''): Promise<string> {
  // Some sites put a file name or line numbers right after the language: `js:app.js`, `js{2}`.
  const tokens = await tokenize(code, syntax.toLowerCase().split(/[:{]/)[0]);
  const lines = code.split('\n');
  const drawn = marksOf(lines, `${syntax} ${meta}`).map(({ whole, runs }, index) => {
    const [line, end] = [lines[index], index < lines.length - 1 ? '\n' : ''];
    const isNotation = runs.some(([from, to, kind]) => kind === 'notation' && to - from === line.length);
    if (isNotation) return `<span class="notation">${escape(line)}${end}</span>`;
    const html = paint(line, tokens[index], runs);
    return (whole ? `<span class="line ${whole}">${html}</span>` : html) + end;
  });
  return drawn.join('');
}
