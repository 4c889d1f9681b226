import { once } from 'node:events';
import http from 'node:http';
import { expect, test } from '@playwright/test';
import { startNext, type Running } from '../support/process';
import { read } from './support/app';
import { expectNoReplay, expectSameAccess, writeGuards, type Guarded } from './support/guards';
import { HOOK_OFF, SETUP_TIMEOUT } from './support/serving';
import { buildPair, upstreamPort } from './support/workshop';

const BOTH = ['guards', 'guarded-app', 'guarded-pages'];

const APPS: Record<string, Guarded> = {
  'Next 16': { name: 'guards', set: 'next16', parts: BOTH, seed: 9110, flags: {} },
  'Next 16, with a base path, trailing slashes and URLs as they are sent': {
    name: 'guards-raw',
    set: 'next16',
    parts: BOTH,
    seed: 9111,
    flags: { basePath: '/base', trailingSlash: true, skipProxyUrlNormalize: true },
  },
  'Next 15.5, with locales': {
    name: 'guards-i18n',
    set: 'next15',
    parts: ['guards', 'guarded-pages'],
    seed: 9112,
    flags: { i18n: { locales: ['en', 'de'], defaultLocale: 'en', localeDetection: false } },
  },
};

for (const [title, app] of Object.entries(APPS)) {
  for (const [hook, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
    test.describe(`${title}, ${hook}: no guard is weaker after init`, () => {
      const seenUpstream: Record<string, string>[] = [];
      let log: string;
      let before: Running, after: Running, upstream: http.Server;

      test.beforeAll(async () => {
        test.setTimeout(SETUP_TIMEOUT);
        const dirs = await buildPair({ ...app, prepare: (dir) => writeGuards(app, dir) });
        log = read(dirs.after, 'build.log');
        upstream = http.createServer(({ headers }, response) => response.end(String(seenUpstream.push(headers))));
        await once(upstream.listen(await upstreamPort(), '127.0.0.1'), 'listening');
        // One guard is off during the build.
        const options = { args: ['-H', '0.0.0.0'], env: { ...env, LATE_GUARD: '1' } };
        [before, after] = await Promise.all([startNext(dirs.before, options), startNext(dirs.after, options)]);
      });
      test.afterAll(async () => {
        await Promise.all([before?.stop(), after?.stop()]);
        upstream?.close().closeAllConnections();
      });

      test("every format has the status of this requester's HTML, and no word that it lacked", async () => {
        const statuses = await expectSameAccess(before, after, app, 250);
        // The comparison means something only if the app both shows and refuses.
        for (const status of [200, 401, 404]) expect(statuses[status], String(status)).toBeGreaterThan(10);
      });

      if (!app.parts.includes('guarded-app')) return;
      test('neither a redirect that has a condition nor an intercepting route keeps a page from being converted ahead of time', () => {
        const [, perRequest = ''] = /Decided for each request:\n((?: {2}.*\n)*)/.exec(log) ?? [];
        expect(log).toMatch(/ahead of time: [1-9]\d/);
        expect(perRequest).not.toMatch(/next\.config|\/about/);
      });

      test('no header that anyone has seen opens anything', () => expectNoReplay(after, app, seenUpstream));
    });
  }
}
