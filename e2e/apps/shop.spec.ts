import { cpSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { once as event } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, test } from '@playwright/test';
import { canonicalsOf, expectVary, NEXTS_CACHING, testContract, TYPES } from '../support/contract';
import { ask, BROWSER } from '../support/http';
import { freePort, serve, startNext } from '../support/process';
import { scratch } from '../support/scratch';
import { PROBE, tookFastPath } from '../support/fast-path';
import { buildApp, cli, read } from './support/app';
import { HOOK_OFF, served, testWiring, type Served, type Start } from './support/serving';

const build = () => buildApp({ name: 'shop', set: 'next16', postbuild: true });
const noticeFile = () => scratch('shop-notice');
const { html: _html, ...MADE } = TYPES;
const SUFFIXES = Object.keys(MADE);
const MARKDOWN = { accept: 'text/markdown' };

/** A copy for each server, since revalidating writes to the folder. */
const standalone: Start = ({ dir, port }, env) => {
  const to = scratch('shop-shipped');
  for (const each of [to, noticeFile()]) rmSync(each, { recursive: true, force: true });
  cpSync(path.join(dir, '.next/standalone'), to, { recursive: true, verbatimSymlinks: true });
  for (const folder of ['.next/static', 'public'])
    cpSync(path.join(dir, folder), path.join(to, folder), { recursive: true });
  const all = { ...env, PORT: String(port), HOSTNAME: '0.0.0.0', NOTICE_FILE: noticeFile() };
  return serve(process.execPath, ['server.js'], port, { cwd: to, env: all });
};

