import { slug } from 'github-slugger';
import { createIds, demote } from '../../document/headings.js';
import { isBlank, lineText, walk, type Node } from '../../document/nodes.js';
import type { PageState } from './state.js';

function trimEnd({ children }: Node): void {
  while (children!.length > 0 && isBlank(children!.at(-1)!)) children!.pop();
  const last = children!.at(-1);
  if (last?.type === 'text') last.value = last.value!.trimEnd();
}

function folded(words: string): string {
  return words.normalize('NFC').replace(/`/g, '').replace(/\s+/g, ' ').trim().toLowerCase();
}

/** Removes the title's text from its heading, since the page renders the title itself. A logo in it stays. */
function takeTitle(heading: Node): void {
  const images: Node[] = [];
  walk(heading.children!, (node) => (node.type === 'image' || node.name === 'img') && images.push(node));
  Object.assign(heading, { type: images.length > 0 ? 'paragraph' : 'root', children: images, props: undefined });
}

/** Leaves the body with no H1 and with a unique id on each heading. Returns the title's id. */
export function settleHeadings(nodes: Node[], page: PageState): string {
  const all: Node[] = [];
  const shown: Node[] = [];
  const taken = new Set<string>();
  walk(nodes, (node, visible) => {
    if (node.type === 'tag' && node.props!.id) taken.add(String(node.props!.id));
    if (node.type !== 'heading') return;
    trimEnd(node);
    all.push(node);
    if (visible && lineText([node])) shown.push(node);
  });
  const unique = createIds(taken);
  // Ids that the author wrote are reserved first, so that no generated id takes one of them.
  for (const heading of all.toSorted((a, b) => Number(!a.props?.id) - Number(!b.props?.id))) {
    const wanted = String(heading.props?.id || '');
    const id = unique(wanted || slug(lineText([heading])) || 'section');
    const message = `The id "${wanted}" is taken, so this heading has "${id}".`;
    if (wanted && id !== wanted) page.warn(message, 'Give it an id of its own.', heading.place);
    heading.props = { ...heading.props, id };
  }

  const { title } = page.meta;
  const own = [shown[0], shown.find((heading) => heading.depth === 1)].find(
    (heading) =>
      heading && (heading.depth === 1 || heading === nodes[0]) && folded(lineText([heading])) === folded(title),
  );
  const titleId = own ? String(own.props!.id) : unique(slug(title) || 'title');
  if (own) takeTitle(own);
  demote(all.filter((heading) => heading !== own));
  return titleId;
}
