import type { NextConfig } from 'next';
import { varyOf } from '../../http/decide.js';
import { declaredBy, settingsFor, translationsOf, type Site } from '../../http/site.js';
import { canonicalUrl, encodePath } from '../../http/urls.js';
import { HOOK_HEADER } from '../../routing/plan.js';

export type HeaderRule = Awaited<ReturnType<NonNullable<NextConfig['headers']>>>[number];

/** Next refuses a route whose pattern passes 4,096 characters. */
const MAX_PATTERN = 3500;

/** Next tries every rule on every request, and each costs about 0.7% of one. The middleware covers the pages left over. */
const MAX_RULES = 6;

/** A rule's Link would win over the handler's, which names the canonical that the app's own page states. */
const NOT_HTML = { type: 'header', key: 'accept', value: '.*(?:markdown|json|plain).*' } as const;

/** A page's canonical URL in one language. */
interface Address {
  /** Encoded, with no base path or trailing slash. Empty for the home page. */
  route: string;
  vary: string;
  /** `undefined` where it depends on Accept-Language or is another URL, so that only the middleware can write the Link. */
  canonical: string | undefined;
}

function addressesOf(site: Site, path: string): Address[] {
  const translations = translationsOf(site, path);
  const address = (prefix: string | undefined, language: string | undefined): Address => ({
    route: (prefix ? `/${site.locales[prefix]}` : '') + (path === '/' ? '' : encodePath(path)),
    vary: varyOf(site, { kind: 'page', locale: prefix }).join(', '),
    canonical: language && !declaredBy(site, path, language).canonical ? canonicalUrl(site, path, language) : undefined,
  });
  const prefixed = site.localePrefixes ? translations.filter((locale) => locale !== site.defaultLocale) : [];
  return [
    address(undefined, translations.length === 1 ? translations[0] : undefined),
    ...prefixed.map((locale) => address(locale, locale)),
  ];
}

/** The address's headers, with `:page` for its route, so that many addresses have the same ones. */
function headersOf({ route, vary, canonical }: Address): HeaderRule['headers'] {
  const headers = [{ key: 'Vary', value: vary }];
  if (!canonical) return headers;
  const at = canonical.lastIndexOf(route);
  const template = route ? `${canonical.slice(0, at)}/:page${canonical.slice(at + route.length)}` : canonical;
  return [...headers, { key: 'Link', value: `<${template}>; rel="canonical"` }];
}

function patternOf(route: string): string {
  return route.slice(1).replace(/[.()*!]/g, (char) => `\\x${char.charCodeAt(0).toString(16)}`);
}

/** Shallowest first. A Link on a guard's refusal would tell that a private page exists. */
function publicPaths(site: Site): string[] {
  const depthOf = (path: string): number => path.split('/').length;
  const shadowed = new Set(site.shadowed?.map((file) => file.replace(/\.\w+$/, '')));
  return Object.keys(site.pages)
    .filter((path) => !settingsFor(site.rules, path).private && !shadowed.has(path))
    .sort((a, b) => depthOf(a) - depthOf(b));
}

/** Rules for `headers()`. They name the pages one by one, so that they touch no other route of the app. */
export function headerRules(site: Site, appPages: boolean = false): HeaderRule[] {
  const groups: { headers: HeaderRule['headers']; patterns: string[]; length: number }[] = [];
  const open = new Map<string, (typeof groups)[number]>();
  for (const address of publicPaths(site).flatMap((path) => addressesOf(site, path))) {
    const [headers, pattern] = [headersOf(address), patternOf(address.route)];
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
    // The hook writes the same headers, in less time than Next takes to fill a rule in.
    missing: [
      ...[HOOK_HEADER, 'rsc', 'next-action'].map((key) => ({ type: 'header' as const, key })),
      ...(appPages ? [NOT_HTML] : []),
    ],
    headers,
  }));
}
