import { parent, text, type Node, type Place, type Props, type Role } from '../../document/nodes.js';
import type { BodyContext } from '../types.js';
import { Content } from './content.js';

/** The props that hold text for readers: those that go above a component's children, and those below. */
export const TITLE_PROPS = ['title', 'heading', 'label', 'summary'];
export const LEAD_PROPS = ['subtitle', 'description', 'text'];
export const TRAILING_PROPS = ['alt', 'caption'];
export const TEXT_PROPS = [...TITLE_PROPS, ...LEAD_PROPS, ...TRAILING_PROPS];

export interface UseFacts {
  name: string;
  props: Props;
  children: Node[];
  flow?: boolean;
  place: Place;
}

export interface Use extends UseFacts {
  /** The first of these props that holds text. It then counts as shown. */
  text(...names: string[]): Node[];
  /** The first of these props that is a string or a number. It then counts as shown. */
  string(...names: string[]): string | undefined;
  /** The props that do not count as shown yet. */
  unshown(): [name: string, value: unknown][];
}

/** A built-in rule. It returns `undefined` if it does not fit this use of the component. */
export type DefaultRule = (use: Use, context: BodyContext) => Node[] | undefined;

export function textNodes(value: unknown): Node[] {
  if (value instanceof Content) return [...value];
  return (typeof value === 'string' && value.trim()) || typeof value === 'number' ? [text(String(value))] : [];
}

export function createUse(facts: UseFacts): Use {
  const left = { ...facts.props };
  function take(names: string[], fits: (value: unknown) => boolean): unknown {
    const name = names.find((each) => fits(left[each]));
    const value = name && left[name];
    if (name) delete left[name];
    return value;
  }
  const hasText = (value: unknown): boolean => textNodes(value).length > 0;
  return {
    ...facts,
    text: (...names) => textNodes(take(names, hasText)),
    string: (...names) => take(names, (value) => hasText(value) && typeof value !== 'object')?.toString(),
    unshown: () => Object.entries(left),
  };
}

export function classed(node: Node, className: string): Node {
  return { ...node, props: { ...node.props, className } };
}

/** A paragraph made of props, if there are words for it. */
export function paragraph(nodes: Node[]): Node[] {
  return nodes.length > 0 ? [{ ...parent('paragraph', nodes), role: 'aside' }] : [];
}

/** Marks words as written by the library and not by the author. */
export function supplied(words: string): Node {
  return { ...text(words), role: 'supplied' };
}

/** A line in bold, if there are words for it. */
export function titleLine(nodes: Node[], className: string, role: Role = 'aside'): Node[] {
  return nodes.length > 0 ? [{ ...classed(parent('paragraph', [parent('strong', nodes)]), className), role }] : [];
}

export function orElse(nodes: Node[], words: string | undefined): Node[] {
  return nodes.length > 0 ? nodes : textNodes(words);
}

/** One rule under several names. */
export function named(names: string, rule: DefaultRule): Record<string, DefaultRule> {
  return Object.fromEntries(names.split(' ').map((name) => [name, rule]));
}
