import { expect, it } from 'vitest';
import { listen } from '../testing/listen.js';
import { pagesUnder, sitemapPaths } from './pages.js';

const source = (path) => [path, { en: { meta: { path, locale: 'en' } } }];
const site = {
  origin: 'https://tea.example',
  basePath: '',
  defaultLocale: 'en',
  locales: { en: 'en' },
  pages: { '/hello': { en: 0 }, '/guide': { en: 0 } },
  rules: [],
  indexes: [],
};
const routes = {
  pages: ['/', '/guide', '/search', '/404', '/blog/[slug]'],
  handlers: [],
  files: [],
  locales: [],
};
const store = {
  index: { site, routes, pages: Object.fromEntries(['/hello', '/guide'].map(source)) },
  prerenderRecord: { moved: { 'en /hello': '/blog/hello' }, own: ['/', '/blog/hello', '/blog/jsx'] },
};
const listed = (from, under?) =>
  pagesUnder(from, under).map(({ url, record }) => `${new URL(url).pathname} ${record?.meta.path ?? '-'}`);

it('lists each source where the app renders it, the prerendered pages, and the routes with no parameter', () => {
  expect(listed(store)).toEqual(['/ -', '/blog/hello /hello', '/blog/jsx -', '/guide /guide', '/search -']);
});

it('takes a page that is rendered on demand where the path names it', () => {
  expect(listed(store, '/blog/new')).toEqual(['/blog/new -']);
  expect(listed(store, '/blog')).toEqual(['/blog/hello /hello', '/blog/jsx -']);
  expect(() => listed(store, '/nowhere')).toThrow('The build has no page under /nowhere');
});

it("samples the pages that only the app's sitemap names, and asks no host that it names", async () => {
  const locs = (paths) => paths.map((path) => `<loc>https://elsewhere.example${path}</loc>`).join('');
  const files = {
    '/sitemap.xml': `<sitemapindex>${locs(['/posts.xml'])}</sitemapindex>`,
    '/posts.xml': `<urlset>${locs(['/guide', '/nowhere', ...'abcde'.split('').map((slug) => `/blog/${slug}`)])}</urlset>`,
  };
  const origin = await listen((request, response) => response.end(files[request.url]));
  const entries = pagesUnder(store, '/blog', await sitemapPaths(store, { origin, headers: {} }));
  expect(entries.map(({ path }) => path)).toEqual(['/blog/a', '/blog/c', '/blog/e', '/blog/hello', '/blog/jsx']);
});
