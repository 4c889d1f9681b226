import { string } from '@eslint/css-tree/utils';
import type { Element } from 'hast';
import { attribute, propertyName } from '../tree.js';
import type { Computed } from './computed.js';
import { partsOf, pixelsOf } from './values.js';

/** What an element's own declarations say. A field that is `undefined` is left to its tag or to its parent. */
export interface Style {
  /** `atomic` stands in a line as one piece, as `inline-block` does. */
  display?: 'none' | 'inline' | 'atomic' | 'block' | 'contents';
  /** Any `display` overrules the `hidden` attribute, even one that reverts to the tag's own. */
  declaresDisplay: boolean;
  /** Its children are flex or grid items, side by side or one below the other. */
  items?: 'row' | 'column';
  /** How many columns its grid has, if that is fixed. */
  columns?: number;
  /** Why nothing in it can be read, though it is displayed. `offscreen` is for screen readers alone. */
  concealed?: 'offscreen' | 'collapsed' | 'transparent' | 'blurred';
  /** The height in pixels at which its content is cut off. */
  cutAt?: number;
  scrolls: boolean;
  visible?: boolean;
  hasFontSize?: boolean;
  /** `lines` keeps line ends, `wrapped` spaces too, and `pre` also never wraps. */
  whiteSpace?: 'normal' | 'lines' | 'wrapped' | 'pre';
  monospace?: boolean;
  /** As it is written. */
  fontSize?: string;
  /** It is set above or below the line, if it is text. */
  script?: 'sup' | 'sub';
  /** What the `type` of an `<ol>` would be. */
  numerals?: string;
  struck: boolean;
  /** It has room at a side. */
  padded: boolean;
  outOfFlow?: 'float' | 'absolute' | 'fixed';
  /** It has an animation, or else is ready for one: it has a transition or a transform. */
  motion?: 'endless' | 'animation' | 'ready';
  unselectable: boolean;
  before?: Generated;
  after?: Generated;
  /** Its style once an input is checked, if a rule depends on that. */
  whenChecked?: Style;
}

type Generated = Pick<Style, 'visible' | 'hasFontSize'> & { text: string };

