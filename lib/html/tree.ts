import type { Element, Nodes, Parents } from 'hast';
import { find, html } from 'property-information';
import { memoize } from '../document/memoize.js';

export { setOf } from '../document/nodes.js';

/** The hast name of an attribute: `className` for `class`. */
export const propertyName: (attribute: string) => string = memoize((name) => find(html, name).property);

/** Every value stays a string, which `attribute` allows for. */
export function createElement(tagName: string, attributes: Record<string, string> = {}): Element {
  const properties: Element['properties'] = {};
  for (const name in attributes) properties[propertyName(name)] = attributes[name];
  return { type: 'element', tagName, properties, children: [] };
}

export function addText({ children }: Element, value: string): void {
  const last = children.at(-1);
  if (last?.type === 'text') last.value += value;
  else children.push({ type: 'text', value });
}

/** Only the edges of Suspense boundaries matter. */
export function addComment({ children }: Element, value: string): void {
  if (/^\/?[$&]/.test(value)) children.push({ type: 'comment', value });
}

export function childElements({ children }: Parents): Element[] {
  return (children as Nodes[]).filter((child) => child.type === 'element');
}

/** Every element under `node`, in document order. */
export function elementsOf(node: Nodes, found: Element[] = []): Element[] {
  if (!('children' in node)) return found;
  for (const child of node.children) if (child.type === 'element') subtreeOf(child, found);
  return found;
}

/** An element, and then all those under it. */
export function subtreeOf(element: Element, found: Element[] = []): Element[] {
  found.push(element);
  return elementsOf(element, found);
}

/** An attribute by its hast name (`dateTime`, `dataFootnotes`), or `undefined` if the element lacks it. */
export function attribute(element: Element, name: string): string | undefined {
  const value = element.properties[name];
  if (value === undefined || value === null || value === false) return undefined;
  return Array.isArray(value) ? value.join(' ') : value === true ? '' : String(value);
}

export function has(element: Element, name: string): boolean {
  return attribute(element, name) !== undefined;
}

/** Whether a space-separated attribute such as `className` or `rel` holds `word`. */
export function lists(element: Element, name: string, word: string): boolean {
  return attribute(element, name)?.split(/\s+/).includes(word) ?? false;
}

export function textOf(node: Nodes): string {
  if (node.type === 'text') return node.value;
  return 'children' in node ? node.children.map(textOf).join('') : '';
}

export function squeeze(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function named(tag: string): (element: Element) => boolean {
  return (element) => element.tagName === tag;
}
