import { checkCustomRoutes } from 'next/dist/lib/load-custom-routes.js';
import { getPathMatch } from 'next/dist/shared/lib/router/utils/path-match.js';
import { compileNonPath } from 'next/dist/shared/lib/router/utils/prepare-destination.js';
import { expect, test } from 'vitest';
import { headersFor } from '../../http/headers.js';
import { decideAt, makeSite } from '../../http/testing/site.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { appPageRules, headerRules } from './header-rules.js';
import { clientHintRules, privateRules } from './path-rules.js';

/** Applies the rules with Next's own matcher. */
function applied(site, pathname, rules = headerRules(site)) {
  const headers = {};
  for (const rule of rules) {
    const params = getPathMatch(rule.source)(pathname);
    if (!params) continue;
    for (const { key, value } of rule.headers)
      headers[key] = Object.keys(params).length ? compileNonPath(value, params) : value;
  }
  return headers;
}

const markdown = (href) => `<${href}.md>; rel="alternate"; type="text/markdown"`;

const pages = { ...makeSite().pages, "/odd (1)/a:b+c*'!": { en: 0 }, '/v1.2': { en: 0 } };
const odd = "/odd%20(1)/a%3Ab%2Bc*'!";

test.each([{}, { trailingSlash: true, basePath: '/docs' }])(
  'the rules say what the middleware says, with %j',
  (options) => {
    const site = makeSite({ origin: 'http://localhost:3000', pages, ...options });
    for (const pathname of ['/de', '/de/a', '/english', '/v1.2', '/%E6%97%A5%E6%9C%AC%E8%AA%9E', odd]) {
      const { vary, link } = headersFor(site, decideAt(site, site.basePath + pathname));
      expect(applied(site, pathname), pathname).toEqual({
        Vary: vary,
        Link: `${link.split(', ')[0]}, ${markdown(site.basePath + pathname)}`,
      });
    }
  },
);

test('a canonical that depends on Accept-Language is left to the middleware', () => {
  expect(applied(makeSite(), '/a')).toEqual({ Vary: 'Accept, Accept-Language, Accept-Encoding', Link: markdown('/a') });
  expect(applied(makeSite(), '/')).toEqual({
    Vary: 'Accept, Accept-Language, Accept-Encoding',
    Link: markdown('/index'),
  });
});

test.each(['/about', '/a/b', '/v1x2-notes', '/de/english', '/secret', '/de/a.md'])('%s gets none', (pathname) => {
  expect(applied(makeSite({ rules: [{ prefix: '/secret', private: true }] }), pathname)).toEqual({});
});

test('all languages share their rules', () => {
  const translated = { en: 0, de: 0, 'pt-BR': 0 };
  const site = makeSite({ pages: { '/': translated, '/a': translated, '/a/b': translated } });
  expect(headerRules(site).map((rule) => rule.source)).toEqual([
    '/',
    '/:page(de|pt-br|de/a|pt-br/a|de/a/b|pt-br/a/b)',
    '/:page(a|a/b)',
  ]);
});

test('the home page of a site in one language has its canonical', () => {
  const site = makeSite({ locales: { en: 'en' }, pages: { '/': { en: 0 } } });
  expect(applied(site, '/')).toEqual({
    Vary: 'Accept, Accept-Encoding',
    Link: `<${site.origin}/>; rel="canonical", ${markdown('/index')}`,
  });
});

test('a large site gets a bounded number of rules, which Next accepts', () => {
  const many = Array.from({ length: 10_000 }, (_, n) => [`/a/b/c/${n}`, { en: 0, de: 0 }]);
  const rules = headerRules(makeSite({ pages: Object.fromEntries(many) }));
  expect(rules).toHaveLength(6);
  expect(() => checkCustomRoutes(rules, 'header')).not.toThrow();
});

test("the app's own pages name their markdown, and its other routes and files get nothing", () => {
  const site = makeSite();
  const routes = { pages: ['/[[...slug]]', '/v1.2'], handlers: ['/feeds/[name]', '/api/x'] };
  const rules = appPageRules(site, { ...NO_ROUTES, ...routes });
  expect(() => checkCustomRoutes(rules, 'header')).not.toThrow();
  for (const [pathname, stem] of Object.entries({ '/': '/index', '/a/b': '/a/b', '/v1.2': '/v1.2' }))
    expect(applied(site, pathname, rules)).toEqual({ Vary: 'Accept, Accept-Encoding', Link: markdown(stem) });
  for (const pathname of ['/logo.png', '/feeds/all', '/api/x', '/_next/static/a', '/%0a'])
    expect(applied(site, pathname, rules), pathname).toEqual({});
  const off = appPageRules({ ...site, rules: [{ prefix: '/about', negotiate: false }] }, { ...NO_ROUTES, ...routes });
  expect(applied(site, '/about', off)).toEqual({});
});

test('a private path and Client Hints hold in every language, as far as the config says', () => {
  const open = { prefix: '/club/join', private: false };
  const site = makeSite({
    rules: [{ prefix: '/club', private: true }, { prefix: '/pics', clientHints: ['DPR'] }, open],
  });
  const rules = [...clientHintRules(site), ...privateRules(site)];
  expect(() => checkCustomRoutes(rules, 'header')).not.toThrow();
  for (const pathname of ['/club', '/de/club/a', '/club/joined'])
    expect(applied(site, pathname, rules), pathname).toEqual({ 'Cache-Control': 'private, no-store' });
  for (const pathname of ['/clubs', '/club/join', '/de/club/join/now'])
    expect(applied(site, pathname, rules)).toEqual({});
  expect(applied(site, '/pics/a', rules)).toEqual({ 'Accept-CH': 'DPR', Vary: 'DPR' });
});
