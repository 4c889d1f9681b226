import { expect, test } from '@playwright/test';
import type { Running } from '../support/process';
import { scratch } from '../support/scratch';
import { startAuthServer, USER, type AuthServer } from './auth-server';
import { offline, PROVIDERS, SITE_URL } from './providers';
import { describeApp, expectRefused, expectShown, INDEXES, linksIn } from './support';

const GUARDED = { '/members': 'The boathouse code is heron.', '/account': `Locker of ${USER}.` };

/** Takes out what is new in each response: Auth.js's cookies, their expiry, and Sentry's trace ids. */
function normalise(text: string): string {
  return text
    .replace(/(session|csrf)-token=[^;]+|Expires=[^;]+|\bclerk_\d+/g, '')
    .replace(/\b[\da-f]{32}(-[\da-f]{16})?\b|sample_rand=[\d.e-]+/g, '');
}

let auth: AuthServer;
test.beforeAll(async () => void (auth = await startAuthServer()));
test.afterAll(() => auth.stop());

for (const [name, provider] of Object.entries(PROVIDERS)) {
  const setup = {
    app: 'sessions',
    siteUrl: SITE_URL,
    buildEnv: () => offline(auth),
    env: () => ({ ...offline(auth), ...provider.env(auth) }),
    async mix(servers: Running[]) {
      // Better Auth keeps its sessions in each server's memory, so only the other packages' hold for both.
      const isShared = name !== 'Better Auth';
      const dir = scratch('modules-integrations');
      const cookies = isShared ? [await provider.signIn({ auth, dir, url: servers[0].url })] : [];
      return {
        pages: ['/', '/rules', '/members', '/account', '/nowhere'],
        routes: ['/buoy.svg', '/api/auth/none'],
        cookies,
        normalise,
      };
    },
  };

  describeApp(name, setup, (site) => {
    const { get } = site;
    const context = () => ({ auth, dir: site.builds().after, url: site.server().url });
    // With development keys, Clerk sends a new browser through its handshake. A script is not sent there.
    const script = () => ({ 'sec-fetch-dest': 'empty' });

    test('anyone gets a public page in five formats', async () => {
      for (const [href, words] of Object.entries({ '/': 'We launch at dawn.', '/rules': 'Wear a life jacket.' })) {
        await expectShown(site, href, words, script);
        expect((await get(href, { accept: 'text/markdown' })).text).toContain(words);
      }
      expect((await get('/index.md')).text).toContain('We launch at dawn.');
    });

    test('the image beside a public source is served', async () => {
      const [href] = /\/_content\/\S+\.svg/.exec((await get('/rules.md')).text)!;
      expect((await get(href)).text).toContain('<circle');
    });

    test('an anonymous visitor is sent to sign in, in every format', async () => {
      for (const [href, words] of Object.entries(GUARDED)) {
        await expectRefused(site, href, 307, words);
        expect((await get(`${href}.md`)).headers.location).toMatch(/\/login(\.md)?(\?|$)/);
      }
    });

    test('a member gets the guarded pages in five formats, which no shared cache may keep', async () => {
      const cookie = await provider.signIn(context());
      for (const [href, words] of Object.entries(GUARDED)) {
        for (const { headers } of await expectShown(site, href, words, () => ({ cookie })))
          if (!headers['content-type']!.includes('html')) expect(headers['cache-control']).toContain('private');
      }
    });

    test('every index has the public pages alone, for a member too', async () => {
      for (const headers of [{}, { cookie: await provider.signIn(context()) }] as Record<string, string>[]) {
        const llms = await get('/llms.txt', headers);
        expect(llms.text).toMatch(/^# Rowing Club\n[^]*## Optional\n\n- \[Sign in\]/);
        expect(linksIn(llms)).toEqual(
          ['/index.md', '/rules.md', '/login.md', '/llms-full.txt'].map((href) => SITE_URL + href),
        );
        for (const href of INDEXES) {
          const { status, text } = await get(href, headers);
          expect([status, text], href).toEqual([200, expect.stringContaining(`${SITE_URL}/rules`)]);
          expect(text, href).not.toMatch(/members|account|heron|Locker/i);
        }
        expect((await get('/robots.txt', headers)).text).toContain(`${SITE_URL}/sitemap.xml`);
      }
    });

    if (provider.signInExpired) {
      test('an expired session is refreshed once in every format, and goes on with its new cookie', async () => {
        const expired = async () => ({ cookie: await provider.signInExpired!(context()) });
        const reused = auth.seen.reusedTokens;
        for (const [href, words] of Object.entries({ ...GUARDED, '/rules': 'life jacket' })) {
          for (const { headers } of await expectShown(site, href, words, expired)) {
            const jar = new Map(headers['set-cookie']!.map((line) => [line.split('=')[0], line.split(';')[0]]));
            expect((await get('/account', { cookie: [...jar.values()].join('; ') })).text).toContain(USER);
          }
        }
        for (const href of INDEXES)
          expect((await get(href, await expired())).headers['set-cookie'], href).toBeDefined();
        expect(auth.seen.reusedTokens).toBe(reused);
      });
    }

    if (name.includes('Sentry')) {
      test('Sentry still gets its traces', async () => {
        const before = auth.seen.sentryEnvelopes;
        await get('/rules');
        await expect.poll(() => auth.seen.sentryEnvelopes).toBeGreaterThan(before);
      });
    }
  });
}
