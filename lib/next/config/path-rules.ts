import { pathPattern } from '../../build/middleware/patterns.js';
import { isUnder, settingsFor, type PathSettings, type Site } from '../../http/site.js';
import type { HeaderRule } from './header-rules.js';

/** One rule for each prefix of the config that sets `key`, without the prefixes below it that set it too. */
function rulesFor(
  site: Site,
  key: 'private' | 'clientHints',
  headersOf: (settings: PathSettings) => HeaderRule['headers'],
): HeaderRule[] {
  const prefixes = site.rules.flatMap((rule) => (rule[key] === undefined ? [] : rule.prefix));
  const language = site.localePrefixes ? `(?:(?:${Object.values(site.locales).join('|')})/)?` : '';
  const under = (prefix: string): string => `${language}${pathPattern(prefix)}(?:/.*)?`;
  return prefixes.flatMap((prefix) => {
    const headers = headersOf(settingsFor(site.rules, prefix));
    const below = prefixes.filter((each) => each !== prefix && isUnder(each, prefix));
    const except = `(?!${['_next/', 'api/negotiate/', ...below.map((each) => `${under(each)}$`)].join('|')})`;
    const source = prefix === '/' ? `/:path(${except}.*)?` : `/:path(${except}${under(prefix)})`;
    return headers.length > 0 ? { source, headers } : [];
  });
}

/**
 * Header rules that send `Accept-CH` under the configured paths, since the middleware does not see every request there.
 */
export function clientHintRules(site: Site): HeaderRule[] {
  return rulesFor(site, 'clientHints', ({ clientHints }) =>
    clientHints.length > 0 ? ['Accept-CH', 'Vary'].map((key) => ({ key, value: clientHints.join(', ') })) : [],
  );
}

/** Header rules that set `Cache-Control` under private paths. Next lets this value override a page's own. */
export function privateRules(site: Site): HeaderRule[] {
  return rulesFor(site, 'private', (settings) =>
    settings.private ? [{ key: 'Cache-Control', value: settings.cacheControl }] : [],
  );
}
