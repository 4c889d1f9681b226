// Next's own functions for matching a request, which its docs do not promise. `probes.ts` checks them at each build.
import { formatUrl } from 'next/dist/shared/lib/router/utils/format-url.js';
import { getNextPathnameInfo } from 'next/dist/shared/lib/router/utils/get-next-pathname-info.js';
import { getMiddlewareRouteMatcher } from 'next/dist/shared/lib/router/utils/middleware-route-matcher.js';
import { getPathMatch } from 'next/dist/shared/lib/router/utils/path-match.js';
import { compileNonPath, matchHas, prepareDestination } from 'next/dist/shared/lib/router/utils/prepare-destination.js';
import { searchParamsToUrlQuery } from 'next/dist/shared/lib/router/utils/querystring.js';
import type { ReadHeader } from '../http/request.js';
import { isRouterHeader, onVercel } from './quirks.js';

export interface RouteCondition {
  /** `header`, `cookie`, `query` or `host`. */
  type: string;
  key?: string;
  value?: string;
}

export interface Conditional {
  has?: readonly RouteCondition[];
  missing?: readonly RouteCondition[];
}

/** What `has` and `missing` read of a request. */
export interface Conditions {
  /** The query with its `?`, or empty. */
  search: string;
  header: ReadHeader;
}

type Params = Record<string, string | string[]>;

function requestOf({ header }: Conditions): never {
  return { headers: new Proxy({}, { get: (_headers, name: string) => header(name) ?? undefined }) } as never;
}

function queryOf({ search }: Conditions): Params {
  return search ? (searchParamsToUrlQuery(new URLSearchParams(search)) as Params) : {};
}

/** Splits the base path and the `i18n` locale off a pathname. A data URL gives the path of its page. */
export function parsePathname(
  pathname: string,
  basePath: string,
  locales: string[],
): { path: string; locale?: string } {
  const nextConfig = { basePath, i18n: locales.length > 0 ? { locales } : undefined };
  const { pathname: path, locale } = getNextPathnameInfo(pathname, { nextConfig, parseData: true });
  return { path, locale };
}

/** With no `conditions`, it tells whether any request for the pathname could match. */
export type MatchEntries = (pathname: string, conditions?: Conditions) => boolean;

/** Matches the entries of a middleware's matcher, as `compileMatcher` gives them. */
export function matchEntries(entries: (Conditional & { regexp: string })[]): MatchEntries {
  const matchers = entries.map((entry) => ({
    ...entry,
    // Vercel matches without regard to letter case.
    regexp: new RegExp(entry.regexp, onVercel() ? 'i' : ''),
    // Next hides its router's headers from middleware, and a guard must run rather than be skipped.
    has: entry.has?.filter(({ type, key = '' }) => type !== 'header' || !isRouterHeader(key)),
  }));
  const matches = getMiddlewareRouteMatcher(matchers as never);
  return (pathname, conditions) =>
    matchers.some(({ regexp }) => regexp.test(pathname)) &&
    (!conditions || matches(pathname, requestOf(conditions), queryOf(conditions)));
}

/** Matches a rule of next.config, and gives its parameters. With no `conditions`, `has` and `missing` are ignored. */
export function matchRule(
  rule: Conditional & { source: string },
): (path: string, conditions?: Conditions) => Params | false {
  const match = getPathMatch(rule.source, { removeUnnamedParams: true });
  return (path, conditions) => {
    const params = match(path) as Params | false;
    if (!params || !conditions || !(rule.has || rule.missing)) return params;
    const more = matchHas(requestOf(conditions), queryOf(conditions), rule.has as never, rule.missing as never);
    return more && ({ ...params, ...more } as Params);
  };
}

/** Writes a rule's parameters and the request's query into its destination. */
export function fillDestination(
  destination: string,
  params: Params,
  conditions: Conditions,
  isRewrite: boolean,
): string {
  const options = { destination, params, query: queryOf(conditions), appendParamsToQuery: isRewrite };
  return formatUrl({ ...prepareDestination(options).parsedDestination, search: undefined });
}

/** Writes a rule's parameters into the value of one of its headers. */
export function fillHeader(value: string, params: Params): string {
  return Object.keys(params).length > 0 ? compileNonPath(value, params) : value;
}
