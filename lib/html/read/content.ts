import type { Element } from 'hast';
import type { Steps } from '../../document/pace.js';
import { attr, closest, empty, first, holds, isBox, outermost, type Box } from './box.js';
import { dropChrome, titleIn } from './chrome.js';

/** A `<main>` with less than this share of the page's text, and without its title, is a mistake. */
const TOO_LITTLE = 0.1;

function hasContent(box: Box): boolean {
  return box.weight > 0 || holds(box, 'img');
}

/** What lies from the start of `from` to the end of `to`, which follows it. */
function stretch(scope: Box, from: Box, to: Box): Box[] {
  const around = new Set<Box | undefined>();
  for (const end of [from, to]) for (let box = end.parent; box; box = box.parent) around.add(box);
  const boxes: Box[] = [];
  let isInside = false;
  (function collect(box: Box): void {
    for (const child of box.children) {
      isInside ||= child === from;
      if (isBox(child) && around.has(child)) collect(child);
      else if (isInside) boxes.push(isBox(child) ? child : { ...box, name: 'span', children: [child] });
      isInside &&= child !== to;
    }
  })(scope);
  return boxes;
}

/** The page's title, where a layout puts it above `<main>`. */
function titleAbove(page: Box, main: Box): Box[] {
  const title = first(page, (box) => box === main || box.name === 'h1');
  if (!title || title === main || !titleIn(title.parent!)) return [];
  const frame = closest(title, ({ name }) => ['header', 'nav', 'aside', 'dialog'].includes(name));
  // In a header with the site's navigation, it is the site's name.
  return frame && (frame.name !== 'header' || holds(frame, 'nav')) ? [] : stretch(page, title, main).slice(0, -1);
}

/** The parts of a page that are its content, in order and with no chrome. */
export function* contentOf(page: Box, isRoot: (element: Element) => boolean): Steps<Box[]> {
  const marked = outermost(page, (box) => (attr(box, 'dataMarkdownRoot') ?? 'false') !== 'false');
  const chosen = marked.length > 0 ? marked : outermost(page, ({ element }) => isRoot(element));
  for (const box of chosen) yield* dropChrome(box, false);
  if (chosen.length > 0) return chosen;

  const mains = outermost(page, ({ name }) => name === 'main').filter(hasContent);
  const weight = mains.reduce((sum, main) => sum + main.weight, 0);
  const isMistaken = weight < (page.weight - page.linked) * TOO_LITTLE && !mains.some((main) => holds(main, 'h1'));
  if (mains.length === 0 || (isMistaken && titleIn(page))) {
    yield* dropChrome(page, true);
    return [page];
  }
  const above = mains.some((main) => holds(main, 'h1')) ? [] : titleAbove(page, mains[0]!);
  for (const box of above) if (box.name === 'nav' || box.name === 'aside') empty(box);
  for (const box of [...above, ...mains]) yield* dropChrome(box, false);
  return [...above, ...mains];
}
