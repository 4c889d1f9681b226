import { Parser } from 'htmlparser2';

/** A start tag in the source. */
export interface Tag {
  name: string;
  start: number;
  /** Where the start tag ends. */
  open: number;
  /** For an element of raw text, such as a script: where its text ends, and where it does. For others, as `open`. */
  close: number;
  end: number;
}

/** Every part is optional, so it never backtracks. */
const REST_OF_TAG = /[^>=]*(?:=\s*(?:"[^"]*"?|'[^']*'?|[^\s>]*)[^>=]*)*>?/y;
const RAW_ENDS = new Map(
  ['script', 'style', 'textarea', 'title', 'xmp'].map((name) => [name, new RegExp(`</${name}(?=[\\s/>])`, 'gi')]),
);
const COMMENT_END = /--!?>/g;

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

function endsName(code: number): boolean {
  return !(code > 32) || code === 47 || code === 62;
}

function after(pattern: RegExp, html: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(html) ? pattern.lastIndex : html.length;
}

function tagAt(html: string, start: number): Tag {
  let nameEnd = start + 2;
  while (!endsName(html.charCodeAt(nameEnd))) nameEnd++;
  const name = html.slice(start + 1, nameEnd).toLowerCase();
  const open = html.charCodeAt(nameEnd) === 62 ? nameEnd + 1 : after(REST_OF_TAG, html, nameEnd);
  const rawEnd = name.length > 4 || name === 'xmp' ? RAW_ENDS.get(name) : undefined;
  // In SVG these may close themselves. Only a script is not given that doubt: its text must never be read.
  if (!rawEnd || (name !== 'script' && html[open - 2] === '/')) return { name, start, open, close: open, end: open };
  rawEnd.lastIndex = open;
  const close = rawEnd.exec(html)?.index ?? html.length;
  return { name, start, open, close, end: after(REST_OF_TAG, html, close) };
}

/** The first start tag at or after `from`. What only looks like one, in a comment, a script or an attribute, is none. */
function nextTag(html: string, from: number): Tag | undefined {
  for (let at = html.indexOf('<', from); at >= 0; at = html.indexOf('<', at + 1)) {
    const code = html.charCodeAt(at + 1);
    if (isLetter(code)) return tagAt(html, at);
    if (code === 33 && html.startsWith('--', at + 2)) at = after(COMMENT_END, html, at + 2) - 1;
  }
  return undefined;
}

/** End tags, text, and start tags that are plainly written, carry no nonce and are none of `names`. */
export function plainRun(names: string): RegExp {
  const tag = `(?!(?:${names}|${[...RAW_ENDS.keys()].join('|')})[\\s/>])[a-z][^>"'=]*(?:(?<! nonce)="[^"<>]*"[^>"'=]*)*>`;
  return new RegExp(`(?:[^<]*<(?:/|${tag})){0,256}`, 'iy');
}

/** As `nextTag`, but it passes over a `plainRun` first, at the speed of a regular expression. */
export function nextTagAfter(run: RegExp, html: string, from: number): Tag | undefined {
  return nextTag(html, after(run, html, from));
}

export function* tagsIn(html: string): Generator<Tag> {
  for (let tag = nextTag(html, 0); tag; tag = nextTag(html, tag.end)) yield tag;
}

export function sourceOf(html: string, { start, open }: Tag): string {
  return html.slice(start, open);
}

export function rawTextOf(html: string, { open, close }: Tag): string {
  return html.slice(open, close);
}

/** By their HTML names, decoded. Empty for a tag that is cut off. */
export function attributesOf(html: string, tag: Tag): Record<string, string | undefined> {
  let found: Record<string, string> = {};
  new Parser({ onopentag: (_name, attributes) => (found = attributes) }).end(sourceOf(html, tag));
  return found;
}
