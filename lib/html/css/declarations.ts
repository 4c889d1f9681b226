import type { Declaration } from '@eslint/css-tree';
import { partsOf } from './values.js';

/** The values of longhands and custom properties, all of one importance. */
export interface Block {
  values: Map<string, string>;
  important: boolean;
}

/** The properties that change what text says. All others are dropped when a sheet is prepared. */
const LONGHANDS = `
  display visibility content-visibility opacity filter content text-decoration-line white-space font-size font-family
  position float left text-indent clip clip-path height max-height overflow-y line-clamp user-select vertical-align list-style-type
  flex-direction grid-template-columns margin-left margin-right padding-left padding-right padding-top padding-bottom
  animation-name animation-iteration-count transition-duration transform will-change`.match(/\S+/g)!;

const DISPLAY =
  /^(?:(?:none|contents|block|inline|flow|flow-root|list-item|ruby[a-z-]*|math|(?:inline-)?(?:block|flex|grid|table[a-z-]*)|-webkit-(?:inline-)?(?:box|flex))\s*)+$/;
export const CSS_WIDE = /^(?:inherit|initial|unset|revert|revert-layer)$/;

const sidesOf = (name: string): [string, string[]][] => [
  [name, [`${name}-top`, `${name}-right`, `${name}-bottom`, `${name}-left`]],
  [`${name}-inline`, [`${name}-left`, `${name}-right`]],
  [`${name}-block`, [`${name}-top`, `${name}-bottom`]],
  [`${name}-inline-start`, [`${name}-left`]],
  [`${name}-inline-end`, [`${name}-right`]],
];

/** The longhands that each property sets. */
const EXPANSIONS = new Map<string, string[]>([
  ...LONGHANDS.map((name): [string, string[]] => [name, [name]]),
  ...['margin', 'padding'].flatMap(sidesOf),
  ['all', LONGHANDS],
  ['animation', ['animation-name', 'animation-iteration-count']],
  ['transition', ['transition-duration']],
  ['translate', ['transform']],
  ['scale', ['transform']],
  ['overflow', ['overflow-x', 'overflow-y']],
  ['list-style', ['list-style-type']],
  ['flex-flow', ['flex-direction']],
  ['text-decoration', ['text-decoration-line']],
  ['white-space-collapse', ['white-space']],
  ['font', ['font-size', 'font-family']],
]);
/** These have a part for each side, and a side with none is as its opposite. */
const BY_SIDE = /^(?:(?:margin|padding)(?:-inline|-block)?|overflow)$/;

/** Whether a `style` attribute may set any of them. Most only set a colour. */
export const MAY_MATTER = new RegExp(
  `(?:^|[;\\s/])(?:--|(?:-webkit-)?(?:${[...EXPANSIONS.keys()].join('|')})\\s*:)`,
  'i',
);

/** A longhand gets its shorthand's whole value where it is only searched for a keyword. */
function valuesOf(shorthand: string, value: string): string[] {
  if (shorthand === 'font' && !CSS_WIDE.test(value)) return [/^0[a-z]*[\s/]/.test(value) ? '0' : 'medium', value];
  return BY_SIDE.test(shorthand) ? partsOf(value) : [value];
}

function addLonghands({ property, value: node }: Declaration, { values }: Block): void {
  const written = node.type === 'Raw' ? node.value : '';
  if (property.startsWith('--')) return void values.set(property, written.trim());
  const name = property.toLowerCase().replace('-webkit-', '');
  const longhands = EXPANSIONS.get(name);
  if (!longhands) return;
  const bare = written.replace(/("[^"]*"|'[^']*')|\/\*[^]*?\*\//g, '$1').trim();
  const hasVariable = bare.includes('var(');
  const value = hasVariable || (name === 'content' && /["']/.test(bare)) ? bare : bare.toLowerCase();
  // A browser passes over a value that it does not know, so the fallback before it holds.
  if (value === '' || (name === 'display' && !hasVariable && !DISPLAY.test(value) && !CSS_WIDE.test(value))) return;
  const parts = valuesOf(name, value);
  for (const [at, longhand] of longhands.entries())
    if (LONGHANDS.includes(longhand)) values.set(longhand, parts[at] ?? parts[at - 2] ?? parts[0]!);
}

/** At most two blocks: the normal declarations and the important ones. */
export function blocksOf(declarations: Declaration[]): Block[] {
  const blocks = [false, true].map((important): Block => ({ values: new Map(), important }));
  for (const declaration of declarations) addLonghands(declaration, blocks[declaration.important ? 1 : 0]!);
  return blocks.filter(({ values }) => values.size > 0);
}
