import { expect, test } from 'vitest';
import { fetchUncached } from './uncached.js';

test('each request has a URL of its own, with the query that was asked for', async () => {
  const seen = [];
  const send = async (href) => (seen.push(href), { status: 200, headers: {} });
  for (const href of ['/a', '/a', '/a?b=1']) await fetchUncached(href, send);
  expect(new Set(seen).size).toBe(3);
  expect(seen.map((href) => href.replace(/=[\da-f-]{36}$/, ''))).toEqual(['/a?_rsc', '/a?_rsc', '/a?b=1&_rsc']);
});

test.each([
  ['/b?%', '/b'],
  ['/b?c=1&%', '/b?c=1'],
  ['/b?%&c=1', '/b?c=1'],
  ['/b?%#c', '/b#c'],
  ['/b?c=1', '/b?c=1'],
])('a redirect to %s loses our parameter, which stands for the percent sign', async (to, expected) => {
  const send = async (href) => ({ status: 307, headers: { location: to.replace('%', href.split('?')[1]) } });
  expect((await fetchUncached('/a', send)).headers.location).toBe(expected);
});
