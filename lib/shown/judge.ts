import type { Root } from 'hast';
import { addedProse, addsAt } from './added.js';
import { align, createPanelStates, type Alignment } from './align.js';
import { readPage, type Span } from './page.js';
import { CUT, TEX_END, TEX_START, type Passage, type Passages } from './passages.js';
import { createSearch, type Search } from './search.js';
import { createUrlTest, type UrlTest } from './targets.js';

export interface Verdict {
  whole: boolean;
  /** The first passage that the page does not show, in a few words. */
  missing?: string;
  /** The page's prose among or after the source's text that the source lacks. Empty unless `whole`. */
  added: string;
  /** A component that has no rule draws words that the source lacks, so the source's formats would mislead. */
  saysMore?: boolean;
}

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

/** Finds the passages that may be anywhere on the page, such as links and footnotes. Returns the first that is missing. */
function findUnordered(found: Alignment, search: Search, hasUrl: UrlTest, used: Uint8Array): Passage | undefined {
  const free = { accept: ({ from, to }: Span) => !used.subarray(from, to).includes(TEXT) };
  const untouched = { accept: ({ from, to }: Span) => !used.subarray(from, to).some(Boolean) };
  let last = 0;
  for (const { passage, near } of found.unordered) {
    if (!hasUrl(passage)) return passage;
    const [kind, text] = passage;
    if (kind !== 'aside') continue;
    const from = Math.max(near, last);
    const nearby = search(text, from, from + 4 * text.length + 200, free);
    const span = nearby ?? search(text, near, Infinity, free) ?? search(text, 0, Infinity, free);
    if (!span) return passage;
    used.fill(TEXT, span.from, span.to);
    last = span.to;
    if (found.runs.length === 0) found.labels.push(span);
  }
  for (const { passage, near } of found.unordered) {
    const span = passage[0] === 'supplied' && search(passage[1], near, near + passage[1].length + 400, free);
    if (span) used.fill(TEXT, span.from, span.to);
  }
  const isPartlyThere = ({ panel, within: { from, to } }: Alignment['absent'][number]): boolean =>
    panel[2].some((each) => typeof each === 'string' && search(each, from, to, untouched));
  return found.absent.find(isPartlyThere)?.missing;
}

/** Whether a page's HTML shows all that a source's stored formats say. */
export function judge(root: Root, passages: Passages, { url, title, movedTo }: Context): Verdict {
  const page = readPage(root);
  const search = createSearch(page);
  const isEmpty = passages.every(([kind]) => kind === 'supplied' || kind === 'unruled');
  const found = align(isEmpty ? [title] : passages, { from: 0, to: page.text.length }, search, createPanelStates(page));
  const used = new Uint8Array(page.text.length);
  for (const { from, to } of found.labels) used.fill(LABEL, from, to);
  for (const { from, to } of found.runs) used.fill(TEXT, from, to);
  const missing = found.missing ?? findUnordered(found, search, createUrlTest(page, url, movedTo), used);
  if (missing) return { whole: false, missing: describe(missing), added: '' };
  const spans = [...found.runs, ...found.labels];
  const text = spans.length > 0 ? spanAround(spans) : undefined;
  const places = isEmpty
    ? passages.flatMap((each) => (each[0] === 'unruled' ? text!.to : []))
    : found.unordered.flatMap(({ passage, near }) => (passage[0] === 'unruled' ? near : []));
  const saysMore = addsAt(page, found.runs, new Set(places), used, isEmpty ? undefined : text);
  return { whole: true, added: text ? addedProse(page, text, used) : '', ...(saysMore && { saysMore }) };
}