const MONOSPACE = /mono|courier|consolas|menlo|monaco|code/i;
const NO_ROOM = /^(?:0[a-z%]*|auto|inherit|initial|unset|revert.*|-.*|calc\(.*\*\s*(?:0|-[\d.]+)\))$/;
const NO_MOTION = /^(?:none|auto|initial|unset|revert.*|0m?s)$/;
const CLIPPED = /^rect\((?:\s*[01](?:px)?[\s,]*){4}\)$|^inset\((?:50|100)%\)$/;
/** Less than this leaves text legible. */
const MIN_BLUR = 2;
const LINE_HEIGHT = 24;
const SCRIPTS = new Map<unknown, 'sup' | 'sub'>(
  Object.entries({ super: 'sup', sub: 'sub', top: 'sup', 'text-top': 'sup' } as const),
);
const PIECE = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|([\w-]+)\(((?:"[^"]*"|[^()])*)\)|\//g;

function displayOf(value: string | undefined): Style['display'] {
  if (value === undefined || value === 'none' || value === 'contents') return value;
  if (/^(?:inline|inline flow|initial|ruby.*)$/.test(value)) return 'inline';
  return value === 'inherit' ? undefined : /inline|table-cell/.test(value) ? 'atomic' : 'block';
}

function columnsOf(tracks: string | undefined): number | undefined {
  if (!tracks || /auto-fi|subgrid|^(?:none|initial)$/.test(tracks)) return undefined;
  const counts = partsOf(tracks).map((track) => {
    const [, times, inner] = /^repeat\(\s*(\d+)\s*,(.*)\)$/s.exec(track) ?? [];
    return inner ? Number(times) * (columnsOf(inner) ?? 0) : Number(track[0] !== '[');
  });
  return counts.reduce((a, b) => a + b, 0);
}

function whiteSpaceOf(value = 'inherit'): Style['whiteSpace'] {
  if (value === 'inherit') return undefined;
  if (value === 'pre') return 'pre';
  return /pre-line|preserve-breaks/.test(value) ? 'lines' : /pre|break-spaces/.test(value) ? 'wrapped' : 'normal';
}

/** A size that is relative to the parent's is no size where the parent has none. */
function hasFontSize(value = 'inherit'): boolean | undefined {
  if (pixelsOf(value) === 0) return false;
  return /^(?:[\d.]+(?:em|%)|inherit|unset|revert.*|smaller|larger)$/.test(value) ? undefined : true;
}

function numeralsOf(type = ''): string | undefined {
  const [, size, kind] = /(lower|upper)-(alpha|latin|roman)|decimal/.exec(type) ?? [];
  if (!kind) return type.includes('decimal') ? '1' : undefined;
  return (kind === 'roman' ? 'iI' : 'aA')[Number(size === 'upper')];
}

function hasAny(computed: Computed, none: RegExp, ...names: string[]): boolean {
  return names.some((name) => !none.test(computed.declared(name) ?? 'initial'));
}

function motionOf(computed: Computed): Style['motion'] {
  if (hasAny(computed, NO_MOTION, 'animation-name'))
    return computed.get('animation-iteration-count')?.includes('infinite') ? 'endless' : 'animation';
  return hasAny(computed, NO_MOTION, 'transition-duration', 'transform', 'will-change') ? 'ready' : undefined;
}

function cutOf(computed: Computed): number | undefined {
  if (!/hidden|clip/.test(computed.get('overflow-y') ?? '')) return undefined;
  // A height in `em` depends on the font. One of zero with padding is the old way to give a player its shape.
  const [height, most] = ['height', 'max-height'].map((name) =>
    /[1-9][\d.]*em/.test(computed.declared(name) ?? '') ? undefined : pixelsOf(computed.get(name)),
  );
  const isShaped = height === 0 && hasAny(computed, NO_ROOM, 'padding-top', 'padding-bottom');
  const lines = Number(computed.get('line-clamp')) || Infinity;
  const cut = Math.min(isShaped ? Infinity : (height ?? Infinity), most ?? Infinity, lines * LINE_HEIGHT);
  return cut < Infinity ? cut : undefined;
}

function concealmentOf(computed: Computed, isPositioned: boolean, cutAt: number | undefined): Style['concealed'] {
  const isFar = (name: string): boolean => (pixelsOf(computed.declared(name)) ?? 0) <= -999;
  const isClipped = (name: string): boolean => CLIPPED.test(computed.declared(name) ?? '');
  if (isPositioned && (isClipped('clip') || isClipped('clip-path') || isFar('left') || cutAt === 1)) return 'offscreen';
  if (isFar('text-indent')) return 'offscreen';
  if (cutAt === 0 || computed.get('content-visibility') === 'hidden') return 'collapsed';
  if (Number.parseFloat(computed.get('opacity') ?? '') === 0) return 'transparent';
  const blur = /blur\(([^()]*)\)/.exec(computed.get('filter') ?? '')?.[1];
  return (pixelsOf(blur) ?? 0) >= MIN_BLUR ? 'blurred' : undefined;
}

export function styleFrom(computed: Computed): Style {
  const display = computed.get('display');
  const position = computed.get('position');
  const visibility = computed.get('visibility');
  const family = computed.declared('font-family');
  const isPositioned = position === 'absolute' || position === 'fixed';
  const [isGrid, isFlex] = [display?.includes('grid'), display?.includes('flex')];
  const isStacked = isGrid || (isFlex && computed.get('flex-direction')?.includes('column'));
  const cutAt = cutOf(computed);
  return {
    display: displayOf(display),
    declaresDisplay: computed.declared('display') !== undefined,
    items: isStacked ? 'column' : isFlex ? 'row' : undefined,
    columns: isGrid ? columnsOf(computed.get('grid-template-columns')) : undefined,
    concealed: concealmentOf(computed, isPositioned, cutAt),
    cutAt,
    scrolls: /auto|scroll/.test(computed.declared('overflow-y') ?? ''),
    visible: visibility && visibility !== 'inherit' ? !/hidden|collapse/.test(visibility) : undefined,
    hasFontSize: hasFontSize(computed.declared('font-size')),
    whiteSpace: whiteSpaceOf(computed.get('white-space')),
    monospace: family && !/^(?:inherit|unset|revert.*)$/.test(family) ? MONOSPACE.test(family) : undefined,
    fontSize: computed.declared('font-size'),
    script: SCRIPTS.get(computed.declared('vertical-align')),
    numerals: numeralsOf(computed.declared('list-style-type')),
    struck: computed.get('text-decoration-line')?.includes('line-through') ?? false,
    padded: hasAny(computed, NO_ROOM, 'margin-left', 'margin-right', 'padding-left', 'padding-right'),
    outOfFlow: isPositioned ? position : /left|right|inline/.test(computed.get('float') ?? '') ? 'float' : undefined,
    motion: motionOf(computed),
    unselectable: computed.declared('user-select') === 'none',
  };
}

/**
 * The text of a `::before` or an `::after`. A space stands for what takes room and has no text that is known: a shape,
 * a picture, a counter.
 */
export function generatedBy(computed: Computed, element: Element): Generated | undefined {
  const content = computed.get('content');
  if (!content || !/["'(]/.test(content)) return undefined;
  const { display, concealed, visible, hasFontSize, padded, outOfFlow } = styleFrom(computed);
  if (display === 'none' || concealed) return undefined;
  let text = '';
  for (const [piece, name, argument] of content.matchAll(PIECE)) {
    // What follows a slash is the text that stands for what comes before it.
    if (piece === '/') text = '';
    else if (name === undefined) text += string.decode(piece);
    else if (name !== 'attr') return { text: ' ', visible, hasFontSize };
    else {
      computed.isContextual = true;
      text += attribute(element, propertyName(argument!.trim().split(/[\s,]/)[0]!)) ?? '';
    }
  }
  const standsApart = padded || display === 'block' || (display === 'atomic' && text === '');
  if (text === '' && (!standsApart || outOfFlow)) return undefined;
  return { text: standsApart ? ` ${text} ` : text, visible, hasFontSize };
}