function testPages({ get, url }: Served): void {
  const PAGES = {
    '/about': 'loose tea',
    '/team': 'loose tea',
    '/history': 'Founded on a rainy day',
    '/search?q=oolong': 'Results for oolong',
    '/stock?tea=white': 'Stock of white',
  };
  for (const [href, words] of Object.entries(PAGES)) {
    test(`${href} comes in every format, by Accept and by suffix`, async () => {
      for (const [suffix, type] of Object.entries(MADE)) {
        const answer = await get(href, { accept: type });
        expect([answer.status, answer.headers['content-type']]).toEqual([200, type]);
        if (suffix !== 'jsonld') expect(answer.text).toContain(words);
        expect(answer.text).not.toMatch(/Who we are|All rights reserved|Still looking/);
        expectVary(answer, ['accept', 'accept-encoding']);
        expect(canonicalsOf(answer)).toEqual([url() + href]);
        expect(answer.headers['content-location']).toBe(href.replace(/\?|$/, `.${suffix}$&`));
        const pinned = await get(answer.headers['content-location']!);
        expect(pinned.text).toBe(answer.text);
        expectVary(pinned, [...(suffix === 'md' ? ['accept'] : []), 'accept-encoding']);
        expect((await get(href, { accept: type, 'if-none-match': answer.headers.etag! })).status).toBe(304);
      }
      expect((await get(href.replace(/\?|$/, '.html$&'))).text.replaceAll('<!-- -->', '')).toContain(words);
      const { status, text } = await get(href.replace(/\?|$/, '.variants$&'), { accept: 'application/json' });
      expect([status, text]).toEqual([300, expect.stringContaining(url() + href.replace(/\?|$/, '.md$&'))]);
    });
  }

  test('a page of cards loses none, and streamed content stands in its place', async () => {
    expect((await get('/index.md')).text).toMatch(/Sencha[^]*Assam[^]*Rooibos/);
    expect((await get('/search.txt?q=x')).text).toMatch(/Search[^]*Results for x\.\s+That is all/);
  });

  test("the page's own language, canonical and JSON-LD are served", async () => {
    for (const suffix of SUFFIXES) {
      const answer = await get(`/teas/assam.${suffix}`);
      expect([answer.headers['content-language'], ...canonicalsOf(answer)]).toEqual([
        'en-GB',
        'https://leaf.example/tea/assam',
      ]);
    }
    expect((await get('/teas/assam.md')).text).toContain('canonical: https://leaf.example/tea/assam');
    const product = { '@context': 'https://schema.org', '@type': 'Product', name: 'assam' };
    expect(JSON.parse((await get('/teas/assam.jsonld')).text)).toEqual(product);
  });

  test('route handlers and public files keep their URLs', async () => {
    expect(JSON.parse((await get('/report.json')).text)).toEqual({ from: 'the route handler' });
    expect((await get('/report.txt', MARKDOWN)).text).toBe('From the public folder.\n');
    expect((await get('/report', { accept: 'application/json' })).text).toContain('The yearly report');
    const widget = await get('/embed', MARKDOWN);
    expect([widget.text, widget.headers.link]).toEqual(['<h1>A widget</h1>', undefined]);
    expect((await get('/embed.md')).status).toBe(404);
    expect((await get('/robots.txt')).text).toContain('Disallow: /basket');
  });

  test('a page whose name ends like a suffix is still a page', async () => {
    const page = await get('/manuals/kettle.json', BROWSER);
    expect([page.headers['content-type'], page.text]).toEqual([TYPES.html, expect.stringContaining('file, explained')]);
    expect(page.vary).toContain('accept');
    expect((await get('/manuals/kettle.json?_rsc', { rsc: '1' })).headers['content-type']).toBe('text/x-component');
    for (const href of ['/manuals/kettle.json', '/manuals/kettle.json.md']) {
      expect((await get(href, MARKDOWN)).text).toContain('# The kettle file, explained');
    }
  });

  test('errors and redirects are negotiated', async () => {
    for (const href of ['/teas/coffee', '/teas/coffee.json', '/nowhere']) {
      const { status, headers } = await get(href, { accept: 'application/json' });
      expect([status, headers['content-type']], href).toEqual([404, 'application/problem+json']);
    }
    const moved = await get('/company.md?a=1');
    expect([moved.status, moved.headers.location]).toEqual([308, '/about.md?a=1']);
  });

  test('a page that depends on the request is private, and never given to another', async () => {
    const names = Array.from({ length: 12 }, (_, at) => `buyer${at % 4}`);
    const answers = await Promise.all(names.map((name) => get('/basket.md', { cookie: `name=${name}` })));
    answers.forEach(({ text, headers }, at) => {
      expect(text).toContain(`# Basket of ${names[at]}`);
      expect(headers['cache-control']).toContain('no-store');
    });
    expect((await get('/basket.md')).text).toContain('# Basket of nobody');
    expect((await get('/stock.md')).headers['set-cookie']).toHaveLength(2);
  });

  test('no header moves the request, or its cookie, to another server', async () => {
    let asked = 0;
    const other = http.createServer((_request, response) => response.end(String(asked++)));
    await event(other.listen(0, '127.0.0.1'), 'listening');
    const host = `127.0.0.1:${(other.address() as AddressInfo).port}`;
    const answer = await get('/basket.md', {
      host,
      'x-forwarded-host': host,
      forwarded: `host=${host}`,
      cookie: 'name=ada',
    });
    other.close();
    expect([asked, answer.text]).toEqual([0, expect.stringMatching(new RegExp(`Basket of ada[^]*At ${host}`))]);
    expect(canonicalsOf(answer)).toEqual([`${url()}/basket`]);
  });

  test('HTML past a limit gets a clear answer, and is still served as HTML', async () => {
    for (const query of ['depth=20000', 'words=4000000']) {
      const answer = await get(`/nested?${query}`, { accept: 'application/json' });
      expect([answer.status, JSON.parse(answer.text).detail]).toEqual([406, expect.stringMatching(/\d/)]);
    }
    expect((await get('/nested?depth=20000', BROWSER)).status).toBe(200);
  });
}

function testBuilt(site: Served): void {
  const { get, url } = site;
  testPages(site);

  test('linked pages are in the indexes, unless robots.txt disallows them', async () => {
    const [llms, full, sitemap] = await Promise.all(
      ['/llms.txt', '/llms-full.txt', '/sitemap.xml'].map((href) => get(href)),
    );
    for (const href of ['/about', '/history', '/news', '/report']) {
      expect(llms.text).toContain(`(${url()}${href}.md)`);
      expect(sitemap.text).toContain(`<loc>${url()}${href}</loc>`);
    }
    expect(full.text).toContain('Steep rooibos for three minutes.');
    expect(llms.text + full.text + sitemap.text).not.toMatch(/basket|search|embed|not-found|\b404\b/i);
  });

  test('ISR and revalidatePath show in every format and index', async () => {
    const texts = (href: string) =>
      Promise.all(['md', 'json', 'txt'].map(async (suffix) => (await get(`${href}.${suffix}`)).text));
    writeFileSync(noticeFile(), 'Closed for the harvest.');
    await expect.poll(async () => (await get('/news.md')).text).toContain('Closed for the harvest.');
    expect((await get('/news.md')).headers['cache-control']).toContain('s-maxage=1');
    for (const text of await texts('/hours')) expect(text).toContain('Open as usual.');

    await get('/api/refresh', {}, 'POST');
    for (const text of [...(await texts('/hours')), ...(await texts('/news'))])
      expect(text).toContain('Closed for the harvest.');
    expect((await get('/hours', BROWSER)).text).toContain('Closed for the harvest.');
    expect((await get('/llms-full.txt')).text).not.toContain('Open as usual.');

    writeFileSync(noticeFile(), 'gone');
    await get('/api/refresh', {}, 'POST');
    for (const suffix of SUFFIXES) expect((await get(`/hours.${suffix}`)).status).toBe(404);
    expect((await get('/llms.txt')).text).not.toContain('/hours');
  });

  test('client-side navigation is left alone', async ({ page }) => {
    await page.goto(url(), { waitUntil: 'networkidle' });
    await page.evaluate('window.stayed = true');
    for (const [link, title] of Object.entries({
      'Who we are': 'About us',
      'Kettle file': 'The kettle file, explained',
    })) {
      await page.getByRole('link', { name: link }).click();
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(title);
    }
    expect(await page.evaluate('window.stayed')).toBe(true);
  });
}

