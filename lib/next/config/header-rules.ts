import type { NextConfig } from 'next';
import { asManyAsFit, pathPattern, routePattern, shallowestFirst } from '../../build/middleware/patterns.js';
import { varyOf } from '../../http/decide.js';
import { declaredBy, settingsFor, translationsOf, type Site } from '../../http/site.js';
import { canonicalUrl, publicUrl } from '../../http/urls.js';
import { HOOK_HEADER } from '../../routing/plan.js';
import { OTHER_FORMAT_ACCEPT } from '../../routing/scope.js';
import type { AppRoutes } from '../../store/types.js';

export type HeaderRule = Awaited<ReturnType<NonNullable<NextConfig['headers']>>>[number];

/** Next refuses a route whose pattern passes 4,096 characters. */
const MAX_PATTERN = 3500;

/** Next tries every rule on every request, and each costs about 0.7% of one. The pages left over get no canonical here. */
const MAX_RULES = 6;

/**
 * The rules apply only to HTML requests on a server without the response hook. The hook sets the same headers faster,
 * and on another format a rule's Link would override the route handler's.
 */
const FOR_HTML_ALONE: HeaderRule['missing'] = [
  ...[HOOK_HEADER, 'rsc', 'next-action', 'x-nextjs-data'].map((key) => ({ type: 'header' as const, key })),
  { type: 'header', key: 'accept', value: OTHER_FORMAT_ACCEPT },
];

/** A page's canonical URL in one language. */
interface Address {
  /** Decoded, with no base path or trailing slash. Empty for the home page. */
  route: string;
  vary: string;
  /** `undefined` where it depends on Accept-Language or is another URL, so that only the middleware can write the Link. */
  canonical: string | undefined;
}

function addressesOf(site: Site, path: string): Address[] {
  const translations = translationsOf(site, path);
  const address = (prefix: string | undefined, language: string | undefined): Address => ({
    route: (prefix ? `/${site.locales[prefix]}` : '') + (path === '/' ? '' : path),
    vary: varyOf(site, { kind: 'page', locale: prefix }).join(', '),
    canonical:
      language && !declaredBy(site, path, language).canonical
        ? publicUrl(canonicalUrl(site, path, language))
        : undefined,
  });
  const prefixed = site.localePrefixes ? translations.filter((locale) => locale !== site.defaultLocale) : [];
  return [
    address(undefined, translations.length === 1 ? translations[0] : undefined),
    ...prefixed.map((locale) => address(locale, locale)),
  ];
}

/**
 * The headers of a rule. The route is written as `:page`, so that many pages share one rule. Link is kept short because
 * Next compiles it on each request.
 */
function headersOf(site: Site, { route, vary, canonical }: Address): HeaderRule['headers'] {
  const template = route ? canonical?.replace(new RegExp(`/${pathPattern(route)}(?=/?$)`), '/:page') : canonical;
  const markdown = `<${site.basePath}/${route ? ':page' : 'index'}.md>; rel="alternate"; type="text/markdown"`;
  return [
    { key: 'Vary', value: vary },
    { key: 'Link', value: template ? `<${template}>; rel="canonical", ${markdown}` : markdown },
    ...(site.contentSignal ? [{ key: 'Content-Signal', value: site.contentSignal }] : []),
  ];
}

function isDescribed({ rules }: Site, path: string): boolean {
  const settings = settingsFor(rules, path);
  return settings.negotiate && !settings.private;
}

/**
 * Header rules for the app's own pages, by route pattern. Parameters exclude dots, so that no public file matches.
 * There is no canonical, because only the page's head has it.
 */
export function appPageRules(site: Site, { pages, handlers, locales }: AppRoutes): HeaderRule[] {
  if (!isDescribed(site, '/')) return [];
  const rule = (source: string, route: string): HeaderRule => {
    // With `i18n`, Next puts this parameter before every rule's source.
    const basePath = site.basePath + (locales.length > 0 ? '/:nextInternalLocale' : '');
    const headers = headersOf({ ...site, basePath }, { route, vary: 'Accept, Accept-Encoding', canonical: undefined });
    return { source, missing: FOR_HTML_ALONE, headers };
  };
  const patternsOf = (routes: string[], segment?: string): string[] =>
    shallowestFirst(routes).flatMap((route) => routePattern(route, segment) || []);
  const own = asManyAsFit(patternsOf(pages, '[\\w~-]+'), MAX_PATTERN - 1000);
  const isDynamic = pages.some((route) => route.includes('['));
  const others = asManyAsFit(patternsOf(handlers.filter((route) => isDynamic && !route.startsWith('/api/'))), 900);
  // A Link on a guard's refusal would reveal that a private page exists.
  const hidden = site.rules.flatMap((each) =>
    each.private || each.negotiate === false ? `(?:[^/]+/)?${pathPattern(each.prefix)}(?:/|$)` : [],
  );
  const except = ['_next/', 'api/', ...hidden, ...others.map((pattern) => `${pattern}$`)].join('|');
  return [
    ...(pages.some((route) => /^\/(\[\[.*\]\])?$/.test(route)) ? [rule('/', '')] : []),
    ...(own.length > 0 ? [rule(`/:page((?!${except}|$)(?:${own.join('|')}))`, ':page')] : []),
  ];
}

/**
 * The paths that get a header rule, shallowest first. Private pages get none, since a Link on a refusal would reveal
 * that they exist.
 */
function publicPaths(site: Site): string[] {
  const shadowed = new Set(site.shadowed?.map((file) => file.replace(/\.\w+$/, '')));
  const isPublic = (path: string): boolean => isDescribed(site, path) && !shadowed.has(path);
  return shallowestFirst(Object.keys(site.pages).filter(isPublic));
}

/** Header rules for the pages that have a source. They list each path, so that they match no other route of the app. */
export function headerRules(site: Site): HeaderRule[] {
  const groups: { headers: HeaderRule['headers']; patterns: string[]; length: number }[] = [];
  const open = new Map<string, (typeof groups)[number]>();
  for (const address of publicPaths(site).flatMap((path) => addressesOf(site, path))) {
    const headers = headersOf(site, address);
    const pattern = pathPattern(address.route);
    if (pattern.length > 1000) continue;
    const key = JSON.stringify([headers, pattern === '']);
    const length = pattern.length * 1.2 + 1;
    let group = open.get(key);
    if (!group || group.length + length > MAX_PATTERN) {
      open.set(key, (group = { headers, patterns: [], length: 0 }));
      groups.push(group);
    }
    group.patterns.push(pattern);
    group.length += length;
  }
  return groups.slice(0, MAX_RULES).map(({ headers, patterns }) => ({
    source: patterns[0] ? `/:page(${patterns.join('|')})` : '/',
    missing: FOR_HTML_ALONE,
    headers,
  }));
}
