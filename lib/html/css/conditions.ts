import { pixelsOf } from './values.js';

/** The window that pages are read in. */
const width = 1280;
const height = 720;

// prettier-ignore
const FEATURES = new Map<string, number | string>(Object.entries({
  width, height, 'device-width': width, 'device-height': height, 'aspect-ratio': width / height,
  // A container's size takes a layout to know. It is taken to be as large as the window.
  'inline-size': width, 'block-size': height,
  resolution: 1, 'device-pixel-ratio': 1, color: 8, monochrome: 0, orientation: 'landscape', 'display-mode': 'browser',
  hover: 'hover', 'any-hover': 'hover', pointer: 'fine', 'any-pointer': 'fine', update: 'fast',
  'color-gamut': 'srgb', 'forced-colors': 'none', 'prefers-color-scheme': 'light', 'prefers-contrast': 'no-preference',
  // No script is run, and a sheet that asks keeps in sight what only a script could reveal.
  scripting: 'none',
  'prefers-reduced-motion': 'no-preference', 'prefers-reduced-transparency': 'no-preference',
}));

const INNERMOST = /([\w-]*)\(([^()]*)\)/g;
const OTHER_ENGINES = /-(?:moz|ms|o|apple)-|-webkit-(?:touch-callout|hyphens)/;
const MAX_NESTING = 16;

/** A feature's value, a number, or else a keyword. */
function valueOf(term: string): number | string {
  const [, above, below] = /^([\d.]+)\s*\/\s*([\d.]+)$/.exec(term) ?? [];
  if (below) return Number(above) / Number(below);
  const number = pixelsOf(term) ?? Number.parseFloat(term) / (term.endsWith('dpi') ? 96 : 1);
  return FEATURES.get(term) ?? (Number.isNaN(number) ? term : number);
}

function compare(left: number | string, operator: string, right: number | string): boolean {
  if (left === right) return operator.includes('=');
  return operator[0] === '<' ? Number(left) < Number(right) : operator[0] === '>' && Number(left) > Number(right);
}

/** `hover`, `600px <= width < 900px`, or `min-width: 40em`, which is `width >= 40em`. */
function hasFeature(test: string): boolean {
  const range = test.replace(/^(?:-webkit-)?min-(.*):/, '$1>=').replace(/^(?:-webkit-)?max-(.*):/, '$1<=');
  const terms = range.replace(/^(?:-webkit-)?(.*):/, '$1=').split(/\s*([<>]=?|=)\s*/);
  if (terms.length === 1) return !/^(?:0|none|no-preference)$/.test(String(FEATURES.get(range) ?? 'none'));
  return terms.every((term, at) => at % 2 === 0 || compare(valueOf(terms[at - 1]!), term, valueOf(terms[at + 1]!)));
}

/** Words joined by `and` or by `or`, each test among them having become `all` or `never`. */
function combine(text: string): boolean {
  const words = text.match(/\S+/g)?.filter((word) => word !== 'only') ?? [];
  const isTrue = (word: string): boolean => word === 'all' || word === 'screen';
  const terms = words
    .slice(words[0] === 'not' ? 1 : 0)
    .join(' ')
    .split(/ (?:and|or) /)
    .map((term) => (term.startsWith('not ') ? !isTrue(term.slice(4)) : isTrue(term)));
  return (words.includes('or') ? terms.some(Boolean) : terms.every(Boolean)) !== (words[0] === 'not');
}

/** Answers the tests in parentheses from the inside out. */
function evaluate(condition: string, test: (text: string) => boolean): boolean {
  let text = condition.toLowerCase().replace(/\b(and|or|not)\(/g, '$1 (');
  for (let depth = 0; depth < MAX_NESTING && text.includes('('); depth++) {
    text = text.replace(INNERMOST, (_all, name: string, inner: string) => {
      if (name === 'calc') return `${pixelsOf(`calc(${inner})`)}px`;
      if (name) return name === 'selector' && test(inner) ? 'all' : 'never';
      const isCombined = /^\s*(?:not\s+)?(?:all|never)\b(?!\s*:)/.test(inner);
      return (isCombined ? combine(inner) : test(inner.trim())) ? ' all ' : ' never ';
    });
  }
  return text.split(',').some(combine);
}

export function matchesMedia(query: string | undefined): boolean {
  return !query?.trim() || evaluate(query, hasFeature);
}

export function matchesContainer(query: string): boolean {
  return evaluate(query.replace(/^(?!not\b)[\w-]+\s+/, ''), hasFeature);
}

/** A current browser supports what a sheet asks about, unless that is another engine's own. */
export function isSupported(condition: string): boolean {
  return evaluate(condition, (test) => !OTHER_ENGINES.test(test));
}
