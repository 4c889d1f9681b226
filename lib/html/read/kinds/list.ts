import { toBlocks, toListItem } from '../../../document/gfm/index.js';
import { markersOf } from '../../../document/list-markers.js';
import type { Node } from '../../../document/nodes.js';
import type { Steps } from '../../../document/pace.js';
import { toList } from '../../../document/tags.js';
import { attr, empty, holds, isBox, type Box, type Child } from '../box.js';
import { LOWERED, type Read } from '../leaves.js';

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

function* item(box: Box, read: Read): Steps<Node> {
  const checkbox = box.weight > 0 ? checkboxOf(box) : undefined;
  const checked = checkbox && attr(checkbox, 'checked') !== undefined;
  if (checkbox) empty(checkbox);
  const blocks = toBlocks(yield* read(box));
  const node = toListItem(blocks, checked);
  // With no paragraph of its own, an item stays tight, as in the markdown that such HTML comes from.
  const hasParagraph = box.children.some((child) => isBox(child) && (child.name === 'p' || child.name === 'div'));
  if (!hasParagraph && !blocks.some(({ type }) => type === 'table' || type === 'math')) node.spread = false;
  return node;
}

export function* list(box: Box, read: Read): Steps<Node[]> {
  const items: Node[] = [];
  let isLoose = false;
  const all = members(box);
  const counted = all.filter((member): member is Box => isBox(member) && member.name === 'li');
  const type = box.style.numerals ?? attr(box, 'type');
  const numbering = { start: attr(box, 'start'), type, reversed: attr(box, 'reversed') !== undefined };
  const drawn =
    box.name === 'ol'
      ? markersOf(
          numbering,
          counted.map((member) => attr(member, 'value')),
        )
      : undefined;
  const markers: (string | undefined)[] = [];
  let count = 0;
  for (const member of all) {
    if (isBox(member) && member.name === 'li') {
      const node = yield* item(member, read);
      markers[items.length] = drawn?.[count++];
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
  // A list of one item can be loose only inside that item.
  if (isLoose && items.length === 1) items[0]!.spread = true;
  // What is in no `<li>` has no number, and then markdown's own will do.
  const isNumbered = items.every((_, at) => markers[at]);
  const shown = isNumbered
    ? (markers.slice(0, items.length) as string[])
    : markersOf(
        numbering,
        items.map(() => undefined),
      );
  return toList(items, drawn && shown, isLoose, LOWERED);
}
