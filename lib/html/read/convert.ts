import { toBlocks, toLine, toSpan } from '../../document/gfm/index.js';
import { BLOCK_TAGS, isBlock, parent, tag, text, type Node } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import { lowerTag } from '../../document/tags.js';
import type { Labels } from '../../document/types.js';
import { setOf } from '../tree.js';
import { presenceOf } from '../visibility.js';
import { CODE, hasOwnText, isBox, isDrawnAsBlock, isHeading, outermost, rawText, type Box, type Child } from './box.js';
import { takeFootnotes } from './footnotes.js';
import { spellOutStates } from './kinds/controls.js';
import { list } from './kinds/list.js';
import { mendTables, table } from './kinds/table.js';
import { asCode, emphasis, heading, leaf, link, LOWERED, type Read } from './leaves.js';

const INDENTED = setOf('ul ol menu blockquote');
const ATTACHED = setOf('sub sup wbr br ruby rt rb math');
const APART = /^[^\s([“‘\p{Sc}][^\s.,;:!?)\]”’%]$/u;
/** Each level indents all that is in it, so deeper lists and quotes are flattened. */
const MAX_INDENTS = 24;
/** A piece of a line with more text than this is a card. */
const MAX_STACKED = 40;
const BOXES_PER_STEP = 128;

/** The first or the last character. */
function edge(child: Child | undefined, end: 0 | -1): string {
  const hasText = (each: Child): boolean => !isBox(each) || each.weight > 0;
  while (isBox(child)) child = end === 0 ? child.children.find(hasText) : child.children.findLast(hasText);
  return child?.at(end) ?? '';
}

/** Whether a box starts with a digit that touches another. */
function followsDigit(box: Box): boolean {
  const { children, style } = box.parent!;
  return !style.items && /\d/.test(edge(box, 0)) && /\d/.test(edge(children[children.indexOf(box) - 1], -1));
}

/** Whether a browser leaves room between two neighbours with no space between them. */
function standApart(left: Child, right: Child, areItems: boolean): boolean {
  const before = isBox(left) ? left : undefined;
  const after = isBox(right) ? right : undefined;
  const either = (test: (box: Box) => unknown): unknown => (before && test(before)) || (after && test(after));
  if (!(before || after) || either(({ name }) => ATTACHED.has(name))) return false;
  const seam = edge(left, -1) + edge(right, 0);
  if (seam[0] === ' ' || seam[1] === ' ') return false;
  // Words for screen readers stand apart, but a decimal point or a fraction's slash joins what is around it.
  if (either(({ isSpoken }) => isSpoken))
    return !either((box) => box.isSpoken && /^[.,:/-]$/.test(rawText(box))) && APART.test(seam);
  // Two numbers in different type, such as dollars and cents, are not one.
  if (/^\d\d$/.test(seam) && before?.style.fontSize !== after?.style.fontSize)
    return areItems || after?.name !== 'span' || !after.style.script;
  // Each of these starts a line of a drawing.
  if (after?.name === 'tspan' && (after.attrs.x || after.attrs.y || after.attrs.dy)) return true;
  const isLetter = (child: Child): boolean => (isBox(child) ? child.weight : child.length) === 1;
  // A word that is animated letter by letter, or has a drop cap.
  if (isLetter(left) && (isLetter(right) || !areItems) && /^\p{L}\p{Ll}$|^\p{Lu}{2}$/u.test(seam))
    if (!either(({ name }) => name === 'a' || CODE.has(name))) return false;
  // A sign and its number are one word, however they are laid out.
  if (areItems) return !(/^\p{Sc}\d$/u.test(seam) && isLetter(left));
  if (either(({ name, style }) => !CODE.has(name) && (style.padded || style.outOfFlow || style.display === 'atomic')))
    return APART.test(seam);
  // Markdown would run these together.
  return before?.name === after?.name && (before!.name === 'a' || before!.name === 'kbd');
}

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

function span(box: Box, content: Node[]): Node[] {
  const { display, script } = box.style;
  // Blocks that are stacked in one piece of a line, as a fraction's are, do not break that line.
  if (display === 'atomic' && box.weight <= MAX_STACKED && content.some(isBlock) && hasOwnText(box.parent!))
    return [text(' '), ...toLine(content), text(' ')];
  return script && followsDigit(box) ? lowerTag(tag(script, {}, content), LOWERED) : content;
}

