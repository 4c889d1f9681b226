const UNITS = new Map(Object.entries({ '': 1, px: 1, rem: 16, em: 16, pt: 4 / 3 }));
export const PIECE = /\\.|"[^"]*"|'[^']*'|[\w-]+|[^]/g;
const TERM = /\s*([-+*/]?)\s*([-+]?(?:\d+\.?\d*|\.\d+))([a-z%]*)/gy;

/** The parts of a value or a list, with strings and what is in parentheses or brackets kept whole. */
export function partsOf(text: string, separator: RegExp = /^\s/): string[] {
  const parts = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(PIECE)) {
    depth += Number(piece === '(' || piece === '[') - Number(piece === ')' || piece === ']');
    if (depth > 0 || !separator.test(piece)) parts[parts.length - 1] += piece;
    else parts.push('');
  }
  return parts.filter(Boolean);
}

/** A length, or a `calc()` of lengths with no inner parentheses. `undefined` where it takes a layout to know. */
export function pixelsOf(value: string | undefined): number | undefined {
  const text = value?.replace(/^calc\((.*)\)$/, '$1').trim();
  if (!text) return undefined;
  const terms = [...text.matchAll(TERM)];
  if (terms.map(([term]) => term).join('') !== text) return undefined;
  const sum: number[] = [];
  for (const [, operator, digits, unit] of terms) {
    const number = Number(digits) && Number(digits) * (UNITS.get(unit!) ?? NaN);
    if (operator === '*' || operator === '/') sum.push(operator === '*' ? sum.pop()! * number : sum.pop()! / number);
    else sum.push(operator === '-' ? -number : number);
  }
  const pixels = sum.reduce((a, b) => a + b);
  return Number.isNaN(pixels) ? undefined : pixels;
}
