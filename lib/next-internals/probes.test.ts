import { expect, test, vi } from 'vitest';
import { installedNext, probeNext } from './probes.js';

const next = installedNext();
const without = (module) => ({ ...next, load: (name) => (name.includes(module) ? {} : next.load(name)) });

test('the installed Next passes every probe', () => {
  const warn = vi.fn();
  expect([probeNext(warn), warn.mock.calls]).toEqual([[], []]);
});

test.each([
  ['hook', without('request-meta')],
  ['fast path', without('tags-manifest')],
  ['fast path', { ...next, read: (name) => next.read(name).replaceAll('requestListener', 'onRequest') }],
])('a Next that has changed turns the %s off, and that is said', (shortcut, changed) => {
  const warn = vi.fn();
  expect(probeNext(warn, changed)).toEqual([shortcut]);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(`the ${shortcut} is off`));
});

test('a change that could skip a guard stops the build', () => {
  expect(() => probeNext(() => {}, without('server.js'))).toThrow("cannot keep the app's guards");
});
