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

type Expand = (value: string) => Record<string, string | undefined>;

const as =
  (...names: string[]): Expand =>
  (value) =>
    Object.fromEntries(names.map((name) => [name, value]));

const pair =
  (one: string, other: string): Expand =>
  (value) => {
    const [first, second = first] = partsOf(value);
    return { [one]: first, [other]: second };
  };

const sides =
  (name: string): Expand =>
  (value) => {
    const [top, right = top, bottom = top, left = right] = partsOf(value);
    return { [`${name}-top`]: top, [`${name}-right`]: right, [`${name}-bottom`]: bottom, [`${name}-left`]: left };
  };

/** A longhand gets its shorthand's whole value where it is only searched for a keyword. */
const EXPANSIONS = new Map<string, Expand>(
  Object.entries({
    ...Object.fromEntries(LONGHANDS.map((name) => [name, as(name)])),
    ...Object.fromEntries(
      ['margin', 'padding'].flatMap((name) => [
        [name, sides(name)],
        [`${name}-inline`, pair(`${name}-left`, `${name}-right`)],
        [`${name}-block`, pair(`${name}-top`, `${name}-bottom`)],
        [`${name}-inline-start`, as(`${name}-left`)],
        [`${name}-inline-end`, as(`${name}-right`)],
      ]),
    ),
    all: as(...LONGHANDS),
    animation: as('animation-name', 'animation-iteration-count'),
    transition: as('transition-duration'),
    translate: as('transform'),
    scale: as('transform'),
    overflow: pair('overflow-x', 'overflow-y'),
    'list-style': as('list-style-type'),
    'flex-flow': as('flex-direction'),
    'text-decoration': as('text-decoration-line'),
    'white-space-collapse': as('white-space'),
    font: (value: string) => ({
      'font-size': CSS_WIDE.test(value) ? value : /^0[a-z]*[\s/]/.test(value) ? '0' : 'medium',
      'font-family': value,
    }),
  }),
);
const KEPT = new Set(LONGHANDS);

/** Whether a `style` attribute may set any of them. Most only set a colour. */
export const MAY_MATTER = new RegExp(
  `(?:^|[;\\s/])(?:--|(?:-webkit-)?(?:${[...EXPANSIONS.keys()].join('|')})\\s*:)`,
  'i',
);

function longhandsOf({ property, value: node }: Declaration): [string, string | undefined][] {
  const written = node.type === 'Raw' ? node.value : '';
  if (property.startsWith('--')) return [[property, written.trim()]];
  const name = property.toLowerCase().replace('-webkit-', '');
  const expand = EXPANSIONS.get(name);
  if (!expand) return [];
  const bare = written.replace(/("[^"]*"|'[^']*')|\/\*[^]*?\*\//g, '$1').trim();
  const hasVariable = bare.includes('var(');
  const value = hasVariable || (name === 'content' && /["']/.test(bare)) ? bare : bare.toLowerCase();
  // A browser passes over a value that it does not know, so the fallback before it holds.
  if (value === '' || (name === 'display' && !hasVariable && !DISPLAY.test(value) && !CSS_WIDE.test(value))) return [];
  return Object.entries(expand(value)).filter(([longhand]) => KEPT.has(longhand));
}

/** At most two blocks: the normal declarations and the important ones. */
export function blocksOf(declarations: Declaration[]): Block[] {
  const blocks = [false, true].map((important): Block => ({ values: new Map(), important }));
  for (const declaration of declarations)
    for (const [name, value] of longhandsOf(declaration))
      blocks[declaration.important ? 1 : 0]!.values.set(name, value!);
  return blocks.filter(({ values }) => values.size > 0);
}
