import { once as event } from 'node:events';
import { cpSync, existsSync, renameSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { NEXTS_CACHING, testContract } from '../support/contract';
import { BROWSER } from '../support/http';
import { once } from '../support/once';
import { serve } from '../support/process';
import { buildApp, cli, TEA, type App } from './support/app';
import { MEMBER, testGuard } from './support/guard';
import { HOOK_OFF, served, testPacked, testWiring, type Served, type Start } from './support/serving';
import { testUnhooked } from './support/unhooked';

const POSTS = [{ slug: 'harvest', headline: 'The spring harvest', text: 'The first flush has **arrived**.' }];
const MARKDOWN = { accept: 'text/markdown' };

const config = {
  imports: "import { cms } from './cms';",
  settings: `
    sources: [cms],
    contentSignal: 'search=yes, ai-train=no',
    paths: {
      '/secret': { private: true },
      '/about': { negotiate: false },
      '/team': { negotiate: false },
      '/notes/coffee': { strict: true },
      '/guides': { clientHints: ['Sec-CH-Prefers-Color-Scheme'] },
    },`,
};

/** The CMS is up for the build alone. */
async function build(): Promise<App> {
  const cms = http.createServer((_request, response) => response.end(JSON.stringify(POSTS)));
  await event(cms.listen(0, '127.0.0.1'), 'listening');
  const env = { CMS_URL: `http://127.0.0.1:${(cms.address() as AddressInfo).port}` };
  return buildApp({ name: 'members', set: 'next16', notes: true, config, env }).finally(() => cms.close());
}

/** Ships the standalone folder as Next's docs say, and runs it with the app's own folder out of reach. */
const standalone =
  (precompress = false): Start =>
  async ({ dir, port }, env) => {
    const [store, away] = [path.join(dir, '.negotiate'), path.join(dir, '.out-of-reach')];
    const shipped = await once(precompress ? 'shipped-precompressed' : 'shipped', async (to) => {
      if (existsSync(away)) renameSync(away, store);
      if (precompress) await cli(dir, 'postbuild');
      cpSync(path.join(dir, '.next/standalone'), to, { recursive: true, verbatimSymlinks: true });
      for (const folder of ['.next/static', 'public']) {
        cpSync(path.join(dir, folder), path.join(to, folder), { recursive: true });
      }
      renameSync(store, away);
    });
    const options = { cwd: shipped, env: { ...env, PORT: String(port), HOSTNAME: '0.0.0.0' } };
    return serve(process.execPath, ['server.js'], port, options);
  };

function testOwnRoutes({ get, url }: Served): void {
  test("the app's other routes, redirects and rewrites are untouched", async () => {
    for (const href of ['/about', '/team']) {
      const { status, headers, text } = await get(href, MARKDOWN);
      expect([status, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8']);
      expect(headers['cache-control']).toBe('s-maxage=31536000');
      expect(text).toContain('We sell tea.');
      expect(Object.keys(headers).join()).not.toMatch(/content-(location|language|signal)|accept-ch|x-negotiate/);
    }
    expect((await get('/about')).headers.link).toBe('</humans.txt>; rel="author"');
    expect((await get('/about.md')).status).toBe(404);
    expect((await get('/old-tea', MARKDOWN)).headers.location).toBe('/notes/tea');
    expect((await get('/humans.txt', MARKDOWN)).text).toBe('Made by the project.\n');
    const posted = await fetch(`${url()}/api/stock`, { method: 'POST', body: 'oolong' });
    expect([posted.status, await posted.text()]).toEqual([201, 'oolong']);
  });

  test("the guard still covers the app's own routes, and no others", async () => {
    expect((await get('/account')).status).toBe(307);
    expect((await get('/account', MEMBER)).text).toContain('Your orders.');
  });

  test("the app's own headers are kept beside ours", async () => {
    const answer = await get('/notes/coffee', MARKDOWN);
    expect(answer.headers['x-frame-options']).toBe('DENY');
    expect(answer.vary).toEqual(expect.arrayContaining(['x-theme', 'accept']));
    expect(answer.links.map((link) => link.rel)).toEqual(expect.arrayContaining(['author', 'canonical']));
  });

  test('negotiate() serves a route handler of the app', async () => {
    const answer = await get('/api/stock', { accept: 'text/*, application/json;q=0.5', 'accept-language': 'de-CH' });
    expect([answer.headers['content-type'], answer.text]).toEqual(['text/csv', 'Tee,3']);
    expect(answer.vary).toEqual(expect.arrayContaining(['accept', 'accept-language']));
    expect((await get('/api/stock', { accept: 'image/png' })).status).toBe(406);
  });
}

function testSettings({ get }: Served): void {
  test('a mounted folder and a CMS give pages like any other', async () => {
    for (const [href, words] of Object.entries({ '/guides/teapot': 'Cast iron', '/news/harvest': 'first flush' })) {
      expect((await get(href, BROWSER)).text).toContain(words);
      expect(JSON.parse((await get(`${href}.json`)).text).markdown).toContain(words);
      expect((await get('/llms.txt')).text).toContain(`${href}.md`);
    }
  });

  test("a dynamic page's no-store is not widened", async () => {
    for (const href of ['/live', '/en/live.html', '/live.md']) {
      const { status, headers } = await get(href, BROWSER);
      expect([status, headers['cache-control']]).toEqual([200, expect.stringMatching(/private.*no-store/)]);
    }
  });

  test('the formats of a guarded page that is not marked private are still kept from shared caches', async () => {
    for (const href of ['/lounge.html', '/en/lounge.html', '/lounge.md', '/en/lounge.json']) {
      expect((await get(href)).status, href).toBe(307);
      expect((await get(href, MEMBER)).headers['cache-control'], href).toMatch(/^private/);
    }
  });

  test('Client Hints are on their paths only', async () => {
    const hinted = await get('/guides/teapot', MARKDOWN);
    expect(hinted.headers['accept-ch']).toBe('Sec-CH-Prefers-Color-Scheme');
    expect(hinted.vary).toContain('sec-ch-prefers-color-scheme');
    expect((await get('/guides/teapot', BROWSER)).headers['accept-ch']).toBe('Sec-CH-Prefers-Color-Scheme');
    for (const headers of [BROWSER, MARKDOWN]) {
      expect(JSON.stringify((await get('/notes/tea', headers)).headers)).not.toMatch(/accept-ch|sec-ch/i);
    }
  });

  test('Content-Signal is on pages and in robots.txt', async () => {
    for (const headers of [BROWSER, MARKDOWN]) {
      expect((await get('/notes/tea', headers)).headers['content-signal']).toBe('search=yes, ai-train=no');
    }
    expect((await get('/robots.txt')).text).toContain('Content-Signal: search=yes, ai-train=no');
  });
}

function testShared(site: Served): void {
  testGuard(site, { files: ['members', 'src/middleware.ts', 'src/app-middleware.ts'], status: 307 });
  testOwnRoutes(site);
  testSettings(site);
}

test.describe('Next 16, Turbopack, middleware.ts with a guard, standalone', () => {
  test.describe('with the hook', () => {
    const site = served(build, {}, standalone());
    testContract({ ...NEXTS_CACHING, ...TEA, url: site.url, strictPath: '/notes/coffee' });
    testShared(site);
    testWiring(site);

    test("the app's own instrumentation still runs", async () => {
      await site.get('/about');
      expect(site.output()).toContain('The app has registered.');
    });

    test("HTML keeps the app's Link and Vary, and its hints join Vary", async () => {
      const answer = await site.get('/notes/coffee', BROWSER);
      expect(answer.vary).toEqual(expect.arrayContaining(['x-theme', 'accept']));
      expect(answer.links.map((link) => link.rel)).toEqual(expect.arrayContaining(['author', 'canonical']));
      expect((await site.get('/guides/teapot', BROWSER)).vary).toContain('sec-ch-prefers-color-scheme');
    });

    test('audit passes', async () => {
      expect(await cli(site.app().dir, 'audit', `${site.url()}/notes/tea`)).toContain('0 failed');
    });
  });

  test.describe('with no hook', () => {
    const site = served(build, HOOK_OFF, standalone());
    testUnhooked({ ...TEA, url: site.url });
    testShared(site);
  });

  test.describe('precompressed', () => {
    const site = served(build, {}, standalone(true));
    testPacked(site, ['/notes/tea', '/de/notes/tea']);
    testContract({ ...NEXTS_CACHING, ...TEA, url: site.url, strictPath: '/notes/coffee' });
    testShared(site);
  });
});
