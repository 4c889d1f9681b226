import type { Element, Nodes } from 'hast';
import type { Root } from 'mdast';
import { toHast } from 'mdast-util-to-hast';
import { attribute, elementsOf, has, lists, named, setOf, squeeze, textOf } from '../../html/tree.js';
import { MATHS_HANDLERS } from '../../formats/fragment.js';
import type { Item } from '../compare/align.js';
import { decode, type UrlKey } from '../compare/urls.js';
import { ProseWriter, wordsOf, type Prose } from './words.js';

/** What markup says beyond its words. */
export interface Mark extends Item {
  kind: 'heading' | 'link' | 'image' | 'block' | 'inline' | 'maths' | 'struck';
  /** How a report writes it, if not as its key. For a link or an image, the URL as written. */
  shown?: string;
}

/** What one format of a page says. */
export interface Reading extends Prose {
  marks: Mark[];
}

const INLINE = setOf('a abbr b code del em i img input ins kbd mark s small span strong sub sup u');

export function marksOf({ marks }: Pick<Reading, 'marks'>, ...kinds: Mark['kind'][]): Mark[] {
  return marks.filter(({ kind }) => kinds.includes(kind));
}

export function headingMark(depth: unknown, text: string): Mark {
  return { kind: 'heading', key: `${depth} ${wordsOf(text).join('')}`, shown: `h${depth} ${text}` };
}

/** GFM makes a link of any URL or address in a text. */
function isBare(url: string, text: string): boolean {
  return [text, `http://${text}`, `mailto:${text}`].some((each) => each === url || each === squeeze(decode(url)));
}

function markOf(element: Element, urlKey: UrlKey): Mark | false {
  const { tagName } = element;
  const text = /^(h\d|del|s|a)$/.test(tagName) ? squeeze(textOf(element)) : '';
  const url = attribute(element, tagName === 'img' ? 'src' : 'href');
  if (/^h\d$/.test(tagName)) return text !== '' && headingMark(tagName[1], text);
  if (tagName === 'del' || tagName === 's') return { kind: 'struck', key: wordsOf(text).join(''), shown: text };
  if (url === undefined || url.startsWith('data:')) return false;
  if (tagName === 'img') return { kind: 'image', key: urlKey(url), shown: url };
  const isEmpty = text === '' && !elementsOf(element).some(named('img'));
  return { kind: 'link', key: urlKey(url), shown: url, optional: isEmpty || isBare(url, text) };
}

/** Reads rendered markdown. It knows no style sheet, since `hidden` hides nothing from an agent. */
export function readTree(root: Nodes, urlKey: UrlKey): Reading {
  const out = new ProseWriter();
  const marks: Mark[] = [];

  function readCode(code: Element, isBlock: boolean): void {
    const value = textOf(code);
    const isMaths = lists(code, 'className', 'language-math');
    // A page may take a caption from a fence's first line.
    if (isBlock) out.writeApart(`${(code.data as { meta?: string } | undefined)?.meta ?? ''} `, true);
    if (isMaths) marks.push({ kind: 'maths', key: squeeze(value) });
    else if (isBlock) marks.push({ kind: 'block', key: value.replace(/^\n+|(?<!\n)\n+$/g, '') });
    // CommonMark §6.1: a line end in a code span is a space.
    else marks.push({ kind: 'inline', key: value.replaceAll('\n', ' ') });
    if (isMaths) out.writeApart(value);
    else out.write(value);
  }

  function read(node: Nodes, parent?: Element): void {
    if (node.type === 'text') return out.write(node.value);
    if (node.type === 'root') return node.children.forEach((child) => read(child));
    if (node.type !== 'element' || has(node, 'dataFootnoteBackref')) return;
    const { tagName, children } = node;
    if (attribute(node, 'id')?.endsWith('footnote-label')) return;
    if (has(node, 'dataFootnoteRef')) return out.writeApart(textOf(node));
    if (tagName === 'code') return readCode(node, parent?.tagName === 'pre');
    const mark = markOf(node, urlKey);
    if (mark) marks.push(mark);
    // A URL of the site that stands for itself may be spelt with the origin or without.
    const origin =
      mark && mark.key.startsWith('/') && textOf(node) === mark.shown && /^https?:\/\/[^/]+/.exec(mark.shown);
    if (origin) out.writeApart(origin[0], true);
    if (origin) return out.write(origin.input.slice(origin[0].length));
    if (!INLINE.has(tagName)) out.endBlock();
    // Plain text puts a label before struck words, and a URL after a link's.
    if (mark && mark.kind === 'struck') out.writeApart('');
    if (tagName === 'img') out.write(attribute(node, 'alt') ?? '');
    if (tagName === 'input') out.writeApart(has(node, 'checked') ? '[x] ' : '[ ] ');
    let number = Number(attribute(node, 'start') ?? 1);
    for (const child of children) {
      // Plain text writes these numbers out.
      if (tagName === 'ol' && child.type === 'element') out.writeApart(`${number++}. `, true);
      read(child, node);
    }
    if (!INLINE.has(tagName)) out.endBlock();
    else if (mark) out.writeApart('');
  }

  read(root);
  return { ...out.finish(), marks };
}

/** Reads the converter's tree, which no writer has touched. */
export function readConverted(tree: Root, urlKey: UrlKey): Reading {
  return readTree(toHast(tree, { handlers: MATHS_HANDLERS }), urlKey);
}
