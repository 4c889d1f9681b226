import { isDeepStrictEqual } from 'node:util';
import { isMultilingual, translationsOf, type Site } from '../../http/site.js';
import type { Problem } from '../../input/problems.js';
import type { AppRoutes, MatcherEntry } from '../../store/types.js';
import type { MiddlewareFile } from './file.js';
import { entryFor, entryLines, firstMissed, isOurEntry, needsOf, type MatcherFacts } from './matcher.js';

/** The entries that earlier releases wrote. They match every request, uploads too. */
const EARLIER = ['/', '/((?!_next/static/[^%]*$|_next/image$).*)'];

export function isEarlierEntry({ source, has, missing }: MatcherEntry): boolean {
  return EARLIER.includes(source) && !has && !missing;
}

export function hasEarlierMatcher({ matcher }: MiddlewareFile): boolean {
  return matcher?.entries.some((entry) => isEarlierEntry(entry) && entry.source !== '/') ?? false;
}

/** The entries of the app's own matcher that the file's `config.matcher` lacks. */
export function lostEntries({ matcher, own }: MiddlewareFile): MatcherEntry[] {
  const wanted = Array.isArray(own?.matcher) ? own.matcher : [];
  return wanted.filter((entry) => !matcher?.entries.some((each) => isDeepStrictEqual(each, entry)));
}

export function factsOf(site: Site, routes: AppRoutes): MatcherFacts {
  const sources = Object.keys(site.pages);
  const isRouted = (path: string): boolean =>
    site.localeRoutes === 'always' ||
    (isMultilingual(site) && translationsOf(site, path).some((locale) => locale !== site.defaultLocale));
  return {
    routes,
    proxied: Object.values(routes.rewrites)
      .flat()
      .flatMap(({ source, destination, has }) => (has || destination.startsWith('/') ? [] : source)),
    sources,
    routed: [...sources.filter(isRouted), ...Object.keys(site.moved ?? {})],
    languages: site.localePrefixes ? Object.values(site.locales) : [],
    indexes: site.indexes,
    strict: site.rules.flatMap(({ prefix, strict }) => (strict ? prefix : [])),
    cors: site.cors ?? false,
  };
}

function addLines(entries: MatcherEntry[]): string {
  return ['', ...entries.flatMap(entryLines)].join('\n    ');
}

/**
 * Reports a guard that has no matcher entry of its own. Ours exclude browsers and requests with a body, so it would be
 * skipped.
 */
function guardProblem(middleware: MiddlewareFile): Pick<Problem, 'message' | 'fix'> | undefined {
  const { entries } = middleware.matcher!;
  if (!entries.some(isOurEntry)) return undefined;
  const lost = lostEntries(middleware);
  if (lost.length > 0) {
    return {
      message: `Your middleware's matcher has ${lost[0]!.source}, and this one does not, so Next would not run it there.`,
      fix: `Run \`next-negotiate init\` again, or add to \`config.matcher\`:${addLines(lost)}`,
    };
  }
  const isUncovered = (middleware.wrapped || (middleware.own && !Array.isArray(middleware.own.matcher))) ?? false;
  if (!isUncovered || !entries.every(isOurEntry)) return undefined;
  return {
    message:
      'This file runs code of yours, and its matcher has only the entries for negotiation. A request with a body, ' +
      'for one, would pass your code by.',
    fix: "Add the paths that your code must see to `config.matcher`, such as '/account/:path*', or '/:path*' for all.",
  };
}

/** What is wrong with the matcher of the middleware's file, for this site. */
export function matcherProblems(middleware: MiddlewareFile, facts: MatcherFacts): Problem[] {
  const { file, matcher, wrapped, own } = middleware;
  if (!matcher) return [];
  const at = { file, line: matcher.node.loc!.start.line };
  const problems: Problem[] = [];
  const guard = guardProblem(middleware);
  if (guard) problems.push({ severity: 'error', ...at, ...guard });
  if (hasEarlierMatcher(middleware) && own?.matcher !== 'all') {
    const message =
      'This matcher sends every request through middleware, where Next cuts uploads at 10 MB without an error.';
    const fix = wrapped
      ? 'Pass your code to createMiddleware() as `middleware`, with its `matcher`. Then run `next-negotiate init` again.'
      : 'Run `next-negotiate init` again, which narrows it.';
    problems.push({ severity: 'warning', ...at, message, fix });
  }
  // A matcher with none of our entries was written by hand, and may leave paths out on purpose.
  if (!matcher.entries.some(isOurEntry)) return problems;
  for (const need of needsOf(facts)) {
    const missed = firstMissed(matcher.entries, need);
    if (missed === undefined) continue;
    const message = `This matcher is too narrow for ${need.purpose}: it leaves out ${missed}.`;
    const fix = `Run \`next-negotiate init\` again, or add to \`config.matcher\`:${addLines([entryFor(need)])}`;
    problems.push({ severity: 'warning', ...at, message, fix });
  }
  return problems;
}
