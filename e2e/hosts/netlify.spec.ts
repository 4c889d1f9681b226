import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { ask } from '../support/http';
import { once } from '../support/once';
import { freePort, run, serve, type Running } from '../support/process';
import { MIDDLEWARES } from './support/app';
import { startFront, type Front } from './support/front';
import { get, testAccess, testFormats, testReader } from './support/suite';
import { createVendorApp, vendorEnv } from './support/vendors';

const PREVIEW = 'https://0123abcd--starter.example';

const script = (name: string) => path.join(import.meta.dirname, 'support', name);

for (const [role, middleware] of Object.entries(MIDDLEWARES)) {
  test.describe(`the output of Netlify's plugin, with ${role}.js in Deno`, () => {
    let functionDir: string;
    let front: Front;
    let server: Running;
    let edge: Running;
    test.beforeAll(async () => {
      test.setTimeout(SETUP_TIMEOUT);
      const env = vendorEnv();
      const app = await once(`hosts-netlify-${role}`, async (cwd) => {
        await createVendorApp(cwd, '@netlify/plugin-nextjs', middleware);
        const preview = { NETLIFY: 'true', CONTEXT: 'deploy-preview', DEPLOY_URL: PREVIEW };
        await run('node', [script('run-netlify-plugin.mjs')], { cwd, env: { ...env, ...preview } });
        // The server falls back on the folder that it was built in.
        for (const name of ['.next', '.negotiate']) rmSync(path.join(cwd, name), { recursive: true });
      });
      functionDir = await once(`hosts-netlify-${role}-function`, async (to) => {
        const built = path.join(app, '.netlify/functions-internal/___netlify-server-handler');
        cpSync(built, to, { recursive: true, verbatimSymlinks: true });
      });
      front = await startFront((href, headers, method) => ask(edge.url, href, headers, method));
      const [port, edgePort] = [await freePort(), await freePort()];
      server = await serve('node', [script('invoke-netlify-function.mjs'), `${port}`, app], port, {
        cwd: functionDir,
        // Netlify's function has no HTTP server for the hook to find, but this script has.
        env: { ...env, NEGOTIATE_APP_URL: front.functionUrl, NEGOTIATE_HOOK: 'off' },
      });
      const flags = ['--no-config', '--no-remote', '--allow-net=127.0.0.1', '--allow-read', '--allow-env'];
      edge = await serve(
        'deno',
        ['run', ...flags, script('invoke-netlify-edge.mjs'), `${edgePort}`, server.url],
        edgePort,
        {
          cwd: path.join(app, '.netlify/edge-functions'),
          env,
        },
      );
    });
    test.afterAll(() => Promise.all([edge?.stop(), server?.stop(), front?.stop()]));
    // The plugin gives a static page this Cache-Control, and a format's is never wider than its page's.
    testFormats(() => front.url, 'public, max-age=0, must-revalidate');
    testAccess(() => front.url);
    testReader(() => front);

    test("Netlify's cache is told to key a format on the whole query", async () => {
      expect(String((await get(front.url, '/about.md')).headers['netlify-vary']).split(',')).toContain('query');
    });

    test("the function's code has the preview's own address", () => {
      const chunks = path.join(functionDir, '.next/server/chunks');
      const names = readdirSync(chunks, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
      const readers = names
        .map((name) => readFileSync(path.join(chunks, name), 'utf8'))
        .filter((code) => code.includes('NEGOTIATE_APP_URL'));
      expect(readers.length).toBeGreaterThan(0);
      for (const code of readers) expect(code.includes(PREVIEW)).toBe(true);
    });
  });
}
