import { toBlocks, toLine, toSpan } from '../../document/gfm/index.js';
import { BLOCK_TAGS, isBlock, parent, tag, text, type Node } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import { lowerTag } from '../../document/tags.js';
import type { Labels } from '../../document/types.js';
import { setOf } from '../tree.js';
import { presenceOf } from '../visibility.js';
import { CODE, isBox, isHeading, type Box, type Child } from './box.js';
import { takeFootnotes, type Footnotes } from './footnotes.js';
import { leaf, LOWERED } from './leaves.js';
import { asCode, emphasis, heading, link } from './inline.js';
import { Controls } from './kinds/controls.js';
import { addAnswers, addTrend } from './kinds/icons.js';
import { list } from './kinds/list.js';
import { followsDigit, isDrawnAsBlock, standApart } from './spacing.js';
import { mendTables } from './kinds/table-parts.js';
import { table } from './kinds/table.js';

const UNTOUCHED = setOf('pre code svg math');
const LISTS = setOf('ul ol menu');
/** Each level indents all that is in it, so deeper lists and quotes are flattened. */
const MAX_INDENTS = 24;
/** A piece of a line with more text than this is a card. */
const MAX_STACKED = 40;
const BOXES_PER_STEP = 128;

function textNodes(value: string, box: Box): Node[] {
  if (!/[\0\t\n\f\r]/.test(value)) return [text(value)];
  const lines = presenceOf(box.element).whiteSpace === 'normal' ? [value] : value.split(/\n\s*/);
  return lines
    .flatMap((line): Node[] => [{ type: 'break' }, text(line.replace(/[\t\n\f\r]+/g, ' ').replaceAll('\0', ''))])
    .slice(1);
}

/** A `<div>` may stand in a line of text. A row of them with no text around is a row of cards. */
function isInLine({ style: { display }, parent }: Box): boolean {
  if (display !== 'atomic') return display === 'inline' || display === 'contents';
  return isHeading(parent!) || parent!.name === 'span' || hasOwnText(parent!);
}

function hasOwnText(box: Box): boolean {
  return box.children.some((child) => !isBox(child) && child.trim() !== '');
}

/** Turns boxes into markdown's nodes, from the leaves up. What HTML means is mostly for `lowerTag` to say. */
class Converter {
  private count = 0;
  private indents = 0;
  private readonly tabLabels: Set<Box>;

  constructor(
    private readonly base: string,
    private readonly labels: Labels,
    private readonly tabs: Map<Box, Box>,
    private readonly footnotes: Footnotes,
  ) {
    this.tabLabels = new Set(tabs.values());
  }

  readonly content = (box: Box): Steps<Node[]> => this.children(box);

  private *children(box: Box): Steps<Node[]> {
    const [only] = box.children;
    if (typeof only === 'string' && box.children.length === 1) return textNodes(only, box);
    const nodes: Node[] = [];
    const { items } = box.style;
    const stacks = items === 'column' && !hasOwnText(box) && isDrawnAsBlock(box);
    let previous: Child | undefined;
    for (const child of box.children) {
      const made = isBox(child) ? yield* this.box(child) : textNodes(child, box);
      if (made.length === 0) {
        if (isBox(child) && (child.style.padded || child.name === 'svg' || isDrawnAsBlock(child)))
          nodes.push(text(' '));
        continue;
      }
      if (previous && standApart(previous, child, items !== undefined)) nodes.push(text(' '));
      for (const node of stacks ? toBlocks(made) : made) nodes.push(node);
      previous = child;
    }
    return nodes;
  }

  private *box(box: Box): Steps<Node[]> {
    if (++this.count % BOXES_PER_STEP === 0) yield;
    if (this.tabLabels.has(box)) return [];
    const identifier = this.footnotes.references.get(box);
    if (identifier) return [{ type: 'footnoteReference', identifier }];
    const label = this.tabs.get(box);
    const above = label ? toBlocks(toSpan({ type: 'strong' }, toLine(yield* this.children(label)))) : undefined;
    const content = leaf(box, this.base) ?? (yield* this.branch(box));
    const nodes = box.style.struck ? toSpan({ type: 'delete' }, content) : content;
    if (above) return [...above, ...toBlocks(nodes)];
    // Flex items are blocks whatever they say, and their container's direction decides.
    const standsAlone = box.style.display === 'block' && isDrawnAsBlock(box) && !box.parent!.style.items;
    return standsAlone && !BLOCK_TAGS.has(box.name) && box.name !== 'img' ? toBlocks(nodes) : nodes;
  }

  private *branch(box: Box): Steps<Node[]> {
    const { name } = box;
    if (name === 'table') return yield* table(box, this.content, this.labels);
    if (LISTS.has(name) || name === 'blockquote') return yield* this.indented(box);
    const content = yield* this.children(box);
    if (name === 'a') return link(box, content, this.base);
    // Blocks that are stacked in one piece of a line, as a fraction's are, do not break that line.
    if (
      box.style.display === 'atomic' &&
      box.weight <= MAX_STACKED &&
      name === 'span' &&
      content.some(isBlock) &&
      hasOwnText(box.parent!)
    )
      return [text(' '), ...toLine(content), text(' ')];
    const { script } = box.style;
    if (name === 'span' && script && followsDigit(box)) return lowerTag(tag(script, {}, content), LOWERED);
    if (name === 'span' || (name === 'div' && isInLine(box))) return content;
    if (name === 'rt') return content.length > 0 ? [text('('), ...content, text(')')] : [];
    if (CODE.has(name)) return asCode(content);
    if (isHeading(box)) return heading(box, content);
    if (name === 'em' || name === 'strong') return emphasis(box, content);
    if (name === 'summary' && content.some(({ type }) => type === 'heading')) return toBlocks(content);
    return lowerTag(tag(name, {}, content), LOWERED);
  }

  private *indented(box: Box): Steps<Node[]> {
    if (this.indents >= MAX_INDENTS) return toBlocks(yield* this.children(box));
    this.indents++;
    const blocks = box.name === 'blockquote' ? toBlocks(yield* this.children(box)) : yield* list(box, this.content);
    this.indents--;
    return box.name === 'blockquote' && (blocks.length > 0 || box.children.every((child) => !isBox(child)))
      ? [parent('blockquote', blocks)]
      : blocks;
  }
}

/** Puts into words what icons and controls say. */
function* spellOutStates(box: Box, controls: Controls, labels: Labels): Steps<void> {
  for (const child of box.children) {
    if (!isBox(child) || !child.hasState || UNTOUCHED.has(child.name)) continue;
    yield* spellOutStates(child, controls, labels);
    controls.spellOut(child);
  }
  addTrend(box);
  addAnswers(box, labels);
  if (box.children.length > BOXES_PER_STEP) yield;
}

/** The blocks of markdown that a page's content comes to, its footnotes last. */
export function* convert(content: Box, base: string, labels: Labels, tabs: Map<Box, Box>): Steps<Node[]> {
  mendTables(content);
  const footnotes = takeFootnotes(content);
  yield* spellOutStates(content, new Controls(content.element, labels, [...tabs.values()]), labels);
  const converter = new Converter(base, labels, tabs, footnotes);
  const blocks = toBlocks(yield* converter.content(content));
  for (const [identifier, note] of footnotes.notes)
    blocks.push({ type: 'footnoteDefinition', identifier, children: toBlocks(yield* converter.content(note)) });
  return blocks;
}
