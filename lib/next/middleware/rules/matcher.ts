import type { NextRequest } from 'next/server.js';
import { pathToRegexp } from 'path-to-regexp';
import { onVercel, withoutRouterSuffix } from '../../../routing/quirks.js';

interface Condition {
  /** `header`, `cookie`, `query` or `host`. */
  type: string;
  key?: string;
  value?: string;
}

interface MatcherEntry {
  source: string;
  has?: readonly Condition[];
  missing?: readonly Condition[];
  locale?: boolean;
}

/** A `config.matcher`, in any of the forms that Next takes. */
export type Matcher = string | readonly (string | MatcherEntry)[];

function valueOf(request: NextRequest, { type, key = '' }: Condition): string | null | undefined {
  if (type === 'header') return request.headers.get(key);
  if (type === 'cookie') return request.cookies.get(key)?.value;
  if (type === 'query') return request.nextUrl.searchParams.getAll(key).at(-1);
  return request.headers.get('host')?.split(':', 1)[0]?.toLowerCase();
}

/** `undefined` if the condition fails. Else the parameters that it gives a rule: its groups, or its own value. */
function capturesIn(request: NextRequest, condition: Condition): [string, string][] | undefined {
  const value = valueOf(request, condition);
  if (!value) return undefined;
  if (!condition.value) return [[(condition.key ?? '').replace(/[^a-z]/gi, ''), value]];
  const match = new RegExp(`^${condition.value}$`).exec(value);
  return match ? Object.entries(match.groups ?? (condition.type === 'host' ? { host: value } : {})) : undefined;
}

/** Next's matchers also take a page's data and router files for the page. */
function spellings(pathname: string): string[] {
  const page = withoutRouterSuffix(pathname.replace(/\.json$/, ''));
  const paths = page === pathname ? [pathname] : [pathname, page, page.replace(/^\/index$/, '/')];
  try {
    return pathname.includes('%') ? paths.concat(paths.map(decodeURIComponent)) : paths;
  } catch {
    return paths;
  }
}

/** `undefined` unless the request meets all conditions. */
export function capturesOf(
  request: NextRequest,
  { has = [], missing = [] }: MatcherEntry,
): [string, string][] | undefined {
  const anonymous = has.map((condition) => capturesIn(request, condition));
  const fails = anonymous.includes(undefined) || missing.some((condition) => capturesIn(request, condition));
  return fails ? undefined : anonymous.flatMap((each) => each!);
}

/**
 * Decides as Next would whether a middleware with this matcher runs. With no matcher it always does. `anyone` asks
 * whether it could for some request to that URL.
 */
export function compileMatcher(matcher: Matcher | undefined): (request: NextRequest, anyone?: boolean) => boolean {
  if (matcher === undefined) return () => true;
  const entries = (typeof matcher === 'string' ? [matcher] : matcher).map((entry) => {
    const full = typeof entry === 'string' ? { source: entry } : entry;
    // Vercel's routes ignore letter case, those that lead to a page and those that lead to its guard alike.
    const cases = onVercel() ? [true, false] : [true];
    return { ...full, patterns: cases.map((sensitive) => pathToRegexp(full.source, [], { sensitive })) };
  });
  return (request, anyone = false) => {
    const { pathname, locale } = request.nextUrl;
    const paths = spellings(pathname);
    return entries.some((entry) => {
      const shown = entry.locale === false && locale ? paths.map((path) => `/${locale}${path}`) : paths;
      const fits = entry.patterns.some((pattern) => shown.some((path) => pattern.test(path)));
      return fits && (anyone || capturesOf(request, entry) !== undefined);
    });
  };
}
