import { test } from '@playwright/test';
import { once } from '../apps/support/install';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { freePort, run, serve, type Running } from '../support/process';
import { testAccess, testFormats } from './support/suite';
import { createVendorApp, vendorEnv } from './support/vendors';

/** As OpenNext's template has it, less the R2 cache. */
const WRANGLER = {
  name: 'shop',
  main: '.open-next/worker.js',
  compatibility_date: '2026-10-01',
  compatibility_flags: ['nodejs_compat', 'global_fetch_strictly_public'],
  assets: { directory: '.open-next/assets', binding: 'ASSETS' },
  services: [{ binding: 'WORKER_SELF_REFERENCE', service: 'shop' }],
};

const FILES = {
  'wrangler.jsonc': JSON.stringify(WRANGLER),
  'open-next.config.ts': `import { defineCloudflareConfig } from '@opennextjs/cloudflare';
export default defineCloudflareConfig();`,
};

test.describe('OpenNext for Cloudflare, in workerd', () => {
  let server: Running;
  test.beforeAll(async () => {
    test.setTimeout(SETUP_TIMEOUT);
    const env = vendorEnv();
    const cwd = await once('hosts-cloudflare', async (to) => {
      await createVendorApp(to, '@opennextjs/cloudflare', FILES);
      await run('node_modules/.bin/opennextjs-cloudflare', ['build'], { cwd: to, env });
    });
    const [port, inspector] = [await freePort(), await freePort()];
    const args = ['dev', '--local', '--ip', '127.0.0.1', '--port', `${port}`, '--inspector-port', `${inspector}`];
    // wrangler rewrites the URLs in response headers that name the host which it shows the Worker.
    args.push('--local-upstream', 'worker.example');
    server = await serve('node_modules/.bin/wrangler', args, port, { cwd, env });
  });
  test.afterAll(() => server?.stop());
  testFormats(() => server.url);
  testAccess(() => server.url);
});
