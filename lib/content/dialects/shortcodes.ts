import type { Props } from '../../document/nodes.js';

// The tags of Hugo, Liquid, GitBook and Markdoc that mean what a built-in component does.

const CALLOUTS = 'note info tip important warning caution danger error success';

/** By the tag's name: the component, and the prop of each argument that has no name. */
const PAIRED: Record<string, [component: string, ...positional: string[]]> = {
  ...Object.fromEntries(CALLOUTS.split(' ').map((name) => [name, [name, 'title']])),
  ...Object.fromEntries(
    'hint callout alert admonition notice aside'.split(' ').map((name) => [name, ['Callout', 'type', 'title']]),
  ),
  ...Object.fromEntries('tabs tabpane'.split(' ').map((name) => [name, ['Tabs']])),
  ...Object.fromEntries('details expand collapse'.split(' ').map((name) => [name, ['Details', 'title']])),
  ...Object.fromEntries('steps stepper'.split(' ').map((name) => [name, ['Steps']])),
  tab: ['Tab', 'title'],
  step: ['Step', 'title'],
  cards: ['Cards'],
};

const SINGLE: typeof PAIRED = {
  figure: ['Figure', 'src'],
  youtube: ['YouTube', 'id'],
  vimeo: ['Vimeo', 'id'],
  embed: ['Embed', 'url'],
  card: ['Card', 'title'],
  include: ['include', 'file'],
  include_relative: ['include', 'file'],
};

/** Other names for the props that the components read. */
const PROPS: Record<string, string> = { style: 'type', color: 'type', header: 'title', name: 'title' };

const NAMES = [...Object.keys(PAIRED), ...Object.keys(SINGLE)].join('|');
const TAG = String.raw`(?:\{\{[<%]|\{%-?) *(\/ *|end)?(${NAMES})(?![\w-])((?:"[^"]*"|[^"{}])*?)(\/?) *(?:[>%]\}\}|-?%\})`;
const ARGUMENT = /(?:([\w-]+)=)?(?:"([^"]*)"|'([^']*)'|`([^`]*)`|(\S+))/g;

/** A line that is one such tag, or two with text between them. */
export const SHORTCODE_LINE = new RegExp(`^${TAG}(?:(.*)${TAG})? *$`, 'i');

export interface Shortcode {
  /** The tag's own name, by which its two ends are paired. */
  tag: string;
  name: string;
  props: Props;
  /** `single` may still be closed, as GitBook's `embed` with a caption is. */
  kind: 'open' | 'close' | 'single';
  /** What stands between its two ends, if both are on this line. */
  content?: string;
}

function propsOf(list: string, positional: string[]): Props | undefined {
  const left = [...positional];
  const entries = [...list.matchAll(ARGUMENT)].map(([, key, ...values]) => {
    const value = values.find((each) => each !== undefined);
    return [key ? (Object.hasOwn(PROPS, key) ? PROPS[key] : key) : left.shift(), value] as const;
  });
  // A positional argument that maps to no prop would be lost. A flag or a group's id holds no text, so it may go.
  const isLost = entries.some(([key, value]) => !key && positional.length > 0 && !/^(true|false|open)$/.test(value!));
  return isLost ? undefined : Object.fromEntries(entries.filter(([key]) => key && positional.length > 0));
}

/** Parses a shortcode line. Returns `undefined` if some of its text would be lost. */
export function readShortcode(line: string): Shortcode | undefined {
  const [, closing, word, list, slash, content, closes, second] = SHORTCODE_LINE.exec(line) ?? [];
  if (word === undefined) return undefined;
  const tag = word.toLowerCase();
  const [name, ...positional] = PAIRED[tag] ?? SINGLE[tag]!;
  const props = propsOf(list!, positional);
  if (!props || (second && (closing || !closes || second.toLowerCase() !== tag))) return undefined;
  // Liquid's own `include` names a template, not a text.
  if (name === 'include' && !/\.mdx?(#|$)/i.test(String(props.file))) return undefined;
  if (SINGLE[tag] && !closing && Object.keys(props).length === 0) return undefined;
  return { tag, name, props, content, kind: closing ? 'close' : second || slash || SINGLE[tag] ? 'single' : 'open' };
}
