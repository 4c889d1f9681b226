import { asBlocks, asLine, isBlank, link, parent, tag, textOf, type Node } from '../../document/nodes.js';
import { each } from '../../document/tags.js';
import type { Labels } from '../../document/types.js';
import { isRecord } from '../code/values.js';
import { orElse, supplied, titleLine, type DefaultRule, type Use } from './use.js';

// The built-in rules for components that stand alone. `groups.ts` has those that hold others.

type Kind = 'note' | 'tip' | 'important' | 'warning' | 'caution';

/** The kind of callout for each name that documentation frameworks use. */
const KINDS: Record<string, Kind> = {
  ...each('note info information', 'note'),
  ...each('tip success check idea', 'tip'),
  important: 'important',
  ...each('warning warn pitfall attention', 'warning'),
  ...each('caution danger error destructive', 'caution'),
};

function callout(use: Use, labels: Labels, type = 'default'): Node[] {
  const kind = Object.hasOwn(KINDS, type) ? KINDS[type] : undefined;
  const label = kind ? labels[kind] : type[0]!.toUpperCase() + type.slice(1);
  const own = use.text('title', 'heading', 'label');
  const words = type === 'default' ? own : orElse(own, label);
  const title = titleLine(words, 'callout-title', own.length > 0 ? 'aside' : 'supplied');
  const props = { className: `callout callout-${kind ?? 'note'}`, role: 'note' };
  return [{ type: 'blockquote', name: 'div', props, children: [...title, ...asBlocks(use.children)] }];
}

const byType: DefaultRule = (use, { labels }) => {
  const type = use.string('type', 'variant', 'kind', 'status', 'severity', 'intent')?.toLowerCase();
  return callout(use, labels, type === 'hint' ? 'tip' : type);
};

function picture(use: Use): Node[] {
  const { src: given, sources, width, height } = use.props;
  const nested = isRecord(given) ? given.src : isRecord(sources) ? sources.light : undefined;
  const src = typeof nested === 'string' ? nested : use.string('src', 'img', 'image');
  return src === undefined ? [] : [tag('img', { src, alt: textOf(use.text('alt')), width, height })];
}

function figure(caption: Node[], content: Node[]): Node[] {
  return [tag('figure', {}, caption.length > 0 ? [...content, tag('figcaption', {}, caption)] : content)];
}

export function image(use: Use): Node[] | undefined {
  const shown = picture(use);
  if (shown.length === 0) return undefined;
  const [content, caption] = [[...shown, ...use.children], use.text('caption')];
  return caption.length > 0 ? figure(caption, content) : content;
}

export function linked(use: Use, url: string | undefined): Node[] | undefined {
  if (url === undefined) return undefined;
  const words = use.children.every(isBlank) ? orElse(use.text('text', 'label', 'title'), url) : use.children;
  return [{ ...link(url, words), title: use.string('title') }];
}

/** An embed is a link in every format: nothing is loaded from another host unless the app's component does so. */
function embed(byId?: string): DefaultRule {
  return (use) => {
    const id = use.string('id', 'videoId', 'videoid', 'tweetId');
    const fromId = id && (/^https?:/.test(id) ? id : byId && byId + id);
    const url = use.string('src', 'url', 'href') ?? fromId;
    if (!url) return undefined;
    const words = orElse(use.text('title', 'label', 'alt', 'caption'), url);
    const line = parent('paragraph', [link(url, words)]);
    return [{ ...line, props: { className: 'embed' }, role: 'embed' }, ...asBlocks(use.children)];
  };
}

function code(language?: string): DefaultRule {
  return (use) => {
    const [first] = use.children;
    if (use.children.some((child) => child.type === 'code')) return use.children;
    const value = use.string('code', 'chart', 'value') ?? (first && textOf(use.children).replace(/^\n+|\n+$/g, ''));
    if (value === undefined) return undefined;
    const lang = use.string('lang', 'language') ?? language;
    if (!use.flow && !lang && !value.includes('\n')) return [{ type: 'inlineCode', value }];
    const title = use.string('title', 'filename');
    return [{ type: 'code', lang: lang ?? (title && 'text'), meta: title && `title=${JSON.stringify(title)}`, value }];
  };
}

const tooltip: DefaultRule = (use) => {
  const tip = use.text('tip', 'content', 'text', 'label', 'title');
  return [...asLine(use.children), ...(tip.length > 0 ? [supplied(' ('), ...tip, supplied(')')] : [])];
};

export const SINGLES: Record<string, DefaultRule> = {
  ...each('callout admonition alert aside banner notice', byType),
  ...each(Object.keys(KINDS).join(' '), (use, { labels }, name) => callout(use, labels, name)),
  ...each('image img picture imagezoom themedimage', image),
  ...each('figure frame', (use) => figure(use.text('caption', 'title'), [...picture(use), ...asBlocks(use.children)])),
  ...each('link linkbutton button anchor', (use) => linked(use, use.string('href', 'to', 'url'))),
  ...each('youtube youtubeembed youtubeiframe liteyoutube', embed('https://www.youtube.com/watch?v=')),
  vimeo: embed('https://vimeo.com/'),
  tweet: embed('https://x.com/i/status/'),
  gist: embed('https://gist.github.com/'),
  loom: embed('https://www.loom.com/share/'),
  codesandbox: embed('https://codesandbox.io/s/'),
  ...each('embed iframe video audio codepen stackblitz', embed()),
  ...each('code codeblock', code()),
  ...each('terminal terminalblock', code('sh')),
  mermaid: code('mermaid'),
  kbd: (use) => [tag('kbd', {}, use.children)],
  badge: (use) => [tag('span', { className: 'badge' }, [...use.text('text', 'label'), ...use.children])],
  tooltip,
  // Navigation, decoration and metadata have no content, so they give no markdown.
  ...each('toc tocinline inlinetoc tableofcontents icon head', () => []),
};
