import { encodePath } from '../../http/urls.js';

// Pieces of regular expressions for a `source` in a matcher or in next.config. None has a leading slash or captures.

/**
 * Escapes a path. Next interprets parentheses and some other characters in a `source` even after a backslash, so they
 * are written in hex.
 */
export function pathPattern(path: string): string {
  return encodePath(path)
    .slice(1)
    .replace(/[.()*!]/g, (char) => (char === '.' ? '\\.' : `\\x${char.charCodeAt(0).toString(16)}`));
}

/** For a route in Next's notation, such as `/blog/[slug]`. `segment` is the pattern for a parameter. */
export function routePattern(route: string, segment: string = '[^/]+'): string {
  const parts = route.split('/').filter(Boolean);
  return parts
    .map((part, at) => {
      const slash = at === 0 ? '' : '/';
      if (part.startsWith('[[...')) return `(?:${slash}${segment}(?:/${segment})*)?`;
      if (part.startsWith('[...')) return `${slash}${segment}(?:/${segment})*`;
      return slash + (part.startsWith('[') ? segment : pathPattern(`/${part}`));
    })
    .join('');
}

/** As many of `patterns`, from the start, as Next takes in one `source`: it refuses more than 4,096 characters. */
export function asManyAsFit(patterns: string[], length: number): string[] {
  let used = 0;
  return patterns.filter((pattern) => (used += pattern.length * 1.2 + 1) <= length);
}

export function shallowestFirst(paths: string[]): string[] {
  return [...paths].sort((a, b) => a.split('/').length - b.split('/').length);
}

/** The pattern of each path's first segment, once. The home page has none. */
export function folderPatterns(paths: string[]): string[] {
  return [...new Set(paths.filter((path) => path !== '/').map((path) => pathPattern(`/${path.split('/')[1]}`)))];
}
