import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import zlib from 'node:zlib';
import { chromium } from '@playwright/test';
import { decodeStream } from '../../lib/system/dictionary-wasm';
import { nativeEncoders } from '../../lib/system/dictionary';
import { ask, BROWSER, type Answer } from '../support/http';
import { startNext } from '../support/process';
import { REFERENCE_PAGE } from '../support/reference';
import { scratch } from '../support/scratch';
import { expect, test } from '../support/site';

const PAGE = REFERENCE_PAGE.path;
const ALL_CODINGS = 'gzip, deflate, br, zstd, dcb, dcz';
const UNKNOWN = `:${Buffer.alloc(32).toString('base64')}:`;

const offerIn = (answer: Answer) => answer.links.find((link) => link.rel === 'compression-dictionary')?.href;

/** Follows the page's offer, as a browser does. */
async function dictionaryOf(url: string) {
  const href = offerIn(await ask(url, PAGE, BROWSER))!;
  const answer = await ask(url, href);
  const hash = createHash('sha256').update(answer.raw).digest();
  const headers = { ...BROWSER, 'accept-encoding': 'br, dcz', 'available-dictionary': `:${hash.toString('base64')}:` };
  return { href, answer, hash, headers };
}

test('a page offers the dictionary, which says where it applies', async ({ site }) => {
  const { href, answer } = await dictionaryOf(site.url);
  expect(answer.headers).toMatchObject({
    'use-as-dictionary': 'match="/*", match-dest=("document")',
    'cache-control': expect.stringContaining('immutable'),
  });
  const encoded = await ask(site.url, href, { 'accept-encoding': 'br' });
  expect([encoded.headers['content-encoding'], encoded.text]).toEqual(['br', answer.text]);
  expect((await ask(site.url, href, { 'if-none-match': answer.headers.etag! })).status).toBe(304);
  expect((await ask(site.url, href.replace(/\/[\da-f]+\//, '/0123/'))).status).toBe(404);
  expect(offerIn(await ask(site.url, `${PAGE}.md`))).toBeUndefined();
});

test('dcz decodes to the page in each language, and HEAD and 304 agree with it', async ({ site }) => {
  const { answer: dictionary, hash, headers } = await dictionaryOf(site.url);
  for (const language of Object.keys(REFERENCE_PAGE.words)) {
    const asked = { ...headers, 'accept-language': language };
    const answer = await ask(site.url, PAGE, asked);
    expect(answer.headers['content-encoding']).toBe('dcz');
    expect(answer.raw.subarray(0, 40)).toEqual(Buffer.concat([Buffer.from('5e2a4d1820000000', 'hex'), hash]));
    const html = await decodeStream('dcz', answer.raw.subarray(40), dictionary.raw, 1 << 24);
    expect(String(html)).toBe((await ask(site.url, PAGE, { 'accept-language': language })).text);
    expect(answer.vary).toEqual(
      expect.arrayContaining(['accept', 'accept-language', 'accept-encoding', 'available-dictionary', 'rsc']),
    );
    const head = await ask(site.url, PAGE, asked, 'HEAD');
    expect(head.headers).toMatchObject({ 'content-encoding': 'dcz', 'content-length': `${answer.raw.length}` });
    const cached = await ask(site.url, PAGE, { ...asked, 'if-none-match': answer.headers.etag! });
    expect([cached.status, cached.vary]).toEqual([304, answer.vary]);
  }
});

test('a browser gets dcb where the Node that packed the site can make it, and else dcz', async ({ site }) => {
  const { answer: dictionary, hash, headers } = await dictionaryOf(site.url);
  const { raw, headers: got } = await ask(site.url, PAGE, { ...headers, 'accept-encoding': ALL_CODINGS });
  const hasDcb = 'dcb' in (await nativeEncoders());
  expect(got['content-encoding']).toBe(hasDcb ? 'dcb' : 'dcz');
  if (!hasDcb) return;
  expect(raw.subarray(0, 36)).toEqual(Buffer.concat([Buffer.from('ff444342', 'hex'), hash]));
  const html = zlib.brotliDecompressSync(raw.subarray(36), { dictionary: dictionary.raw } as zlib.BrotliOptions);
  expect(String(html)).toBe((await ask(site.url, PAGE)).text);
});

test('any other request gets an ordinary coding', async ({ site }) => {
  const { headers } = await dictionaryOf(site.url);
  const cases: [Record<string, string>, varies: boolean][] = [
    [{ 'available-dictionary': UNKNOWN }, true],
    [{ 'available-dictionary': 'nonsense' }, true],
    [{ 'available-dictionary': '' }, true],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' }, true],
    [{ 'accept-encoding': 'br, dcz;q=0.5' }, false],
    [{ 'accept-encoding': '*' }, false],
    [{ accept: 'text/markdown' }, false],
  ];
  for (const [change, varies] of cases) {
    const answer = await ask(site.url, PAGE, { ...headers, ...change });
    const got = [answer.headers['content-encoding'], answer.vary.includes('available-dictionary')];
    expect(got, JSON.stringify(change)).toEqual(['br', varies]);
  }
});

test('with no hook, none is offered or used', async ({ site }) => {
  const { headers } = await dictionaryOf(site.url);
  const server = await startNext(site.dir, { env: { NEGOTIATE_HOOK: 'off' } });
  try {
    const answer = await ask(server.url, PAGE, { ...headers, 'accept-encoding': ALL_CODINGS });
    expect([answer.headers['content-encoding'], offerIn(answer)]).toEqual(['gzip', undefined]);
    expect(answer.text).toContain(REFERENCE_PAGE.words.en);
  } finally {
    await server.stop();
  }
});

test('pages that are not in the dictionary take under 40% of Brotli at the median', async ({ site }) => {
  const { href, answer: dictionary, headers } = await dictionaryOf(site.url);
  const sitemap = (await ask(site.url, '/sitemap.xml')).text;
  const sizes = [];
  for (const [, location] of sitemap.matchAll(/<loc>([^<]+)/g)) {
    const { pathname } = new URL(location);
    const [br, dcz] = [await ask(site.url, pathname, BROWSER), await ask(site.url, pathname, headers)];
    if (dictionary.text.includes(br.text)) continue;
    sizes.push({ pathname, br: br.raw.length, dcz: dcz.raw.length, share: dcz.raw.length / br.raw.length });
  }
  sizes.sort((a, b) => a.share - b.share);
  const [median, longest] = [sizes[sizes.length >> 1], sizes.toSorted((a, b) => b.br - a.br)[0]];
  const download = (await ask(site.url, href, BROWSER)).raw.length;
  console.log({ pages: sizes.length, median, longest, worst: sizes.at(-1), download, size: dictionary.raw.length });
  expect(sizes.length).toBeGreaterThan(10);
  expect(median.share).toBeLessThan(0.4);
  expect(longest.share).toBeLessThan(0.75);
});

test('Chromium fetches the dictionary by itself, and reads the next page with it', async ({ site, launchOptions }) => {
  // The browser's own tools hide the coding, so a relay notes what passes.
  const seen: { path: string; coding?: string }[] = [];
  const relay = http.createServer(({ url: path, method, headers }, response) => {
    const pass = (answer: http.IncomingMessage) => {
      seen.push({ path: path!, coding: answer.headers['content-encoding'] });
      answer.pipe(response.writeHead(answer.statusCode!, answer.rawHeaders));
    };
    http.request(site.url, { path, method, headers }, pass).end();
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://localhost:${(relay.address() as AddressInfo).port}`;
  const context = await chromium.launchPersistentContext(scratch(`profile-${Date.now()}`), launchOptions);
  try {
    const page = await context.newPage();
    await page.goto(origin);
    await expect.poll(() => seen.some(({ path }) => path.endsWith('/html.dict'))).toBe(true);
    let visit = 0;
    // The browser stores it in the background.
    await expect(async () => {
      const path = `/de${PAGE}?visit=${visit++}`;
      await page.goto(origin + path);
      expect(seen.find((each) => each.path === path)?.coding).toMatch(/^dc[bz]$/);
    }).toPass();
    await expect(page.locator('h1')).toHaveText(REFERENCE_PAGE.words.de);
  } finally {
    await context.close();
    relay.close();
  }
});
