import { expect, test } from '@playwright/test';
import { TEA } from '../apps/support/app';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { deploy, filesOf, type Deployment } from '../vercel/support/builder';
import { createApp } from './support/app';
import { get, MARKDOWN, SUFFIXES, testAccess, testFormats, testReader } from './support/suite';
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

    test('a public page invokes no function, in any format', async () => {
      router.invoked.length = 0;
      for (const suffix of SUFFIXES) {
        expect((await get(router.url, `${TEA.path}.${suffix}`)).text).toContain(TEA.words.en);
        expect((await get(router.url, `/about.${suffix}`)).text).toContain('The tea shop');
      }
      expect((await get(router.url, '/about', MARKDOWN)).headers['content-type']).toContain('text/markdown');
      expect(router.invoked).toEqual([]);
    });

    test('a converted page that the middleware matches costs one invocation, and the CDN may keep it', async () => {
      expect(filesOf(deployment.outputs[HANDLER])).toContain('.next/server/edge/negotiate/data/prerender-record.json');
      router.invoked.length = 0;
      const { headers } = await get(router.url, '/regional.md');
      expect([headers['vercel-cdn-cache-control'], router.invoked]).toEqual(['max-age=31536000', [HANDLER]]);
    });
  });
}
