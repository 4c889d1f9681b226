import type { AppMap } from './app-map.js';
import { compileMatcher, type MatchedRequest } from './matcher.js';
import type { ReadHeader } from './scope.js';

/** Reads the headers of a typical request for markdown. */
export const AS_MARKDOWN: ReadHeader = (name) => (name === 'accept' ? 'text/markdown' : undefined);

/** A request as a matcher reads it, outside middleware. `path` has no base path. */
export function matchedRequest(path: string, search: string, header: ReadHeader, locale?: string): MatchedRequest {
  const cookie = (name: string): { value: string } | undefined => {
    const pair = (header('cookie') ?? '').split(/;\s*/).find((each) => each.startsWith(`${name}=`));
    return pair === undefined ? undefined : { value: pair.slice(name.length + 1) };
  };
  return {
    nextUrl: { pathname: path, locale, searchParams: { getAll: (name) => new URLSearchParams(search).getAll(name) } },
    headers: { get: (name) => header(name.toLowerCase()) },
    cookies: { get: cookie },
  };
}

/** With no `header`, it tells whether any request for the pathname could. */
export type ReachesMiddleware = (pathname: string, search: string, header?: ReadHeader) => boolean;

/** Makes a function that tells whether Next will run the middleware's file for a request, as it came on the wire. */
export function compileNextMatcher({ site, routes }: AppMap): ReachesMiddleware {
  const matches = compileMatcher(routes.matcher);
  return (pathname, search, header) => {
    if (!pathname.startsWith(site.basePath)) return false;
    const path = pathname.slice(site.basePath.length) || '/';
    const first = routes.locales.length > 0 ? path.split('/', 2)[1]!.toLowerCase() : undefined;
    const named = routes.locales.find((locale) => locale.toLowerCase() === first);
    const rest = named ? path.slice(named.length + 1) || '/' : path;
    return matches(matchedRequest(rest, search, header ?? AS_MARKDOWN, named ?? routes.locales[0]), !header);
  };
}
