import type { Element } from 'hast';
import { defaultSchema } from 'hast-util-sanitize';
import type { List, Root, RootContent, Table } from 'mdast';
import type { InlineMath, Math } from 'mdast-util-math';
import { defaultHandlers, type Handler } from 'mdast-util-to-hast';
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
const { attributes, protocols } = defaultSchema;

// Ids get no prefix, so that they are the page's own.
const sanitize = {
  ...defaultSchema,
  clobber: [],
  attributes: { ...attributes, a: attributes!.a!.filter((name) => name !== 'ariaDescribedBy') },
  protocols: { ...protocols, href: [...protocols!.href!, ...APP_SCHEMES], src: [...protocols!.src!, 'data'] },
};

const BLOCKS_PER_STEP = 32;
const ITEMS_PER_STEP = 128;

type Write = (blocks: RootContent[]) => string;

/** Writes one page, a few blocks at a time. Footnotes are numbered across the page, so all calls share their counts. */
function createWriter(): Write {
  const counts = { footnoteOrder: [], footnoteCounts: new Map() };
  const root: Handler = (state, node) => defaultHandlers.root(Object.assign(state, counts), node) as Element;
  const processor = remark().use(remarkHtml, { sanitize, handlers: { ...MATHS_HANDLERS, root } });
  return (children) => processor.stringify({ type: 'root', children });
}

/** Each run of items or rows is written as a list or table of its own, and the tags between the runs are taken out. */
function* writeLong(node: List | Table, write: Write): Steps<string> {
  const isList = node.type === 'list';
  const [open, close] = isList ? ['\n', '</'] : ['<tbody>\n', '</tbody>'];
  const spread = isList && (node.spread || node.children.some((item) => item.spread ?? item.children.length > 1));
  let html = '';
  for (let at = 0; at < node.children.length; at += ITEMS_PER_STEP) {
    const head = isList || at === 0 ? [] : [{ type: 'tableRow', children: [] }];
    const children = [...head, ...node.children.slice(at, at + ITEMS_PER_STEP)];
    const text = write([{ ...node, spread, children } as RootContent]);
    const isLast = at + ITEMS_PER_STEP >= node.children.length;
    html += text.slice(at === 0 ? 0 : text.indexOf(open) + open.length, isLast ? undefined : text.lastIndexOf(close));
    yield;
  }
  return html;
}

/** A sanitised fragment of HTML. */
export function* writeFragment({ children }: Root): Steps<string> {
  const write = createWriter();
  const run: RootContent[] = [];
  const notes: RootContent[] = [];
  let html = '';
  for (const block of children) {
    if ((block.type === 'list' || block.type === 'table') && block.children.length > ITEMS_PER_STEP)
      html += write(run.splice(0)) + (yield* writeLong(block, write));
    else (block.type === 'footnoteDefinition' ? notes : run).push(block);
    if (run.length < BLOCKS_PER_STEP) continue;
    html += write(run.splice(0));
    yield;
  }
  // remark-html has no option for the heading of the footnotes, which the other text formats do without.
  return html + write(run) + write(notes).replace(/^\n(<section.*?>)<h2.*\n/, '$1');
}
