import { FORMATS } from '../../http/formats.js';
import { ASSET_PREFIX, HANDLER_PREFIX, isUnder } from '../../http/site.js';
import { VARIANTS_SUFFIX } from '../../http/urls.js';
import type { Origin } from './read.js';

/** A source and the page that it is. */
export interface Located extends Origin {
  path: string;
  /** None where neither a folder nor the entry names one. */
  locale?: string;
}

export const SUFFIXES = [...FORMATS.map((format) => format.suffix), VARIANTS_SUFFIX];

const RESERVED = [HANDLER_PREFIX, ASSET_PREFIX, '/_next'];

export function isGroup(name: string): boolean {
  return /^\(.*\)$/.test(name);
}

export function pagePath(prefix: string, segments: string[]): string {
  const named = segments.at(-1)?.toLowerCase() === 'index' ? segments.slice(0, -1) : segments;
  return ('/' + [...prefix.split('/'), ...named].filter(Boolean).join('/')).normalize('NFC');
}

/** Why no page can have this path, if none can. `localeSegments` are the URL prefixes of the site's languages. */
export function pathConflict(path: string, localeSegments: string[]): string | undefined {
  const suffix = SUFFIXES.find((candidate) => path.endsWith(candidate));
  if (suffix) return `ends in ${suffix}, which asks for a format of ${path.slice(0, -suffix.length)}`;
  const locale = localeSegments.find((segment) => isUnder(path.toLowerCase(), `/${segment.toLowerCase()}`));
  if (locale) return `starts with /${locale}, which asks for a language`;
  const reserved = RESERVED.find((prefix) => isUnder(path, prefix));
  if (reserved) return `is under ${reserved}, which is reserved`;
  if (path === '/index') return 'would share /index.md with the home page';
  if (/[\\\p{Cc}\p{Cs}]|\/\.\.?(\/|$)/u.test(path)) return 'holds a backslash, a control character or a dot segment';
  return undefined;
}
