import { toBlocks, toListItem } from '../../../document/gfm/index.js';
import { markersOf } from '../../../document/list-markers.js';
import type { Node } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import { toList } from '../../../document/tags.js';
import { empty, first, is, isBox, partsOf, type Box, type Child } from '../box.js';
import { LOWERED, type Read } from '../leaves.js';

const isItem = (child: Child): child is Box => isBox(child) && child.name === 'li';

/** Items may be wrapped, as for an animation. */
function membersOf(box: Box): Child[] {
  return partsOf(box).flatMap((part) =>
    isBox(part) && is(part, 'div, span') && first(part, 'li') ? membersOf(part) : part,
  );
}

/** The checkbox that an item starts with. */
function checkboxOf(box: Box): Box | undefined {
  const [lead] = partsOf(box);
  if (!isBox(lead)) return undefined;
  if (lead.name === 'input') return lead.attrs.type === 'checkbox' ? lead : undefined;
  return is(lead, 'p, label, span, div') ? checkboxOf(lead) : undefined;
}

function* item(box: Box, read: Read): Steps<Node> {
  const checkbox = box.weight > 0 ? checkboxOf(box) : undefined;
  const checked = checkbox && 'checked' in checkbox.attrs;
  if (checkbox) empty(checkbox);
  const blocks = toBlocks(yield* read(box));
  const node = toListItem(blocks, checked);
  // With no paragraph of its own, an item stays tight, as in the markdown that such HTML comes from.
  const hasParagraph = box.children.some((child) => is(child, 'p, div'));
  if (!hasParagraph && !blocks.some(({ type }) => type === 'table' || type === 'math')) node.spread = false;
  return node;
}

export function* list(box: Box, read: Read): Steps<Node[]> {
  const members = membersOf(box);
  const { start, type, reversed } = box.attrs;
  const numbering = { start, type: box.style.numerals ?? type, reversed: reversed !== undefined };
  const values = members.filter(isItem).map(({ attrs }) => attrs.value);
  const drawn = box.name === 'ol' ? markersOf(numbering, values).values() : undefined;
  const items: Node[] = [];
  const markers: (string | undefined)[] = [];
  let isLoose = false;
  for (const member of members) {
    if (isItem(member)) {
      const node = yield* item(member, read);
      markers[items.length] = drawn?.next().value;
      // An item that held only an icon or a control leaves no bullet behind.
      if (node.children!.length > 0 || member.element.children.every(({ type }) => type === 'text')) items.push(node);
      isLoose ||= node.spread! || member.children.some((child) => is(child, 'p'));
      continue;
    }
    const blocks = toBlocks(yield* read({ ...box, children: [member] }));
    // Editors put a nested list beside its item, not in it.
    if (blocks[0]?.type === 'list' && items.length > 0) for (const block of blocks) items.at(-1)!.children!.push(block);
    else if (blocks.length > 0) items.push(toListItem(blocks));
  }
  // A list of one item can be loose only inside that item.
  if (isLoose && items.length === 1) items[0]!.spread = true;
  const own = markers.slice(0, items.length).filter((marker) => marker !== undefined);
  // What is in no `<li>` has no number, and then markdown's own will do.
  const shown = own.length === items.length ? own : markersOf(numbering, Array.from({ length: items.length }));
  return toList(items, drawn && shown, isLoose, LOWERED);
}
