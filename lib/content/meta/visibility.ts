import type { PageMeta } from '../../document/types.js';
import { entryOf, asFlag, type Field, type Fields } from './fields.js';

/** The fields of these names, at the top or under `seo`. */
export function withSeo(fields: Fields, names: string[]): Field[] {
  const nested = fields.all(['seo']).map(({ key, value }) => ({ key, value: entryOf(value, ...names) }));
  return [...fields.all(names), ...nested.filter(({ value }) => value !== undefined)];
}

/**
 * Whether a `robots` value forbids indexing: written as in the meta tag, as a list, or as Next's `{ index: false }`.
 */
function forbidsIndex({ value }: Field): boolean {
  if (typeof value !== 'object' || Array.isArray(value)) return /\b(no[ _-]?index|none)\b/i.test(String(value));
  return asFlag(entryOf(value, 'index')) === false || asFlag(entryOf(value, 'noindex')) === true;
}

/** Hugo has `sitemap: { disable: true }`. Other objects there set a priority. */
function leavesSitemap({ value }: Field): boolean {
  return asFlag(value) === false || asFlag(entryOf(value, 'disable', 'exclude')) === true;
}

/** Whether a page asks to stay out of indexes, ours and those of search engines. */
export function readVisibility(fields: Fields): Pick<PageMeta, 'unlisted' | 'noindex'> {
  function isSet(field: Field): boolean {
    const flag = asFlag(field.value);
    if (flag === undefined) {
      fields.report(field, 'is neither true nor false, and is taken for true', 'Write true or false.', 'warning');
    }
    return flag ?? true;
  }
  if (withSeo(fields, ['noindex']).some(isSet) || withSeo(fields, ['robots']).some(forbidsIndex))
    return { unlisted: true, noindex: true };
  const hidden = withSeo(fields, ['unlisted', 'hidden', 'sitemapExclude', 'excludeFromSitemap']).some(isSet);
  return hidden || withSeo(fields, ['sitemap']).some(leavesSitemap) ? { unlisted: true } : {};
}
