import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import { textOf, type Node } from '../document/nodes.js';
import type { Text } from '../document/types.js';
import type { Passage, Passages } from './passages.js';

const parser = remark().use(remarkGfm);
const LEAVES = new Set(['paragraph', 'heading', 'code', 'math', 'table']);

/** A block, and the list that it stands in. */
type Place = { block: Node; siblings: Node[] };

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

const keyOf = (block: Node): string => lettersOf(textOf([block]));

function leavesIn(siblings: Node[]): Place[] {
  return siblings.flatMap((block) => (LEAVES.has(block.type) ? { block, siblings } : leavesIn(block.children ?? [])));
}

/** A page leaves the library's own words out of a panel as it does the rest. */
function textIn(passage: Passage): string {
  if (typeof passage === 'string') return passage;
  if (passage[0] === 'panel') return passage[1] + passage[2].map(textIn).join('');
  return passage[0] === 'aside' || passage[0] === 'supplied' ? passage[1] : '';
}

/**
 * Gives a text that is read from a page what its source has and its HTML cannot: the first line of each fence whose
 * code it shows, and the panels that are rendered only when opened. `shown` are the source's passages if the page
 * shows them all, and else none.
 */
export function restoreFromSource({ markdown }: Text, source: string, shown: Passages): void {
  const panels = lettersOf(shown.map((each) => (each[0] === 'panel' ? textIn(each) : '')).join(''));
  const places = leavesIn(markdown.children as Node[]);
  if (!panels && !places.some(({ block }) => block.type === 'code')) return;
  const children = parser.parse(source.slice(source.indexOf('\n---\n') + 5)).children as Node[];
  const keys = places.map(({ block }) => keyOf(block));
  const fences = places.filter(({ block }) => block.type === 'code').map(({ block }) => ({ block, key: keyOf(block) }));
  for (const { block } of leavesIn(children)) {
    const key = block.type === 'code' && keyOf(block);
    const at = fences.findIndex((each) => each.key === key);
    const own = at >= 0 ? fences.splice(at, 1)[0]!.block : undefined;
    // The page has the last word on the code, so the signs of a diff are its own.
    if (!own || (block.lang === 'diff' && own.lang !== 'diff')) continue;
    if (own.lang !== 'diff') own.lang = block.lang ?? own.lang;
    own.meta = block.meta ?? own.meta;
  }
  let next = 0;
  let last: Place | undefined;

  function restore(block: Node): void {
    const leaves = leavesIn([block]).map((each) => keyOf(each.block));
    const at = LEAVES.has(block.type) && leaves[0] ? keys.indexOf(leaves[0], next) : -1;
    const isInPanel = (key: string): boolean =>
      panels.includes(key) && !keys.slice(next).some((each) => each.includes(key) && (each === key || key.length > 20));
    if (at >= 0) {
      [last, next] = [places[at]!, at + 1];
    } else if (last && leaves.some(Boolean) && leaves.filter(Boolean).every(isInPanel) && block.type !== 'listItem') {
      last.siblings.splice(last.siblings.indexOf(last.block) + 1, 0, block);
      last = { block, siblings: last.siblings };
    } else if (!LEAVES.has(block.type)) block.children?.forEach(restore);
  }

  if (panels) children.forEach(restore);
}
