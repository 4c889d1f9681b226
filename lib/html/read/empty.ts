import type { Element, ElementContent } from 'hast';
import { styleOf } from '../css/cascade.js';
import { linkOf, matching } from '../selectors.js';
import { attribute, setOf, textOf } from '../tree.js';
import { isHidden, isMachinery } from '../visibility.js';
import { isBox, outermost, type Box } from './box.js';

/** What a layout draws around a page that is not there yet. */
const FRAME = setOf('header footer nav aside dialog');
const MEDIA = setOf('img video audio iframe embed object math');
const LOADER = /spinner|loader|skeleton|(?:^|[\s_-])loading(?:$|[\s_-])/i;
const WAITING = /^\W*(?:loading|please wait|laden|lädt|chargement|cargando|carregando|загрузка|読み込み中|加载中)\W*$/i;
/** Beside a sign of loading, fewer letters than this are a title or that sign's own words. */
const LITTLE = 60;
/** With so little shown, this much hidden text is the page itself. */
const MUCH = 5 * LITTLE;

/** Menus and dialogs are hidden on any page. */
const isInterface = matching(`${[...FRAME]}, a, [role*=dialog], [role*=menu]`);

function isLoader(element: Element): boolean {
  const { role, ariaBusy, ariaValueNow } = element.properties;
  if (ariaBusy === 'true' || WAITING.test(attribute(element, 'ariaLabel') ?? '')) return true;
  if (role === 'progressbar') return ariaValueNow === undefined;
  if (LOADER.test(attribute(element, 'className') ?? '')) return true;
  // A spinner stands alone, where a dot that pulses stands in a line of text.
  const inText = linkOf(element).siblings.some((node) => node.type === 'text' && node.value.trim() !== '');
  return styleOf(element).motion === 'endless' && textOf(element) === '' && !inText;
}

/**
 * React marks with `$!` a boundary that it has left to the browser, as for `ssr: false` and `useSearchParams`. Outside
 * the content, that is no sign: an analytics component has one.
 */
function showsLoading(node: ElementContent, inContent: boolean): boolean {
  if (node.type === 'comment') return inContent && node.value === '$!';
  if (node.type !== 'element') return node.type === 'text' && WAITING.test(node.value);
  if (isHidden(node) || FRAME.has(node.tagName)) return false;
  return isLoader(node) || node.children.some((child) => showsLoading(child, inContent));
}

/** How much prose is in the markup and not shown. */
function hiddenIn(node: ElementContent, isInHidden: boolean): number {
  if (node.type !== 'element') return node.type === 'text' && isInHidden ? node.value.trim().length : 0;
  if (isMachinery(node) || isInterface(node)) return 0;
  return node.children.reduce((sum, child) => sum + hiddenIn(child, isHidden(node)), 0);
}

/** How much there is to read outside the frame. A picture counts as much as a sentence. */
function amountIn(box: Box, countsLinks: boolean): number {
  let amount = 0;
  for (const child of box.children) {
    if (amount >= LITTLE) break;
    if (!isBox(child)) amount += WAITING.test(child) ? 0 : child.trim().length;
    else if (MEDIA.has(child.name)) amount += isLoader(child.element) ? 0 : LITTLE;
    else if (countsLinks || (!FRAME.has(child.name) && child.name !== 'a')) amount += amountIn(child, countsLinks);
  }
  return amount;
}

/**
 * How much of a page's content is left for the browser to draw: `all`, so that any text is the layout's, or `most`.
 * `parts` are its content, which is `page` itself where nothing marks it.
 */
export function leftToBrowser(page: Box, parts: Box[], hasScripts: boolean): 'all' | 'most' | undefined {
  const isBody = parts[0] === page;
  const amount = amountIn({ ...page, children: parts }, !isBody);
  if (amount >= LITTLE) return undefined;
  if (parts.reduce((sum, { element }) => sum + hiddenIn(element, false), 0) >= MUCH) return amount > 0 ? 'most' : 'all';
  if (!hasScripts) return undefined;
  const isLoading = parts.some(({ element }) => showsLoading(element, !isBody));
  if (amount > 0) return isLoading ? 'most' : undefined;
  // A page of nothing but a title, or links outside the frame, is a page.
  const hasWords = outermost(page, `h1, a:not(:is(${[...FRAME]}) *)`).some(({ weight }) => weight > 0);
  return isBody && !isLoading && hasWords ? undefined : 'all';
}
