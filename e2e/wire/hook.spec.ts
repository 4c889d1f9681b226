import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalsOf, expectVary, TYPES } from '../support/contract';
import { ask, BROWSER, isPacked } from '../support/http';
import { startNext, type Running } from '../support/process';
import { REFERENCE_PAGE } from '../support/reference';
import { expect, test } from '../support/site';

const { path, words } = REFERENCE_PAGE;
const ALL = ['accept', 'accept-language', 'accept-encoding'];

// If this fails after an upgrade of Next, the response hook no longer reaches the wire.
test('the very first request to a server has Vary and Brotli on HTML', async ({ site }) => {
  const server = await startNext(site.dir, { cold: true });
  const answer = await ask(server.url, path, BROWSER).finally(server.stop);
  expectVary(answer, ALL);
  expect(answer.headers['content-encoding']).toBe('br');
});

test('the very first request to a server may be for markdown', async ({ site }) => {
  const server = await startNext(site.dir, { cold: true });
  const answer = await ask(server.url, `${path}.md`).finally(server.stop);
  expect([answer.headers['content-type'], answer.text]).toEqual([TYPES.md, expect.stringContaining(words.en)]);
});

test('VERCEL=1 from a local env file leaves the hook on, and without it HTML stays out of caches', async ({ site }) => {
  for (const hook of ['on', 'off']) {
    const server = await startNext(site.dir, { env: { VERCEL: '1', NEGOTIATE_HOOK: hook } });
    const answer = await ask(server.url, path, BROWSER).finally(server.stop);
    expect(answer.headers['cache-control']).toBe(hook === 'on' ? 'public, max-age=300' : 'private, no-store');
    if (hook === 'on') expectVary(answer, ALL);
  }
});

test("the starter's HTML is precompressed", async ({ site }) => {
  expect(isPacked(await ask(site.url, path, BROWSER))).toBe(true);
});

test('scripts and styles stay compressed', async ({ site }) => {
  const { text } = await ask(site.url, path);
  const assets = [...new Set(text.match(/\/_next\/static\/[^"\\]+\.(js|css)/g))];
  const answers = await Promise.all(assets.map((asset) => ask(site.url, asset, BROWSER)));
  const large = answers.filter((answer) => answer.text.length > 1024);
  expect(new Set(large.map((answer) => answer.headers['content-type']?.split(';')[0])).size).toBe(2);
  expect(new Set(large.map((answer) => answer.headers['content-encoding']))).toEqual(new Set(['gzip']));
});

test("a router's request is left alone, in the reader's language", async ({ site }) => {
  const answer = await ask(site.url, `${path}?_rsc`, { rsc: '1', accept: 'text/markdown', 'accept-language': 'de' });
  expect(answer.headers['content-type']).toBe('text/x-component');
  expect(answer.text).toContain(words.de);
  expect(answer.vary).toEqual(expect.arrayContaining(['rsc', 'accept-language']));
  expect(answer.headers['content-location']).toBeUndefined();
});

test('headers() carries Vary and the canonical Link', async ({ site }) => {
  const { headers } = JSON.parse(readFileSync(join(site.dir, '.next/routes-manifest.json'), 'utf8'));
  const rules = headers.filter((rule: { regex: string }) => new RegExp(rule.regex).test(`/de${path}`));
  expect(rules.at(-1).headers).toEqual([
    { key: 'Vary', value: 'Accept, Accept-Encoding' },
    { key: 'Link', value: `<${site.url}/:page>; rel="canonical", </:page.md>; rel="alternate"; type="text/markdown"` },
  ]);
});

test.describe('with no hook', () => {
  let server: Running;
  test.beforeAll(async ({ site }) => {
    server = await startNext(site.dir, { env: { NEGOTIATE_HOOK: 'off' } });
  });
  test.afterAll(() => server.stop());

  for (const type of [TYPES.md, TYPES.jsonld, TYPES.json, TYPES.txt]) {
    test(`the route handler sends ${type}, never in unlabelled Brotli`, async ({ site }) => {
      const headers = { accept: type, 'accept-language': 'de', 'accept-encoding': 'br' };
      const [handled, hooked] = [await ask(server.url, path, headers), await ask(site.url, path, headers)];
      expect(handled.raw.toString()).toBe(hooked.text);
      for (const name of 'content-type content-language content-location link etag'.split(' ')) {
        expect(handled.headers[name], name).toBe(hooked.headers[name]);
      }
      // The HTML at this URL has no Vary, so no shared cache may keep another format there.
      expect(handled.headers['cache-control']).toBe('private, max-age=300');
      expectVary(handled, ALL);
      expect((await ask(server.url, path, { ...headers, 'if-none-match': handled.headers.etag! })).status).toBe(304);
    });
  }

  test('HTML has its canonical, and no cache may keep it', async ({ site }) => {
    const answer = await ask(server.url, path, { ...BROWSER, 'accept-language': 'de' });
    expect(canonicalsOf(answer)).toEqual([`${site.url}/de${path}`]);
    expect(answer.headers['cache-control']).toBe('private, no-store');
  });

  test('a 404 is still negotiated', async () => {
    const answer = await ask(server.url, '/nope', { accept: 'application/json' });
    expect([answer.status, answer.headers['content-type']]).toEqual([404, 'application/problem+json']);
  });
});