test.describe('An app with no markdown file, on both routers', () => {
  test.describe('standalone, with the hook', () => {
    const site = served(build, PROBE, standalone);

    test('with next/cache in the app, a page takes the fast path until it is revalidated', async () => {
      for (const href of ['/hours', '/hours.md']) expect(await tookFastPath(site, href), href).toBe(true);
    });

    test('check finds that the formats of every page agree', async () => {
      const { summary, pages } = JSON.parse(await cli(site.app().dir, 'check', '--url', site.url(), '--json'));
      expect(summary).toMatchObject({ failed: 0, skipped: 0 });
      const urls = pages.map(({ url }: { url: string }) => url);
      expect(urls).toEqual(expect.arrayContaining(['/', '/teas/assam', '/search', '/history', '/stock']));
    });

    testContract({ ...NEXTS_CACHING, url: site.url, path: '/about', words: { 'en-GB': 'About us' } });
    testBuilt(site);
    testWiring(site);

    test('then it does not, even after a restart, and other pages still do', async () => {
      for (const href of ['/hours', '/hours.md']) expect(await tookFastPath(site, href), href).toBe(false);
      for (const href of ['/about', '/about.md']) expect(await tookFastPath(site, href), href).toBe(true);
      const port = await freePort();
      const options = { cwd: scratch('shop-shipped'), env: { PORT: String(port), HOSTNAME: '0.0.0.0' } };
      const again = await serve(process.execPath, ['server.js'], port, options);
      const answers = await Promise.all(['/hours', '/hours.md'].map((href) => ask(again.url, href))).finally(
        again.stop,
      );
      expect(answers.map(({ status }) => status)).toEqual([404, 404]);
    });

    test('the build says which pages are converted ahead of time, and why the others are not', () => {
      expect(read(site.app().dir, 'build.log')).toMatch(/ahead of time: 8 of 9 pages[^]*Next revalidates it: \/news/);
    });

    test('HTML names its own canonical, and gains none when it is asked for with a query', async () => {
      expect(canonicalsOf(await site.get('/teas/assam', BROWSER))).toEqual(['https://leaf.example/tea/assam']);
      expect(canonicalsOf(await site.get('/about', BROWSER))).toEqual([`${site.url()}/about`]);
      expect(canonicalsOf(await site.get('/about?utm_source=news', BROWSER))).toEqual([]);
      const stock = await site.get('/stock?tea=white', BROWSER);
      expect(canonicalsOf(stock)).toEqual([]);
      expect([stock.vary, stock.headers['cache-control']]).toEqual([
        expect.arrayContaining(['accept']),
        expect.stringContaining('no-store'),
      ]);
    });
  });

  test.describe('standalone, with no hook', () => {
    const site = served(build, HOOK_OFF, standalone);
    testBuilt(site);

    test('HTML names its markdown, and keeps its caching', async () => {
      const { links, headers } = await site.get('/about', BROWSER);
      expect(links).toContainEqual({ href: '/about.md', rel: 'alternate', type: 'text/markdown' });
      expect(headers['cache-control']).toBe('s-maxage=31536000');
    });
  });

  test.describe('in dev', () => {
    const dev: Start = ({ dir, port }) =>
      startNext(dir, { port, command: 'dev', env: { SITE_URL: `http://127.0.0.1:${port}` } });
    const { get } = served(build, {}, dev);

    test('pages negotiate as they do in production', async () => {
      expect((await get('/about', MARKDOWN)).text).toContain('We sell **loose tea** by the gram.');
      expect((await get('/search.txt?q=oolong')).text).toContain('Results for oolong.');
      expect(JSON.parse((await get('/history.json')).text).title).toBe('History');
      expect((await get('/teas/coffee.md')).status).toBe(404);
    });
  });
});
