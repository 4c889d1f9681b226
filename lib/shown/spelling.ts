import { DRAWN_END, DRAWN_START } from './decoration.js';
import { fold } from './fold.js';
import { TEX_END, TEX_START } from './types.js';

/** What a renderer replaces: TeX, an emoji's shortcode, and notes for Shiki such as `// [!code ++]` and `{:js}`. */
const REPLACED = new RegExp(
  String.raw`(${TEX_START}[^${TEX_END}]*${TEX_END}|\{:\.?[a-z][\w.+#-]{0,30}\}|:(?:[a-z][\w+-]*|[+-]1|100):|(?:\/\/|#|-|<!-|\{?\/\*)?\[!code[^\]]{1,40}\](?:->|\*\/\}?)?)`,
);
const EMOJI = String.raw`(?:\p{Extended_Pictographic}|\p{Regional_Indicator}|\p{Emoji_Modifier}){1,4}`;

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

function patternOf(part: string): string {
  if (part.startsWith(':')) return `(?:${literal(part)}|${EMOJI})`;
  if (!part.startsWith(TEX_START)) return `(?:${literal(part)})?`;
  const tex = literal(part.slice(1, -1));
  const written = String.raw`\$\$${tex}\$\$|\$${tex}\$|\\[(\[]${tex}\\[)\]]|${tex}`;
  return `(?:${written}|${DRAWN_START}([^${DRAWN_END}]*)${DRAWN_END})`;
}

/** TeX cannot be read back from a drawn formula, but its digits can. They may be drawn in another order. */
function hasDigitsOf(tex: string, drawn: string): boolean {
  const digits = (text: string): string => [...new Set(text.match(/\d/g))].sort().join('');
  return digits(tex.replace(/[\d.]+(em|ex|pt|mu|px|cm|mm)|#[\da-f]+/g, '')) === digits(drawn);
}

/**
 * Makes a function that writes a passage as the page's folded text has it, with formulas and emoji as they were
 * rendered.
 */
export function createSpeller(page: string): (passage: string) => string {
  const known = new Map<string, string>();
  // Passages come in the page's order, so each search goes on from the last.
  let last = 0;

  function spell(folded: string): string {
    const parts = folded.split(REPLACED);
    if (parts.length === 1) return folded;
    const formulas = parts.filter((part) => part.startsWith(TEX_START));
    const pattern = new RegExp(parts.map((part, at) => (at % 2 ? patternOf(part) : literal(part))).join(''), 'gu');
    for (const start of [last, 0]) {
      pattern.lastIndex = start;
      for (const match of page.matchAll(pattern)) {
        if (!match[0] || formulas.some((tex, at) => match[at + 1] !== undefined && !hasDigitsOf(tex, match[at + 1]!)))
          continue;
        last = match.index;
        return match[0];
      }
    }
    return folded;
  }

  return (passage) => known.get(passage) ?? known.set(passage, spell(fold(passage))).get(passage)!;
}
