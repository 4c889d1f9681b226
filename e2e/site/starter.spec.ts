import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { ask, BROWSER } from '../support/http';
import { connect } from '../support/mcp';
import { run } from '../support/process';
import { expect, startFork, test, writeFiles, type Site } from '../support/site';
import { ARTICLE, open } from './support/test';

const CONFIG = `import { defineConfig } from 'next-negotiate';

export default defineConfig({
  name: 'Tuinboek',
  siteUrl: process.env.SITE_URL,
  defaultLocale: 'nl',
  localeRoutes: 'always',
  listings: true,
  paths: { '/geheim': { private: true } },
});
`;

const BEDS = Array.from({ length: 40 }, (_, index) => [`content/bedden/${index}.md`, `# Bed ${index}\n\nAarde.\n`]);

/** One language that the site has no labels for, no locale folder, no index page and no front matter. */
const FILES = {
  'negotiate.config.ts': CONFIG,
  'content/zaaien.md': '# Zaaien\n\nZie [bed 3](./bedden/3.md).\n\n## Diepte\n\n```tuintaal\na < b\n```\n\n## Water\n',
  'content/geheim/sleutel.md': '# Sleutel\n\nOnder de pot.\n',
  'content/mcp.md': '# Protocol\n\nVoor de tuinrobot.\n',
  'content/search.md': '# Zoeken\n\nWaar is de schop?\n',
  'content/oogst.mdx':
    '# Oogst\n\n<Tabs>\n<Tab label="Zomer">\nBonen.\n</Tab>\n<Tab label="Winter">\n## Spruitjes\n\nNa de vorst.\n</Tab>\n</Tabs>\n',
  'content/snoeien.md':
    '# Snoeien\n\n```js tab="Lente"\nwacht();\n```\n\n```js tab="Herfst"\nknip(1); // [!code --]\n// [!code ++]\nknip(2);\nrust();\n```\n',
  ...Object.fromEntries(BEDS),
  // The baseline for the size of the JavaScript: a route that shares nothing with the site.
  'app/bare/layout.tsx':
    'export default function Layout({ children }: React.PropsWithChildren) { return <html><body>{children}</body></html>; }',
  'app/bare/page.tsx': 'export default function Page() { return <p>Bare</p>; }',
};

let own: Site;

test.beforeAll(async () => {
  test.setTimeout(600_000);
  own = await startFork('own', (dir) => {
    for (const folder of ['app', 'content']) rmSync(path.join(dir, folder), { recursive: true });
    // What `create` writes, but for its sample pages.
    const starter = Object.entries<string>(JSON.parse(readFileSync(path.join(dir, 'dist/starter.json'), 'utf8')).files);
    writeFiles(dir, { ...Object.fromEntries(starter.filter(([name]) => !name.startsWith('content/'))), ...FILES });
  });
});

test.afterAll(() => own.stop());

test('the starter with its own config and content has no dead link', async () => {
  const found = new Set(['/', '/no-such-page']);
  for (const href of found) {
    const { status, text } = await ask(own.url, href, BROWSER);
    expect(status, href).toBe(href === '/no-such-page' ? 404 : 200);
    expect(text, href).not.toMatch(/playground|Sleutel/i);
    for (const [, url] of text.matchAll(/<(?:a|link)\b[^>]* href="([^"#]+)/g))
      if (!/^https:\/\/(chatgpt\.com|claude\.ai)\//.test(url)) found.add(url.replace(own.url, '') || '/');
  }
  expect([...found]).toEqual(expect.arrayContaining(['/zaaien', '/bedden/39', '/bedden/39.md', '/llms.txt']));
  expect((await ask(own.url, '/playground')).status).toBe(404);
  await run(process.execPath, ['dist/cli/main.js', 'check', '--url', own.url], { cwd: own.dir });
});

test('its pages carry its name, English labels, no language menu and the whole tree', async ({ page }) => {
  await page.goto(own.url);
  await page.getByRole('button', { name: 'Menu' }).click();
  await page.locator('.sidebar').getByRole('link', { name: 'Zaaien' }).click();
  await expect(page).toHaveTitle('Zaaien · Tuinboek');
  await expect(page.locator('html')).toHaveAttribute('lang', 'nl');
  await expect(page.getByRole('navigation', { name: 'On this page' })).toBeVisible();
  await expect(page.getByRole('button', { name: 'Language' })).toHaveCount(0);
  await page.goto(`${own.url}/bedden/30`);
  await expect(page.locator('.sidebar [aria-current=page]')).toHaveText('Bed 30');
  await expect(page.locator('.sidebar [aria-current=page]')).toBeInViewport();
  await expect(page.locator('.sidebar').getByRole('link', { name: /^Bed \d/ })).toHaveCount(40);
});

test('a result opens the tab that holds its heading, and a private page is not found', async ({ page }) => {
  for (const from of ['/zaaien', '/oogst']) {
    await open(page, own.url + from);
    await page.keyboard.press('Control+k');
    await page.keyboard.type('sleutel');
    await expect(page.getByRole('dialog').getByRole('status')).toHaveText('Nothing found.');
    await page.getByRole('searchbox').fill('vorst');
    await page.getByRole('link', { name: 'Oogst › Spruitjes' }).click();
    await expect(page.getByRole('heading', { name: 'Spruitjes' })).toBeInViewport();
  }
});

test('code has tabs and a diff, of which the new lines are copied', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, `${own.url}/snoeien`);
  await page.getByRole('tab', { name: 'Herfst' }).click();
  await expect(page.locator('.line.del')).toContainText('knip(1);');
  await expect(page.locator('.line.ins')).toHaveText('knip(2);');
  await page.getByRole('button', { name: 'Copy code' }).click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('knip(2);\nrust();');
  expect((await ask(own.url, '/snoeien.md')).text).toContain('\n-knip(1);\n+knip(2);\n');
});

test('a content page named search keeps its URL', async () => {
  expect((await ask(own.url, '/search.md')).text).toContain('Waar is de schop?');
  expect((await ask(own.url, '/search?q=vorst', BROWSER)).text).toContain('/oogst#spruitjes');
});

test('a content page named mcp shares its URL with the endpoint', async () => {
  expect((await ask(own.url, '/mcp', BROWSER)).text).toContain('Voor de tuinrobot.');
  const tools = await connect(`${own.url}/mcp`);
  expect((await tools('get_page', { path: '/mcp' })).text).toContain('Voor de tuinrobot.');
});

test("an article's first load adds at most 15 KB of gzipped JavaScript to a bare page", async ({ browser, site }) => {
  async function scriptBytes(url: string): Promise<number> {
    const page = await browser.newPage();
    const bodies: Promise<Buffer>[] = [];
    page.on('response', (response) => response.request().resourceType() === 'script' && bodies.push(response.body()));
    await page.goto(url, { waitUntil: 'networkidle' });
    const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
    await page.close();
    return sizes.reduce((sum, size) => sum + size, 0);
  }
  const bare = await scriptBytes(`${own.url}/bare`);
  expect(bare).toBeGreaterThan(50_000);
  for (const url of [site.url + ARTICLE, `${site.url}/articles/weights`, `${own.url}/zaaien`]) {
    const added = (await scriptBytes(url)) - bare;
    console.log(`${new URL(url).pathname} adds ${added} bytes to a bare page's ${bare}`);
    expect(added).toBeGreaterThan(0);
    expect(added).toBeLessThanOrEqual(15_000);
  }
});
