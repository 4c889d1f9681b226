import { checkCustomRoutes } from 'next/dist/lib/load-custom-routes.js';
import { getPathMatch } from 'next/dist/shared/lib/router/utils/path-match.js';
import { matchHas } from 'next/dist/shared/lib/router/utils/prepare-destination.js';
import { expect, test } from 'vitest';
import { entryFor, needsOf } from '../../build/middleware/matcher.js';
import { makeSite } from '../../http/testing/site.js';
import { compileMatcher } from '../../next-internals/compile-matcher.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { bodyRewrites } from './body-rewrites.js';

const pages = { '/': { en: 0, de: 0 }, '/d/a': { en: 0, de: 0, 'pt-BR': 0 }, '/d/b': { en: 0 }, '/d/c': { de: 0 } };
const site = makeSite({ localeRoutes: 'always', pages });
const OURS = needsOf({ routes: NO_ROUTES, sources: [], routed: [], languages: [], indexes: [], strict: [] }).map(
  entryFor,
);

/** Where Next's own matching takes a form's post. */
function posted(pathname, language, routes = {}) {
  const rules = bodyRewrites(site, { ...NO_ROUTES, matcher: OURS, ...routes });
  checkCustomRoutes(rules, 'rewrite');
  const request = { headers: { 'content-type': 'multipart/form-data', 'accept-language': language } };
  const rule = rules.find(({ source, has }) => getPathMatch(source)(pathname) && matchHas(request, {}, has));
  return rule?.destination.replace('/:page', pathname);
}

test.each([
  ['/', 'de-CH,en;q=0.5', '/de'],
  ['/', undefined, '/en'],
  ['/d/a', 'fr, pt;q=0.9, de;q=0.8', '/pt-br/d/a'],
  ['/d/a', 'en-US,en;q=0.9,de;q=0.8', '/en/d/a'],
  ['/d/b', 'de', '/en/d/b'],
  ['/d/c', 'en', '/de/d/c'],
  ['/api/upload', 'de', undefined],
])('a form on %s in %s posts to %s', (pathname, language, route) => {
  expect(posted(pathname, language)).toBe(route);
});

test("no rule leads past the app's middleware, or takes one of its routes", () => {
  const routes = { matcher: [...compileMatcher([{ source: '/de/d/a' }]), ...OURS], handlers: ['/d/[id]/upload'] };
  expect(['/d/a', '/d/1/upload', '/d/b'].map((path) => posted(path, 'de', routes))).toEqual([
    undefined,
    undefined,
    '/en/d/b',
  ]);
  expect(posted('/d/b', 'de', { matcher: undefined })).toBeUndefined();
});
