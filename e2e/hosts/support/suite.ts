import { expect, test } from '@playwright/test';
import { READER_HEADER } from '../../../lib/routing/reader-headers';
import { INTERNAL_ACCEPT } from '../../../lib/routing/scope';
import { TEA } from '../../apps/support/app';
import { canonicalsOf, expectVary, TYPES } from '../../support/contract';
import { ask, BROWSER, type Answer } from '../../support/http';
import { HOST, ORIGIN } from './app';
import type { Front } from './front';

export const MEMBER = { cookie: 'member=1' };
export const MARKDOWN = { accept: 'text/markdown' };
export const SUFFIXES = ['md', 'json', 'jsonld', 'txt'] as const;

/** A request to the site at `url`, by its public name. */
export function get(url: string, href: string, headers: Record<string, string> = {}, method?: string) {
  return ask(url, href, { host: HOST, ...headers }, method);
}

/** The part of the wire contract that needs no response hook. Call it inside a `describe`. */
export function testFormats(url: () => string): void {
  for (const suffix of SUFFIXES) {
    test(`${TYPES[suffix]} in each language, by Accept and by suffix`, async () => {
      for (const [tag, words] of Object.entries(TEA.words)) {
        const headers = { accept: TYPES[suffix].split(';')[0], 'accept-language': tag };
        const answer = await get(url(), TEA.path, { ...headers, 'accept-encoding': 'br, gzip' });
        expect([answer.status, answer.text]).toEqual([200, expect.stringContaining(words)]);
        const pinned = `/${tag}${TEA.path}.${suffix}`;
        expect(answer.headers).toMatchObject({
          'content-type': TYPES[suffix],
          'content-language': tag,
          'content-location': pinned,
        });
        expectVary(answer, ['accept', 'accept-language', 'accept-encoding']);
        expect(canonicalsOf(answer)).toEqual([`${ORIGIN}${tag === 'en' ? '' : `/${tag}`}${TEA.path}`]);
        expect(Object.keys(answer.headers).filter((name) => name.startsWith('x-negotiate'))).toEqual([]);
        const bySuffix = await get(url(), pinned);
        expect([bySuffix.text, bySuffix.headers['cache-control']]).toEqual([answer.text, 'public, max-age=300']);
        const { etag = '' } = bySuffix.headers;
        expect((await get(url(), pinned, { 'if-none-match': etag })).status).toBe(304);
        expect((await get(url(), pinned, {}, 'HEAD')).headers.etag).toBe(etag);
      }
    });
  }

  test('a browser gets HTML in its language', async () => {
    for (const [tag, words] of Object.entries(TEA.words)) {
      const { status, headers, text } = await get(url(), TEA.path, { ...BROWSER, 'accept-language': tag });
      expect([status, headers['content-type'], text]).toEqual([200, TYPES.html, expect.stringContaining(words)]);
    }
  });

  test('pages with no source negotiate, static or dynamic', async () => {
    expect((await get(url(), '/about', MARKDOWN)).text).toContain('\n# The tea shop\n');
    expect((await get(url(), '/offer.md')).text).toContain('\n# A licensed offer\n');
  });

  test('a 404 is negotiated, and the handler is not to be had by name', async () => {
    const { status, headers } = await get(url(), '/no/such/page', { accept: 'application/json' });
    expect([status, headers['content-type']]).toEqual([404, 'application/problem+json']);
    expect((await get(url(), `/api/negotiate/open-open/en${TEA.path}/index.md`)).status).toBe(404);
  });
}

export function testAccess(url: () => string): void {
  test("the app's guard covers every format, and a member's copy is private", async () => {
    for (const suffix of SUFFIXES) {
      const refused = await get(url(), `/notes/secret.${suffix}`);
      expect([refused.status, refused.text], suffix).toEqual([401, expect.not.stringContaining('plum')]);
      const given = await get(url(), `/notes/secret.${suffix}`, MEMBER);
      expect([given.status, given.text], suffix).toEqual([200, expect.stringContaining('secret blend')]);
      expect(given.headers['cache-control']).toContain('private');
    }
  });

  test('the indexes and the listing hold the public pages alone, whoever asks', async () => {
    for (const href of ['/llms.txt', '/llms-full.txt', '/en/notes.md', '/en/notes']) {
      const { status, text } = await get(url(), href, MEMBER);
      expect([status, text], href).toEqual([200, expect.stringContaining(TEA.words.en)]);
      expect(text, href).not.toMatch(/secret blend|plum/);
    }
  });
}

