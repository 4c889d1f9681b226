import type { MdxJsxFlowElement } from 'mdast-util-mdx';
import { asBlocks, asLine, isBlank, type Node } from '../../document/nodes.js';
import { directive } from './blocks.js';

const TAB_SLOT = /^(?:(tab|label|title)|panel|content)[._:-]?(.+)$/;

function slotOf(node: Node): string | undefined {
  const { attributes = [] } = node as Partial<MdxJsxFlowElement>;
  const slot = attributes.find((each) => each.type === 'mdxJsxAttribute' && each.name === 'slot')?.value;
  return typeof slot === 'string' ? slot : undefined;
}

/** Makes one `Tab` of each `slot="tab.x"` and its `slot="panel.x"`, as Astro has them. React has no slots. */
export function pairSlots(siblings: Node[]): Node[] {
  const isAllSlots = ({ type, children }: Node): boolean =>
    type === 'paragraph' && children!.some(slotOf) && children!.every((child) => slotOf(child) || isBlank(child));
  if (!siblings.some((node) => slotOf(node) || isAllSlots(node))) return siblings;
  const nodes = siblings.flatMap((node) => (isAllSlots(node) ? node.children!.filter(slotOf) : node));
  const [labels, panels] = [new Map<string, Node>(), new Map<Node, string>()];
  for (const node of nodes) {
    const [, isLabel, key] = TAB_SLOT.exec(slotOf(node) ?? '') ?? [];
    if (key && !isLabel) panels.set(node, key);
    else if (key && !labels.has(key)) labels.set(key, node);
  }
  const paired = new Set([...panels.values()].map((key) => labels.get(key)));
  const isOneOfSeveral = labels.size === 0 && nodes.filter(slotOf).length > 1;
  return nodes.flatMap((node) => {
    const slot = slotOf(node);
    if (!slot) return node;
    if (paired.has(node)) return [];
    const label = labels.get(panels.get(node) ?? '');
    const isInline = node.children?.some((child) => child.type === 'text');
    const content = isInline ? asBlocks(node.children!) : node.children;
    if (label) return directive('Tab', {}, asLine(label.children!), node, content);
    // What fills a slot is a block of its own, and does not run into the next.
    const block = { ...node, type: 'mdxJsxFlowElement', children: content };
    // Slots side by side are often alternatives, which must not read as steps.
    if (!isOneOfSeveral) return isInline ? block : node;
    return directive('Tab', { label: slot }, [], node, node.name === 'Fragment' ? content : [block]);
  });
}
