import { parent, text, type Node, type Props, type Role } from '../../document/nodes.js';
import type { PageState } from '../expand/state.js';

export const TITLE_PROPS = ['title', 'heading', 'label', 'summary'];

/** The node lists that the running rule has put into strings. Rules are synchronous, so one list serves them all. */
export const quoted: Node[][] = [];

/** Nodes that a rule can put into a markdown string. A placeholder takes their place until the string is parsed. */
export class Content extends Array<Node> {
  override toString(): string {
    return this.length === 0 ? '' : `\uE000${quoted.push(this) - 1}\uE001`;
  }
}

/** One use of a component, which remembers the props that have been shown. */
export class Use {
  private readonly shown = new Set<string>();

  constructor(
    readonly name: string,
    readonly props: Props,
    readonly children: Node[],
    readonly flow?: boolean,
  ) {}

  /** The first of these props that holds text. It then counts as shown. */
  text(...names: string[]): Node[] {
    const name = names.find((each) => !this.shown.has(each) && textNodes(this.props[each]).length > 0);
    if (name) this.shown.add(name);
    return textNodes(name && this.props[name]);
  }

  /** As `text`, for props that are a string or a number. */
  string(...names: string[]): string | undefined {
    return this.text(...names.filter((name) => typeof this.props[name] !== 'object'))[0]?.value;
  }

  unshown(): [name: string, value: unknown][] {
    return Object.entries(this.props).filter(([name]) => !this.shown.has(name));
  }
}

/** A built-in rule, which was found under `name`. It returns `undefined` if it does not fit this use. */
export type DefaultRule = (use: Use, page: PageState, name: string) => Node[] | undefined;

export function textNodes(value: unknown): Node[] {
  if (value instanceof Content) return [...value];
  return (typeof value === 'string' && value.trim()) || typeof value === 'number' ? [text(String(value))] : [];
}

/** For a use within a line: the content of a lone paragraph. */
export function unwrapped(nodes: Node[]): Node[] {
  return nodes.length === 1 && nodes[0]!.type === 'paragraph' ? nodes[0]!.children! : nodes;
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
  return nodes.length > 0 ? [{ ...parent('paragraph', [parent('strong', nodes)]), props: { className }, role }] : [];
}

export function orElse(nodes: Node[], words: string | undefined): Node[] {
  return nodes.length > 0 ? nodes : textNodes(words);
}
