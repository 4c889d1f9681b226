import { once as onceEvent } from 'node:events';
import type { IncomingMessage } from 'node:http';
import https from 'node:https';
import { test } from '@playwright/test';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { once } from '../support/once';
import { freePort, run, serve, type Running } from '../support/process';
import { startFront, type Fields, type Front, type Reply } from './support/front';
import { testAccess, testFormats, testReader } from './support/suite';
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

/** A Worker finds the reader's country in `request.cf`, which wrangler takes from a header. */
async function askWorker(port: number, path: string, sent: Fields, method: string): Promise<Reply> {
  const { 'x-vercel-ip-country': country, ...rest } = sent;
  const cf = JSON.stringify({ country, clientAcceptEncoding: sent['accept-encoding'] ?? '' });
  const headers = { ...rest, 'mf-cf-blob': cf };
  // The certificate is one that wrangler has signed itself.
  const options = { host: '127.0.0.1', port, path, method, headers, agent: false, rejectUnauthorized: false };
  const [response] = (await onceEvent(https.request(options).end(), 'response')) as [IncomingMessage];
  return { status: response.statusCode!, headers: response.headers, raw: Buffer.concat(await response.toArray()) };
}

test.describe('OpenNext for Cloudflare, in workerd', () => {
  let server: Running;
  let front: Front;
  test.beforeAll(async () => {
    test.setTimeout(SETUP_TIMEOUT);
    const env = vendorEnv();
    const cwd = await once('hosts-cloudflare', async (to) => {
      await createVendorApp(to, '@opennextjs/cloudflare', FILES);
      await run('node_modules/.bin/opennextjs-cloudflare', ['build'], { cwd: to, env });
    });
    const [port, inspector] = [await freePort(), await freePort()];
    const args = ['dev', '--local', '--ip', '127.0.0.1', '--port', `${port}`, '--inspector-port', `${inspector}`];
    // wrangler gives the URLs in response headers the protocol that it listens on.
    args.push('--local-protocol', 'https');
    server = await serve('node_modules/.bin/wrangler', args, port, { cwd, env });
    front = await startFront((href, headers, method) => askWorker(port, href, headers, method));
  });
  test.afterAll(() => Promise.all([server?.stop(), front?.stop()]));
  testFormats(() => front.url);
  testAccess(() => front.url);
  testReader(() => front);
});
