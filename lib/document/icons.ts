const YES = /^(check|checkmark|tick|yes|done|supported|true)$/;
const NO = /^(x|xmark|cross|close|times|no|ban|cancel|unsupported|false)$/;
/** An icon set's prefix, and words for an icon's shape or weight. */
const DRESS =
  /^(icons?|fa|fi|md|hi|io|bi|bs|lu|tb|ri|mdi|lucide|tabler|anticon|feather|circled?|square|rounded|outlined?|solid|fill(ed)?|bold|big|lg|\d+)$/;

/** What an icon's name says: `arrow up` for `FaArrowUp`. */
export function wordsOfIcon(name: string): string {
  const words = name.replace(/([a-z])([A-Z\d])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4').toLowerCase();
  return words
    .split(/[\s.:_-]+/)
    .filter((word) => !DRESS.test(word))
    .join(' ');
}

/** The answer that a tick or a cross gives, by the icon's name. */
export function answerOfIcon(name: string): 'yes' | 'no' | undefined {
  const word = wordsOfIcon(name).replace(' ', '');
  return YES.test(word) ? 'yes' : NO.test(word) ? 'no' : undefined;
}
