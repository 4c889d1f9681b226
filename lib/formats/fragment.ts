import type { Element } from 'hast';
import { defaultSchema } from 'hast-util-sanitize';
import type { List, Nodes, Root, RootContent, Table } from 'mdast';
import type { InlineMath, Math } from 'mdast-util-math';
import { remark } from 'remark';
import remarkHtml from 'remark-html';
import type { Steps } from '../document/pace.js';

/** TeX in the markup that maths renderers look for. */
function maths(_state: unknown, { type, value }: InlineMath | Math): Element {
  const properties = { className: ['language-math'] };
  const code: Element = { type: 'element', tagName: 'code', properties, children: [{ type: 'text', value }] };
  return type === 'math' ? { type: 'element', tagName: 'pre', properties: {}, children: [code] } : code;
}

export const MATHS_HANDLERS = { math: maths, inlineMath: maths };

const APP_SCHEMES = 'about chrome cursor ftp geo git magnet sftp slack sms ssh tel vscode webcal'.split(' ');
const { protocols } = defaultSchema;

// Ids get no prefix, so that they are the page's own.
const sanitize = {
  ...defaultSchema,
  clobber: [],
  protocols: { ...protocols, href: [...protocols!.href!, ...APP_SCHEMES], src: [...protocols!.src!, 'data'] },
};

const htmlWriter = remark().use(remarkHtml, { sanitize, handlers: MATHS_HANDLERS }).freeze();

const BLOCKS_PER_STEP = 32;
const ITEMS_PER_STEP = 128;
/** Neither the MDX compiler nor the HTML reader lets this character into a text, so it is safe as a placeholder. */
const PLACEHOLDER: RootContent = { type: 'paragraph', children: [{ type: 'text', value: '\0' }] };

function write(children: RootContent[]): string {
  return htmlWriter.stringify({ type: 'root', children });
}

function hasFootnote(node: Nodes): boolean {
  return node.type.startsWith('footnote') || ('children' in node && node.children.some(hasFootnote));
}

/** Each run of items or rows is written as a list or table of its own, and the tags between the runs are taken out. */
function* writeLong(node: List | Table): Steps<string> {
  const head = node.type === 'table' ? node.children.slice(0, 1) : [];
  const spread =
    node.type === 'list' && (node.spread || node.children.some((item) => item.spread ?? item.children.length > 1));
  const parts: string[] = [];
  for (let at = head.length; at < node.children.length; at += ITEMS_PER_STEP) {
    const text = write([
      { ...node, spread, children: [...head, ...node.children.slice(at, at + ITEMS_PER_STEP)] } as RootContent,
    ]);
    const [start, end] =
      node.type === 'table'
        ? [text.indexOf('<tbody>\n') + 8, text.lastIndexOf('</tbody>')]
        : [text.indexOf('\n') + 1, text.lastIndexOf('</')];
    parts.push(text.slice(parts.length > 0 ? start : 0, at + ITEMS_PER_STEP < node.children.length ? end : undefined));
    yield;
  }
  return parts.join('');
}

/** A sanitised fragment of HTML. Footnotes are numbered across the page, so the blocks that have any are written together. */
export function* writeFragment({ children }: Root): Steps<string> {
  const together: RootContent[] = [];
  const apart: string[] = [];
  let run: RootContent[] = [];
  const put = (html: string): void => void (together.push(PLACEHOLDER), apart.push(html));
  const flush = (): void => {
    if (run.length > 0) put(write(run));
    run = [];
  };
  for (const block of children) {
    const isLong = (block.type === 'list' || block.type === 'table') && block.children.length > ITEMS_PER_STEP;
    const hasNote = hasFootnote(block);
    if (hasNote || isLong || run.length >= BLOCKS_PER_STEP) flush();
    if (hasNote) together.push(block);
    else if (isLong) put(yield* writeLong(block));
    else run.push(block);
    if (run.length <= 1) yield;
  }
  flush();
  let next = 0;
  // remark-html has no option for the heading of the footnotes, which the other text formats do without.
  return write(together)
    .replace(/<h2 class="sr-only" id="footnote-label">Footnotes<\/h2>\n/, '')
    .replaceAll(' aria-describedby="footnote-label">', '>')
    .replace(/<p>\0<\/p>\n/g, () => apart[next++]!);
}
