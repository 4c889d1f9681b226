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

/** Ids that the author wrote are reserved first, so that no generated id takes one of them. */
function assignIds(headings: Node[], unique: (wanted: string) => string, page: PageState): void {
  const made = headings.filter((heading) => !heading.props?.id);
  for (const { props, place } of headings.filter((heading) => heading.props?.id)) {
    const wanted = String(props!.id);
    props!.id = unique(wanted);
    const message = `The id "${wanted}" is taken, so this heading has "${props!.id}".`;
    if (props!.id !== wanted) page.warn(message, 'Give it an id of its own.', place);
  }
  for (const heading of made) heading.props = { ...heading.props, id: unique(slug(lineText([heading])) || 'section') };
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
  assignIds(all, unique, page);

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
