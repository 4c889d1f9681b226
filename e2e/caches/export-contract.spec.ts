import { createHash } from 'node:crypto';
import { expect, test } from '@playwright/test';
import { ARTICLE_PATH } from '../../bench/article';
import { NEXTS_CACHING, testContract } from '../support/contract';
import { testFeatures } from '../support/features';
import { ask, BROWSER } from '../support/http';
import { REFERENCE_PAGE } from '../support/reference';
import type { Site } from '../support/site';
import { serveExport, type Exported } from './nginx';
import { FROM_FILES, markFiles, startAwkward, startReference } from './sites';

function exported(start: () => Promise<Site>) {
  let site: Site;
  let nginx: Exported;
  test.beforeAll(async () => {
    test.setTimeout(600_000);
    site = await start();
    nginx = await serveExport(site.dir, site.url, markFiles);
  });
  test.afterAll(() => Promise.all([nginx?.stop(), site?.stop()]));
  return { url: () => nginx.url, origin: () => site.url, report: () => nginx.report };
}

test.describe('the exported reference site', () => {
  const { report, ...server } = exported(startReference);
  testContract({ ...REFERENCE_PAGE, ...server });
  testFeatures(server.url);

  test('has the indexes, since no page in them can change', async () => {
    for (const href of ['/llms.txt', '/llms-full.txt', '/de/llms.txt', '/sitemap.xml', '/sitemap.md']) {
      const [ours, theirs] = [await ask(server.url(), href, BROWSER), await ask(server.origin(), href, BROWSER)];
      expect([ours.headers[FROM_FILES], ours.headers.etag, ours.text]).toEqual(['1', theirs.headers.etag, theirs.text]);
    }
  });

  test('sends a long article in under 75% of its Brotli to a browser that has the dictionary', async () => {
    const br = await ask(server.url(), ARTICLE_PATH, BROWSER);
    const dictionary = await ask(server.url(), br.links.find(({ rel }) => rel === 'compression-dictionary')!.href);
    expect(dictionary.text).not.toContain(br.text);
    const id = `:${createHash('sha256').update(dictionary.raw).digest('base64')}:`;
    const dcz = await ask(server.url(), ARTICLE_PATH, { 'accept-encoding': 'br, dcz', 'available-dictionary': id });
    console.log({ html: Buffer.byteLength(br.text), br: br.raw.length, dcz: dcz.raw.length });
    expect([dcz.headers[FROM_FILES], dcz.headers['content-encoding']]).toEqual(['1', 'dcz']);
    expect(dcz.raw.length / br.raw.length).toBeLessThan(0.75);
  });

  test('leaves no page to Next', () => {
    expect(report()).toMatch(/^Exported [1-9]/m);
    expect(report()).not.toContain('Left to Next');
  });
});

test.describe('an export with basePath and trailingSlash', () => {
  testContract({
    ...exported(startAwkward),
    ...NEXTS_CACHING,
    path: '/notes/guide',
    words: { en: 'The guide', de: 'Die Anleitung' },
    basePath: '/docs',
    trailingSlash: true,
    strictPath: '/strict/page',
    untranslatedPath: '/strict/page',
  });
});
