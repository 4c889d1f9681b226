import { expect, test } from 'vitest';
import { llms } from '../indexes/llms.js';
import { sitemap } from '../indexes/sitemap.js';
import { Catalog } from '../store/catalog.js';

const site = {
  origin: 'https://example.com',
  basePath: '',
  trailingSlash: false,
  defaultLocale: 'en',
  locales: { en: 'en' },
};

function contextOf(count, pathOf, taken = []) {
  const catalog = new Catalog(site, []);
  for (let n = 0; n < count; n++) {
    catalog.add({ meta: { path: pathOf(n), locale: 'en', title: `Page ${n}`, description: 'words '.repeat(n % 90) } });
  }
  return {
    site,
    catalog,
    about: { en: { name: 'Site' } },
    config: { labels: {} },
    isTaken: (path) => taken.includes(path),
  };
}

test.each([
  ['sections', (n) => `/s${n % 3}/p${n}`],
  ['nested sections', (n) => `/a/b${n % 2}/c${n % 7}/p${n}`],
  ['one flat folder', (n) => `/p${n}`],
  ['tiny sections', (n) => `/s${n}/p`],
  ['long paths', (n) => `/${'語'.repeat(80)}/${'語'.repeat(80)}/${n}`],
])('llms.txt with %s: no file is too long, and the links reach every page once', (_name, pathOf) => {
  const context = contextOf(3000, pathOf, ['/s0/llms.txt', '/llms-1.txt']);
  const texts = Array.from({ length: 900 }, (_, n) => `/llms-full${n ? `-${n}` : ''}.txt`).map((path) => ({
    file: { path },
    title: path,
    bytes: 1,
  }));
  const files = new Map(llms(context, 'en', texts).map((file) => [file.path, file.text]));
  const visited = [];
  const follow = (path) => {
    visited.push(path);
    expect(context.isTaken(path)).toBe(false);
    expect(files.get(path).length).toBeLessThanOrEqual(50_000);
    const links = [...files.get(path).matchAll(/\]\(https:\/\/example\.com(.*?)\)/g)].map((link) => decodeURI(link[1]));
    return links.flatMap((link) =>
      link.endsWith('.md') ? link.slice(0, -3) : link.startsWith('/llms-full') ? [] : follow(link),
    );
  };
  expect(follow('/llms.txt').sort()).toEqual(context.catalog.paths());
  expect(visited.sort()).toEqual([...files.keys()].sort());
});

const counts = (files) => files.map(({ path, text }) => [path, text.split('<loc>').length - 1]);

test('the sitemap is split past 50,000 URLs', () => {
  expect(counts(sitemap(contextOf(50_000, (n) => `/p${n}`)))).toEqual([['/sitemap.xml', 50_000]]);
  const files = sitemap(contextOf(50_001, (n) => `/p${n}`));
  expect(counts(files)).toEqual([
    ['/sitemap.xml', 2],
    ['/sitemap-1.xml', 50_000],
    ['/sitemap-2.xml', 1],
  ]);
  expect(files[0].text).toContain('<sitemap><loc>https://example.com/sitemap-2.xml</loc></sitemap>');
});

test('the sitemap is split past 50 MB', () => {
  const files = sitemap(contextOf(30_000, (n) => `/${n}${'語'.repeat(200)}`));
  expect(files).toHaveLength(3);
  for (const { text } of files) expect(Buffer.byteLength(text)).toBeLessThanOrEqual(50_000_000);
});
