import { slug } from 'github-slugger';
import type { Root } from 'hast';
import type { Root as MarkdownTree } from 'mdast';
import { createIds, demote } from '../../document/headings.js';
import { lineText, parent, text, type Node } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import type { Labels, Text } from '../../document/types.js';
import { outlineOf } from '../../document/outline.js';
import type { Head } from '../head.js';
import { matching } from '../selectors.js';
import { contentOf } from './chrome.js';
import { convert } from './convert.js';
import { leftToBrowser } from './empty.js';
import { visibleIn } from './visible.js';

/** The config's ways to steer the reader. */
export interface Selectors {
  root?: string;
  ignore?: string[];
}

function headingsIn(blocks: Node[], found: Node[] = []): Node[] {
  for (const block of blocks) {
    if (block.type === 'heading') found.push(block);
    else if (block.children && block.type !== 'paragraph' && block.type !== 'table') headingsIn(block.children, found);
  }
  return found;
}

/** The heading that is the page's title: its first or only H1, or else a first heading that repeats the head's title. */
function titleAmong(headings: Node[], blocks: Node[], title: string | undefined): Node | undefined {
  const [lead] = headings;
  const tops = headings.filter(({ depth }) => depth === 1);
  if (tops.length === 0) return lead && lead === blocks[0] && lineText([lead]) === title ? lead : undefined;
  return (tops.length === 1 || tops[0] === lead) && blocks.includes(tops[0]!) ? tops[0] : undefined;
}

/** Takes the title out, and leaves no H1 and a unique id on each heading. */
function* extractTitle(blocks: Node[], title: string | undefined): Steps<Text> {
  const all = headingsIn(blocks);
  const titleHeading = titleAmong(all, blocks, title);
  const unique = createIds(new Set());
  // The page's own ids come first, so that no made one takes their place.
  for (const heading of [...all.filter(({ props }) => props!.id), ...all.filter(({ props }) => !props!.id)]) {
    const id = unique(String(heading.props!.id ?? (slug(lineText([heading])) || 'section')));
    heading.data = { hProperties: { id } };
    delete heading.props;
    yield;
  }
  demote(all.filter((heading) => heading !== titleHeading));
  const markdown = { type: 'root', children: blocks.filter((block) => block !== titleHeading) } as MarkdownTree;
  const titleId = titleHeading ? outlineOf(titleHeading as MarkdownTree)[0]!.id : unique(slug(title ?? '') || 'title');
  return { markdown, headings: outlineOf(markdown), titleId, heading: titleHeading?.children as Text['heading'] };
}

/** A page's content as markdown. */
export function* readBody(root: Root, head: Head, labels: Labels, selectors: Selectors): Steps<Text> {
  const page = yield* visibleIn(root, matching(selectors.ignore?.join(',')));
  const parts = yield* contentOf(page, matching(selectors.root));
  const missing = leftToBrowser(page, parts, root.data?.hasScripts ?? false);
  const children = missing === 'all' ? [] : parts.flatMap((part) => [part, ' ']);
  const blocks = yield* convert({ ...page, children }, head.base, labels);
  if (!missing) return yield* extractTitle(blocks, head.title);
  for (const said of [head.description, labels.browserOnly]) if (said) blocks.push(parent('paragraph', [text(said)]));
  return { ...(yield* extractTitle(blocks, head.title)), browserOnly: true };
}
