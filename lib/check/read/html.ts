import type { Element, Nodes, Parents } from 'hast';
import { tabsByPanel } from '../../html/panels.js';
import { attribute, elementsOf, has, squeeze, textOf } from '../../html/tree.js';
import { isHidden, isMachinery, showsOwnText } from '../../html/visibility.js';
import { ProseWriter } from './prose.js';
import type { Reading } from './reading.js';
import { BLOCKS, RULES, type Reader } from './rules.js';

export interface ReadOptions {
  /** Which elements are interface and not content. Default: none. */
  excuse?: (element: Element) => boolean;
  /** Also read hidden text, as an agent that gets the markup does. */
  asSource?: boolean;
  /** Is filled with the offsets in the prose where each element starts and ends. */
  offsets?: Map<Element, [number, number]>;
}

/** Whether an element is interface: it has `data-markdown-ignore` or `aria-hidden`, or is a form control. */
export function isInterface(element: Element): boolean {
  const isControl = element.tagName === 'select' || element.tagName === 'textarea';
  return isControl || has(element, 'dataMarkdownIgnore') || attribute(element, 'ariaHidden') === 'true';
}

/** Whether an element holds words that one format may have and another lack, such as the heading of the footnotes. */
function isDecoration(element: Element): boolean {
  return has(element, 'dataOptionalWords') || /(^|-)footnote-label$/.test(attribute(element, 'id') ?? '');
}

/** Text with a font size of zero. A picture keeps its size. */
function hasNoSize(element: Element): boolean {
  const isSeen = (each: Element): boolean => showsOwnText(each) || /^(?:img|svg|iframe|video)$/.test(each.tagName);
  return !isSeen(element) && !elementsOf(element).some(isSeen);
}

class TreeReader implements Reader {
  readonly out = new ProseWriter();
  readonly found: Reader['found'] = {
    headings: [],
    links: [],
    images: [],
    code: [],
    maths: [],
    struck: [],
    excused: [],
    hidden: [],
  };
  private readonly tabs: Map<Element, Element>;
  private readonly labels: Set<Element>;

  constructor(
    root: Parents,
    private readonly options: ReadOptions,
  ) {
    this.tabs = tabsByPanel(elementsOf(root));
    this.labels = new Set(this.tabs.values());
  }

  children(parent: Parents): string {
    return this.out.capture(() => parent.children.forEach((child) => this.node(child)));
  }

  skips(element: Element): boolean {
    if (isMachinery(element)) return true;
    const hidden = !this.options.asSource && (isHidden(element) || hasNoSize(element));
    if (!hidden && (this.tabs.has(element) || !this.options.excuse?.(element))) return false;
    const text = squeeze(readTree(element).prose.text);
    if (text) this.found[hidden ? 'hidden' : 'excused'].push(text);
    // People do see this text, so another format may have it too, unless it is marked `data-markdown-ignore`.
    if (text && !hidden && !has(element, 'dataMarkdownIgnore')) this.out.writeApart(text, true);
    return true;
  }

  private node(node: Nodes): void {
    if (node.type === 'text') this.out.write(node.value);
    else if (node.type === 'element' && this.labels.has(node)) return;
    else if (node.type === 'element') this.element(node);
  }

  private element(element: Element): void {
    if (this.skips(element)) return this.out.markElementEdge();
    if (isDecoration(element)) return this.out.writeApart(textOf(element), true);
    const tab = this.tabs.get(element);
    if (tab) this.element(tab);
    const edge = (): void => (BLOCKS.has(element.tagName) ? this.out.endBlock() : this.out.markElementEdge());
    edge();
    const start = this.out.offset;
    const rule = RULES.get(element.tagName);
    if (rule) rule(element, this);
    else element.children.forEach((child) => this.node(child));
    this.options.offsets?.set(element, [start, this.out.offset]);
    edge();
  }
}

/** Reads what is under `root`, by default as a person at a browser would. */
export function readTree(root: Parents, options: ReadOptions = {}): Reading {
  const reader = new TreeReader(root, options);
  reader.children(root);
  return { ...reader.found, prose: reader.out.finish() };
}
