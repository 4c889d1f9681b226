import { isOurEntry } from '../../build/middleware/matcher.js';
import {
  asManyAsFit,
  folderPatterns,
  pathPattern,
  routePattern,
  shallowestFirst,
} from '../../build/middleware/patterns.js';
import { translationsOf, type Site } from '../../http/site.js';
import { routeHref } from '../../http/urls.js';
import { matchEntries } from '../../next-internals/router.js';
import { PLAN_HEADER } from '../../routing/plan.js';
import type { AppRoutes, RouteRule } from '../../store/types.js';

const MAX_PATTERN = 3000;
/** Next tries each rule on every request for a dynamic route. Past this many, a form reaches the default language. */
const MAX_RULES = 24;

/** Matches an Accept-Language header that names `tag` before the others of `among`. Browsers list the best first. */
function firstAmong(tag: string, among: string[]): string {
  const isOnlyOfItsKind = among.filter((each) => each.split('-')[0] === tag.split('-')[0]).length === 1;
  const named = [...new Set(among.map((each) => each.split('-')[0]))].join('|');
  return `(?:(?!\\s*(?:${named})\\b)[^,]*,)*\\s*${isOnlyOfItsKind ? tag.split('-')[0] : tag}\\b.*`;
}

function rule(site: Site, pattern: string, locale: string, among?: string[]): RouteRule {
  const language = among ? [{ type: 'header', key: 'accept-language', value: firstAmong(locale, among) }] : [];
  const prefix = `/${site.locales[locale]}`;
  return {
    source: pattern ? `/:page(${pattern})` : '/',
    destination: pattern ? `${prefix}/:page` : prefix,
    has: [{ type: 'header', key: 'content-type' }, ...language],
    // `postbuild` also recognises our rules by this condition.
    missing: [{ type: 'header', key: PLAN_HEADER }],
  };
}

/**
 * Rewrites for POST requests, such as Server Actions, where every route is under `[locale]`. Only our middleware maps
 * `/x` to a route, and requests with a body skip it, so these rules map `/x` to `/<language>/x`.
 */
export function bodyRewrites(site: Site, routes: AppRoutes): RouteRule[] {
  if (site.localeRoutes !== 'always' || !routes.matcher?.some(isOurEntry)) return [];
  // Rewrites run after middleware, so rewriting to a route that the app's middleware matches would bypass it.
  const matches = matchEntries(routes.matcher.filter((entry) => !isOurEntry(entry)));
  const isGuarded = (path: string): boolean =>
    translationsOf(site, path).some((locale) => matches(routeHref(site, path, locale)));
  const all = shallowestFirst(Object.keys(site.pages));
  const guarded = new Set(all.filter(isGuarded));
  const open = all.filter((path) => !guarded.has(path));

  // The pages that have the same languages share their rules.
  const groups = new Map<string, string[]>();
  for (const path of open) {
    const key = `${path === '/'} ${translationsOf(site, path)}`;
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(path);
  }
  const rules = [...groups.values()].flatMap((paths) => {
    const locales = translationsOf(site, paths[0]!);
    const pattern = asManyAsFit(paths.map(pathPattern), MAX_PATTERN).join('|');
    const chosen = locales.slice(1).map((locale) => rule(site, pattern, locale, locales));
    const isLeftToLast = pattern !== '' && locales[0] === site.defaultLocale;
    return isLeftToLast ? chosen : [...chosen, rule(site, pattern, locales[0]!)];
  });

  // One last rule sends the other pages to the default language. It matches by folder, and excludes the app's own
  // routes.
  const folders = folderPatterns(open);
  const own = [...routes.pages, ...routes.handlers].filter((route) => /^\/[^[]/.test(route) && route.includes('['));
  const except = [...[...guarded].map(pathPattern), ...own.map((route) => routePattern(route))];
  const last = `${except.length > 0 ? `(?!(?:${except.join('|')})/?$)` : ''}(?:${folders.join('|')})(?:/.*)?`;
  const fits = folders.length > 0 && last.length < MAX_PATTERN;
  return [...rules.slice(0, MAX_RULES), ...(fits ? [rule(site, last, site.defaultLocale)] : [])];
}
