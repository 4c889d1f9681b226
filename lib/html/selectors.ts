import { compile, type Options } from 'css-select';
import type { Element, Nodes, Parents, Root } from 'hast';
import { attribute, has, propertyName, textOf } from './tree.js';

/** The config's ways to steer the reader. */
export interface Selectors {
  root?: string;
  ignore?: string[];
}

type Adapter = NonNullable<Options<Nodes, Element>['adapter']>;

/** Lets css-select walk a hast tree. */
export function adapterFor(parentOf: (node: Nodes) => Parents | null): Adapter {
  return {
    isTag: (node): node is Element => node.type === 'element',
    getAttributeValue: (element, name) => attribute(element, propertyName(name)),
    hasAttrib: (element, name) => has(element, propertyName(name)),
    getName: (element) => element.tagName,
    getChildren: (node) => ('children' in node ? node.children : []),
    getParent: parentOf,
    getSiblings: (node) => parentOf(node)?.children ?? [node],
    getText: textOf,
    removeSubsets: (nodes) => nodes,
  };
}

function parentsIn(node: Parents, parents = new Map<Nodes, Parents>()): Map<Nodes, Parents> {
  for (const child of node.children) if (child.type === 'element') parentsIn(child, parents.set(child, node));
  return parents;
}

/** Makes tests of a tree's elements from CSS selectors. */
export function matcherFor(root: Root): (selector: string | undefined) => (element: Element) => boolean {
  let parents: Map<Nodes, Parents> | undefined;
  const adapter = adapterFor((node) => (parents ??= parentsIn(root)).get(node) ?? null);
  return (selector) => (selector ? compile(selector, { adapter }) : () => false);
}
