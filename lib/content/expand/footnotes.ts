import { walk, type Node } from '../../document/nodes.js';
import type { PageState } from './state.js';

/** Numbers footnotes in the order of their first use, as the HTML shows them, and returns them to be put last. */
export function collectFootnotes(nodes: Node[], page: PageState): Node[] {
  const definitions = new Map<string, Node>();
  walk(nodes, (node) => {
    if (node.type !== 'footnoteDefinition') return;
    if (!definitions.has(node.identifier!)) definitions.set(node.identifier!, { ...node });
    Object.assign(node, { type: 'root', children: [] });
  });

  const used = new Map<string, Node>();
  function number(node: Node): void {
    if (node.type !== 'footnoteReference') return;
    const definition = definitions.get(node.identifier!);
    if (!definition) return void Object.assign(node, { type: 'text', value: `[^${node.label}]` });
    if (!used.has(node.identifier!))
      used.set(node.identifier!, { ...definition, identifier: String(used.size + 1), label: null });
    Object.assign(node, { identifier: used.get(node.identifier!)!.identifier, label: null });
  }
  walk(nodes, number);
  for (const definition of used.values()) walk(definition.children!, number);

  for (const [key, { place, label }] of definitions) {
    const message = `Nothing refers to the footnote [^${label}], so it is left out.`;
    if (!used.has(key)) page.warn(message, 'Refer to it, or remove it.', place);
  }
  return [...used.values()];
}
