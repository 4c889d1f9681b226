import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { request } from '../../system/client.js';
import { withApp } from './serve.js';

/** An app whose `next` is `script`, for what the real one will not do on demand. e2e/wire/cli.spec.ts runs that. */
function appWith(script: string) {
  const root = mkdtempSync(join(tmpdir(), 'negotiate-serve-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'node_modules/next/dist/bin'), { recursive: true });
  writeFileSync(join(root, 'node_modules/next/dist/bin/next'), script);
  return root;
}

it('ends the server when the work fails, even one that ignores SIGTERM', async () => {
  const root = appWith(`process.on('SIGTERM', () => {});
    require('http').createServer((_, response) => response.end()).listen(process.argv.at(-1), 'localhost');`);
  let address = '';
  const work = withApp(root, async (origin) => {
    address = origin;
    expect((await request(origin)).status).toBe(200);
    throw new Error('failed');
  });
  await expect(work).rejects.toThrow('failed');
  await expect(request(address)).rejects.toThrow(/ECONNREFUSED/);
});

it('quotes what a server printed as it died', async () => {
  const root = appWith(`console.error('DATABASE_URL is not set'); process.exitCode = 1;`);
  await expect(withApp(root, request)).rejects.toThrow(/did not come up[^]*DATABASE_URL is not set/);
});
