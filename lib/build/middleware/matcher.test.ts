import fc from 'fast-check';
import { getMiddlewareMatchers } from 'next/dist/build/analysis/get-page-static-info.js';
import { getMiddlewareRouteMatcher } from 'next/dist/shared/lib/router/utils/middleware-route-matcher.js';
import { expect, test } from 'vitest';
import { entryFor, firstMissed, needsOf, withNeeds } from './matcher.js';

const FACTS = {
  routes: { pages: ['/', '/shop/[id]'], handlers: ['/guide/feed'], files: ['/guide/prices.txt'] },
  sources: ['/guide/a', '/plain'],
  routed: ['/guide/a'],
  languages: ['en', 'de'],
  indexes: ['/llms.txt'],
  strict: ['/shop'],
  cors: false,
};

function asNextMatches(entries) {
  const matches = getMiddlewareRouteMatcher(getMiddlewareMatchers(entries, {}));
  return (path, headers) => matches(path, { headers }, {});
}

test.each([{}, { routed: ['/', '/guide/a'] }, { strict: ['/'] }])(
  'two entries take just the requests that one for each need would, with %j',
  (more) => {
    const needs = needsOf({ ...FACTS, ...more });
    const entries = withNeeds([], needs);
    expect([needs.length, entries.length]).toEqual([4, 2]);
    const [joined, apart] = [entries, needs.map(entryFor)].map(asNextMatches);
    const segment = fc.constantFrom(...'de guide shop plain api feed prices.txt a.md a.png _content _next'.split(' '));
    const request = fc.tuple(
      fc.array(segment, { maxLength: 3 }).map((segments) => `/${segments.join('/')}`),
      fc.constantFrom({}, { accept: 'text/html' }, { accept: 'text/markdown' }, { 'content-length': '9' }),
    );
    const requests = fc.sample(request, { seed: 9110, numRuns: 3000 });
    expect(requests.filter((each) => joined(...each) !== apart(...each))).toEqual([]);
    expect(new Set(requests.map((each) => joined(...each))).size).toBe(2);
  },
);

test('needs that would make too long a source keep their own entries', () => {
  const folders = (name) => Array.from({ length: 120 }, (_, n) => `/${name}-${n}`);
  const needs = needsOf({ ...FACTS, routed: folders('guides'), strict: folders('stricts') });
  const entries = withNeeds([], needs);
  expect(getMiddlewareMatchers(entries, { i18n: { locales: ['en'] } })).toHaveLength(3);
  for (const need of needs) expect(firstMissed(entries, need), need.purpose).toBeUndefined();
});
