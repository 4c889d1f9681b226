import type { Page } from './page.js';
import { keysOf, containsRun, wordsOf } from './words.js';

/** Questions about what a visitor can see anywhere on a page. */
export interface Shown {
  text(text: string): boolean;
  /** In a `<time datetime>`, or written out in the page's language. */
  date(iso: string): boolean;
  /** In `<html lang>`, which may be more exact: `en-GB` is `en`. */
  language(tag: string): boolean;
}

function writtenForms(iso: string, lang: string | undefined): string[] {
  const day = new Date(iso.slice(0, 10));
  if (Number.isNaN(day.getTime())) return [];
  const locales = [/^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2})?$/i.test(lang ?? '') ? lang : 'en', 'en-US', 'en-GB'];
  const styles = ['long', 'medium', 'short'] as const;
  const write = (locale: string | undefined): string[] =>
    styles.map((dateStyle) => day.toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' }));
  return [iso.slice(0, 10), day.toLocaleDateString(locales[0], { timeZone: 'UTC' }), ...locales.flatMap(write)];
}

export function shownOn(page: Page): Shown {
  const { text: all, elementEdges } = page.shown.prose;
  // Tags and crumbs are often inline elements with nothing between them, so look with a space at the edge of each element too.
  const edges = [0, ...elementEdges, all.length];
  const spaced = edges.slice(1).map((end, index) => all.slice(edges[index], end));
  const readings = [keysOf(page.shown.prose.tokens), wordsOf(spaced.join(' '))];
  const text = (claim: string): boolean => readings.some((words) => containsRun(words, wordsOf(claim)));
  const isSame = (time: string, iso: string): boolean =>
    time.slice(0, 10) === iso.slice(0, 10) || Date.parse(time) === Date.parse(iso);
  return {
    text,
    language: (tag) => `${page.lang}-`.toLowerCase().startsWith(`${tag}-`.toLowerCase()),
    date: (iso) => page.times.some((time) => isSame(time, iso)) || writtenForms(iso, page.lang).some(text),
  };
}
