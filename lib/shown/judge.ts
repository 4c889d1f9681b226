import type { Root } from 'hast';
import { addedProse, addsAt } from './added.js';
import { align, type Alignment } from './align.js';
import { readPage, type Page } from './page.js';
import { createPanelStates } from './panels.js';
import { createSearch, type Search } from './search.js';
import { createTargets } from './targets.js';
import { CUT, TEX_END, TEX_START, type Passage, type Passages, type Span, type Verdict } from './types.js';

/** What a character of the page's text has been matched as. A trigger's text may also serve as its tab's label. */
const [LABEL, TEXT] = [1, 2];

interface Context {
  /** The page's URL, under the site's origin. */
  url: string;
  /** A source with no text is whole if the page shows this. */
  title: string;
  /** Where the app renders what a source's link names. */
  movedTo?(url: string): string;
}

function describe(passage: Passage): string {
  const [kind, value] = typeof passage === 'string' ? ['text', passage] : passage;
  const words = [...value.slice(0, 200).replaceAll(CUT, '').trim().replaceAll(TEX_START, '$').replaceAll(TEX_END, '$')];
  const short = words.length > 70 ? `${words.slice(0, 69).join('')}…` : words.join('');
  return ['link', 'image', 'embed'].includes(kind) ? `the ${kind} ${short}` : `"${short}"`;
}

function spanAround(spans: Span[]): Span {
  return spans.reduce((all, { from, to }) => ({ from: Math.min(all.from, from), to: Math.max(all.to, to) }));
}

/**
 * Finds the passages that may be anywhere on the page, such as links and footnotes. Returns the first that is missing.
 */
function findUnordered(
  found: Alignment,
  page: Page,
  search: Search,
  { url, movedTo }: Context,
  used: Uint8Array,
): Passage | undefined {
  const targets = createTargets(page, url, movedTo);
  const isFree = ({ from, to }: Span): boolean => !used.subarray(from, to).includes(TEXT);
  const isUntouched = ({ from, to }: Span): boolean => used.subarray(from, to).every((each) => each === 0);
  const { length } = page.text;
  let last = 0;
  for (const { passage, near } of found.unordered) {
    if (passage[0] === 'link' && !targets.link(passage[1], passage[2])) return passage;
    if (passage[0] === 'image' && !targets.image(passage[1], passage[2], passage[3])) return passage;
    if (passage[0] === 'embed' && !targets.embed(passage[1])) return passage;
    if (passage[0] !== 'aside') continue;
    const from = Math.max(near, last);
    const span = search.first(passage[1], from, from + 4 * passage[1].length + 200, isFree);
    const anywhere =
      span ?? search.first(passage[1], near, length, isFree) ?? search.first(passage[1], 0, length, isFree);
    if (!anywhere) return passage;
    used.fill(TEXT, anywhere.from, anywhere.to);
    last = anywhere.to;
    if (found.runs.length === 0) found.labels.push(anywhere);
  }
  for (const { passage, near } of found.unordered) {
    const span = passage[0] === 'supplied' && search.first(passage[1], near, near + passage[1].length + 400, isFree);
    if (span) used.fill(TEXT, span.from, span.to);
  }
  for (const { panel, within, missing } of found.absent) {
    const isThere = (each: Passage): unknown =>
      typeof each === 'string' && search.first(each, within.from, within.to, isUntouched);
    if (panel[2].some(isThere)) return missing;
  }
  return undefined;
}

/** Whether a page's HTML shows all that a source's stored formats say. */
export function judge(root: Root, passages: Passages, context: Context): Verdict {
  const page = readPage(root);
  const search = createSearch(page);
  const isEmpty = passages.every((passage) => typeof passage !== 'string' && /^(supplied|unruled)$/.test(passage[0]));
  const aligner = { ...search, stateOf: createPanelStates(page) };
  const found = align(isEmpty ? [context.title] : passages, { from: 0, to: page.text.length }, aligner);
  const used = new Uint8Array(page.text.length);
  for (const { from, to } of found.labels) used.fill(LABEL, from, to);
  for (const { from, to } of found.runs) used.fill(TEXT, from, to);
  const missing = found.missing ?? findUnordered(found, page, search, context, used);
  if (missing) return { whole: false, missing: describe(missing), added: '' };
  const spans = [...found.runs, ...found.labels];
  const text = spans.length > 0 ? spanAround(spans) : undefined;
  const places = isEmpty
    ? passages.flatMap((each) => (each[0] === 'unruled' ? text!.to : []))
    : found.unordered.flatMap(({ passage, near }) => (passage[0] === 'unruled' ? near : []));
  const saysMore = addsAt(page, found.runs, new Set(places), used, isEmpty ? undefined : text);
  return { whole: true, added: text ? addedProse(page, text, used) : '', ...(saysMore && { saysMore }) };
}
