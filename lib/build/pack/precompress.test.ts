import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import zlib from 'node:zlib';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { makeSite } from '../../http/testing/site.js';
import { openPack } from '../../store/pack.js';
import { locateHtml } from './locate.js';
import { changesOf, whyCannotPrecompress } from './revalidation.js';
import { writePack } from './write.js';

// The usual cases are tested on real builds, in e2e/wire/precompress.spec.ts.

let root;
beforeEach(() => {
  root = mkdtempSync(path.join(os.tmpdir(), 'precompress-'));
  symlinkSync(path.resolve('node_modules'), path.join(root, 'node_modules'));
});
afterEach(() => rmSync(root, { recursive: true }));

function buildWith({ files = {}, config = {}, ...rest } = {}) {
  const all = { '.next/BUILD_ID': 'b', '.next/server/app/a.html': '<p>', '.next/server/app/a.meta': '{}', ...files };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text);
  }
  return {
    root,
    dist: path.join(root, '.next'),
    config: { cleanDistDir: true, cacheHandlers: {}, experimental: {}, ...config },
    prerendered: { '/a': { initialRevalidateSeconds: false, srcRoute: '/[slug]', dataRoute: '/a.rsc' } },
    routes: [{ page: '/[slug]', pattern: /^\/[^/]+$/ }],
    rewrites: [],
    routesManifest: { rsc: { varyHeader: 'rsc' } },
    pagesRouterRoutes: ['/404'],
    ...rest,
  };
}

const whyNone = (build) => whyCannotPrecompress(build) ?? changesOf(build).unnoticed;

test('a plain static page is taken', () => {
  expect(whyNone(buildWith())).toBeUndefined();
  expect(locateHtml(buildWith(), makeSite(), '/a', false).file).toBe(path.join(root, '.next/server/app/a.html'));
});

test.each([
  ['cache handler', { config: { cacheHandler: './redis.js' } }],
  ['cache handler', { config: { cacheHandlers: { remote: './redis.js' } } }],
  ['cache handler', { config: { experimental: { cacheHandlers: { remote: './redis.js' } } } }],
  ['cleanDistDir', { config: { cleanDistDir: false } }],
  ['pages/api', { pagesRouterRoutes: ['/api/refresh'] }],
])('no page is taken where %s could change one', (reason, difference) => {
  expect(whyNone(buildWith(difference))).toContain(reason);
});

test('pages count as revocable where the app has next/cache, or that is unknown', () => {
  expect(changesOf(buildWith()).revocable).toBe(false);
  const reworded = { 'app/node_modules/next/dist/server/web/spec-extension/revalidate.js': 'reworded' };
  expect(changesOf({ ...buildWith({ files: reworded }), root: path.join(root, 'app') }).revocable).toBe(true);
  const files = { '.next/server/r.js.nft.json': '"../next/dist/server/web/spec-extension/revalidate.js"' };
  expect(changesOf(buildWith({ files }))).toEqual({ revocable: true });
});

test.each([
  ['for each request', { files: { '.next/server/app/a.meta': '{"postponed":"x"}' } }],
  ['answers 307', { files: { '.next/server/app/a.meta': '{"status":307}' } }],
  ['public/', { files: { 'public/a': '' } }],
  ['not prerendered', { routes: [{ page: '/a', pattern: /^\/a$/ }] }],
])('a page is left to Next: %s', (reason, difference) => {
  expect(locateHtml(buildWith(difference), makeSite(), '/a', false)).toContain(reason);
});

test('each of many pages is read back as it was, even after the file is deleted', async () => {
  const texts = Array.from({ length: 40 }, (_, n) => `<p>${n} 語</p>`.repeat(n));
  buildWith({ files: Object.fromEntries(texts.map((text, n) => [`store/${n}.html`, text])) });
  const entries = texts.map((_, n) => ({
    file: `${root}/store/${n}.html`,
    path: `/${n >> 1}`,
    locale: n % 2 ? 'de' : 'en',
  }));
  await writePack(`${root}/store/html.pack`, { version: 'v', distDir: '.next', buildId: 'b' }, entries, {
    cacheFile: `${root}/cache/html`,
    log: () => {},
  });
  expect(() => openPack(root, 'store', 'other')).toThrow('another build');
  const pack = openPack(root, 'store', 'v');
  rmSync(`${root}/store/html.pack`);
  for (const { file, path, locale } of entries) {
    const page = pack.pages[path][locale];
    expect(zlib.brotliDecompressSync(await pack.body(page, 'br'))).toEqual(readFileSync(file));
    expect(zlib.gunzipSync(await pack.body(page, 'gzip'))).toEqual(readFileSync(file));
  }
});

test('a page has an ETag that follows its HTML, unless next.config turns them off', () => {
  const etagOf = (html, generateEtags = true) => {
    const build = buildWith({ files: { '.next/server/app/a.html': html }, config: { generateEtags } });
    return locateHtml(build, makeSite(), '/a', false).headers.etag;
  };
  expect(etagOf('<p>a')).toMatch(/^"\w+"$/);
  expect(etagOf('<p>a')).not.toBe(etagOf('<p>b'));
  expect(etagOf('<p>a', false)).toBeUndefined();
});
