// HTML's list model: https://html.spec.whatwg.org/multipage/grouping-content.html#ordinal-value

/** Markdown allows nine digits. */
const MAX_START = 999_000_000;
const ROMAN_ONES = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];
const TIMES_TEN: Record<string, string> = { i: 'x', v: 'l', x: 'c', l: 'd', c: 'm' };

/** The attributes of an `<ol>`. */
interface Numbering {
  start?: string;
  type?: string;
  reversed: boolean;
}

function letters(number: number): string {
  return number > 0 ? letters(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26)) : '';
}

function roman(number: number): string {
  if (number <= 0) return '';
  return roman(Math.floor(number / 10)).replace(/./g, (digit) => TIMES_TEN[digit]!) + ROMAN_ONES[number % 10];
}

function written(number: number, type = '1'): string {
  const marker = /^a$/i.test(type) ? letters(number) : /^i$/i.test(type) && number < 4000 ? roman(number) : '';
  return (type === type.toUpperCase() ? marker.toUpperCase() : marker) || String(number);
}

/** The marker that a browser draws before each item. `values` are the items' `value` attributes. */
export function markersOf({ start, type, reversed }: Numbering, values: (string | undefined)[]): string[] {
  const integer = (value = ''): number | undefined =>
    /^\s*[-+]?\d{1,9}(?!\d)/.test(value) ? Number.parseInt(value) : undefined;
  const step = reversed ? -1 : 1;
  let number = (integer(start) ?? (reversed ? values.length : 1)) - step;
  return values.map((value) => written((number = integer(value) ?? number + step), type));
}

/** The first of markers that count up in digits, which is all that markdown's own numbers can do. */
export function startOf(markers: string[]): number | undefined {
  const start = Number(markers[0]);
  const countsUp = markers.every((each, at) => Number(each) === start + at);
  return countsUp && start >= 0 && start < MAX_START ? start : undefined;
}
