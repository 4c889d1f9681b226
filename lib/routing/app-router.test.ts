import { expect, test } from 'vitest';
import { makeSite } from '../http/testing/site.js';
import { compileMatcher } from '../next-internals/compile-matcher.js';
import { AppRouter, incomingAt } from './app-router.js';
import { NO_ROUTES } from './route-table.js';

const routerWith = (routes, appHeaders) =>
  new AppRouter({ site: makeSite({ basePath: '/docs' }), routes: { ...NO_ROUTES, ...routes }, appHeaders });
const rule = (source, value, more = {}) => ({ source, headers: [{ key: 'Link', value }], ...more });
const valuesAt = (href, ...rules) =>
  routerWith({}, rules)
    .headersFor(incomingAt(href))
    .map(([, value]) => value);

test('a rule applies below the base path, unless it opts out', () => {
  expect(valuesAt('/docs/a', rule('/a', 'A'), rule('/b', 'B'))).toEqual(['A']);
  expect(valuesAt('/docs/a', rule('/a', 'A', { basePath: false }), rule('/docs/a', 'B', { basePath: false }))).toEqual([
    'B',
  ]);
});

test('its conditions must hold, and its parameters are filled in', () => {
  const edit = rule('/:path*', '<https://edit.test:8080/:path*>; rel="edit"', { has: [{ type: 'query', key: 'x' }] });
  expect(valuesAt('/docs/a/b', edit)).toEqual([]);
  expect(valuesAt('/docs/a/b?x=1', edit)).toEqual(['<https://edit.test:8080/a/b>; rel="edit"']);
});

test('a redirect keeps the base path, the locale and the query', () => {
  const router = routerWith({
    locales: ['en', 'de'],
    redirects: [{ source: '/old/:name', destination: '/new/:name', permanent: true }],
  });
  expect(router.redirect(incomingAt('/docs/de/old/a?b=1'))).toEqual({ status: 308, location: '/docs/de/new/a?b=1' });
  expect(router.redirect(incomingAt('/docs/old/a')).location).toBe('/docs/new/a');
});

test("rewrites apply in Next's order", () => {
  const rewrites = {
    beforeFiles: [{ source: '/first', destination: '/fixed' }],
    afterFiles: [{ source: '/:name(fixed|after)', destination: 'https://other.test/:name' }],
    fallback: [{ source: '/:path*', destination: '/fixed' }],
  };
  const router = routerWith({ rewrites, pages: ['/fixed', '/[name]'] });
  const hrefs = ['/first', '/after', '/any', '/any/more'].map(
    (path) => router.rewrite(incomingAt(`/docs${path}`)).href,
  );
  expect(hrefs.map((href) => href.split('?')[0])).toEqual([
    '/docs/fixed',
    'https://other.test/after',
    '/docs/any',
    '/docs/fixed',
  ]);
});

test.each(['/docs/admin', '/docs/de/admin/a', '/docs/%61dmin', '/docs/_next/data/id/en/admin.json'])(
  'a matcher for /admin takes %s',
  (href) => {
    const locales = ['en', 'de'];
    const router = routerWith({
      locales,
      appMatcher: compileMatcher([{ source: '/admin/:path*' }], { basePath: '/docs', locales }),
    });
    expect([href, href.replace('min', 'vice')].map((each) => router.matches('app', incomingAt(each)))).toEqual([
      true,
      false,
    ]);
  },
);
