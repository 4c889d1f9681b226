import type { Nodes } from 'mdast';
import { inScript } from './gfm/index.js';
import type { Heading } from './types.js';

function words(node: Nodes): string {
  if (node.type === 'footnoteReference') return inScript(node.identifier, true);
  if (node.type === 'image') return node.alt ?? '';
  return 'children' in node ? node.children.map(words).join('') : 'value' in node ? node.value : '';
}

/** The headings of the markdown. */
export function outlineOf(node: Nodes): Heading[] {
  if (node.type === 'heading')
    return [{ depth: node.depth, id: String(node.data!.hProperties!.id), text: words(node) }];
  return 'children' in node && node.type !== 'paragraph' ? node.children.flatMap(outlineOf) : [];
}
