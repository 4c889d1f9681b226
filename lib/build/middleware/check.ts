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

function fixFor(entries: MatcherEntry[]): string {
  return ['Run `next-negotiate init` again, or add to `config.matcher`:', ...entries.flatMap(entryLines)].join(
    '\n    ',
  );
}

const UNCOVERED = {
  message:
    'This file runs code of yours, and its matcher has only the entries for negotiation. A request with a body, ' +
    'for one, would pass your code by.',
  fix: "Add the paths that your code must see to `config.matcher`, such as '/account/:path*', or '/:path*' for all.",
};

const RUN_ONCE = {
  message: 'Your middleware runs once for a request, for the URL that the reader named, and this call does not say so.',
  fix:
    'Check that each guard tests its path under every language prefix, as in /de/secret, and that a guarded static ' +
    "page is `private` in the config's `paths` if a shared cache stands in front. Then pass `runOnce: true`.",
};

/** What is wrong with the call and the matcher of the middleware's file, for this site. */
export function matcherProblems(middleware: MiddlewareFile, facts: MatcherFacts): Problem[] {
  const { file, matcher, own, call, wrapped, lacksRunOnce } = middleware;
  const problems: Problem[] =
    own && lacksRunOnce ? [{ severity: 'error', file, line: call?.loc!.start.line ?? 1, ...RUN_ONCE }] : [];
  // A matcher with none of our entries was written by hand, and may leave paths out on purpose.
  if (!matcher?.entries.some(isOurEntry)) return problems;
  const at = { file, line: matcher.node.loc!.start.line };
  // A guard needs an entry of its own. Ours exclude browsers and requests with a body, so it would be skipped.
  const lost = lostEntries(middleware);
  if (lost.length > 0) {
    const message = `Your middleware's matcher has ${lost[0]!.source}, and this one does not, so Next would not run it there.`;
    problems.push({ severity: 'error', ...at, message, fix: fixFor(lost) });
  } else if ((wrapped || typeof own?.matcher === 'string') && matcher.entries.every(isOurEntry)) {
    problems.push({ severity: 'error', ...at, ...UNCOVERED });
  }
  for (const need of needsOf(facts)) {
    const missed = firstMissed(matcher.entries, need);
    if (missed === undefined) continue;
    const message = `This matcher is too narrow for ${need.purpose}: it leaves out ${missed}.`;
    problems.push({ severity: 'warning', ...at, message, fix: fixFor([entryFor(need)]) });
  }
  return problems;
}
