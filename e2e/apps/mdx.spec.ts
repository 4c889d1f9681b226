import { expect, test } from '@playwright/test';
import { canonicalsOf, NEXTS_CACHING, testContract, TYPES } from '../support/contract';
import { BROWSER } from '../support/http';
import { buildApp, TEA } from './support/app';
import { HOOK_OFF, precompressed, served, testPacked, testWiring, type Served } from './support/serving';
import { testUnhooked } from './support/unhooked';

const build = () => buildApp({ name: 'mdx', set: 'next15' });
const subject = { path: TEA.path, words: { en: TEA.words.en }, basePath: '/docs', trailingSlash: true };
const MARKDOWN = { accept: 'text/markdown' };

function testShared({ get, url }: Served): void {
  test('the home page and a dotted slug negotiate', async () => {
    for (const [href, words] of Object.entries({ '/docs/': 'Start with brewing.', '/docs/v1.2': 'kettle' })) {
      for (const type of [TYPES.md, TYPES.html]) {
        const answer = await get(href, { accept: type });
        expect([answer.status, answer.headers['content-type']], href).toEqual([200, type]);
        expect(answer.text).toContain(words);
        expect(canonicalsOf(answer)).toEqual([url() + href]);
        expect((await get(answer.headers['content-location']!)).text).toBe(answer.text);
      }
    }
  });

  test('markdown holds no code of the page', async () => {
    const { text } = await get('/docs/notes/tea.md');
    expect(text).toContain('Start the timer');
    expect(text).not.toMatch(/import |export |<Timer/);
  });

  test('what Next does not route is no page', async () => {
    for (const href of ['/docs/notes/snippet.md', '/notes/tea.md', '/llms.txt']) {
      expect((await get(href, MARKDOWN)).status, href).toBe(404);
    }
  });

  test("Next's trailing-slash redirect stays", async () => {
    const { status, headers } = await get('/docs/notes/tea', BROWSER);
    expect([status, headers.location]).toEqual([308, '/docs/notes/tea/']);
  });

  test('client-side navigation reaches a page, and its component runs', async ({ page }) => {
    await page.goto(`${url()}/docs/about/`, { waitUntil: 'networkidle' });
    await page.evaluate('window.stayed = true');
    await page.getByRole('link').click();
    await page.getByRole('button', { name: 'Start the timer' }).click();
    await expect(page.getByRole('button')).toHaveText('Steeping');
    expect(await page.evaluate('window.stayed')).toBe(true);
  });
}

test.describe('Next 15.5, webpack, @next/mdx, basePath with trailingSlash', () => {
  test.describe('with the hook', () => {
    const site = served(build);
    testContract({ ...NEXTS_CACHING, ...subject, url: site.url });
    testShared(site);
    testWiring(site);
  });

  test.describe('with no hook', () => {
    const site = served(build, HOOK_OFF);
    testUnhooked({ ...subject, url: site.url });
    testShared(site);
  });

  test.describe('precompressed', () => {
    const site = served(precompressed(build));
    testPacked(site, ['/docs/', '/docs/v1.2', '/docs/notes/tea/']);
    testContract({ ...NEXTS_CACHING, ...subject, url: site.url });
    testShared(site);
  });
});
