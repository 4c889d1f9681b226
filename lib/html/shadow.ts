import type { Element, ElementContent, Parents } from 'hast';
import { attribute, has } from './tree.js';

/** The element that stands for a shadow root, and that scopes its style sheets. */
export const SHADOW_ROOT = 'shadow-root';

function isShadowRoot(node: ElementContent): node is Element {
  return node.type === 'element' && node.tagName === 'template' && has(node, 'shadowRootMode');
}

/** The first slot of a name takes the host's children of that name out of `light`. */
function fillSlots(nodes: ElementContent[], light: Map<string, ElementContent[]>): void {
  for (const node of nodes) {
    if (node.type !== 'element') continue;
    const name = node.tagName === 'slot' ? (attribute(node, 'name') ?? '') : undefined;
    const assigned = name !== undefined && light.get(name);
    if (assigned) light.delete(name);
    if (assigned) node.children = assigned;
    else fillSlots(node.children, light);
  }
}

/** Gives each host of a declarative shadow root the content that a browser draws: the root's, with its slots filled. */
export function attachShadowRoots(host: Parents): void {
  for (const child of host.children) if (child.type === 'element') attachShadowRoots(child);
  const template = (host.children as ElementContent[]).find(isShadowRoot);
  if (!template) return;
  const light = new Map<string, ElementContent[]>();
  for (const child of host.children as ElementContent[]) {
    const name = (child.type === 'element' && attribute(child, 'slot')) || '';
    if (child !== template) (light.get(name) ?? light.set(name, []).get(name)!).push(child);
  }
  // hast keeps a template's children apart, which our own parsers do not.
  const children = (template.content?.children ?? template.children) as ElementContent[];
  fillSlots(children, light);
  host.children = [{ type: 'element', tagName: SHADOW_ROOT, properties: {}, children }];
}
