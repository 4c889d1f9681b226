import { HOOK_HEADER, PATH_HEADER, PLAN_HEADER } from '../../routing/plan.js';
import type { Router } from '../../store/prerender-record.js';
import { isForNavigation, type NextBuild, type RoutePattern, type RoutesManifest } from '../pack/next-build.js';

function headerRule(rule: RoutesManifest['headers'][number]): Router['headers'][number] {
  const parameters = rule.source.match(/:\w+/g) ?? [];
  const headers = rule.headers.map(({ key, value }): [string, string] => [key, value]);
  // Next fills parameters in, reads a backslash as an escape, and joins cookies.
  const isFixed = ([name, value]: [string, string]): boolean =>
    !/^set-cookie$/i.test(name) && ![...parameters, '\\'].some((each) => (name + value).includes(each));
  const isPlain = !rule.has?.length && !rule.missing?.length;
  return { pattern: rule.regex, ...(isPlain && headers.every(isFixed) && { headers }) };
}

/** The next.config rules that the fast path needs, or the reason why it cannot be used. */
export function routerOf(build: NextBuild): Router | string {
  if (build.config.i18n) return 'next.config has `i18n`, which changes how URLs lead to pages';
  const { redirects, rewrites, headers, caseSensitive = false } = build.routesManifest;
  const isOurs = ({ has = [], missing = [] }: RoutePattern): boolean =>
    has.some(({ key }) => key === PATH_HEADER) || missing.some(({ key }) => key === HOOK_HEADER || key === PLAN_HEADER);
  return {
    caseSensitive,
    redirects: redirects.map(({ regex }) => regex),
    rewrites: Object.values(rewrites)
      .flat()
      .flatMap((rule) => (isOurs(rule) || isForNavigation(rule) ? [] : rule.regex)),
    headers: headers.filter((rule) => !isOurs(rule)).map(headerRule),
  };
}
