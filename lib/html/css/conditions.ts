import { pixelsOf } from './values.js';

/** The window that pages are read in. */
export const VIEWPORT = { width: 1280, height: 720 };

const { width, height } = VIEWPORT;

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

function numberOf(term: string): number {
  const feature = FEATURES.get(term);
  if (feature !== undefined) return Number(feature);
  const [, above, below] = /^([\d.]+)\s*\/\s*([\d.]+)$/.exec(term) ?? [];
  if (below) return Number(above) / Number(below);
  return pixelsOf(term) ?? Number.parseFloat(term) / (term.endsWith('dpi') ? 96 : 1);
}

function compare(left: number, operator: string, right: number): boolean {
  return left === right
    ? operator.includes('=')
    : operator[0] === '<'
      ? left < right
      : operator[0] === '>' && left > right;
}

/** `hover`, `min-width: 40em` or `600px <= width < 900px`. */
function hasFeature(test: string): boolean {
  const [, bound, name, wanted] = /^(?:-webkit-)?(min-|max-)?([a-z-]+)\s*(?::\s*(.+))?$/.exec(test) ?? [];
  if (name === undefined) {
    const terms = test.split(/\s*([<>]=?|=)\s*/);
    const holds = (term: string, at: number): boolean =>
      at % 2 === 0 || compare(numberOf(terms[at - 1]!), term, numberOf(terms[at + 1]!));
    return terms.length > 1 && terms.every(holds);
  }
  const value = FEATURES.get(name);
  if (wanted === undefined) return Boolean(value) && value !== 'none' && value !== 'no-preference';
  if (typeof value !== 'number') return value === wanted;
  return compare(value, bound === 'min-' ? '>=' : bound ? '<=' : '=', numberOf(wanted));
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
