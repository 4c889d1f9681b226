import { expect, test } from '@playwright/test';
import { INTERNAL_HEADER } from '../../../lib/routing/plan';
import { INTERNAL_ACCEPT } from '../../../lib/routing/scope';
import { TEA } from '../../apps/support/app';
import { canonicalsOf, expectVary, TYPES } from '../../support/contract';
import { ask, BROWSER } from '../../support/http';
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
export function testFormats(url: () => string, cacheControl = 'public, max-age=300'): void {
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
        expect([bySuffix.text, bySuffix.headers['cache-control']]).toEqual([answer.text, cacheControl]);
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

  test('weights decide, and a client navigation is left alone', async () => {
    const expected = {
      'text/markdown;q=0.4, text/html;q=0.5': TYPES.html,
      'text/html;q=0, */*': TYPES.md,
      'text/markdown, text/html, */*': TYPES.md,
      'image/png': TYPES.html,
      '*/*': TYPES.html,
    };
    for (const href of [TEA.path, '/about']) {
      for (const [accept, type] of Object.entries(expected))
        expect((await get(url(), href, { accept })).headers['content-type'], `${href} ${accept}`).toBe(type);
      const first = await get(url(), href, { accept: '*/*', rsc: '1' });
      // Next redirects a navigation that lacks its `_rsc` parameter.
      const { pathname, search } = new URL(first.headers.location ?? href, ORIGIN);
      const { headers } = await get(url(), pathname + search, { accept: '*/*', rsc: '1' });
      expect(headers['content-type'], href).toContain('text/x-component');
    }
  });

  test('a body is in a coding that the client accepts, and is labelled so', async () => {
    for (const href of [`${TEA.path}.md`, `${TEA.path}.json`, '/llms-full.txt']) {
      for (const coding of ['br', 'zstd', 'gzip', 'identity']) {
        const { text, headers } = await get(url(), href, { 'accept-encoding': coding });
        expect([coding, 'identity'], href).toContain(headers['content-encoding'] ?? 'identity');
        expect(text, `${href} ${coding}`).toContain(TEA.words.en);
      }
    }
  });

  test('.variants, .html, a guessed spelling and a missing translation lead to the page', async () => {
    const variants = await get(url(), `${TEA.path}.variants`, { accept: 'application/json' });
    expect([variants.status, variants.text]).toEqual([300, expect.stringContaining(`/de${TEA.path}.md`)]);
    const html = await get(url(), `/de${TEA.path}.html`, MARKDOWN);
    expect([html.headers['content-type'], html.text]).toEqual([TYPES.html, expect.stringContaining(TEA.words.de)]);
    expect((await get(url(), `${TEA.path}/index.md`)).status).toBeLessThan(400);
    const { status, headers } = await get(url(), `/de${TEA.untranslatedPath}.md?from=here`);
    const { pathname, search } = new URL(headers.location!, ORIGIN);
    expect([status, pathname + search]).toEqual([307, `${TEA.untranslatedPath}.md?from=here`]);
  });

  test('pages with no source negotiate, static or dynamic', async () => {
    expect((await get(url(), '/about', MARKDOWN)).text).toContain('\n# The tea shop\n');
    expect((await get(url(), '/offer.md')).text).toMatch(/\n# A licensed offer\n.*Parameters: none\./s);
    expect((await get(url(), '/offer.md?size=2')).text).toContain('Parameters: size.');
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
export const TENANT = { host: 'acme.example' };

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

  test("a tenant gets neither the main site's canonical nor its indexes", async () => {
    expect(canonicalsOf(await get(front().url, '/shop.md'))).toEqual([`${ORIGIN}/shop`]);
    expect(canonicalsOf(await get(front().url, '/shop.md', TENANT))).toEqual(['/shop']);
    const { status, text } = await get(front().url, '/llms-full.txt', TENANT);
    expect([status, text]).toEqual([200, expect.stringContaining('The shop of acme')]);
    expect(text).not.toMatch(new RegExp(`The main|${HOST}`));
  });

  test('a client cannot say who it is in the header that we use for that', async () => {
    for (const href of ['/offer', '/offer.md']) {
      const claim = encodeURIComponent(
        JSON.stringify({ value: { href, asks: 'html', reader: FRANCE }, expires: 9e15 }),
      );
      const forged = { ...BLOCKED, accept: INTERNAL_ACCEPT, [INTERNAL_HEADER]: `c2lnbmF0dXJl ${claim}` };
      expect((await get(front().url, href, forged)).status, href).toBe(404);
    }
  });
}
