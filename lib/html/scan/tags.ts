import { Parser } from 'htmlparser2';

/** A start tag in the source. */
export interface Tag {
  name: string;
  start: number;
  /** Where the start tag ends. */
  open: number;
  /** The content of an element of raw text, such as a script, which `end` then takes in. Empty for any other. */
  text: string;
  end: number;
}

const TAG_OR_COMMENT = /<(?:([a-z][^\0- />]*)|!(?=--)[^]*?(?:--!?>|$))/gi;
/** Every part is optional, so it never backtracks. */
const REST_OF_TAG = /[^>=]*(?:=\s*(?:"[^"]*"?|'[^']*'?|[^\s>]*)[^>=]*)*>?/y;
const RAW_TAGS = ['script', 'style', 'textarea', 'title', 'xmp'];
const RAW_ENDS = new Map(RAW_TAGS.map((name) => [name, new RegExp(`</${name}(?=[\\s/>])`, 'gi')]));

function search(pattern: RegExp, html: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(html);
}

function after(pattern: RegExp, html: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(html) ? pattern.lastIndex : html.length;
}

/** End tags, text, and start tags that are plainly written, carry no nonce and are none of `names`. */
export function plainRun(names: string): RegExp {
  const tag = `(?!(?:${names}|${RAW_TAGS.join('|')})[\\s/>])[a-z][^>"'=]*(?:(?<! nonce)="[^"<>]*"[^>"'=]*)*>`;
  return new RegExp(`(?:[^<]*<(?:/|${tag})){0,256}`, 'iy');
}

/**
 * The first start tag after the `plainRun` at `from`, which is passed over at the speed of a regular expression. What
 * only looks like a tag, in a comment, a script or an attribute, is none.
 */
export function nextTagAfter(run: RegExp, html: string, from: number): Tag | undefined {
  let found = search(TAG_OR_COMMENT, html, after(run, html, from));
  while (found && !found[1]) found = TAG_OR_COMMENT.exec(html);
  if (!found) return undefined;
  const name = found[1]!.toLowerCase();
  const start = found.index;
  const open = after(REST_OF_TAG, html, TAG_OR_COMMENT.lastIndex);
  const rawEnd = RAW_ENDS.get(name);
  // In SVG these may close themselves. Only a script is not given that doubt: its text must never be read.
  if (!rawEnd || (name !== 'script' && html[open - 2] === '/')) return { name, start, open, text: '', end: open };
  const close = search(rawEnd, html, open)?.index ?? html.length;
  return { name, start, open, text: html.slice(open, close), end: after(REST_OF_TAG, html, close) };
}

/** Each tag that `run` stops at. */
export function* tagsIn(html: string, run: RegExp): Generator<Tag> {
  for (let tag = nextTagAfter(run, html, 0); tag; tag = nextTagAfter(run, html, tag.end)) yield tag;
}

export function sourceOf(html: string, { start, open }: Tag): string {
  return html.slice(start, open);
}

/** By their HTML names, decoded. Empty for a tag that is cut off. */
export function attributesOf(html: string, tag: Tag): Record<string, string | undefined> {
  let found: Record<string, string> = {};
  new Parser({ onopentag: (_name, attributes) => (found = attributes) }).end(sourceOf(html, tag));
  return found;
}
