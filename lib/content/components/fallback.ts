import { asBlocks, isBlank, isBlock, lineText, link, tag, text, type Node } from '../../document/nodes.js';
import { isRecord } from '../code/values.js';
import { image, linked } from './singles.js';
import { Content, TITLE_PROPS, Use, paragraph, textNodes, titleLine } from './use.js';

/** Besides titles, the props that hold text for readers: those that go above the children, and those below. */
const LEAD_PROPS = ['subtitle', 'description', 'text'];
const TRAILING_PROPS = ['alt', 'caption'];
export const TEXT_PROPS = [...TITLE_PROPS, ...LEAD_PROPS, ...TRAILING_PROPS];

/** A prop whose name ends in one of these words holds styling, an id or a setting. */
const SETTINGS = (
  'class classname classes style styles css sx tw id ids key slot ref as variant size sizes color colour theme ' +
  'type kind icon emoji width height align position layout mode target rel role lang language locale font family ' +
  'format pattern query selector filter exclude include sort order token secret password d points viewbox ' +
  'transform transition animation easing margin padding border background bg fill stroke src srcset path config props'
).split(' ');

/** A prop whose name ends in one of these words holds text, whatever its value looks like. */
const TEXTS = (
  'q a question answer ask reveal prompt solution hint explanation quote author cite message content body note ' +
  'term definition price title heading label summary subtitle description text caption front back pros cons'
).split(' ');

