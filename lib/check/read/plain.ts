import { ProseWriter } from './prose.js';
import type { Prose, Token } from './words.js';

export interface PlainText {
  prose: Prose;
  /** The URLs that stand in parentheses after a link's words. */
  urls: string[];
}

/** Brackets enclose a footnote's number. Rules and bullets are dashes, which are no tokens. */
const BRACKET = /^[[\]]$/;
const MAX_PARENTHESES = 100;

/** A URL may hold parentheses of its own, even unpaired, so each closing one is tried. */
function targetIn(candidate: string, isTarget: (url: string) => boolean): string | undefined {
  const pieces = candidate.split(')', MAX_PARENTHESES).slice(0, -1);
  return pieces.map((_, index) => pieces.slice(0, index + 1).join(')')).findLast(isTarget);
}

/** Plain text has no markup for links, so the caller says which URLs the page links to. */
export function readPlain(text: string, isTarget: (url: string) => boolean): PlainText {
  const out = new ProseWriter();
  const urls: string[] = [];
  let at = 0;
  for (const { 1: candidate, index } of text.matchAll(/\((?=((?:[a-z][a-z\d+.-]*:|\/).{1,4000}))/gi)) {
    const url = index >= at && targetIn(candidate!, isTarget);
    if (!url) continue;
    out.write(text.slice(at, index + 1));
    out.writeApart(url, true);
    urls.push(url);
    at = index + 1 + url.length;
  }
  out.write(text.slice(at));
  const prose = out.finish();
  const isSign = ({ key, start }: Token): boolean =>
    key === '+' && /(?:^|\n)[ \d.-]*$/.test(prose.text.slice(Math.max(start - 40, 0), start));
  for (const token of prose.tokens) token.optional ||= BRACKET.test(token.key) || isSign(token);
  return { prose, urls };
}
