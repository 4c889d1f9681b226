import type { Element, ElementContent, Parents, Root } from 'hast';
import type { Steps } from '../document/pace.js';
import { embeddedSheets, type PageSheets } from './css/page-sheets.js';
import { checkDepth, checkSize, withinTime } from './limits.js';
import { parseAny } from './parser/any.js';
import { parseRegular } from './parser/regular.js';
import { essenceOf, SHADOW_ROOT, type Move } from './scan/essence.js';
import { attribute, childElements, createElement, elementsOf, has } from './tree.js';
import { applyStyles } from './visibility.js';

declare module 'hast' {
  interface RootData {
    /** Whether the page loads a script, which may draw more. */
    hasScripts?: boolean;
  }
}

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
function replayStreaming(root: Root, moves: Move[]): void {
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
function attachShadowRoots(host: Parents): void {
  childElements(host).forEach(attachShadowRoots);
  const template = childElements(host).find((child) => child.tagName === 'template' && has(child, 'shadowRootMode'));
  if (!template) return;
  const light = new Map<string, ElementContent[]>();
  for (const child of host.children as ElementContent[]) {
    const name = (child.type === 'element' && attribute(child, 'slot')) || '';
    if (child !== template) (light.get(name) ?? light.set(name, []).get(name)!).push(child);
  }
  fillSlots(template, light);
  host.children = [{ ...createElement(SHADOW_ROOT), children: template.children }];
}

export function* parseInSteps(html: string, sheets: PageSheets | undefined): Steps<Root> {
  checkSize(html);
  const { markup, moves, hasScripts, hasShadowRoots } = yield* essenceOf(html);
  const text = markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup;
  const children = (yield* parseRegular(text)) ?? (yield* parseAny(text));
  const root: Root = { type: 'root', children, data: { hasScripts } };
  if (moves.length > 0) replayStreaming(root, moves);
  if (hasShadowRoots) attachShadowRoots(root);
  yield* applyStyles(root, sheets ?? embeddedSheets(html));
  return root;
}

/**
 * A page's tree once its streamed parts are in place and its style sheets are applied. Without `sheets`, those are the
 * ones that the HTML holds. The tree has no scripts but JSON-LD.
 */
export function parseHtml(html: string, sheets?: PageSheets): Promise<Root> {
  return withinTime(parseInSteps(html, sheets));
}
