import { createRequire } from 'node:module';

type Compile = (entries: object[], config: object) => { regexp: string }[];

/** The module is slow to load, and most commands need no matcher. */
function load(): Compile {
  const module = 'next/dist/build/analysis/get-page-static-info.js';
  return (createRequire(import.meta.url)(module) as { getMiddlewareMatchers: Compile }).getMiddlewareMatchers;
}

/** Gives each entry of a middleware's matcher the regular expression that `next build` makes of it. */
export function compileMatcher<Entry extends { source: string }>(
  entries: Entry[],
  { basePath = '', locales = [] }: { basePath?: string; locales?: string[] } = {},
): (Entry & { regexp: string })[] {
  const compiled = load()(entries, { basePath, i18n: locales.length > 0 ? { locales } : undefined });
  return entries.map((entry, at) => ({ ...entry, regexp: compiled[at]!.regexp }));
}
