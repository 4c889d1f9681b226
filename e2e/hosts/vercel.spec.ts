import { expect, test } from '@playwright/test';
import { TEA } from '../apps/support/app';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { deploy, filesOf, type Deployment } from '../vercel/support/builder';
import { createApp } from './support/app';
import { get, SUFFIXES, testAccess, testFormats, testReader } from './support/suite';
import { startRouter, type Router } from './support/vercel-router';

const HANDLER = 'api/negotiate/[...variant]';
const BUILDS = { builder: {}, adapter: { NEXT_ENABLE_ADAPTER: '1' } };

for (const [name, env] of Object.entries(BUILDS)) {
  test.describe(`the output of Vercel's ${name}`, () => {
    let deployment: Deployment;
    let router: Router;
    test.beforeAll(async () => {
      test.setTimeout(SETUP_TIMEOUT);
      deployment = await deploy(`hosts-${name}`, { create: createApp, env });
      router = await startRouter(deployment);
    });
    test.afterAll(() => router?.stop());
    testFormats(() => router.url);
    testAccess(() => router.url);
    testReader(() => router);

    test('the build went that way', () => {
      expect(deployment.log.includes('Running onBuildComplete from Vercel')).toBe(name === 'adapter');
    });

    test('a public page costs one invocation in any format, and the CDN may keep it', async () => {
      expect(filesOf(deployment.outputs[HANDLER])).toContain('.next/server/edge/negotiate/data/prerender-record.json');
      for (const [href, words] of Object.entries({ [TEA.path]: TEA.words.en, '/about': 'The tea shop' })) {
        for (const suffix of SUFFIXES) {
          router.invoked.length = 0;
          const { text, headers } = await get(router.url, `${href}.${suffix}`);
          expect(text).toContain(words);
          expect([headers['vercel-cdn-cache-control'], router.invoked]).toEqual(['max-age=31536000', [HANDLER]]);
        }
      }
    });

    test('the CDN may not keep a format of a page that the middleware matches', async () => {
      const { status, headers } = await get(router.url, '/regional.md');
      expect([status, headers['vercel-cdn-cache-control']]).toEqual([200, 'no-store']);
    });
  });
}
