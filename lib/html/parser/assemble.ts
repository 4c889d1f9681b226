// What a browser makes of the parsed tree before it draws it: streamed content in its place, and shadow roots attached.
import type { Element, ElementContent, Parents, Root } from 'hast';
import { checkDepth } from '../limits.js';
import { SHADOW_ROOT, type Move } from '../scan/essence.js';
import { matching } from '../selectors.js';
import { attribute, childElements, createElement, elementsOf } from '../tree.js';

const isShadowRoot = matching('template[shadowrootmode]');

/** The index of the last node of the fallback whose template is at `start`. Boundaries nest. */
function fallbackEnd(siblings: ElementContent[], start: number): number {
  let depth = 0;
  for (let at = start; at < siblings.length; at++) {
    const node = siblings[at]!;
    if (node.type !== 'comment') continue;
    if (node.value.startsWith('$')) depth++;
    else if (node.value === '/$' && depth-- === 0) return at - 1;
  }
  return siblings.length;
}

/** Does what React's inline scripts do in a browser: moves late Suspense content to its place, over the fallback. */
export function replayStreaming(root: Root, moves: Move[]): void {
  const byId = new Map<unknown, Element>();
  for (const element of elementsOf(root)) if (element.properties.id) byId.set(element.properties.id, element);
  const possible = moves.filter(({ segment, target }) => byId.has(segment) && byId.has(target));
  const byTarget = new Map(possible.map((move) => [byId.get(move.target), move]));
  const segments = new Set([...byTarget.values()].map(({ segment }) => byId.get(segment)));
  function place(nodes: ElementContent[], into: ElementContent[], depth: number): ElementContent[] {
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at]!;
      const move = node.type === 'element' && byTarget.get(node);
      if (node.type === 'element') checkDepth(depth);
      if (move) {
        // Emptied, so that no segment is placed twice, or in itself.
        place(byId.get(move.segment)!.children.splice(0), into, depth + 1);
        if (move.hasFallback) at = fallbackEnd(nodes, at);
      } else if (node.type !== 'element') into.push(node);
      else if (!segments.has(node)) into.push(Object.assign(node, { children: place(node.children, [], depth + 1) }));
    }
    return into;
  }
  root.children = place(root.children as ElementContent[], [], 1);
}

/** The first slot of a name takes the host's children of that name out of `light`. */
function fillSlots(parent: Element, light: Map<string, ElementContent[]>): void {
  for (const node of childElements(parent)) {
    const name = attribute(node, 'name') ?? '';
    const assigned = node.tagName === 'slot' && light.get(name);
    if (assigned && light.delete(name)) node.children = assigned;
    else fillSlots(node, light);
  }
}

/** Gives each host of a declarative shadow root the content that a browser draws: the root's, with its slots filled. */
export function attachShadowRoots(host: Parents): void {
  childElements(host).forEach(attachShadowRoots);
  const template = childElements(host).find(isShadowRoot);
  if (!template) return;
  const light = new Map<string, ElementContent[]>();
  for (const child of host.children as ElementContent[]) {
    const name = (child.type === 'element' && attribute(child, 'slot')) || '';
    if (child !== template) (light.get(name) ?? light.set(name, []).get(name)!).push(child);
  }
  fillSlots(template, light);
  host.children = [{ ...createElement(SHADOW_ROOT), children: template.children }];
}
