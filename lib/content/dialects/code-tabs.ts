import type { Node } from '../../document/nodes.js';
import { directive } from '../syntax/directives.js';

const TAB = /(?:^|\s)tab=(?:"([^"]+)"|'([^']+)'|([^\s"']+))/;

export const CODE_TABS = 'codetabs';

/** Makes one group of the code blocks with a `tab="…"` that follow one another. Includes are expanded by now. */
export function groupCodeTabs(siblings: Node[]): Node[] {
  const nodes: Node[] = [];
  let group: Node | undefined;
  for (const node of siblings) {
    const match = node.type === 'code' ? TAB.exec(node.meta ?? '') : null;
    if (!match) {
      group = undefined;
      nodes.push(node);
      continue;
    }
    if (!group) nodes.push((group = directive(CODE_TABS, {}, [], node)));
    const code = { ...node, meta: node.meta!.replace(TAB, '').trim() || undefined };
    group.children!.push(directive('tab', { label: match.slice(1).find(Boolean) }, [], node, [code]));
  }
  return nodes;
}
