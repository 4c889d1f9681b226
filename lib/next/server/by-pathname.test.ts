import { expect, test, vi } from 'vitest';
import { pathnameOf } from '../../http/urls.js';
import { byPathname } from './by-pathname.js';

test('a result is computed once for a pathname, even if it is false', () => {
  const compute = vi.fn((pathname) => pathname === '/a');
  const isA = byPathname(compute);
  expect(['/a?x=1', '/b', '/a', '/b?'].map((url) => isA(pathnameOf(url)))).toEqual([true, false, true, false]);
  expect(compute.mock.calls).toEqual([['/a'], ['/b']]);
});

test('long pathnames push out the older ones', () => {
  const compute = vi.fn(() => true);
  const known = byPathname(compute);
  known('/first');
  for (let at = 0; at < 200; at++) known(`/${at}${'x'.repeat(16_000)}`);
  compute.mockClear();
  known('/first');
  expect(compute).toHaveBeenCalledOnce();
});