const FRANCE = { 'x-vercel-ip-country': 'FR', 'x-forwarded-for': '203.0.113.7' };
const BLOCKED = { 'x-vercel-ip-country': 'AQ', 'x-forwarded-for': '203.0.113.8' };
const TENANT = { host: 'acme.example' };

/** For a platform that overwrites the headers that say who is asking, on our request for the HTML too. */
export function testReader(front: () => Front): void {
  test("a page sees the reader's host, address and country, and nothing of the function's", async () => {
    for (const suffix of ['md', 'json', 'txt']) {
      const { text } = await get(front().url, `/offer.${suffix}`, { ...FRANCE, ...TENANT });
      expect(text, suffix).toContain('For FR, city unknown, at 203.0.113.7, on acme.example.');
    }
  });

  test('a country that the page or the middleware blocks gets no format', async () => {
    for (const [page, status] of Object.entries({ '/offer': 404, '/regional': 451 })) {
      for (const href of [page, ...SUFFIXES.map((suffix) => `${page}.${suffix}`)]) {
        expect((await get(front().url, href, FRANCE)).status, href).toBe(200);
        const refused = await get(front().url, href, BLOCKED);
        expect([refused.status, refused.text], href).toEqual([status, expect.not.stringMatching(/licensed|blend/)]);
      }
    }
  });

  test("a tenant gets its own page, whether the middleware or next.config routes it, and the main host the site's", async () => {
    for (const name of ['shop', 'stall']) {
      for (const [href, headers] of [
        [`/${name}`, BROWSER],
        [`/${name}`, MARKDOWN],
        [`/${name}.txt`, {}],
      ] as const) {
        expect((await get(front().url, href, { ...headers, ...TENANT })).text, href).toContain('The shop of acme');
        expect((await get(front().url, href, headers)).text, href).toContain(`The main ${name}`);
      }
    }
  });

  test('a client cannot say who it is in the header that we use for that', async () => {
    const claim = encodeURIComponent(JSON.stringify({ value: FRANCE, expires: 9e15 }));
    for (const href of ['/offer', '/offer.md']) {
      const forged = { ...BLOCKED, accept: INTERNAL_ACCEPT, [READER_HEADER]: `c2lnbmF0dXJl ${claim}` };
      expect((await get(front().url, href, forged)).status, href).toBe(404);
    }
  });
}

/** As CloudFront with SST's policy: it goes by the URL alone, and keeps what a shared cache may. */
function cacheByUrl(url: string): (href: string, headers: Record<string, string>) => Promise<Answer> {
  const kept = new Map<string, Answer>();
  return async (href, headers) => {
    const answer = kept.get(href) ?? (await get(url, href, headers));
    const cacheControl = answer.headers['cache-control'] ?? '';
    if (/(s-maxage|max-age)=[1-9]/.test(cacheControl) && !/private|no-store|no-cache/.test(cacheControl))
      kept.set(href, answer);
    return answer;
  };
}

export function testUrlKeyedCache(url: () => string): void {
  test("behind a cache that ignores Vary, a browser gets neither an agent's format nor another reader's language", async () => {
    for (const href of [TEA.path, `/de${TEA.path}`, '/about']) {
      for (const suffix of SUFFIXES) {
        const cached = cacheByUrl(url());
        const first = await cached(href, { accept: TYPES[suffix].split(';')[0] });
        expect(first.headers['content-type']).toBe(TYPES[suffix]);
        expect((await cached(href, BROWSER)).headers['content-type'], `${href} after ${suffix}`).toBe(TYPES.html);
      }
    }
    const cached = cacheByUrl(url());
    for (const [tag, words] of Object.entries(TEA.words))
      expect((await cached(TEA.path, { ...BROWSER, 'accept-language': tag })).text).toContain(words);
  });
}
