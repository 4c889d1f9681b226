import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalsOf } from '../support/contract';
import { ask, BROWSER } from '../support/http';
import { run, startNext, type Running } from '../support/process';
import { expect, startFork, test, writeFiles, type Site } from '../support/site';

const FILES = {
  '.env': 'CONTENT_DIR=few\n',
  'few/en/tea.md': '---\ntitle: Tea\ndate: 2025-03-04\nimage: ./leaf.svg\n---\n\nSee [the start](/).\n',
  'few/en/leaf.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  'few/de/tea.md': '# Tee\n\nZiehen lassen.\n',
};

let site: Site;

test.beforeAll(async () => {
  test.setTimeout(600_000);
  site = await startFork('unknown-origin', (dir) => {
    writeFiles(dir, FILES);
    const config = join(dir, 'negotiate.config.ts');
    writeFileSync(config, readFileSync(config, 'utf8').replace('process.env.SITE_URL', 'undefined'));
  });
});
test.afterAll(() => site.stop());

for (const hook of ['on', 'off']) {
  test.describe(`a build with no siteUrl, with the hook ${hook}`, () => {
    let server: Running;
    test.beforeAll(async () => {
      server = await startNext(site.dir, { env: { NEGOTIATE_HOOK: hook } });
    });
    test.afterAll(() => server.stop());

    test('no response names an origin of its own making', async () => {
      const suffixes = ['md', 'json', 'jsonld', 'txt', 'variants'];
      const pages = ['/de', '/de/tea', '/search?q=tea', '/playground'];
      const others = [...suffixes.map((end) => `/tea.${end}`), '/search.md?q=tea', '/llms.txt', '/llms-full.txt'];
      for (const href of [...pages, ...others, '/sitemap.md', '/robots.txt', '/te.md']) {
        const { status, headers, text } = await ask(server.url, href, pages.includes(href) ? BROWSER : {});
        expect(status, href).toBe({ '/tea.variants': 300, '/te.md': 404 }[href] ?? 200);
        expect(JSON.stringify(headers) + text, href).not.toMatch(/localhost:(3000|64999)/);
      }
    });

    test('the canonical is root-relative, and there is no sitemap or feed', async () => {
      for (const href of ['/de/tea', '/de/tea.md'])
        expect(canonicalsOf(await ask(server.url, href, BROWSER)), href).toEqual(['/de/tea']);
      expect((await ask(server.url, '/de/tea', BROWSER)).text).toContain('<link rel="canonical" href="/de/tea"/>');
      for (const href of ['/sitemap.xml', '/feed.xml']) expect((await ask(server.url, href)).status, href).toBe(404);
    });
  });
}

test('check passes', async () => {
  const report = await run(process.execPath, ['dist/cli/main.js', 'check', '--url', site.url, '--json'], {
    cwd: site.dir,
  });
  expect(JSON.parse(report).summary.failed).toBe(0);
});
