import { generatedText } from '../../visibility.js';
import { wordsOf, type Box } from '../box.js';

/** Words, numbers, currencies, units, ticks and crosses. Bullets, arrows, quotes and an icon font's glyphs only adorn. */
const MEANINGFUL = /[\p{L}\p{N}\p{Sc}%°±✓✔✕✖✗✘]/u;

/** What of a pseudo-element's text belongs in a text format. What only adorns still keeps its neighbours apart. */
function wordsIn(generated: string, text: string, isBefore: boolean): string {
  const bare = generated.trim();
  // An outline or a glitch draws the element's text again.
  if (bare !== '' && bare === text) return '';
  if (MEANINGFUL.test(bare)) return generated;
  if (isBefore ? /^[-−–+~≈<>≤≥]$/.test(generated) && /^\p{Sc}?\d/u.test(text) : bare === '+' && /\d$/.test(text))
    return generated;
  if (/^[,:;)]$/.test(bare)) return generated.trimStart();
  if (bare === '(') return generated;
  return /^["'`“”‘’«»\u200b\u2060]*$/.test(generated) ? '' : ' ';
}

/** Adds the text of a box's `::before` and `::after`. */
export function addGenerated(box: Box): void {
  const before = generatedText(box.element, 'before');
  const after = generatedText(box.element, 'after');
  if (before === undefined && after === undefined) return;
  const text = box.weight < 200 ? wordsOf(box) : '';
  const [start, end] = [wordsIn(before ?? '', text, true), wordsIn(after ?? '', text, false)];
  if (start) box.children.unshift(start);
  if (end) box.children.push(end);
  box.weight += start.trim().length + end.trim().length;
}
