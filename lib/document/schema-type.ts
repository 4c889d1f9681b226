import type { SchemaType } from './types.js';

export const SCHEMA_TYPES = ['Article', 'BlogPosting', 'TechArticle', 'WebPage'] as const satisfies SchemaType[];

/** The type of a page for which neither front matter nor config names one. */
export function usualSchemaType(path: string, isDated: boolean): SchemaType {
  if (/^\/(blog|posts?)\//i.test(path)) return 'BlogPosting';
  if (/^\/(docs?|guides?|reference|tutorials?)\//i.test(path)) return 'TechArticle';
  return path !== '/' && (isDated || /^\/(articles?|news)\//i.test(path)) ? 'Article' : 'WebPage';
}
