import { expect, test } from 'vitest';
import { makeSite } from '../http/testing/site.js';
import { resourcesOf } from './resources.js';

function resourcesFor(overrides, { files = {}, prerenderRecord = {}, routes = {} } = {}) {
  const site = makeSite({ rules: [], ...overrides });
  const records = (languages) =>
    Object.fromEntries(Object.keys(languages).map((tag) => [tag, { bodies: {}, meta: {} }]));
  const pages = Object.fromEntries(Object.entries(site.pages).map(([path, languages]) => [path, records(languages)]));
  const keys = Object.entries(site.pages).flatMap(([path, tags]) => Object.keys(tags).map((tag) => `${tag} ${path}`));
  const publicPages = {
    ...Object.fromEntries(keys.map((key) => [key, { whole: true }])),
    ...prerenderRecord.publicPages,
  };
  return resourcesOf({
    index: { site, pages, files, routes: { locales: [], ...routes } },
    prerenderRecord: { moved: {}, absent: [], own: [], dependsOn: [], files: {}, ...prerenderRecord, publicPages },
  });
}

function urlsOf(overrides, build) {
  const routes = resourcesFor(overrides, build).flatMap((resource) => resource.routes ?? []);
  return Object.fromEntries(routes.map(({ href, variants }) => [href, variants.map((variant) => variant.file)]));
}

const ONE_LANGUAGE = { locales: { en: 'en' }, localePrefixes: false };

test('a site in one language has no prefix in its URLs or files', () => {
  const files = ['/index.md', '/index.html', '/index.jsonld', '/index.json', '/index.txt'];
  expect(urlsOf({ ...ONE_LANGUAGE, pages: { '/': { en: 0 } } })).toEqual({
    '/': files,
    ...Object.fromEntries(files.map((file) => [file, [file]])),
  });
});

test('a URL chooses among the variants that it leaves open', () => {
  const urls = urlsOf({ basePath: '/docs', pages: { '/é': { en: 0, de: 0 } } });
  expect(urls['/docs/%C3%A9']).toHaveLength(10);
  expect(urls['/docs/de/%C3%A9']).toHaveLength(5);
  expect(urls['/docs/%C3%A9.md']).toEqual(['/en/é.md', '/de/é.md']);
  expect(urls['/docs/de/%C3%A9.md']).toEqual(['/de/é.md']);
});

test('private pages and files have no URL', () => {
  const site = { pages: { '/staff/plan': { en: 0 } }, rules: [{ prefix: '/staff', private: true }] };
  const files = { '/_content/1/a.png': { private: true }, '/_content/2/b.png': {} };
  expect(Object.keys(urlsOf(site, { files }))).toEqual(['/_content/2/b.png']);
});

const TWO_LANGUAGES = { pages: { '/a': { en: 0, de: 0 } } };
const IMAGE = { '/_content/1/a.png': { users: [['/a', 'de']] } };

test.each([
  ['is not a public page', { publicPages: { 'de /a': undefined } }],
  ['may be guarded', { publicPages: { 'de /a': { whole: true, mayBeGuarded: true } } }],
  ['may be revalidated', { publicPages: { 'de /a': { whole: true, fingerprint: { tags: ['a'] } } } }],
  ['has moved to a page that is not public', { moved: { 'de /a': '/b' } }],
])('a page and its image stay with Next if one translation %s', (_, prerenderRecord) => {
  expect(urlsOf(TWO_LANGUAGES, { files: IMAGE })).toHaveProperty(['/_content/1/a.png']);
  expect(urlsOf(TWO_LANGUAGES, { files: IMAGE, prerenderRecord })).toEqual({});
});

test('a page that lacks some of its source has the recorded bodies, and not its images', () => {
  const prerenderRecord = { publicPages: { 'de /a': { bodies: { markdown: { hash: 'shown' } } } } };
  const [image, page] = resourcesFor(TWO_LANGUAGES, { files: IMAGE, prerenderRecord });
  expect(image.reason).toContain('no page that uses it');
  expect(page.routes.find(({ href }) => href === '/de/a.md').variants[0].stored.hash).toBe('shown');
});

test("indexes are the prerender record's, and only while they cannot change", () => {
  const files = { '/llms.txt': { hash: 'all' }, '/llms-2.txt': { hash: 'all' }, '/robots.txt': {} };
  const build = { files, prerenderRecord: { files: { '/llms.txt': { hash: 'public' } } } };
  expect(Object.keys(urlsOf({ pages: {} }, build))).toEqual(['/llms.txt', '/robots.txt']);
  expect(resourcesFor({ pages: {} }, build)[0].routes[0].variants[0].stored.hash).toBe('public');
  expect(
    Object.keys(
      urlsOf(
        { pages: {} },
        { files, prerenderRecord: { ...build.prerenderRecord, dependsOn: [{ path: '/unproved' }] } },
      ),
    ),
  ).toEqual(['/robots.txt']);
  expect(urlsOf({ pages: {} }, { ...build, routes: { wrapped: true } })).toEqual({});
});
