import { parse, tokensToRegexp } from 'path-to-regexp';
import type { Matcher, MatcherCondition as Condition, MatcherEntry } from '../store/types.js';
import { isRouterHeader, onVercel, withoutRouterSuffix } from '../next-internals/quirks.js';

/** What a matcher reads of a `NextRequest`. */
export interface MatchedRequest {
  /** `pathname` has no base path, and no locale of `i18n`. */
  nextUrl: { pathname: string; locale?: string; searchParams: Pick<URLSearchParams, 'getAll'> };
  headers: { get(name: string): string | null | undefined };
  cookies: { get(name: string): { value: string } | undefined };
}

function valueOf(request: MatchedRequest, { type, key = '' }: Condition): string | null | undefined {
  if (type === 'header') return request.headers.get(key);
  if (type === 'cookie') return request.cookies.get(key)?.value;
  if (type === 'query') return request.nextUrl.searchParams.getAll(key).at(-1);
  return request.headers.get('host')?.split(':', 1)[0]?.toLowerCase();
}

const patterns = new WeakMap<Condition, RegExp>();

/** `undefined` if the condition fails. Else the parameters that it gives a rule: its groups, or its own value. */
function capturesIn(request: MatchedRequest, condition: Condition): [string, string][] | undefined {
  const value = valueOf(request, condition);
  if (!value) return undefined;
  if (!condition.value) return [[(condition.key ?? '').replace(/[^a-z]/gi, ''), value]];
  if (!patterns.has(condition)) patterns.set(condition, new RegExp(`^${condition.value}$`));
  const match = patterns.get(condition)!.exec(value);
  return match ? Object.entries(match.groups ?? (condition.type === 'host' ? { host: value } : {})) : undefined;
}

/** The forms of a pathname to match. Next's matchers treat a page's `.json` data and `.rsc` URLs as the page. */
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
  request: MatchedRequest,
  { has = [], missing = [] }: MatcherEntry,
): [string, string][] | undefined {
  const captures = has.map((condition) => capturesIn(request, condition));
  const fails = captures.includes(undefined) || missing.some((condition) => capturesIn(request, condition));
  return fails ? undefined : captures.flatMap((each) => each!);
}

export function entriesOf(matcher: Matcher): MatcherEntry[] {
  return [matcher].flat().map((entry) => (typeof entry === 'string' ? { source: entry } : entry));
}

/**
 * Compiles a matcher to a function that decides as Next does. With no matcher, everything matches. With `anyone`, the
 * function ignores `has` and `missing`.
 */
export function compileMatcher(matcher: Matcher | undefined): (request: MatchedRequest, anyone?: boolean) => boolean {
  if (matcher === undefined) return () => true;
  const entries = entriesOf(matcher).map((entry) => {
    // Next hides its router's headers from middleware, so a condition on one is dropped: a guard must run rather than
    // be skipped.
    const full = {
      ...entry,
      has: entry.has?.filter(({ type, key = '' }) => type !== 'header' || !isRouterHeader(key)),
    };
    // Vercel matches routes and middleware without regard to letter case.
    const cases = onVercel() ? [true, false] : [true];
    return { ...full, patterns: cases.map((sensitive) => tokensToRegexp(parse(full.source), [], { sensitive })) };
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
