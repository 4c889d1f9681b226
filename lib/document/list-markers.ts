// HTML's list model: https://html.spec.whatwg.org/multipage/grouping-content.html#ordinal-value

/** Markdown allows nine digits. */
const MAX_START = 999_000_000;
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

/** The attributes of an `<ol>`. */
export interface Numbering {
  start?: string;
  type?: string;
  reversed: boolean;
}

function letters(number: number): string {
  return number > 0 ? letters(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26)) : '';
}

function roman(number: number): string {
  const [digits, worth] = ROMAN.find(([, each]) => each <= number) ?? [];
  return digits ? digits + roman(number - worth!) : '';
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
  return start >= 0 && start < MAX_START && markers.every((each, at) => Number(each) === start + at)
    ? start
    : undefined;
}
