import { NextRequest } from 'next/server.js';
import { afterEach, expect, test, vi } from 'vitest';
import { middlewareWith } from '../next/testing/middleware.js';
import { compileMatcher } from './matcher.js';

afterEach(() => vi.unstubAllEnvs());

const matches = (matcher, href, nextConfig = {}) =>
  compileMatcher(matcher)(new NextRequest(`https://host.test${href}`, { nextConfig }));

test.each(['.json', '.rsc', '.prefetch', '.segments/_full.segment', '.segments/a/b.segment.rsc'])(
  "a page's %s file matches as the page does",
  (suffix) => {
    expect([matches('/account', `/account${suffix}`), matches('/', `/index${suffix}`)]).toEqual([true, true]);
    expect(matches('/account', `/about${suffix}`)).toBe(false);
  },
);

test("a stored page's router files are not to be had by name", async () => {
  for (const href of ['/de/secret.segments/_full.segment', '/secret.prefetch']) {
    expect((await middlewareWith()(href)).status).toBe(404);
  }
});

test('nor is a page to be had by a path that its route would decode again', async () => {
  for (const href of ['/en/%2573ecret', '/en/%2Fsecret', '/de%252Fsecret']) {
    expect((await middlewareWith()(href)).status).toBe(404);
  }
});

test('letter case is ignored on Vercel alone', () => {
  expect(matches('/account/:id', '/ACCOUNT/1')).toBe(false);
  vi.stubEnv('VERCEL', '1');
  expect(matches('/account/:id', '/ACCOUNT/1')).toBe(true);
});

test("with Next's i18n, `locale: false` puts the locale in the path", () => {
  const config = { i18n: { locales: ['en', 'de'], defaultLocale: 'en' } };
  const matcher = [{ source: '/de/account', locale: false }];
  expect([matches(matcher, '/de/account', config), matches(matcher, '/account', config)]).toEqual([true, false]);
  expect(matches('/account', '/de/account', config)).toBe(true);
});
