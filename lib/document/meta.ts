import type { PageMeta } from './types.js';

/** One line of text, safe for XML and headers. `undefined` if the value is no scalar. */
export function asText(value: unknown): string | undefined {
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '');
  if (!['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return undefined;
  return String(value)
    .replace(/[ \p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]+/gu, ' ')
    .trim()
    .normalize('NFC');
}

/** Makes a title from a path's last segment: `getting-started` becomes "Getting started". */
export function titleOfPath(path: string): string | undefined {
  const name = asText(path.slice(path.lastIndexOf('/') + 1).replace(/[-_]+/g, ' '));
  return name?.replace(/^./u, (first) => first.toUpperCase()) || undefined;
}

export function lastChange(meta: PageMeta): string | undefined {
  return meta.modified ?? meta.published;
}

/** The paths above `path`, home first. */
export function ancestorsOf(path: string): string[] {
  if (path === '/') return [];
  const segments = path.split('/').slice(1);
  return segments.map((_segment, depth) => '/' + segments.slice(0, depth).join('/'));
}
