import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { PRERENDER_RECORD_FILE, servedDir } from '../../lib/store/layout';
import { folderFiles } from '../../lib/store/files';
import { readStore } from '../../lib/store/read';
import { TEA } from '../apps/support/app';
import { once } from '../apps/support/install';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { run } from '../support/process';
import { createVendorApp, vendorEnv } from './support/vendors';

// The function needs Netlify's blob store to run, and the middleware its edge runtime. So this looks at the output.

const PREVIEW = 'https://0123abcd--starter.example';

let server: string;

test.beforeAll(async () => {
  test.setTimeout(SETUP_TIMEOUT);
  const dir = await once('hosts-netlify', async (cwd) => {
    await createVendorApp(cwd, '@netlify/plugin-nextjs', {});
    const env = { ...vendorEnv(), NETLIFY: 'true', CONTEXT: 'deploy-preview', DEPLOY_URL: PREVIEW };
    await run('node', [path.join(import.meta.dirname, 'support/run-netlify-plugin.mjs')], { cwd, env });
  });
  server = path.join(dir, '.netlify/functions-internal/___netlify-server-handler');
});

test("the plugin's function has the store, with what postbuild made", async () => {
  const files = folderFiles(path.join(server, servedDir('build')));
  const { version } = JSON.parse(String(files.read(PRERENDER_RECORD_FILE)));
  const store = readStore(files, version, { root: server });
  expect(store.text(store.index.pages[TEA.path].de.bodies.markdown.hash)).toContain(TEA.words.de);
  expect(store.text(store.prerenderRecord!.publicPages['/about'].bodies!.markdown.hash)).toContain('The tea shop');
});

test("the function's code has the preview's own address", () => {
  const chunks = path.join(server, '.next/server/chunks');
  const names = readdirSync(chunks, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  const readers = names
    .map((name) => readFileSync(path.join(chunks, name), 'utf8'))
    .filter((code) => code.includes('NEGOTIATE_APP_URL'));
  expect(readers.length).toBeGreaterThan(0);
  for (const code of readers) expect(code.includes(PREVIEW)).toBe(true);
});
