import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { NEXTS_CACHING, testContract } from '../support/contract';
import { connect } from '../support/mcp';
import { startNext } from '../support/process';
import { buildApp, cli, read, TEA, type Recipe } from './support/app';
import { MEMBER, testGuard } from './support/guard';
import { HOOK_OFF, served, testWiring, type Served, type Start } from './support/serving';
import { testUnhooked } from './support/unhooked';

const config = { settings: "paths: { '/secret': { private: true } }," };
const recipe: Recipe = { name: 'pages', set: 'next15', notes: true, config, mcp: true, args: ['--turbopack'] };
const build = () => buildApp(recipe);

// Under `-H 127.0.0.1`, Next 15.5 points any middleware's redirect at `localhost`.
const start: Start = ({ dir, port }, env) => startNext(dir, { port, env, args: ['-H', '0.0.0.0'] });

function testShared(site: Served): void {
  const { get, url, app } = site;
  testGuard(site, { files: ['pages', 'middleware.js', 'app-middleware.js'], status: 401 });

  test("data requests get Next's own JSON, in the language that they name", async () => {
    const data = (page: string, headers = {}) =>
      get(`/_next/data/${read(app().dir, '.next/BUILD_ID')}${page}.json`, { 'x-nextjs-data': '1', ...headers });
    for (const [tag, other] of [
      ['en', 'de'],
      ['de', 'en'],
    ]) {
      const answer = await data(`/${tag}/notes/tea`, { 'accept-language': other });
      expect(JSON.parse(answer.text).pageProps.page.meta.locale).toBe(tag);
    }
    const secret = await data('/de/secret', MEMBER);
    expect(secret.text).toContain('cardamom');
    expect(secret.headers['cache-control']).toContain('private');
  });

  test("the guard is shown the locale as Next's i18n shows it", async () => {
    expect((await get('/secret.md')).text).toBe('Sign in (en).');
  });

  test('the MCP endpoint is an API route, and the guard holds in it', async () => {
    const [anonymous, member] = await Promise.all([{}, MEMBER].map((who) => connect(`${url()}/api/mcp`, who)));
    await expect(anonymous('get_page', { path: '/secret' })).rejects.toThrow(/401|Unauthorized/);
    expect((await member('get_page', { path: '/secret' })).text).toContain('cardamom');
    expect((await member('get_page', { path: '/notes/tea', language: 'de' })).text).toContain(TEA.words.de);
    expect((await member('search', { query: 'cardamom' })).results).toEqual([]);
    expect((await member('list_pages')).pages.map((page) => page.path)).toContain('/en/notes/tea');
  });

  test("the app's API routes are untouched", async () => {
    expect((await get('/api/ping', { accept: 'text/markdown' }, 'PUT')).text).toBe('{"method":"PUT"}');
  });

  test('client-side navigation reaches a page, with its head', async ({ page }) => {
    await page.goto(`${url()}/de/about`, { waitUntil: 'networkidle' });
    await page.evaluate('window.stayed = true');
    await page.getByRole('link').click();
    await expect(page.locator('article')).toContainText(TEA.words.de);
    await expect(page.locator('link[rel=canonical]')).toHaveAttribute('href', `${url()}/de/notes/tea`);
    expect(await page.evaluate('window.stayed')).toBe(true);
  });
}

test.describe("Next 15.5, Turbopack, Pages Router with Next's i18n and a guard", () => {
  test.describe('with the hook', () => {
    const site = served(build, {}, start);
    testContract({ ...NEXTS_CACHING, ...TEA, url: site.url });
    testShared(site);
    testWiring(site);

    test('the default prefix pins its language, though Next hides it from middleware', async () => {
      const german = { 'accept-language': 'de', 'x-negotiate-hook': 'prefixed' };
      for (const href of ['/en/notes/tea', '/en/notes/tea.md']) {
        expect((await site.get(href, german)).text).toContain(TEA.words.en);
      }
      expect((await site.get('/notes/tea.md', german)).text).toContain(TEA.words.de);
    });

    test('postbuild leaves the Pages Router to Next', async () => {
      expect(await cli(site.app().dir, 'postbuild')).toContain('Next goes on sending all HTML');
    });

    test('check passes', async () => {
      await cli(site.app().dir, 'check', '--header', `cookie: ${MEMBER.cookie}`);
    });

    test("the browser's scripts hold nothing of the manifest", () => {
      const { dir } = site.app();
      const folder = path.join(dir, '.next/static');
      const scripts = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
      const code = scripts.map((name) => read(folder, name)).join();
      expect(code).toContain('data-llms-pointer');
      expect(code).not.toContain(read(dir, '.negotiate/build/secret'));
    });
  });

  test.describe('with no hook', () => {
    const site = served(build, HOOK_OFF, start);
    testUnhooked({ ...TEA, url: site.url }, { hasI18n: true });
    testShared(site);
  });
});