/** A box's nodes, from those of its content. What HTML means is mostly for `lowerTag` to say. */
function wrap(box: Box, content: Node[], base: string): Node[] {
  const { name } = box;
  if (name === 'a') return link(box, content, base);
  if (name === 'span') return span(box, content);
  if (name === 'div' && isInLine(box)) return content;
  if (name === 'rt') return content.length > 0 ? [text('('), ...content, text(')')] : [];
  if (CODE.has(name)) return asCode(content);
  if (isHeading(box)) return heading(box, content);
  if (name === 'em' || name === 'strong') return emphasis(box, content);
  if (name === 'summary' && content.some(({ type }) => type === 'heading')) return toBlocks(content);
  return lowerTag(tag(name, {}, content), LOWERED);
}

/** Makes the function that turns boxes into markdown's nodes, from the leaves up. */
function createReader(base: string, labels: Labels): Read {
  let count = 0;
  let indents = 0;

  function* read(box: Box): Steps<Node[]> {
    const [only] = box.children;
    if (typeof only === 'string' && box.children.length === 1) return textNodes(only, box);
    const nodes: Node[] = [];
    const { items } = box.style;
    const stacks = items === 'column' && !hasOwnText(box) && isDrawnAsBlock(box);
    let previous: Child | undefined;
    for (const child of box.children) {
      const made = isBox(child) ? (child.nodes ?? (yield* convertBox(child))) : textNodes(child, box);
      if (made.length > 0) {
        if (previous && standApart(previous, child, items !== undefined)) nodes.push(text(' '));
        for (const node of stacks ? toBlocks(made) : made) nodes.push(node);
        previous = child;
      } else if (isBox(child) && (child.style.padded || child.name === 'svg' || isDrawnAsBlock(child)))
        nodes.push(text(' '));
    }
    return nodes;
  }

  function* convertBox(box: Box): Steps<Node[]> {
    if (++count % BOXES_PER_STEP === 0) yield;
    const { name, style, tab } = box;
    let nodes = leaf(box, base);
    if (name === 'table') nodes ??= yield* table(box, read, labels);
    nodes ??= INDENTED.has(name) ? yield* indented(box) : wrap(box, yield* read(box), base);
    if (style.struck) nodes = toSpan({ type: 'delete' }, nodes);
    const label = tab?.nodes && toSpan({ type: 'strong' }, toLine(yield* read(tab)));
    if (label) return [...toBlocks(label), ...toBlocks(nodes)];
    // Flex items are blocks whatever they say, and their container's direction decides.
    const standsAlone = style.display === 'block' && isDrawnAsBlock(box) && !box.parent!.style.items;
    return standsAlone && !BLOCK_TAGS.has(name) && name !== 'img' ? toBlocks(nodes) : nodes;
  }

  function* indented(box: Box): Steps<Node[]> {
    if (indents >= MAX_INDENTS) return toBlocks(yield* read(box));
    const isQuote = box.name === 'blockquote';
    indents++;
    const blocks = isQuote ? toBlocks(yield* read(box)) : yield* list(box, read);
    indents--;
    return isQuote && (blocks.length > 0 || !box.children.some(isBox)) ? [parent('blockquote', blocks)] : blocks;
  }

  return read;
}

/** Markup lists all tabs first; text has each above its panel. One whose panel is not read stays where it is. */
function takeTabs(box: Box): Box[] {
  const found = outermost(box, ({ tab, attrs }) => tab || attrs.role === 'tab');
  return found.flatMap((panel) => (panel.tab ? [Object.assign(panel.tab, { nodes: [] }), ...takeTabs(panel)] : []));
}

/** The blocks of markdown that a page's content comes to, its footnotes last. */
export function* convert(content: Box, base: string, labels: Labels): Steps<Node[]> {
  const tabs = takeTabs(content);
  mendTables(content);
  const notes = takeFootnotes(content);
  yield* spellOutStates(content, labels, tabs);
  const read = createReader(base, labels);
  const blocks = toBlocks(yield* read(content));
  for (const [note, identifier] of notes)
    blocks.push({ type: 'footnoteDefinition', identifier, children: toBlocks(yield* read(note)) });
  return blocks;
}
