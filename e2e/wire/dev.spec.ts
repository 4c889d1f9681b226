import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { TYPES } from '../support/contract';
import { ask } from '../support/http';
import { startNext, type Running } from '../support/process';
import { copySite, expect, test, writeFiles } from '../support/site';

test.describe.configure({ mode: 'serial', timeout: 300_000 });

let dir: string;
let server: Running;

test.beforeAll(async () => {
  dir = await copySite('dev');
  writeFiles(dir, { 'live/first.mdx': '# First\n', 'live/draft.mdx': '---\ndraft: true\n---\n# Early words\n' });
  server = await startNext(dir, { command: 'dev', env: { CONTENT_DIR: 'live' } });
});
test.afterAll(() => server.stop());

async function expectEverywhere(path: string, status: number, text = ''): Promise<void> {
  for (const accept of Object.values(TYPES)) {
    await expect(async () => {
      const answer = await ask(server.url, path, { accept });
      expect([accept, answer.status, answer.text.includes(text)]).toEqual([accept, status, true]);
    }).toPass({ timeout: 90_000 });
  }
}

test('a draft shows in dev', () => expectEverywhere('/draft', 200, 'Early words'));

test('no other origin may read it, whatever the config says', async () => {
  for (const href of ['/draft.md', '/llms.txt']) {
    const { status, headers } = await ask(server.url, href, { origin: 'https://reader.example' });
    expect([status, headers['access-control-allow-origin']]).toEqual([200, undefined]);
  }
});

test('an edited, added or deleted file shows in every format with no restart', async () => {
  writeFiles(dir, { 'live/first.mdx': '# Edited heading\n' });
  await expectEverywhere('/first', 200, 'Edited heading');
  writeFiles(dir, { 'live/new/second.mdx': '# Added heading\n' });
  await expectEverywhere('/new/second', 200, 'Added heading');
  rmSync(join(dir, 'live/new'), { recursive: true });
  await expectEverywhere('/new/second', 404);
});

test('a new file is a page on its first load', async () => {
  writeFiles(dir, { 'live/third.mdx': '# Third heading\n' });
  await expect(async () => expect((await ask(server.url, '/sitemap.md')).text).toContain('Third heading')).toPass();
  expect((await ask(server.url, '/third')).status).toBe(200);
});

test('a broken file shows its error, and the next save mends it', async () => {
  writeFiles(dir, { 'live/first.mdx': '# First\n\n<Open>\n' });
  await expectEverywhere('/first', 500, 'first.mdx:3');
  writeFiles(dir, { 'live/first.mdx': '# Mended heading\n' });
  await expectEverywhere('/first', 200, 'Mended heading');
});

test('an open tab follows an edit', async ({ page }) => {
  await page.goto(`${server.url.replace('127.0.0.1', 'localhost')}/first`, { waitUntil: 'networkidle' });
  writeFiles(dir, { 'live/first.mdx': '# Live heading\n' });
  await expect(page.locator('h1')).toHaveText('Live heading', { timeout: 60_000 });
});
