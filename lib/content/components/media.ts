import { asBlocks, asLine, isBlank, link, parent, tag, textOf, type Node } from '../../document/nodes.js';
import { isRecord } from '../code/values.js';
import { classed, named, orElse, supplied, type DefaultRule, type Use } from './use.js';

function imageSource(use: Use): string | undefined {
  const { src, sources } = use.props;
  const nested = isRecord(src) ? src.src : isRecord(sources) ? sources.light : undefined;
  return typeof nested === 'string' ? nested : use.string('src', 'img', 'image');
}

function picture(use: Use): Node[] {
  const src = imageSource(use);
  const { width, height } = use.props;
  return src === undefined ? [] : [tag('img', { src, alt: textOf(use.text('alt')), width, height })];
}

export const image: DefaultRule = (use) => {
  const shown = picture(use);
  if (shown.length === 0) return undefined;
  const [content, caption] = [[...shown, ...use.children], use.text('caption')];
  return caption.length > 0 ? [tag('figure', {}, [...content, tag('figcaption', {}, caption)])] : content;
};

const figure: DefaultRule = (use) => {
  const caption = use.text('caption', 'title');
  const content = [...picture(use), ...asBlocks(use.children)];
  return [tag('figure', {}, caption.length > 0 ? [...content, tag('figcaption', {}, caption)] : content)];
};

const anchor: DefaultRule = (use) => {
  const url = use.string('href', 'to', 'url');
  if (url === undefined) return undefined;
  const words = use.children.every(isBlank) ? orElse(use.text('text', 'label', 'title'), url) : use.children;
  return [{ ...link(url, words), title: use.string('title') }];
};

/** An embed is a link in every format: nothing is loaded from another host unless the app's component does so. */
function embed(byId?: string): DefaultRule {
  return (use) => {
    const id = use.string('id', 'videoId', 'videoid', 'tweetId');
    const fromId = id && (/^https?:/.test(id) ? id : byId && byId + id);
    const url = use.string('src', 'url', 'href') ?? fromId;
    if (!url) return undefined;
    const line = classed(
      parent('paragraph', [link(url, orElse(use.text('title', 'label', 'alt', 'caption'), url))]),
      'embed',
    );
    return [{ ...line, role: 'embed' }, ...asBlocks(use.children)];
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

export const MEDIA: Record<string, DefaultRule> = {
  ...named('image img picture imagezoom themedimage', image),
  ...named('figure frame', figure),
  ...named('link linkbutton button anchor', anchor),
  ...named('youtube youtubeembed youtubeiframe liteyoutube', embed('https://www.youtube.com/watch?v=')),
  vimeo: embed('https://vimeo.com/'),
  tweet: embed('https://x.com/i/status/'),
  gist: embed('https://gist.github.com/'),
  loom: embed('https://www.loom.com/share/'),
  codesandbox: embed('https://codesandbox.io/s/'),
  ...named('embed iframe video audio codepen stackblitz', embed()),
  ...named('code codeblock', code()),
  ...named('terminal terminalblock', code('sh')),
  mermaid: code('mermaid'),
  kbd: (use) => [tag('kbd', {}, use.children)],
  badge: (use) => [tag('span', { className: 'badge' }, [...use.text('text', 'label'), ...use.children])],
  tooltip,
};
