import { attribute, has, setOf, squeeze } from '../html/tree.js';
import { STYLES, boxesAt, type Box, type Page } from './page.js';
import { firstIndex } from './sorted.js';
import type { Span } from './types.js';

export const PROSE = setOf('blockquote dd dt figcaption h2 h3 h4 h5 h6 li p pre td th');
/** These elements are part of a text, and never its container. */
const PARTS = setOf('a dl figure h1 ol table tbody thead tr ul');
const INTERFACE = setOf('aside button dialog footer form label nav select sup svg time');
const INTERFACE_ROLES = setOf('button complementary contentinfo menu navigation tab tablist toolbar');

function isInterface({ element }: Box): boolean {
  if (INTERFACE.has(element.tagName) || INTERFACE_ROLES.has(attribute(element, 'role') ?? '')) return true;
  if (has(element, 'dataMarkdownIgnore') || attribute(element, 'id') === 'footnote-label') return true;
  return element.tagName === 'a' && (attribute(element, 'href') ?? '').startsWith('#');
}

/** Whether an element can be the container of a whole text, unlike a paragraph, a list or an inline element. */
function isContainer(tagName: string): boolean {
  return ![PROSE, PARTS, STYLES].some((tags) => tags.has(tagName));
}

/** The innermost container around all of a text. */
function containerOf(page: Page, text: Span): Box | undefined {
  return boxesAt(page, text.from).find(({ to, element }) => to >= text.to && isContainer(element.tagName));
}

/**
 * Whether the page has words that `used` does not mark between the `runs` around any of `places`. Before the first run
 * and after the last, they count only in what holds the `text`, or the title if there is none.
 */
export function addsAt(
  page: Page,
  runs: Span[],
  places: Set<number>,
  used: Uint8Array,
  text: Span | undefined,
): boolean {
  if (places.size === 0) return false;
  const title = page.boxes.find(({ element }) => element.tagName === 'h1');
  const around = boxesAt(page, (text ?? title)?.from ?? 0);
  const outer = around.find(({ element }) => /^(?:article|main)$/.test(element.tagName)) ?? around.at(-1);
  const inner = text && containerOf(page, text);
  const { from, to } = inner ?? outer ?? { from: 0, to: 0 };
  const starts = runs.map((run) => run.from).sort((a, b) => a - b);
  const isTool = (box: Box): boolean =>
    isInterface(box) && !/^(?:aside|form|label|select|sup|time)$/.test(box.element.tagName);
  return [...places].some((place) => {
    const start = Math.max(place, from, title && title.from <= (starts[0] ?? Infinity) ? title.to : 0);
    const end = starts[firstIndex(starts, (each) => each >= place)] ?? to;
    for (let at = start; at < end; at++) {
      if (used[at] || !/[\p{L}\p{N}]/u.test(page.text[at]!)) continue;
      const boxes = boxesAt(page, at);
      if (!boxes.slice(0, boxes.indexOf((inner ?? outer)!) >>> 0).some(isTool)) return true;
    }
    return false;
  });
}

interface Leftover {
  written: string;
  /** The part of it that is not in a link. */
  plain: string;
}

/** Outside a paragraph, a word or two are a label. */
function isProse(block: Box | undefined, { plain }: Leftover): boolean {
  if (PROSE.has(block?.element.tagName ?? '')) return /[\p{L}\p{N}]/u.test(plain);
  return /\p{L}[.!?]\s*$|[。！？]/u.test(plain) || plain.trim().split(/\s+/).length > 3;
}

/** The prose from the start of `text` to the end of what holds it, other than what `used` marks. */
export function addedProse(page: Page, text: Span, used: Uint8Array): string {
  const container = containerOf(page, text);
  const isInline = ({ element: { tagName } }: Box): boolean => STYLES.has(tagName) || tagName === 'a';
  const start = boxesAt(page, text.from).find((box) => !isInline(box));
  const from = start && PROSE.has(start.element.tagName) ? start.from : text.from;
  const leftovers = new Map<Box | undefined, Leftover>();
  for (const piece of page.pieces) {
    if (
      piece.from < from ||
      piece.to > (container?.to ?? Infinity) ||
      used.subarray(piece.from, piece.to).some(Boolean)
    )
      continue;
    const around: Box[] = [];
    for (let box = piece.box; box && box !== container; box = box.parent) around.push(box);
    if (around.some(isInterface)) continue;
    const block = around.find((box) => !isInline(box));
    const { written = '', plain = '' } = leftovers.get(block) ?? {};
    const isLink = around.some(({ element }) => element.tagName === 'a');
    leftovers.set(block, { written: written + piece.written, plain: isLink ? plain : plain + piece.written });
  }
  return [...leftovers]
    .filter(([block, leftover]) => isProse(block, leftover))
    .map(([, { written }]) => squeeze(written))
    .join('\n');
}
