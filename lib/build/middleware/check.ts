import { isDeepStrictEqual } from 'node:util';
import { isMultilingual, translationsOf, type Site } from '../../http/site.js';
import type { Problem } from '../../input/problems.js';
import type { AppRoutes, MatcherEntry } from '../../store/types.js';
import type { MiddlewareFile } from './file.js';
import { entryFor, entryLines, firstMissed, isOurEntry, needsOf, type MatcherFacts } from './matcher.js';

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

const RUN_ONCE = {
  message: 'Your middleware runs once for a request, for the URL that the reader named, and this call does not say so.',
  fix:
    'Check that each guard tests its path under every language prefix, as in /de/secret, and that a guarded static ' +
    "page is `private` in the config's `paths` if a shared cache stands in front. Then pass `runOnce: true`.",
};

/** What is wrong with the call and the matcher of the middleware's file, for this site. */
export function matcherProblems(middleware: MiddlewareFile, facts: MatcherFacts): Problem[] {
  const { file, matcher, own, call, lacksRunOnce } = middleware;
  const problems: Problem[] =
    own && lacksRunOnce ? [{ severity: 'error', file, line: call?.loc!.start.line ?? 1, ...RUN_ONCE }] : [];
  if (!matcher) return problems;
  const at = { file, line: matcher.node.loc!.start.line };
  const guard = guardProblem(middleware);
  if (guard) problems.push({ severity: 'error', ...at, ...guard });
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
