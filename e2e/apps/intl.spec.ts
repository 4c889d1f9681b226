import { expect, test } from '@playwright/test';
import { NEXTS_CACHING, testContract } from '../support/contract';
import { BROWSER } from '../support/http';
import { buildApp, cli, TEA } from './support/app';
import { MEMBER, testGuard, type Guard } from './support/guard';
import { followingLanguage, HOOK_OFF, served, testWiring, type Served } from './support/serving';
import { testUnhooked } from './support/unhooked';

const config = { settings: "paths: { '/secret': { private: true } }," };
const recipe = { name: 'intl', set: 'next16', notes: true, config } as const;
const build = () => buildApp({ ...recipe, earlierWiring: 'proxy.ts', args: ['--webpack'] });
const guard: Guard = { files: ['intl', 'proxy.ts', 'app-proxy.ts'], status: 401 };

function testShared(site: Served): void {
  testGuard(site, guard);

  test("next-intl still routes the app's own pages", async () => {
    const moved = await site.get('/', { ...BROWSER, 'accept-language': 'de' });
    expect([moved.status, moved.headers.location]).toEqual([307, '/de']);
    expect((await site.get('/de', BROWSER)).text).toContain('Willkommen');
  });

  test("next-intl's messages are in the negotiated language", async () => {
    const { text } = await site.get('/notes/tea', { ...BROWSER, 'accept-language': 'de' });
    expect(text).toContain('<header>Willkommen</header>');
    expect(text).toContain(TEA.words.de);
  });

  test("next-intl's cookie moves a reader to their language, and leaves other formats alone", async () => {
    const cookie = 'NEXT_LOCALE=de';
    const moved = await site.get('/notes/tea', { ...BROWSER, cookie });
    expect([moved.status, moved.headers.location]).toEqual([307, '/de/notes/tea']);
    expect((await site.get('/notes/tea.md', { cookie })).text).toContain(TEA.words.en);
  });

  test('no response that a shared cache may keep sets a cookie', async () => {
    for (const href of ['/notes/tea', '/de/notes/tea', '/de/notes/tea.html', '/de/notes/tea.md']) {
      const { headers } = await site.get(href, { ...BROWSER, 'sec-fetch-dest': 'document' });
      expect(!headers['set-cookie'] || headers['cache-control']!.includes('private'), href).toBe(true);
    }
  });
}

test.describe('Next 16, webpack, proxy.ts with next-intl and a guard, wired by an earlier release', () => {
  test.describe('with the hook', () => {
    const site = served(build);
    testContract({ ...NEXTS_CACHING, ...TEA, url: site.url, missingPath: '/en/notes/missing' });
    testShared(site);

    test('Content-Signal is off by default', async () => {
      expect((await site.get('/notes/tea.md')).headers).not.toHaveProperty('content-signal');
    });

    test('check and audit pass', async () => {
      await cli(site.app().dir, 'check', '--url', site.url(), '--header', `cookie: ${MEMBER.cookie}`);
      expect(await cli(site.app().dir, 'audit', `${site.url()}/notes/tea`)).toContain('0 failed');
    });
  });

  test.describe('with no hook', () => {
    const site = served(build, HOOK_OFF);
    testUnhooked({ ...TEA, url: site.url }, { catchAll: true });
    testShared(site);
  });
});

for (const [title, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
  test.describe(`The same app as init wires it, ${title}`, () => {
    const site = served(() => buildApp(recipe), env);
    testGuard(followingLanguage(site), guard);
    if (env !== HOOK_OFF) testWiring(site);

    test('next-intl chooses the language, and its redirect keeps the format', async () => {
      for (const [suffix, headers] of [['', BROWSER] as const, ['.md', {}] as const]) {
        const moved = await site.get(`/notes/tea${suffix}`, { ...headers, 'accept-language': 'de' });
        expect([moved.status, moved.headers.location]).toEqual([307, `/de/notes/tea${suffix}`]);
        expect((await site.get(moved.headers.location!, headers)).text).toContain(TEA.words.de);
      }
      expect((await site.get('/llms.txt')).text).toContain('/notes/tea.md');
    });
  });
}
