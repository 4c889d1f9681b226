import { parent, text, type Node } from '../../document/nodes.js';
import { fromLine, includeNode, readTarget } from '../include/request.js';
import { directive, titleNodes } from '../syntax/directives.js';
import { readOpening } from './indented.js';
import { readShortcode, type Shortcode } from './shortcodes.js';

function asWritten({ value, position }: Node): Node {
  return { ...parent('paragraph', [{ ...text(value!), position }]), position };
}

function fromShortcode({ name, props, content }: Shortcode, line: Node, children: Node[]): Node {
  if (name === 'include') return includeNode(readTarget(String(props.file)), line);
  const inner = content?.trim() ? [parent('paragraph', titleNodes(content.trim()))] : children;
  return directive(name, props, [], line, inner);
}

/** Pairs the shortcodes among siblings. One that lacks its other end stays as text, which is warned of. */
function nestShortcodes(siblings: Node[]): Node[] {
  const nodes: Node[] = [];
  const open: { code: Shortcode; line: Node; at: number }[] = [];
  for (const node of siblings) {
    const code = node.type === 'shortcodeLine' ? readShortcode(node.value!) : undefined;
    const start = code?.kind === 'close' ? open.findLastIndex((each) => each.code.tag === code.tag) : -1;
    if (start >= 0) {
      const { code: opening, line, at } = open.splice(start)[0]!;
      nodes.push(fromShortcode(opening, line, nodes.splice(at).slice(1)));
      continue;
    }
    const isClosed = code?.content !== undefined || code?.name === 'include';
    if (code && code.kind !== 'close' && !isClosed) open.push({ code, line: node, at: nodes.length });
    if (code?.kind === 'single') nodes.push(fromShortcode(code, node, []));
    else nodes.push(node.type === 'shortcodeLine' ? asWritten(node) : node);
  }
  return nodes;
}

/** MkDocs's tabs that follow one another are one group, unless one opens with `===!`. */
function nestIndented(siblings: Node[]): Node[] {
  const nodes: Node[] = [];
  let group: Node | undefined;
  for (const node of siblings) {
    const opening = node.type === 'indentedBlock' ? readOpening(node.label!) : undefined;
    const read = opening
      ? directive(opening.name, opening.props, titleNodes(opening.title), node, node.children)
      : node;
    if (opening?.name !== 'Tab' || /^===\+?!/.test(node.label!)) group = undefined;
    if (opening?.name === 'Tab' && !group) nodes.push((group = directive('Tabs', {}, [], node)));
    (group?.children ?? nodes).push(read);
  }
  return nodes;
}

const TYPES = new Set(['includeLine', 'indentedBlock', 'shortcodeLine']);

/** Turns other tools' block syntax into directives and includes. */
export function nestDialects(siblings: Node[]): Node[] {
  if (!siblings.some(({ type }) => TYPES.has(type))) return siblings;
  const read = siblings.map((node) => (node.type === 'includeLine' ? includeNode(fromLine(node.value!), node) : node));
  return nestShortcodes(nestIndented(read));
}
