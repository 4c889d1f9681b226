import type { Page } from '@playwright/test';
import type { Marked } from './in-page/facts.js';

export const MARK = 'data-negotiate-fact';

/** A marked element, with what Chromium's accessibility tree says of it. */
export type Fact = Marked & {
  role: string;
  /** Each piece of text in it. */
  texts: string[];
  marker?: string;
  value?: string;
  isChosen: boolean;
  isDisabled: boolean;
};

/** By the indexes of `marked`. What the tree leaves out is `undefined`. */
export async function readFacts(page: Page, marked: Marked[]): Promise<(Fact | undefined)[]> {
  const facts: (Fact | undefined)[] = [];
  if (marked.length === 0) return facts;
  const session = await page.context().newCDPSession(page);
  const { documents, strings } = await session.send('DOMSnapshot.captureSnapshot', { computedStyles: [] });
  const { nodes } = await session.send('Accessibility.getFullAXTree');
  const { attributes = [], backendNodeId = [] } = documents[0]!.nodes;
  const byId = new Map(nodes.map((node) => [node.nodeId, node]));
  const byElement = new Map(nodes.map((node) => [node.backendDOMNodeId, node]));
  type Node = (typeof nodes)[number];

  const childrenOf = (node: Node): Node[] => (node.childIds ?? []).flatMap((id) => byId.get(id) ?? []);
  function textsIn(node: Node): string[] {
    if (node.role?.value === 'StaticText') return node.ignored ? [] : [String(node.name?.value)];
    return node.role?.value === 'ListMarker' ? [] : childrenOf(node).flatMap(textsIn);
  }

  attributes.forEach((pairs, at) => {
    const name = pairs.findIndex((each, index) => index % 2 === 0 && strings[each] === MARK);
    const node = name >= 0 ? byElement.get(backendNodeId[at]) : undefined;
    if (!node) return;
    const index = Number(strings[pairs[name + 1]!]);
    const is = (...states: string[]): boolean =>
      Boolean(node.properties?.some(({ name, value }) => states.includes(name) && String(value.value) === 'true'));
    facts[index] = {
      ...marked[index]!,
      role: node.ignored ? 'none' : String(node.role?.value),
      texts: textsIn(node),
      marker: childrenOf(node).find(({ role }) => role?.value === 'ListMarker')?.name?.value,
      value: node.value?.value?.toString(),
      isChosen: is('checked', 'pressed', 'selected'),
      isDisabled: is('disabled'),
    };
  });
  return facts;
}
