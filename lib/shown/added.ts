import { matching } from '../html/selectors.js';
import { setOf, squeeze } from '../html/tree.js';
import { STYLES, boxesAround, boxesAt, type Box, type Page, type Span } from './page.js';
import { firstIndex } from './sorted.js';

const PROSE = setOf('blockquote dd dt figcaption h2 h3 h4 h5 h6 li p pre td th');
/** These elements are part of a text, and never its container. */
const PARTS = setOf('a dl figure h1 ol table tbody thead tr ul');

const isInterface = matching(`
  aside, button, dialog, footer, form, label, nav, select, sup, svg, time, a[href^="#"], #footnote-label,
  [data-markdown-ignore], [role=button], [role=complementary], [role=contentinfo], [role=menu], [role=navigation],
  [role=tab], [role=tablist], [role=toolbar]`);
/** A component may say something in these. */
const isTelling = matching('aside, form, label, select, sup, time');

/** The innermost box around all of a text that can be its container, unlike a paragraph, a list or an inline element. */
function containerOf(page: Page, text: Span): Box | undefined {
  const isPart = ({ element }: Box): boolean => [PROSE, PARTS, STYLES].some((tags) => tags.has(element.tagName));
  return boxesAt(page, text.from).find((box) => box.to >= text.to && !isPart(box));
}

/**
 * Whether the page has words that `used` does not mark between the `runs` around any of `places`. Before the first run
 * and after the last, they count only in what holds the `text`, or the title if there is none.
 */
export function addsAt(page: Page, runs: Span[], places: Set<number>, used: Uint8Array, text?: Span): boolean {
  if (places.size === 0) return false;
  const title = page.boxes.find(({ element }) => element.tagName === 'h1');
  const around = boxesAt(page, (text ?? title)?.from ?? 0);
  const outer = around.find(({ element }) => /^(?:article|main)$/.test(element.tagName)) ?? around.at(-1);
  const container = (text && containerOf(page, text)) ?? outer;
  const { from, to } = container ?? { from: 0, to: 0 };
  const starts = runs.map((run) => run.from).sort((a, b) => a - b);
  const isTool = ({ element }: Box): boolean => isInterface(element) && !isTelling(element);
  return [...places].some((place) => {
    const start = Math.max(place, from, title && title.from <= (starts[0] ?? Infinity) ? title.to : 0);
    const end = starts[firstIndex(starts, (each) => each >= place)] ?? to;
    for (let at = start; at < end; at++) {
      if (used[at] || !/[\p{L}\p{N}]/u.test(page.text[at]!)) continue;
      if (!boxesAt(page, at, container).some(isTool)) return true;
    }
    return false;
  });
}

/** `plain` is a block's text outside links. Outside a paragraph, a word or two are a label. */
function isProse(block: Box | undefined, plain: string): boolean {
  if (PROSE.has(block?.element.tagName ?? '')) return /[\p{L}\p{N}]/u.test(plain);
  return /\p{L}[.!?]\s*$|[。！？]/u.test(plain) || plain.trim().split(/\s+/).length > 3;
}

/** The prose from the start of `text` to the end of what holds it, other than what `used` marks. */
export function addedProse(page: Page, text: Span, used: Uint8Array): string {
  const container = containerOf(page, text);
  const isBlock = ({ element: { tagName } }: Box): boolean => !STYLES.has(tagName) && tagName !== 'a';
  const start = boxesAt(page, text.from).find(isBlock);
  const from = start && PROSE.has(start.element.tagName) ? start.from : text.from;
  const to = container?.to ?? Infinity;
  const leftovers = new Map<Box | undefined, { written: string; plain: string }>();
  for (const piece of page.pieces) {
    if (piece.from < from || piece.to > to || used.subarray(piece.from, piece.to).some(Boolean)) continue;
    const around = boxesAround(piece, container);
    if (around.some(({ element }) => isInterface(element))) continue;
    const block = around.find(isBlock);
    const { written = '', plain = '' } = leftovers.get(block) ?? {};
    const isLink = around.some(({ element }) => element.tagName === 'a');
    leftovers.set(block, { written: written + piece.written, plain: isLink ? plain : plain + piece.written });
  }
  const prose = [...leftovers].filter(([block, { plain }]) => isProse(block, plain));
  return prose.map(([, { written }]) => squeeze(written)).join('\n');
}
