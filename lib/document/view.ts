import type { Properties, Element, ElementContent } from 'hast';
import type { Props } from './nodes.js';

/** The elements of a page's HTML tree that are not HTML. No source can write these names. */
export const COMPONENT = '#component';
/**
 * In a component's fallback, this stands for the component's child at `data.index`. So children are stored once,
 * however deeply components nest.
 */
export const SLOT = '#slot';
/** Stands for the value that `data.code` computes at render time. */
export const EXPRESSION = '#expression';
export const FRAGMENT = '#fragment';

/** A prop that held JSX is stored as an object with this one key. */
export const MARKUP_KEY = '#markup';

export interface ViewData {
  name?: string;
  props?: Record<string, unknown>;
  fallback?: ElementContent[];
  index?: number;
  /** Exports of the page's module. */
  code?: string;
  propsCode?: string;
  /** `file:line`, for warnings. */
  at?: string;
}

export function dataOf(element: Element): ViewData {
  return (element.data ?? {}) as ViewData;
}

export function element(tagName: string, properties: Props, children: ElementContent[], data?: ViewData): Element {
  const set = Object.entries(properties).filter(([, value]) => value !== undefined && value !== null);
  const made: Element = { type: 'element', tagName, properties: Object.fromEntries(set) as Properties, children };
  return data ? { ...made, data: data as never } : made;
}
