import type { Props } from '../../document/nodes.js';

// The tags of Hugo, Liquid, GitBook and Markdoc that mean what a built-in component does.

const CALLOUTS = 'note info tip important warning caution danger error success'.split(' ');
const TYPED_CALLOUTS = 'hint callout alert admonition notice aside'.split(' ');

/** By the tag's name: the component, and the prop of each argument that has no name. */
const PAIRED: Record<string, [component: string, ...positional: string[]]> = {
  ...Object.fromEntries(CALLOUTS.map((name) => [name, [name, 'title']])),
  ...Object.fromEntries(TYPED_CALLOUTS.map((name) => [name, ['Callout', 'type', 'title']])),
  ...Object.fromEntries(['details', 'expand', 'collapse'].map((name) => [name, ['Details', 'title']])),
  ...Object.fromEntries(['tabs', 'tabpane'].map((name) => [name, ['Tabs']])),
  ...Object.fromEntries(['steps', 'stepper'].map((name) => [name, ['Steps']])),
  tab: ['Tab', 'title'],
  step: ['Step', 'title'],
  cards: ['Cards'],
};

/** These need no closing tag, but may have one, as GitBook's `embed` with a caption does. */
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

/** The component that a tag stands for. `undefined` if some of its text would be lost. */
export function readShortcode(
  tag: string,
  list: string,
): { name: string; props: Props; isSingle: boolean } | undefined {
  const [name, ...positional] = PAIRED[tag] ?? SINGLE[tag]!;
  const props: Props = {};
  // A tag that takes no argument has at most a group's id, which holds no text.
  for (const [, key, ...values] of positional.length > 0 ? list.matchAll(ARGUMENT) : []) {
    const value = values.find((each) => each !== undefined)!;
    const prop = key ? (Object.hasOwn(PROPS, key) ? PROPS[key] : key) : positional.shift();
    if (prop) props[prop] = value;
    else if (!/^(true|false|open)$/.test(value)) return undefined;
  }
  // Liquid's own `include` names a template, not a text.
  if (name === 'include' && !/\.mdx?(#|$)/i.test(String(props.file))) return undefined;
  return { name, props, isSingle: tag in SINGLE };
}
