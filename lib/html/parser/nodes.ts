import type { Element } from 'hast';
import { propertyName } from '../tree.js';

export const CHARACTERS_PER_STEP = 16_384;

/** Every value stays a string, which `attribute` in tree.ts allows for. */
export function createElement(tagName: string, attributes: Record<string, string>): Element {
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