const LINK_NAMES = new Set(['href', 'url', 'link', 'to', 'path', 'route', 'permalink']);
const IMAGE_URL = /\.(avif|gif|jpe?g|png|svg|webp)([?#]|$)/i;

function lastWord(name: string): string {
  return /([A-Z]?[a-z]+|[A-Z]+)\d*$/.exec(name)?.[1]!.toLowerCase() ?? name;
}

function isUrl(value: unknown): value is string {
  return typeof value === 'string' && /^(https?:|mailto:|tel:|\.{0,2}\/|#(?![\da-f]{3,8}$))\S*$/i.test(value);
}

/** Whether a prop holds a link, as `href`, `path` and `demoUrl` do. */
function isLinkProp(name: string, value: unknown): boolean {
  const isMedia = /image|img|icon|avatar|poster|api|endpoint|action|file/i.test(name);
  return LINK_NAMES.has(lastWord(name)) && isUrl(value) && !isMedia;
}

/** Whether a value is words and sentences, unlike `mt-4 flex`, `camelCase` and `top`. */
function readsAsProse(value: string): boolean {
  const words = value.trim().split(/\s+/);
  if (/[{};=]\s*$|^\s*[[{]/.test(value) || isUrl(value)) return false;
  if (/(?![\0-\x7f])\p{L}/u.test(value) || /^\W?[A-Z][a-z]*\W?$/.test(words[0]!)) return true;
  if (words.length === 1) return /^[$€£¥][\d.,]+\w?$/.test(value);
  const plain = words.filter((word) => /^["'(]?[A-Za-z']+[)"'.,:!?]*$/.test(word));
  const styles = words.filter((word) => /^[a-z]+[-:]|\d(px|r?em|fr|vh|vw|ms)$/.test(word));
  return plain.length > 2 * styles.length && plain.length * 2 >= words.length;
}

function isSetting(name: string): boolean {
  return /^(data-|aria-|on[A-Z]|default|initial)|[cC]lass/.test(name) || SETTINGS.includes(lastWord(name));
}

export function isProseProp(name: string, value: unknown): boolean {
  const word = lastWord(name);
  if (isSetting(name)) return false;
  if (value instanceof Content) return true;
  // A number in a `value` prop is usually what the component shows, as in a statistic.
  const isFigure = word === 'value' && /^\W?\d/.test(String(value));
  if (typeof value === 'number') return TEXTS.includes(word) || isFigure;
  return typeof value === 'string' && !isUrl(value) && (TEXTS.includes(word) || isFigure || readsAsProse(value));
}

function spaced(parts: Node[][]): Node[] {
  return parts
    .filter((part) => !part.every(isBlank))
    .flatMap((part, index) => (index > 0 ? [text(' '), ...part] : part));
}

/** Puts the props that hold text, and that no rule has used yet, above and below `content`. */
export function withTextProps(use: Use, content: Node[]): Node[] {
  const [titles, leads, trailing] = [TITLE_PROPS, LEAD_PROPS, TRAILING_PROPS].map((names) =>
    names.map((name) => use.text(name)).filter((nodes) => nodes.length > 0 && lineText(nodes) !== lineText(content)),
  ) as [Node[][], Node[][], Node[][]];
  if (titles.length + leads.length + trailing.length === 0) return content;
  if (!use.flow && !content.some(isBlock)) return spaced([...titles, ...leads, content, ...trailing]);
  const above = titles.flatMap((title) => titleLine(title, 'component-title', 'label'));
  return [...above, ...leads.flatMap(paragraph), ...asBlocks(content), ...trailing.flatMap(paragraph)];
}

function linkTo(use: Use, url: string): Node[] {
  if (use.flow && use.props.title)
    return [...titleLine([link(url, use.text('title'))], 'component-title'), ...use.children];
  if (use.children.some(isBlock)) return [...use.children, ...paragraph([link(url, [text(url)])])];
  return linked(use, url)!;
}

/** A prop that plainly holds an image or a link is kept as one. */
function byShape(use: Use): Node[] {
  const { src, href, url = href, method } = use.props;
  if (typeof src === 'string' && IMAGE_URL.test(src)) return image(use)!;
  const named = Object.entries(use.props).flatMap(([name, value]) => (isLinkProp(name, value) ? String(value) : []));
  // With a `method` prop, the path is an API endpoint and not a link.
  if (typeof method === 'string' && named.length > 0 && url === undefined)
    return aside(use, [[{ type: 'inlineCode', value: `${use.string('method')} ${named[0]}` }]], use.children);
  const isMain = typeof url === 'string' && /^(https?:|mailto:|[./#])/.test(url);
  const [first, ...more] = new Set([...(isMain ? [url] : []), ...named]);
  if (first === undefined) return use.children;
  const others = more.map((each) => [link(each, [text(each)])]);
  return aside(use, [], linkTo(use, first), others);
}

/** Sets lines of text above and below `content`. */
function aside(use: Use, above: Node[][], content: Node[], below: Node[][] = []): Node[] {
  if (above.length + below.length === 0) return content;
  if (!use.flow && ![...above, content].flat().some(isBlock)) return spaced([...above, content, ...below]);
  return [...above.flatMap(paragraph), ...asBlocks(content), ...below.flatMap(paragraph)];
}

/** `items={[{ title, description }]}`: each entry is shown as a component with those props would be. */
function listed(name: string, value: unknown, use: Use): Node[] {
  if (Array.isArray(value) && !(value instanceof Content)) {
    return value.flatMap((entry) => {
      if (!isProseProp(name, entry)) return listed(name, entry, use);
      return use.flow ? paragraph(textNodes(entry)) : [text(' '), ...textNodes(entry)];
    });
  }
  const isShown = isRecord(value) && !isSetting(name) && Object.entries(value).some((entry) => holdsProse(...entry));
  return isShown ? fallback(new Use(use.name, value, [], use.flow)) : [];
}

function holdsProse(name: string, value: unknown): boolean {
  if (isProseProp(name, value) || (TEXT_PROPS.includes(name) && textNodes(value).length > 0)) return true;
  return Array.isArray(value) && value.some((each) => holdsProse(name, each) || isRecord(each));
}

/** What a component with no rule keeps: its children, and the text and links in its props. */
export function fallback(use: Use): Node[] {
  const shaped = byShape(use);
  const others = use.unshown().filter(([name]) => !TEXT_PROPS.includes(name));
  const prose = others.flatMap(([name, value]) => (isProseProp(name, value) ? [textNodes(value)] : []));
  const entries = others.flatMap(([name, value]) => listed(name, value, use));
  const said = prose.filter((nodes) => lineText(nodes) !== '' && lineText(nodes) !== lineText(shaped));
  // A linked title stays first.
  const head = use.flow && shaped[0]?.props?.className === 'component-title' ? shaped.slice(0, 1) : [];
  const nodes = withTextProps(use, [...head, ...aside(use, said, [...shaped.slice(head.length), ...entries])]);
  // On a line of its own, a version needs the name: "Since 5.0.0".
  const version = others.find(([, value]) => typeof value === 'string' && /^v?\d+(\.\d+)+(-[\w.]+)?$/.test(value));
  if (nodes.length === 0 && version) nodes.push(text(`${use.flow ? `${use.name} ` : ''}${version[1]}`));
  if (nodes.length === 0) return [];
  const block = use.flow || nodes.some(isBlock);
  return [tag(block ? 'div' : 'span', { 'data-component': use.name }, block ? asBlocks(nodes) : nodes)];
}
