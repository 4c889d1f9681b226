import { expect, test } from '@playwright/test';
import { TEA } from '../../apps/support/app';
import { TYPES } from '../../support/contract';
import { BROWSER } from '../../support/http';
import type { Answerer, Reply } from './front';
import { get, MEMBER, SUFFIXES, TENANT } from './suite';

/** As CloudFront with SST's policy: it goes by the host and the URL alone, and keeps what a shared cache may. */
export class UrlCache {
  /** Unset while the cache is off. */
  kept?: Map<string, Reply>;

  before(origin: Answerer): Answerer {
    return async (href, headers, method) => {
      const key = `${method} ${headers.host}${href}`;
      const reply = this.kept?.get(key) ?? (await origin(href, headers, method));
      const cacheControl = String(reply.headers['cache-control']);
      if (/(s-maxage|max-age)=[1-9]/.test(cacheControl) && !/private|no-store|no-cache/.test(cacheControl))
        this.kept?.set(key, reply);
      return reply;
    };
  }
}

/** The cache stands before the middleware, and the function's own requests pass through it too. */
export function testBehindCache(url: () => string, cache: UrlCache): void {
  test.describe('behind a cache that ignores Vary', () => {
    test.beforeEach(() => void (cache.kept = new Map()));
    test.afterEach(() => void (cache.kept = undefined));

    test("a browser gets neither an agent's format nor another reader's language", async () => {
      for (const href of [TEA.path, `/de${TEA.path}`, '/about']) {
        for (const suffix of SUFFIXES) {
          cache.kept!.clear();
          const first = await get(url(), href, { accept: TYPES[suffix].split(';')[0] });
          expect(first.headers['content-type']).toBe(TYPES[suffix]);
          expect((await get(url(), href, BROWSER)).headers['content-type'], `${href} after ${suffix}`).toBe(TYPES.html);
        }
      }
      for (const href of [TEA.path, `${TEA.path}.html`]) {
        for (const [tag, words] of Object.entries(TEA.words))
          expect((await get(url(), href, { ...BROWSER, 'accept-language': tag })).text, href).toContain(words);
      }
    });

    test("a member's request leaves nothing there for an anonymous visitor", async () => {
      const hrefs = ['/notes/secret.md', '/notes/secret', '/en/notes/secret.md', '/en/notes/secret.html'];
      // A browser's request for the app's own route keeps the app's Cache-Control, so the member does not send that one.
      const route = '/en/notes/secret';
      for (const href of hrefs) {
        expect((await get(url(), href, { ...BROWSER, ...MEMBER })).text, href).toContain('plum');
        for (const other of [...hrefs, route])
          expect((await get(url(), other, BROWSER)).status, `${href} ${other}`).toBe(401);
      }
    });

    test("a tenant's page and the main site's do not replace each other", async () => {
      expect((await get(url(), '/shop.md', TENANT)).text).toContain('The shop of acme');
      expect((await get(url(), '/shop', BROWSER)).text).toContain('The main shop');
      expect((await get(url(), '/shop.txt', TENANT)).text).toContain('The shop of acme');
    });
  });
}
