import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { getEncoding } from 'js-tiktoken';
import { ask } from '../support/http';
import { run } from '../support/process';
import { ARTICLE, expect, open, test } from './support/test';

const summary = (page) => page.locator('.summary');
const field = (page, name) => page.getByRole('textbox', { name, exact: true });
const playground = (query) => `/playground?${new URLSearchParams(query)}`;

test('each client gets its format, and Back brings the one before', async ({ page }) => {
  await open(page, '/playground');
  for (const [name, type] of [
    ['Chrome', 'text/html'],
    ['Claude Code', 'text/markdown'],
    ['Googlebot', 'text/html'],
    ['Cursor', 'text/markdown'],
    ['GPTBot', 'text/html'],
    ['axios', 'application/json'],
  ]) {
    await page.getByRole('button', { name }).click();
    await expect(page.getByRole('button', { pressed: true })).toHaveText(name);
    await expect(summary(page)).toContainText(`200 OK ${type} en br`);
  }
  await page.goBack();
  await expect(field(page, 'Accept')).toHaveValue('*/*');
  await expect(summary(page)).toContainText('text/html');
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(`JavaScript ${javaScriptEnabled ? 'on' : 'off'}`, () => {
    test.use({ javaScriptEnabled });

    test('typed headers get the response that the wire gives', async ({ page, site }) => {
      const headers = { accept: 'text/plain, text/html;q=0.5', 'accept-language': 'ja', 'accept-encoding': 'zstd' };
      await (javaScriptEnabled ? open(page, '/playground') : page.goto('/playground'));
      await page.getByRole('combobox').selectOption('/articles/five-formats');
      await field(page, 'Accept').fill(headers.accept);
      await field(page, 'Accept-Language').fill(headers['accept-language']);
      await field(page, 'Accept-Encoding').fill(headers['accept-encoding']);
      await page.keyboard.press('Enter');

      const wire = await ask(site.url, '/articles/five-formats', headers);
      await expect(summary(page)).toHaveText(`200 OK text/plain ja zstd ${wire.raw.length.toLocaleString('en')} B`);
      await expect(page.locator('.message-headers')).toContainText(wire.headers.etag!);
      expect(await page.locator('.message-body').textContent()).toBe(wire.text);
      await expect(page.locator('.verdicts .won small')).toHaveText(Array(3).fill('Highest weight'));
      await expect(page.locator('.verdicts li', { hasText: 'text/html' })).toContainText('q=0.5Lower weight');
    });
  });
}

test("the bars are each format's bytes on the wire, and a second tokenizer's count", async ({ page, site }) => {
  await page.goto(playground({ page: ARTICLE, 'accept-language': 'de', 'accept-encoding': 'gzip' }));
  const rows = await page.locator('.bars tbody tr').all();
  expect(rows).toHaveLength(5);
  const tokenizer = getEncoding('o200k_base');
  for (const row of rows) {
    const accept = await row.locator('th').innerText();
    const { raw, text } = await ask(site.url, `/de${ARTICLE}`, { accept, 'accept-encoding': 'gzip' });
    const amounts = [raw.length, tokenizer.encode(text).length].map((amount) => amount.toLocaleString('en'));
    await expect(row.locator('.amount')).toHaveText(amounts);
  }
});

test('a refusal is shown as one, with no winner and with the reason', async ({ page }) => {
  for (const [query, notes] of [
    [{ page: '/strict/not-acceptable', accept: 'image/png' }, [/This page is strict/]],
    [{ 'accept-encoding': 'identity;q=0' }, [/every encoding/, /q=0 means/]],
  ]) {
    await page.goto(playground(query));
    await expect(summary(page)).toContainText('406 Not Acceptable');
    await expect(page.locator('.won')).toHaveCount(0);
    await expect(page.locator('.note')).toHaveText(notes);
  }
});

test('on a phone the response comes into view, and the request lasts through a change of language', async ({
  page,
}) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await open(page, '/playground');
  await expect(page.getByRole('link', { name: 'See the response' })).toBeInViewport();
  await page.getByRole('button', { name: 'axios' }).click();
  await expect(summary(page)).toContainText('application/json');
  await expect(summary(page)).toBeInViewport();
  await page.getByRole('button', { name: 'Language' }).click();
  await page.getByRole('link', { name: 'Deutsch' }).click();
  await expect(page.locator('h1')).toHaveText('Spielwiese');
  await expect(summary(page)).toContainText('application/json');
});

test('the curl command gets the same body, whatever quotes a header holds', async ({ page }) => {
  await page.goto(playground({ accept: `application/json, a/b;c="it's $(false)"`, 'accept-encoding': 'gzip' }));
  const command = (await page.locator('.curl pre').textContent())!;
  const output = await run('sh', ['-c', `${command} --silent --noproxy '*'`]);
  expect(output).toContain('content-type: application/json');
  expect(output).toContain(await page.locator('.message-body').textContent());
});

test('a header that cannot be sent is refused with the reason', async ({ page }) => {
  for (const accept of ['text/html\r\nCookie: a=b', '日本語', 'a'.repeat(501)]) {
    await page.goto(playground({ accept }));
    await expect(page.locator('.problem')).toContainText('plain ASCII');
  }
});

test('it asks only for public pages of this site, whatever the query and Host say', async ({ site }) => {
  let hits = 0;
  const other = http.createServer((_, response) => response.end(String(++hits))).listen(0, '127.0.0.1');
  await once(other, 'listening');
  const host = `127.0.0.1:${(other.address() as AddressInfo).port}`;
  try {
    const paths = [`http://${host}/`, `//${host}/`, '/playground', '/articles/../strict', '/articles/client-hints'];
    for (const page of [...paths, '__proto__', '']) {
      const { text } = await ask(site.url, playground({ page }));
      expect(text, page).toContain('That is not a public page of this site.');
    }
    const { text } = await ask(site.url, '/playground', { host, 'x-forwarded-host': host });
    expect(text).toContain('200 OK');
    expect(hits).toBe(0);
  } finally {
    other.close();
  }
});
