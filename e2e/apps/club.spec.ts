import { expect, test } from '@playwright/test';
import { BROWSER } from '../support/http';
import { compareWays, PROBE, tookFastPath } from '../support/fast-path';
import { read } from './support/app';
import { buildClub, startClub, testAccess, WITH_HEADERS } from './support/club';
import { testMcp, testPageActions } from './support/club-agents';
import { OBSERVED, testEvents } from './support/club-events';
import { HOOK_OFF, served } from './support/serving';

test.describe('An app that withholds pages in every usual way', () => {
  for (const [title, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
    test.describe(`after a bare next build, ${title}`, () => {
      const site = served(buildClub, env, startClub('bare'));
      testAccess(site, { isBare: true });
      testMcp(site);

      // The hook would find the HTML that `postbuild` has since packed, in the folder that this copy was built in.
      if (env !== HOOK_OFF) return;
      test("a listing's HTML names no page that the middleware may guard", async () => {
        const { status, text } = await site.get('/docs', BROWSER);
        expect([status, text]).toEqual([200, expect.not.stringMatching(/(Title|Summary) of/)]);
      });
    });
  }

  test.describe('after postbuild, with no hook', () => testAccess(served(buildClub, HOOK_OFF, startClub('recorded'))));

  for (const [title, env] of Object.entries({ 'the hook': {}, 'no hook': HOOK_OFF })) {
    test.describe(`with a callback, a tracer and ${title}`, () =>
      testEvents(served(buildClub, { ...OBSERVED, ...env }, startClub('recorded')), env !== HOOK_OFF));
  }

  test.describe('after postbuild, with the hook and the fast path', () => {
    const site = served(buildClub, PROBE, startClub('recorded'));
    testAccess(site);
    testMcp(site);
    testPageActions(site);

    test('a format that a guard lets in by a header of its own is private too', async () => {
      for (const href of ['/docs/guarded.html', '/docs/guarded.md', '/docs/masked.md', '/vault.txt']) {
        const { text, headers } = await site.get(href, { 'x-office': '1' });
        expect([text.includes('The secret'), headers['cache-control']], href).toEqual([
          true,
          expect.stringMatching(/^private/),
        ]);
      }
    });

    test("a listing's HTML leaves out what is withheld", async () => {
      for (const headers of [BROWSER, { rsc: '1' }]) {
        const { text } = await site.get('rsc' in headers ? '/docs?_rsc' : '/docs', headers);
        expect(text).toContain('Summary of open');
        expect(text).not.toMatch(/of (guarded|masked|never|page-|noindex|teaser)/);
      }
    });

    test('the build says which pages are public, and why the others are not', () => {
      expect(read(site.app().dir, 'build.log')).toContain('The app has no route for /orphan');
      const log = read(site.app().dir, 'postbuild.log');
      expect(log).toMatch(/ahead of time: \d+ of \d+ pages/);
      expect(log).toMatch(/an anonymous visitor gets 307.*\/docs\/guarded/);
      expect(log).toMatch(/not prerendered.*\/docs\/cookies/);
      expect(log).toMatch(/noindex.*\/docs\/noindex/);
      expect(log).toMatch(/a header in next.config depends on the request.*\/docs\/named/);
    });

    test('only pages that no middleware or conditional rule matches take the fast path', async () => {
      const ways = { open: true, themed: true, 'teaser-always': true, named: false, greeting: false };
      for (const [name, short] of Object.entries({ ...ways, guarded: false, masked: false, cookies: false })) {
        for (const accept of ['text/html', 'text/markdown']) {
          expect(await tookFastPath(site, `/docs/${name}`, { accept }), `${name} ${accept}`).toBe(short);
        }
      }
      for (const href of ['/about', '/about.json']) expect(await tookFastPath(site, href), href).toBe(true);
      expect(await tookFastPath(site, '/vault')).toBe(false);
    });

    test('both ways give the same responses', async () => {
      const app = { ...site.app(), port: 0 };
      const names = ['open', 'teaser-always', 'noindex', 'guarded', 'moved', ...WITH_HEADERS];
      const paths = ['/about', '/login', '/vault', '/docs', ...names.map((name) => `/docs/${name}`)];
      await compareWays(site, (port, env) => startClub('recorded')({ ...app, port }, env), paths);
    });
  });
});
