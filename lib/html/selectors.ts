import { compile, type Options } from 'css-select';
import type { Element, Nodes } from 'hast';
import { attribute, has, propertyName, textOf } from './tree.js';

/** What selectors need of an element, and hast does not keep. Styling a page gives one to each of its elements. */
export interface Link {
  parent?: Element;
  previous?: Element;
  siblings: Nodes[];
  classes: ReadonlySet<string>;
}

const UNLINKED: Link = { siblings: [], classes: new Set() };

export function linkOf(element: Element): Link {
  return (element as Element & { link?: Link }).link ?? UNLINKED;
}

/** Lets css-select walk a page's tree. */
export const ADAPTER: NonNullable<Options<Nodes, Element>['adapter']> = {
  isTag: (node) => node.type === 'element',
  getAttributeValue: (element, name) => attribute(element, propertyName(name)),
  hasAttrib: (element, name) => has(element, propertyName(name)),
  getName: (element) => element.tagName,
  getChildren: (node) => ('children' in node ? node.children : []),
  getParent: (element) => linkOf(element).parent ?? null,
  getSiblings: (node) => linkOf(node as Element).siblings,
  getText: textOf,
  removeSubsets: (nodes) => nodes,
};

/** Makes a test of a page's elements from a CSS selector. */
export function matching(selector: string | undefined): (element: Element) => boolean {
  return selector ? compile<Nodes, Element>(selector, { adapter: ADAPTER }) : () => false;
}
