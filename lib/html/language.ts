import { canonicalTag } from '../document/language-tag.js';
import { memoize } from '../document/memoize.js';

const memoizedTag = memoize(canonicalTag);

/** The language that a `lang` attribute names, if it is a valid one. Asking Intl is slow, so answers are kept. */
export function languageTag(value: string | undefined): string | undefined {
  return value && value.length <= 35 ? memoizedTag(value.trim()) : undefined;
}
