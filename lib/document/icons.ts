import { memoize } from './memoize.js';

const YES = /^(check|checkmark|tick|yes|done|supported|true)$/;
const NO = /^(x|xmark|cross|close|times|no|ban|cancel|unsupported|false)$/;
const DASH = /^(minus|dash|remove)$/;
/** An icon set's prefix, and words for an icon's shape or weight. */
const STYLE_WORD =
  /^(icons?|fa|fi|md|hi|io|bi|bs|lu|tb|ri|mdi|lucide|tabler|anticon|feather|circled?|square|rounded|outlined?|solid|fill(ed)?|bold|big|lg|\d+)$/;

/** What an icon's name says: `arrow up` for `FaArrowUp`. */
export const wordsOfIcon = memoize((name): string => {
  const words = name.replace(/([a-z])([A-Z\d])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4').toLowerCase();
  return words
    .split(/[\s.:_-]+/)
    .filter((word) => !STYLE_WORD.test(word))
    .join(' ');
});

/** The answer that a tick or a cross gives, by the icon's name. A dash says no only `besideTicks`. */
export function answerOfIcon(name: string, besideTicks = false): 'yes' | 'no' | undefined {
  const word = wordsOfIcon(name).replace(' ', '');
  return YES.test(word) ? 'yes' : NO.test(word) || (besideTicks && DASH.test(word)) ? 'no' : undefined;
}
