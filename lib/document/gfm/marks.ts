import { isIgnored, type Node, type Role } from '../nodes.js';

const TAG_ROLES: Record<string, Role> = {
  details: 'panel',
  summary: 'label',
  figcaption: 'aside',
  caption: 'aside',
  input: 'supplied',
  iframe: 'embed',
  video: 'embed',
  audio: 'embed',
  embed: 'embed',
  object: 'embed',
};

function roleOf(node: Node): Role | undefined {
  // The HTML has text here that the markdown lacks.
  if (node.type === 'runtime' || isIgnored(node)) return 'part';
  return node.role ?? (node.type === 'tag' && Object.hasOwn(TAG_ROLES, node.name!) ? TAG_ROLES[node.name!] : undefined);
}

/** Puts a node's markdown between two `mark` nodes, if the node has a role. */
export function withMarks(node: Node, lowered: Node[]): Node[] {
  const role = roleOf(node);
  return role ? [{ type: 'mark', identifier: role }, ...lowered, { type: 'mark' }] : lowered;
}
