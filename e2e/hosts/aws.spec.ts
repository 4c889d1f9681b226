import { rmSync } from 'node:fs';
import path from 'node:path';
import { test } from '@playwright/test';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { ask } from '../support/http';
import { once } from '../support/once';
import { freePort, run, serve, type Running } from '../support/process';
import { MIDDLEWARES } from './support/app';
import { startFront, type Front } from './support/front';
import { testAccess, testFormats, testReader } from './support/suite';
import { testBehindCache, UrlCache } from './support/url-cache';
import { createVendorApp, vendorEnv } from './support/vendors';

/** The Lambda handler as it is deployed, with folders in place of S3, DynamoDB and SQS, and without sharp. */
const FILES = {
  'open-next.config.ts': `export default {
  default: { override: { incrementalCache: 'fs-dev', tagCache: 'dummy', queue: 'dummy' } },
  imageOptimization: { install: { packages: [] } },
};`,
};

for (const [role, middleware] of Object.entries(MIDDLEWARES)) {
  test.describe(`OpenNext for AWS, with ${role}.js`, () => {
    let lambda: Running;
    let front: Front;
    const cache = new UrlCache();
    test.beforeAll(async () => {
      test.setTimeout(SETUP_TIMEOUT);
      const env = vendorEnv();
      const dir = await once(`hosts-aws-${role}`, async (to) => {
        await createVendorApp(to, '@opennextjs/aws', { ...FILES, ...middleware });
        await run('node_modules/.bin/open-next', ['build'], { cwd: to, env });
        // The server falls back on the folder that it was built in.
        for (const name of ['.next', '.negotiate']) rmSync(path.join(to, name), { recursive: true });
      });
      front = await startFront(cache.before((href, headers, method) => ask(lambda.url, href, headers, method)));
      const port = await freePort();
      lambda = await serve('node', [path.join(import.meta.dirname, 'support/invoke-lambda.mjs'), `${port}`], port, {
        cwd: path.join(dir, '.open-next/server-functions/default'),
        env: { ...env, NEGOTIATE_APP_URL: front.functionUrl },
      });
    });
    test.afterAll(() => Promise.all([lambda?.stop(), front?.stop()]));
    testFormats(() => front.url);
    testAccess(() => front.url);
    testReader(() => front);
    testBehindCache(() => front.url, cache);
  });
}
