import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { BROWSER, isPacked } from '../support/http';
import { once } from '../support/once';
import { freePort, run, serve, startNext, type Running } from '../support/process';
import { scratch } from '../support/scratch';
import { createApp, ORIGIN } from './support/app';
import { get, SUFFIXES, testAccess, testFormats } from './support/suite';

const FILES = {
  'app/page.js': 'export default () => <a href="/price">The price</a>;',
  'app/price/page.js': `import { readFile } from 'node:fs/promises';
import { unstable_cache } from 'next/cache';

const price = unstable_cache(() => readFile(process.env.PRICE_FILE, 'utf8'), [], { tags: ['price'] });

export default async function Price() {
  return <h1>{\`A pot costs \${await price()}\`}</h1>;
}`,
  'app/api/revalidate/route.js': `import { revalidateTag } from 'next/cache';

export function POST() {
  revalidateTag('price', { expire: 0 });
  return new Response();
}`,
};

const priceFile = () => scratch('hosts-price');

let dir: string;

test.beforeAll(async () => {
  test.setTimeout(SETUP_TIMEOUT);
  dir = await once('hosts-node', async (to) => {
    await createApp(to, FILES);
    writeFileSync(priceFile(), '4 coins');
    // The other apps with standalone output use Turbopack, and webpack writes its traces at another time.
    const env = { SITE_URL: ORIGIN, NEXT_PRIVATE_STANDALONE: 'true', PRICE_FILE: priceFile() };
    writeFileSync(path.join(to, 'log'), await run('npm', ['run', 'build', '--', '--webpack'], { cwd: to, env }));
    renameSync(path.join(to, '.negotiate'), path.join(to, '.left-behind'));
  });
});

test.describe('next start, with .next alone', () => {
  let server: Running;
  test.beforeAll(async () => void (server = await startNext(dir, { env: { PRICE_FILE: priceFile() } })));
  test.afterAll(() => server.stop());
  testFormats(() => server.url);
  testAccess(() => server.url);

  test('what postbuild made is there too', async () => {
    expect(isPacked(await get(server.url, '/price', BROWSER))).toBe(true);
    expect((await get(server.url, '/about.md', { 'accept-encoding': 'br' })).headers['content-encoding']).toBe('br');
  });
});

test.describe("webpack's standalone output, moved", () => {
  let server: Running;
  test.beforeAll(async () => {
    const cwd = await once('hosts-standalone', async (to) =>
      cpSync(path.join(dir, '.next/standalone'), to, { recursive: true, verbatimSymlinks: true }),
    );
    // The server falls back on the folder that it was built in.
    renameSync(dir, `${dir}-away`);
    const port = await freePort();
    server = await serve(process.execPath, ['server.js'], port, { cwd, env: { PORT: `${port}`, HOSTNAME: '0.0.0.0' } });
  });
  test.afterAll(async () => {
    renameSync(`${dir}-away`, dir);
    await server.stop();
  });
  testFormats(() => server.url);
  testAccess(() => server.url);
});

test('two instances share a cache handler that is set at run time: a revalidation on one shows on the other', async () => {
  expect(readFileSync(path.join(dir, 'log'), 'utf8')).not.toMatch(/^ .*\/price/m);
  const port = await freePort();
  const redis = await serve('redis-server', ['--port', `${port}`, '--bind', '127.0.0.1', '--save', ''], port);
  const handler = path.join(import.meta.dirname, 'support/redis-handler.mjs');
  const env = { REDIS_PORT: `${port}`, NEXT_CACHE_HANDLER_PATH: handler, PRICE_FILE: priceFile() };
  writeFileSync(priceFile(), '4 coins');
  const [one, other] = [await startNext(dir, { env }), await startNext(dir, { env })];
  async function expectEverywhere(price: string): Promise<void> {
    expect((await get(other.url, '/price', BROWSER)).text).toContain(price);
    for (const href of [...SUFFIXES.map((suffix) => `/price.${suffix}`), '/llms-full.txt'])
      expect((await get(other.url, href)).text, href).toContain(price);
  }
  try {
    await expectEverywhere('4 coins');
    writeFileSync(priceFile(), '5 coins');
    await expectEverywhere('4 coins');
    expect((await get(one.url, '/api/revalidate', {}, 'POST')).status).toBe(200);
    await expectEverywhere('5 coins');
  } finally {
    await Promise.all([one, other, redis].map((each) => each.stop()));
  }
});
