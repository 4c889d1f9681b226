import { asLine, text, textOf, type Node } from '../../document/nodes.js';
import { readTree } from '../syntax/tree.js';

const PLACEHOLDER = /\uE000(\d+)\uE001/;
const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'g');

/** The node lists that the running rule has put into strings. Rules are synchronous, so one list serves them all. */
const quoted: Node[][] = [];

/** Nodes that a rule can put into a markdown string. A placeholder takes their place until the string is parsed. */
export class Content extends Array<Node> {
  override toString(): string {
    return this.length === 0 ? '' : `\uE000${quoted.push(this) - 1}\uE001`;
  }
}

function asText<T>(value: T): T | string {
  return typeof value === 'string' ? value.replace(PLACEHOLDERS, (_, index) => textOf(quoted[index] ?? [])) : value;
}

function fill(node: Node): Node[] {
  if (node.type === 'text') {
    return node.value!.split(PLACEHOLDER).flatMap((part, index, parts) => {
      if (index % 2 === 0) return part ? [text(part)] : [];
      const nodes = [...(quoted[Number(part)] ?? [])];
      return nodes.length === 1 && parts.join('') !== part ? asLine(nodes) : nodes;
    });
  }
  const fields = (of: object): object =>
    Object.fromEntries(Object.entries(of).map(([key, value]) => [key, asText(value)]));
  const children = node.children?.flatMap((child) => fill(child));
  return [{ ...(fields(node) as Node), props: node.props && { ...fields(node.props) }, children, position: undefined }];
}

/** Runs a rule, and gives what it returns as nodes. */
export function nodesFrom(rule: () => unknown, file: string): Node[] {
  try {
    const result = rule();
    if (result === undefined) throw new TypeError('it returned undefined');
    if (typeof result !== 'string') return result === null ? [] : ([result].flat() as Node[]);
    const tree = readTree({ file, onDisk: false, syntax: 'markdown', body: result, frontMatter: {} });
    return tree.children!.flatMap(fill);
  } finally {
    quoted.length = 0;
  }
}
