import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { npmInstall, tarball } from '../../apps/support/install';
import { once } from '../../support/once';
import { run } from '../../support/process';
import { createApp, ORIGIN } from './app';

/** OpenNext for Cloudflare does not run on Next 16.5. */
const PACKAGES = {
  next: '16.4.6',
  react: '19.3.1',
  'react-dom': '19.3.1',
  '@netlify/blobs': '11.1.13',
  '@netlify/plugin-nextjs': '5.16.2',
  '@opennextjs/aws': '4.2.0',
  '@opennextjs/cloudflare': '1.20.18',
  wrangler: '4.173.1',
};

/** Nothing listens on the discard port. */
const NOWHERE = 'http://127.0.0.1:9';

/** For a vendor's tool: Node 22 or later, no telemetry, and no request that leaves loopback. */
export function vendorEnv(): Record<string, string> {
  const node = process.env.NODE24 ?? process.execPath;
  if (parseInt(String(spawnSync(node, ['-p', 'process.versions.node']).stdout)) < 22)
    throw new Error('wrangler needs Node 22 or later. Run the tests with one, or set NODE24 to the path of a node 24.');
  return {
    PATH: [path.dirname(node), process.env.PATH].join(path.delimiter),
    SITE_URL: ORIGIN,
    npm_config_registry: NOWHERE,
    CLOUDFLARE_API_BASE_URL: NOWHERE,
    CLOUDFLARE_CF_FETCH_ENABLED: 'false',
    WRANGLER_HIDE_BANNER: 'true',
    WRANGLER_SEND_ERROR_REPORTS: 'false',
    WRANGLER_SEND_METRICS: 'false',
    DENO_NO_UPDATE_CHECK: '1',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ENDPOINT_URL: NOWHERE,
  };
}

/** The app, in the one install that has every vendor's package. It depends on `vendor` and on none of the others. */
export async function createVendorApp(dir: string, vendor: string, files: Record<string, string>): Promise<void> {
  const modules = await once('hosts-vendors', async (to) =>
    npmInstall(to, { ...PACKAGES, 'next-negotiate': `file:${await tarball()}` }),
  );
  await createApp(dir, files, modules);
  const others = Object.keys(PACKAGES).filter((name) => name.startsWith('@') && name !== vendor);
  await run('npm', ['pkg', 'delete', ...others.map((name) => `dependencies.${name}`)], { cwd: dir });
}
