import type { Element, Nodes, Root } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import { parseJson } from '../../document/json.js';
import { atOnce } from '../../document/pace.js';
import { HtmlLimitError, readHead, type Head, type PageSheets } from '../../html/index.js';
import { parseInSteps } from '../../html/parse.js';
import { attribute, elementsOf, has, named, textOf } from '../../html/tree.js';
import { isHidden, isMachinery, showsOwnText } from '../../html/visibility.js';
import { lineNumbersIn } from '../../shown/decoration.js';
import { UserError } from '../../system/errors.js';
import { listOf } from './json.js';
import { lettersOf } from './words.js';

/** A served HTML document, parsed and styled as the converter does it. */
export interface Page {
  root: Root;
  head: Head;
  elements: Element[];
  /** The `<article>` with the H1, or else the longest one, `<main>` or `<body>`. */
  container: Element;
  /** The things in its JSON-LD scripts. */
  jsonLd: unknown[];
  /** The values of one attribute on the `<link>` elements with this `rel`. */
  linked(rel: string, name?: string): string[];
  /** All that a fragment can name. */
  ids: Set<string>;
}

export function valuesOf(elements: Element[], name: string): string[] {
  return elements.flatMap((element) => attribute(element, name) ?? []);
}

export function isMain(element: Element): boolean {
  return element.tagName === 'main' || attribute(element, 'role') === 'main';
}

function findContainer(elements: Element[]): Element {
  const articles = elements.filter(named('article')).sort((a, b) => textOf(b).length - textOf(a).length);
  const titled = articles.find((article) => elementsOf(article).some(named('h1')));
  return titled ?? articles[0] ?? elements.find(isMain) ?? elements.find(named('body')) ?? elements[0]!;
}

/** Throws a `UserError` for HTML that is past the reader's limits. */
export function readPage(html: string, url: string, sheets?: PageSheets): Page {
  let root: Root;
  try {
    root = atOnce(parseInSteps(html, sheets));
  } catch (error) {
    throw error instanceof HtmlLimitError ? new UserError(error.message) : error;
  }
  const [head, elements] = [readHead(root, url), elementsOf(root)];
  // The converter's tree has only the links that the converter reads.
  const links = elementsOf(fromHtml(html.match(/<link\s[^<>]*>/gi)?.join('') ?? '', { fragment: true }));
  const hasRel = (rel: string) => (link: Element) => attribute(link, 'rel')?.toLowerCase().split(' ').includes(rel);
  return {
    root,
    head,
    elements,
    container: findContainer(elements),
    jsonLd: listOf(parseJson(head.jsonLd ?? '')),
    linked: (rel, name = 'href') => valuesOf(links.filter(hasRel(rel)), name),
    ids: new Set([...valuesOf(elements, 'id'), ...valuesOf(elements.filter(named('a')), 'name')]),
  };
}

/** The container, with the title if a layout has put that above it. */
export function articleOf({ container, elements }: Page): Root {
  const hasTitle = elementsOf(container).some(named('h1'));
  const title = hasTitle ? undefined : elements.slice(0, elements.indexOf(container)).findLast(named('h1'));
  return { type: 'root', children: title ? [title, container] : [container] };
}

/** Empties the line numbers that no class marks, where `markdown` lacks them. The converter would take them for code. */
export function dropLineNumbers({ elements }: Page, markdown: string): void {
  const stated = lettersOf(markdown);
  for (const pre of elements.filter(named('pre')))
    if (!stated.includes(lettersOf(textOf(pre)))) for (const number of lineNumbersIn(pre)) number.children = [];
}

/** The text of the elements that `takes` is true of, with spaces between. It does not enter those that it `skips`. */
function textUnder(node: Nodes, takes: (parent: Element) => boolean, skips?: (element: Element) => boolean): string {
  if (!('children' in node) || (node.type === 'element' && (isMachinery(node) || skips?.(node)))) return '';
  const isTaken = node.type === 'element' && takes(node);
  return node.children
    .map((child) => (child.type === 'text' && isTaken ? child.value : textUnder(child, takes, skips)))
    .join(' ');
}

/** What a visitor can see, interface included. */
export function shownText(node: Nodes): string {
  return textUnder(node, showsOwnText, isHidden);
}

/** The same without what is marked as interface. */
export function unmarkedText(node: Nodes): string {
  const isMarked = (each: Element): boolean =>
    has(each, 'dataMarkdownIgnore') || attribute(each, 'ariaHidden') === 'true';
  return textUnder(node, showsOwnText, (each) => isHidden(each) || isMarked(each));
}

/** What is in the markup and no visitor can see. */
export function hiddenText(node: Nodes): string {
  return textUnder(node, (parent) => isHidden(parent) || !showsOwnText(parent));
}

/** The URLs of the links and images that a visitor can see. */
export function targetsIn(node: Nodes): string[] {
  const visible = elementsOf(node).filter((element) => !isHidden(element));
  return [...valuesOf(visible.filter(named('a')), 'href'), ...valuesOf(visible.filter(named('img')), 'src')];
}
