import { toBlocks, toListItem } from '../../../document/gfm/index.js';
import { text, type Node } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import type { Labels } from '../../../document/types.js';
import { attr, empty, holds, isBox, type Box, type Child } from '../box.js';
import type { Read } from '../leaves.js';
import { meaningsOfIcons } from './icons.js';

/** Markdown allows nine digits. */
const MAX_START = 999_000_000;

/** Items may be wrapped, as for an animation. */
function members(box: Box): Child[] {
  const wraps = (child: Box): boolean => (child.name === 'div' || child.name === 'span') && holds(child, 'li');
  return box.children.flatMap((child) =>
    !isBox(child) ? (child.trim() ? [child] : []) : wraps(child) ? members(child) : [child],
  );
}

/** The checkbox that an item starts with. */
function checkboxOf(box: Box): Box | undefined {
  const lead = box.children.find((child) => isBox(child) || child.trim() !== '');
  if (!isBox(lead)) return undefined;
  if (lead.name === 'input') return attr(lead, 'type') === 'checkbox' ? lead : undefined;
  return ['p', 'label', 'span', 'div'].includes(lead.name) ? checkboxOf(lead) : undefined;
}

/** `meaning` is what the item's icon says. */
function* item(box: Box, read: Read, meaning: string | undefined): Steps<Node> {
  const checkbox = box.weight > 0 ? checkboxOf(box) : undefined;
  const checked = checkbox && attr(checkbox, 'checked') !== undefined;
  if (checkbox) empty(checkbox);
  const blocks = toBlocks(yield* read(box));
  if (meaning && /^(?:paragraph|heading)$/.test(blocks[0]?.type ?? ''))
    blocks[0]!.children!.unshift(text(`${meaning.replace(/:$/, '')}: `));
  const node = toListItem(blocks, checked);
  // With no paragraph of its own, an item stays tight, as in the markdown that such HTML comes from.
  const hasParagraph = box.children.some((child) => isBox(child) && (child.name === 'p' || child.name === 'div'));
  if (!hasParagraph && !blocks.some(({ type }) => type === 'table' || type === 'math')) node.spread = false;
  return node;
}

export function* list(box: Box, read: Read, labels: Labels): Steps<Node[]> {
  const items: Node[] = [];
  let isLoose = false;
  const all = members(box);
  const meanings = meaningsOfIcons(all.filter(isBox), labels);
  for (const member of all) {
    if (isBox(member) && member.name === 'li') {
      const node = yield* item(member, read, meanings.get(member));
      // An item that held only an icon or a control leaves no bullet behind.
      if (node.children!.length > 0 || member.element.children.every(({ type }) => type === 'text')) items.push(node);
      isLoose ||= node.spread! || member.children.some((child) => isBox(child) && child.name === 'p');
      continue;
    }
    const blocks = toBlocks(yield* read({ ...box, children: [member] }));
    // Editors put a nested list beside its item, not in it.
    if (blocks[0]?.type === 'list' && items.length > 0) for (const block of blocks) items.at(-1)!.children!.push(block);
    else if (blocks.length > 0) items.push(toListItem(blocks));
  }
  if (items.length === 0) return [];
  const ordered = box.name === 'ol';
  const start = ordered ? Math.min(Math.max(Number.parseInt(attr(box, 'start') ?? '1') || 0, 0), MAX_START) : null;
  // A list of one item can be loose only inside that item.
  if (isLoose && items.length === 1) items[0]!.spread = true;
  return [{ type: 'list', ordered, start, spread: isLoose, children: items }];
}
