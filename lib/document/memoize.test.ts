import { expect, test, vi } from 'vitest';
import { pathnameOf } from '../http/urls.js';
import { memoize } from './memoize.js';

test('a result is computed once for a pathname, even if it is false', () => {
  const compute = vi.fn((pathname) => pathname === '/a');
  const isA = memoize(compute);
  expect(['/a?x=1', '/b', '/a', '/b?'].map((url) => isA(pathnameOf(url)))).toEqual([true, false, true, false]);
  expect(compute.mock.calls).toEqual([['/a'], ['/b']]);
});

test('long pathnames push out the older ones', () => {
  const compute = vi.fn(() => true);
  const known = memoize(compute);
  known('/first');
  for (let at = 0; at < 2500; at++) known(`/${at}${'x'.repeat(900)}`);
  compute.mockClear();
  known('/first');
  expect(compute).toHaveBeenCalledOnce();
});

test('ten thousand pathnames are all kept', () => {
  const compute = vi.fn(() => true);
  const known = memoize(compute);
  for (let at = 0; at < 20_000; at++) known(`/docs/a-section/a-page-${at % 10_000}`);
  expect(compute).toHaveBeenCalledTimes(10_000);
});
