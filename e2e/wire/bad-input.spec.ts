import { ask } from '../support/http';
import { REFERENCE_PAGE } from '../support/reference';
import { expect, test } from '../support/site';

const { path } = REFERENCE_PAGE;

const URLS = [
  '/%',
  '/%E0%A4%A',
  '/articles/%ff.md',
  '/en/%E0%A4%A',
  '/articles/%00',
  `${path}%00.md`,
  '/../package.json',
  '/%2e%2e/%2e%2e/package.json',
  '/articles/..%2f..%2fpackage.json',
  '/articles/..%5c..%5cpackage.json',
  '/_content/../../package.json',
  '/_content/%2e%2e%2f%2e%2e%2fpackage.json',
  '/_content/%ff',
  '/_content/abc/none.png',
  '/.negotiate/build/manifest.js',
  '/api/negotiate/%ff',
  '/api/negotiate/file/..%2f..%2fpackage.json',
  '/_next/static/%ff',
  '/_next/%ff',
  '/_next/image%ff',
  '/constructor',
  '/__proto__.json',
  '/en/__proto__',
  `/${'a'.repeat(7000)}`,
  `/en/${'a/'.repeat(3000)}a.md`,
  '/%0d%0aSet-Cookie:x.md',
];

test('no URL gives a 500 or a file from outside the store', async ({ site }) => {
  for (const url of URLS) {
    for (const accept of ['text/html', 'text/markdown']) {
      const answer = await ask(site.url, url, { accept });
      expect.soft([308, 400, 404], `${url.slice(0, 60)} as ${accept}`).toContain(answer.status);
      expect(answer.text).not.toMatch(/devDependencies|"secret/);
    }
  }
});

test('no header gives a 500', async ({ site }) => {
  const values = [',', '"', ';q=', '*/*;q=1e9', 'ÿ', '__proto__', 'a-'].flatMap((value) => [value, value.repeat(1500)]);
  const names =
    'accept accept-language accept-encoding if-none-match if-modified-since x-negotiate-plan x-negotiate-hook x-negotiate-request x-negotiate-path';
  for (const name of names.split(' ')) {
    for (const value of values) {
      for (const href of [path, `${path}.md`]) {
        expect.soft((await ask(site.url, href, { [name]: value })).status, `${name}: ${value.slice(0, 20)}`).toBe(200);
      }
    }
  }
});
