import { expect, test } from '@playwright/test';
import { BROWSER } from '../support/http';
import { buildApp, TEA } from './support/app';
import { testGuard, type Guard } from './support/guard';
import { followingLanguage, HOOK_OFF, served, testWiring } from './support/serving';

const config = { settings: "paths: { '/secret': { private: true } }," };
const build = () => buildApp({ name: 'intl', set: 'next16', notes: true, config, args: ['--webpack'] });
const guard: Guard = { files: ['intl', 'proxy.ts', 'app-proxy.ts'], status: 401 };

for (const [title, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
  test.describe(`Next 16, webpack, proxy.ts with next-intl and a guard, ${title}`, () => {
    const site = served(build, env);
    testGuard(followingLanguage(site), guard);

    test('next-intl chooses the language, and its redirect keeps the format', async () => {
      for (const [suffix, headers] of [['', BROWSER] as const, ['.md', {}] as const]) {
        for (const choice of [{ 'accept-language': 'de' }, { cookie: 'NEXT_LOCALE=de' }]) {
          const moved = await site.get(`/notes/tea${suffix}`, { ...headers, ...choice });
          expect([moved.status, moved.headers.location]).toEqual([307, `/de/notes/tea${suffix}`]);
          expect((await site.get(moved.headers.location!, headers)).text).toContain(TEA.words.de);
        }
      }
      expect((await site.get('/llms.txt')).text).toContain('/notes/tea.md');
    });

    test("next-intl still routes the app's own pages, and has its messages on a source's", async () => {
      const moved = await site.get('/', { ...BROWSER, 'accept-language': 'de' });
      expect([moved.status, moved.headers.location]).toEqual([307, '/de']);
      expect((await site.get('/de', BROWSER)).text).toContain('Willkommen');
      expect((await site.get('/de/notes/tea', BROWSER)).text).toContain('<header>Willkommen</header>');
    });

    test('no other format that a shared cache may keep sets a cookie', async () => {
      for (const href of ['/de/notes/tea.html', '/de/notes/tea.md']) {
        const { headers } = await site.get(href, { ...BROWSER, 'sec-fetch-dest': 'document' });
        expect([Boolean(headers['set-cookie']), headers['cache-control']], href).toEqual([
          true,
          expect.stringContaining('private'),
        ]);
      }
    });

    if (env === HOOK_OFF) return;
    testWiring(site);

    test('Content-Signal is off by default', async () => {
      expect((await site.get('/en/notes/tea.md')).headers).not.toHaveProperty('content-signal');
    });
  });
}
