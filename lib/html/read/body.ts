import { slug } from 'github-slugger';
import type { Root } from 'hast';
import type { PhrasingContent, Root as MarkdownTree } from 'mdast';
import { createIds, demote } from '../../document/headings.js';
import { lineText, parent, text, type Node } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import type { Heading, Labels, Text } from '../../document/types.js';
import { outlineOf } from '../../document/outline.js';
import type { Head } from '../head.js';
import { matcherFor, type Selectors } from '../selectors.js';
import { outermost, type Box } from './box.js';
import { contentOf } from './content.js';
import { convert } from './convert.js';
import { leftToBrowser } from './empty.js';
import { visibleIn } from './visible.js';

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
  const repeats = lead && tops.length === 0 && lead === blocks[0] && lineText([lead]) === title;
  const titleHeading = repeats ? lead : tops.length === 1 || tops[0] === lead ? tops[0] : undefined;
  return titleHeading && blocks.includes(titleHeading) ? titleHeading : undefined;
}

/** Takes the title out, and leaves no H1 and a unique id on each heading. */
function* extractTitle(blocks: Node[], title: string | undefined): Steps<Text> {
  const all = headingsIn(blocks);
  const titleHeading = titleAmong(all, blocks, title);
  const unique = createIds(new Set());
  // The page's own ids come first, so that no made one takes their place.
  for (const heading of [...all.filter(({ props }) => props!.id), ...all.filter(({ props }) => !props!.id)]) {
    heading.data = {
      hProperties: { id: unique(String(heading.props!.id ?? (slug(lineText([heading])) || 'section'))) },
    };
    delete heading.props;
    yield;
  }
  const outline = (heading: Node): Heading[] => outlineOf(heading as MarkdownTree);
  const others = all.filter((heading) => heading !== titleHeading);
  demote(others);
  return {
    markdown: parent(
      'root',
      blocks.filter((block) => block !== titleHeading),
    ) as MarkdownTree,
    headings: others.flatMap(outline),
    titleId: titleHeading ? outline(titleHeading)[0]!.id : unique(slug(title ?? '') || 'title'),
    heading: titleHeading?.children as PhrasingContent[] | undefined,
  };
}

/** A label whose panel is not read stays where it is. */
function tabsIn(content: Box, tabs: Map<Box, Box>): Map<Box, Box> {
  const read = new Map<Box, Box>();
  const labels = new Set(tabs.values());
  const collect = (box: Box): void => {
    for (const each of outermost(box, (inner) => tabs.has(inner) || labels.has(inner))) {
      if (labels.has(each)) continue;
      read.set(each, tabs.get(each)!);
      collect(each);
    }
  };
  if (tabs.size > 0) collect(content);
  return read;
}

/** A page's content as markdown. */
export function* readBody(root: Root, head: Head, labels: Labels, selectors: Selectors): Steps<Text> {
  const matcher = matcherFor(root);
  const { page, tabs } = yield* visibleIn(root, matcher(selectors.ignore?.join(',')));
  const parts = yield* contentOf(page, matcher(selectors.root));
  const missing = leftToBrowser(page, parts, root.data?.hasScripts ?? false);
  const content: Box = { ...page, children: missing === 'all' ? [] : parts.flatMap((part) => [part, ' ']) };
  const blocks = yield* convert(content, head.base, labels, tabsIn(content, tabs));
  if (!missing) return yield* extractTitle(blocks, head.title);
  const said = [head.description, labels.browserOnly].flatMap((each) =>
    each ? parent('paragraph', [text(each)]) : [],
  );
  return { ...(yield* extractTitle([...blocks, ...said], head.title)), browserOnly: true };
}
