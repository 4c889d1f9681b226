import type { Element, Nodes } from 'hast';
import { withoutMarks } from '../../document/diff.js';
import { needsNoMark } from '../../document/gfm/index.js';
import { markersOf } from '../../document/list-markers.js';
import { styleOf } from '../../html/css/apply.js';
import { isHidden } from '../../html/visibility.js';
import { attribute, elementsOf, has, lists, setOf, squeeze, textOf } from '../../html/tree.js';
import { decode } from '../compare/urls.js';
import type { ProseWriter } from './prose.js';
import type { Reading } from './reading.js';

/** What a rule may do while an element is read. */
export interface Reader {
  out: ProseWriter;
  found: Omit<Reading, 'prose'>;
  /** Reads an element's children, and returns the text that they came to. */
  children(element: Element): string;
  /** Whether an element is left out: machinery, hidden or excused. Notes it, if so. */
  skips(element: Element): boolean;
}

type Rule = (element: Element, reader: Reader) => void;

export const BLOCKS = setOf(`
  address article aside blockquote body button caption dd details dialog div dl dt fieldset figcaption figure footer
  form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol option p pre section summary table tbody td
  tfoot th thead tr ul`);

/** Words that one format may have and another lack. */
export function optionalWords(value: string): Element {
  const properties = { dataOptionalWords: '' };
  return { type: 'element', tagName: 'span', properties, children: [{ type: 'text', value: ` ${value} ` }] };
}

/** Highlighters end a line with a newline, a `<br>` or a block of its own. */
function codeOf(node: Nodes, reader: Reader): string {
  if (node.type !== 'element') return textOf(node);
  if (node.tagName === 'br') return '\n';
  const parts = node.children.map((child) =>
    child.type === 'element' && (reader.skips(child) || child.tagName === 'button') ? '' : codeOf(child, reader),
  );
  const text = parts.join('');
  return node.tagName === 'div' && !text.endsWith('\n') ? text + '\n' : text;
}

function writeMaths(tex: string, { out, found }: Reader): void {
  found.maths.push(squeeze(tex));
  out.write(tex);
}

function isMaths(element: Element): boolean {
  return element.tagName === 'code' && lists(element, 'className', 'language-math');
}

const math: Rule = (element, reader) => {
  const tex = elementsOf(element).find((child) => attribute(child, 'encoding') === 'application/x-tex');
  if (tex) writeMaths(textOf(tex), reader);
  else reader.children(element);
};

const pre: Rule = (element, reader) => {
  const inner = elementsOf(element).find((child) => child.tagName === 'code');
  if (inner && isMaths(inner)) return writeMaths(textOf(inner), reader);
  // A fence's language and meta string, from which a page may take a caption.
  const language = /\blanguage-(\S+)/.exec((inner && attribute(inner, 'className')) ?? '')?.[1];
  const meta = inner && ((inner.data as { meta?: string } | undefined)?.meta ?? attribute(inner, 'dataMeta'));
  reader.out.writeApart(`${language ?? ''} ${meta ?? ''} `, true);
  // Renderers differ on whether the last line has an end, and a browser shows no difference.
  const value = withoutMarks(codeOf(element, reader)).replace(/(?<!\n)\n+$/, '');
  const unsigned = language === 'diff' ? value.replace(/^[-+ ]/gm, '') : undefined;
  reader.found.code.push({ value, block: true, unsigned });
  for (const piece of unsigned === undefined ? [value] : value.split(/(^\+)/m))
    if (piece === '+' && unsigned !== undefined) reader.out.writeApart(piece, true);
    else reader.out.write(piece);
};

const code: Rule = (element, reader) => {
  if (isMaths(element)) return writeMaths(textOf(element), reader);
  const spans = reader.found.code;
  const [count, start] = [spans.length, reader.out.offset];
  // CommonMark §6.1: a line end in a code span is a space.
  const value = reader.children(element).replaceAll('\n', ' ');
  // Markdown cannot write one code span in another, nor two that touch.
  spans.splice(count);
  const last = spans.at(-1);
  const before = last?.end === start ? spans.pop()!.value : '';
  const optional = element.tagName !== 'code';
  if (before + value !== '') spans.push({ value: before + value, block: false, optional, end: reader.out.offset });
};

