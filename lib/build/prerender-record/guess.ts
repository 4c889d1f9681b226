import { posix } from 'node:path';
import type { PageMeta } from '../../document/types.js';

const SORT_PREFIX = /^(\d{4}-\d\d-\d\d|\d+)[-_. ]+(?=.)/;
const DATE = /^(\d{4})-(\d\d)-(\d\d)/;
const LANGUAGE = /^\[(locale|lang|language|lng)\]$/i;
const DATE_PARTS = ['[year]', '[month]', '[day]'];

/** The segments of a source's path as apps tend to publish it: by its slug, with no group, date or order prefix. */
export function tidySegments({ path, slug }: Pick<PageMeta, 'path' | 'slug'>): string[] {
  const own = path.split('/').filter((name) => name && !/^\(.*\)$/.test(name));
  const tidy = own.map((name) => name.replace(SORT_PREFIX, ''));
  return slug ? [...tidy.slice(0, -1), posix.basename(slug)] : tidy;
}

function filled(route: string[], { path, locale }: Pick<PageMeta, 'path' | 'locale'>, tail: string[]): string[] {
  const date = DATE.exec(posix.basename(path))?.slice(1) ?? [];
  const known = route.map((name) => (LANGUAGE.test(name) ? locale : (date[DATE_PARTS.indexOf(name)] ?? name)));
  const open = known.filter((name) => name.startsWith('['));
  const takesRest = open.at(-1)?.includes('...');
  if (open.length === 0 || tail.length < open.length || (tail.length > open.length && !takesRest)) return [];
  const rest = [...tail];
  return [
    `/${known.flatMap((name) => (name.startsWith('[') ? rest.splice(0, name.includes('...') ? Infinity : 1) : name)).join('/')}`,
  ];
}

/**
 * Guesses the paths at which the app's dynamic routes could render a source. Each key names the method of guessing, so
 * that one that works can be tried first for the source's neighbours.
 */
export function guessPaths(routes: string[], meta: Pick<PageMeta, 'path' | 'locale' | 'slug'>): Map<string, string> {
  const spellings = [tidySegments(meta), meta.path.split('/').filter(Boolean)];
  const guesses = routes.flatMap((route) =>
    spellings.flatMap((segments, spelling) =>
      segments.flatMap((_, from) =>
        filled(route.split('/').filter(Boolean), meta, segments.slice(from)).map((path): [string, string] => [
          `${route} ${spelling} ${from}`,
          path,
        ]),
      ),
    ),
  );
  return new Map(guesses.filter(([, path]) => path !== meta.path));
}
