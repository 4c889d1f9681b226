import { Content } from './content.js';

// Guesses which props of a component are text for a reader, for components that have no rule.

/** A prop whose name ends in one of these words holds styling, an id or a setting. */
const SETTINGS = new Set(
  (
    'class classname classes style styles css sx tw id ids key slot ref as variant size sizes color colour theme ' +
    'type kind icon emoji width height align position layout mode target rel role lang language locale font family ' +
    'format pattern query selector filter exclude include sort order token secret password d points viewbox ' +
    'transform transition animation easing margin padding border background bg fill stroke src srcset path config props'
  ).split(' '),
);

/** A prop whose name ends in one of these words holds text, whatever its value looks like. */
const TEXTS = new Set(
  (
    'q a question answer ask reveal prompt solution hint explanation quote author cite message content body note ' +
    'term definition price title heading label summary subtitle description text caption front back pros cons'
  ).split(' '),
);

const LINK_NAMES = new Set(['href', 'url', 'link', 'to', 'path', 'route', 'permalink']);

function lastWord(name: string): string {
  return /([A-Z]?[a-z]+|[A-Z]+)\d*$/.exec(name)?.[1]!.toLowerCase() ?? name;
}

function isUrl(value: unknown): value is string {
  return typeof value === 'string' && /^(https?:|mailto:|tel:|\.{0,2}\/|#(?![\da-f]{3,8}$))\S*$/i.test(value);
}

/** Whether a prop holds a link, as `href`, `path` and `demoUrl` do. */
export function isLinkProp(name: string, value: unknown): boolean {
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

export function isSetting(name: string): boolean {
  return /^(data-|aria-|on[A-Z]|default|initial)|[cC]lass/.test(name) || SETTINGS.has(lastWord(name));
}

export function isProseProp(name: string, value: unknown): boolean {
  const word = lastWord(name);
  if (isSetting(name)) return false;
  if (value instanceof Content) return true;
  // A number in a `value` prop is usually what the component shows, as in a statistic.
  const isFigure = word === 'value' && /^\W?\d/.test(String(value));
  if (typeof value === 'number') return TEXTS.has(word) || isFigure;
  return typeof value === 'string' && !isUrl(value) && (TEXTS.has(word) || isFigure || readsAsProse(value));
}