const heading: Rule = (element, reader) => {
  const links = reader.found.links.length;
  const text = squeeze(reader.children(element));
  if (text) reader.found.headings.push({ depth: Number(element.tagName[1]), text });
  // A heading may be a link to itself.
  for (const link of reader.found.links.slice(links)) link.optional ||= link.url === `#${attribute(element, 'id')}`;
};

/** GFM makes a link of any URL or address in a text. */
export function isBare(url: string, text: string): boolean {
  return [text, `http://${text}`, `mailto:${text}`].some((each) => each === url || each === squeeze(decode(url)));
}

const anchor: Rule = (element, reader) => {
  if (has(element, 'dataFootnoteBackref')) return;
  if (has(element, 'dataFootnoteRef')) return reader.out.writeApart(textOf(element));
  const url = attribute(element, 'href');
  if (url?.startsWith('#') && /^\s*[#¶§🔗]?\s*$/u.test(textOf(element)) && !holdsImage(element)) return;
  const text = squeeze(reader.children(element));
  if (url === undefined) return;
  // In plain text the URL stands between this link's code and the next.
  delete reader.found.code.at(-1)?.end;
  const isIcon = text === '' && !holdsImage(element);
  reader.found.links.push({ url, text, optional: isIcon || isBare(url, text) });
};

function holdsImage(element: Element): boolean {
  return elementsOf(element).some((child) => child.tagName === 'img');
}

const image: Rule = (element, { out, found }) => {
  const alt = squeeze(attribute(element, 'alt') ?? '');
  const url = attribute(element, 'src');
  if (url) found.images.push({ url, alt });
  out.writeUncaptured(alt);
};

/** Text can only link to a player or a frame. Its children are for browsers that cannot play it. */
const embed: Rule = (element, reader) => {
  const sources = [element, ...elementsOf(element).filter((child) => child.tagName === 'source')];
  const url = sources.map((source) => attribute(source, 'src') ?? attribute(source, 'data')).find(Boolean);
  if (!url) return;
  const text = attribute(element, 'title') || attribute(element, 'ariaLabel') || url;
  reader.found.links.push({ url, text, optional: false });
  reader.out.writeApart(text, true);
};

const list: Rule = (element, reader) => {
  const items = element.children.filter(
    (child): child is Element => child.type === 'element' && child.tagName === 'li' && !isHidden(child),
  );
  const type = styleOf(element).numerals ?? attribute(element, 'type');
  const numbering = { start: attribute(element, 'start'), type, reversed: has(element, 'reversed') };
  const markers = markersOf(
    numbering,
    items.map((item) => attribute(item, 'value')),
  );
  let count = 0;
  for (const child of element.children) {
    if (child === items[count]) reader.out.writeApart(`${markers[count++]}. `, true);
    reader.children({ ...element, children: [child] });
  }
};

const input: Rule = (element, { out }) => {
  if (attribute(element, 'type') !== 'checkbox') return;
  // A task list's box is disabled. One that a reader can tick is a control.
  out.writeApart(has(element, 'checked') ? '[x] ' : '[ ] ', !has(element, 'disabled'));
};

const script: Rule = (element, reader) => {
  const isMarked = !needsNoMark(squeeze(textOf(element)));
  if (isMarked) reader.out.writeApart(element.tagName === 'sup' ? '^' : '_', true);
  reader.children(element);
  if (isMarked) reader.out.writeApart('');
};

const struck: Rule = (element, reader) => void reader.found.struck.push(squeeze(reader.children(element)));

/** The elements that mean more than their text. */
export const RULES = new Map<string, Rule>([
  ...['h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((tag): [string, Rule] => [tag, heading]),
  ...['iframe', 'video', 'audio', 'embed', 'object'].map((tag): [string, Rule] => [tag, embed]),
  ...['del', 's', 'strike'].map((tag): [string, Rule] => [tag, struck]),
  ...['code', 'kbd', 'samp', 'tt'].map((tag): [string, Rule] => [tag, code]),
  ['a', anchor],
  ['br', (_, { out }) => out.write('\n')],
  ['img', image],
  ['input', input],
  ['math', math],
  ['ol', list],
  ['pre', pre],
  ['sub', script],
  ['sup', script],
]);
