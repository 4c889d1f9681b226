import { cpSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { TYPES } from '../support/contract';
import { ask, BROWSER } from '../support/http';
import { run } from '../support/process';
import { CHECKOUT, expect, startFork, test, writeFiles, type Site } from '../support/site';
import { violationsOn } from './support/axe';
import { open } from './support/test';

/** A page that only the middleware guards, at its own URLs. */
const GUARDED = {
  'content/en/members.md': '# Members\n\nA guarded plum.\n',
  'middleware.ts': `import { createMiddleware } from 'next-negotiate/middleware';
export default createMiddleware({
  middleware: () => new Response('No', { status: 401 }),
  matcher: ['/members', '/en/members'],
  runOnce: true,
});`,
};

let site: Site;

test.beforeAll(async () => {
  test.setTimeout(600_000);
  site = await startFork('manual', (dir) => {
    cpSync(path.join(CHECKOUT, 'docs'), path.join(dir, 'docs'), { recursive: true });
    writeFiles(dir, GUARDED);
  });
});
test.afterAll(() => site.stop());

test('every file of docs/ is a page in every format, in order, and is found', async () => {
  const files = readdirSync(path.join(CHECKOUT, 'docs'), { recursive: true, encoding: 'utf8' });
  const pages = files.filter((name) => name.endsWith('.md')).map((name) => `/docs/${name}`.replace('/README', ''));
  const listed = (await ask(site.url, '/llms.txt')).text.match(/\/docs[\w/-]*\.md/g)!;
  expect(listed).toEqual(expect.arrayContaining(pages));
  expect(listed.slice(0, 3)).toEqual(['/docs.md', '/docs/guides.md', '/docs/guides/install.md']);
  for (const accept of Object.values(TYPES))
    expect((await ask(site.url, '/docs', { accept })).text, accept).toContain('Getting started');
  expect((await ask(site.url, '/search.md?q=varnish')).text).toContain('/docs/guides/caching');
});

test('check finds nothing in the site and its manual', async () => {
  const args = ['dist/cli/main.js', 'check', '--url', site.url];
  expect(await run(process.execPath, args, { cwd: site.dir })).toMatch(/\d\d passed, 0 failed, 1 skipped\. 0 warnings/);
});

test('axe finds nothing in the manual, whose folders fold', async ({ page }) => {
  await open(page, `${site.url}/docs/guides/export`);
  await expect(page.locator('.neighbours .next a')).toHaveAttribute('href', '/en/docs/reference');
  const link = page.locator('.sidebar a[href="/en/docs/reference/config"]');
  await expect(link).toBeHidden();
  await page.locator('.sidebar summary[aria-label=Reference]').click();
  await link.click();
  await expect(page).toHaveURL(`${site.url}/en/docs/reference/config`);
  expect(await violationsOn(page)).toEqual([]);
});

test("another language's interface shows no page that is guarded, and leads to no other host", async () => {
  for (const [href, location] of [
    ['/-/de/en/members', '/en/members'],
    ['/-/de/en/%6dembers', '/en/members'],
    ['/-/de/en/articles/caching', '/de/articles/caching'],
    ['/-/xx/en/docs', '/en/docs'],
    ['/-/de/%2Fa.test/%5Cb', '/%2Fa.test/%5Cb'],
  ]) {
    const { status, headers, text } = await ask(site.url, href, BROWSER);
    expect([status, headers.location, text.includes('plum')], href).toEqual([307, location, false]);
  }
  expect((await ask(site.url, '/-/de/en/members.md')).text).not.toContain('plum');
});
