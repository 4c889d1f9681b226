import { inSlices, type Steps } from '../document/pace.js';

export const MAX_HTML_BYTES = 8 * 1024 * 1024;
/** Browsers flatten what is nested deeper. */
export const MAX_DEPTH = 512;
export const MAX_ELEMENTS = 250_000;
export const MAX_SHEET_BYTES = 2 * 1024 * 1024;
/** How many sheets of one page are fetched, imports included. */
export const MAX_SHEETS = 100;
/** For parsing, and again for reading. Time spent waiting for other requests does not count. */
const MAX_WORK_MS = 5000;

/** The HTML is past one of the limits above. */
export class HtmlLimitError extends Error {
  override name = 'HtmlLimitError';
}

export function checkSize(html: string): void {
  if (html.length * 3 <= MAX_HTML_BYTES || Buffer.byteLength(html) <= MAX_HTML_BYTES) return;
  throw new HtmlLimitError(`The page's HTML is past the size limit of ${MAX_HTML_BYTES / 1024 / 1024} MiB.`);
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new HtmlLimitError(`The page's HTML is past the depth limit of ${MAX_DEPTH} elements.`);
}

export function checkCount(elements: number): void {
  if (elements > MAX_ELEMENTS)
    throw new HtmlLimitError(`The page's HTML is past the limit of ${MAX_ELEMENTS} elements.`);
}

export function withinTime<Result>(steps: Steps<Result>): Promise<Result> {
  return inSlices(steps, (worked) => {
    if (worked > MAX_WORK_MS)
      throw new HtmlLimitError(`Reading the page's HTML is past the time limit of ${MAX_WORK_MS / 1000} s.`);
  });
}
