import { expect, onTestFinished, test, vi } from 'vitest';
import { PageConverter } from '../derive/converter.js';
import { textOf } from '../derive/variants.js';
import { pageLinks } from '../http/links.js';
import { frontMatter, makeApp } from './testing/app.js';

const BODY = 'Read [on](./b.md), or run `curl http://localhost:3000/a`.';
const FILES = { 'content/a.md': frontMatter({ title: 'A', date: '2025-03-04' }, BODY), 'content/b.md': '# B' };
const NO_SITE_URL = { siteUrl: undefined };

test('a build with no siteUrl writes root-relative URLs, has no sitemap or feed, and says so', async () => {
  const app = makeApp(FILES, NO_SITE_URL);
  const { site, markdown, file, page, text } = await app.build();
  expect(site.indexes).toEqual(['/llms.txt', '/llms-full.txt', '/sitemap.md', '/robots.txt']);
  expect(await markdown('/a')).toMatch(/^canonical: \/a$[^]*\[on\]\(\/b\), or run `curl http:\/\/localhost:3000\/a`/m);
  const bodies = Object.values(page('/a').bodies).map(({ hash }) => text(hash));
  const sent = [...bodies, ...(await Promise.all(site.indexes.map(file))), pageLinks(site, '/a', 'en', 'html')];
  expect(sent.join()).not.toMatch(/\/\/localhost(?!:3000\/a)|Sitemap:/);
  expect(sent.at(-1)).toMatch(/^<\/a>; rel="canonical"/);
  expect(app.logged).toEqual([expect.stringContaining('root-relative')]);
});

test('links to a source that the app renders elsewhere follow it', async () => {
  const store = await makeApp(FILES, NO_SITE_URL).build();
  const html =
    '<main><h1>A</h1><p>Read <a href="/x/b">on</a>, or run <code>curl http://localhost:3000/a</code>.</p></main>';
  const converter = new PageConverter(store, { moved: { 'en /a': '/x/a', 'en /b': '/x/b' } });
  const answer = { status: 200, headers: { 'content-type': 'text/html' }, body: Buffer.from(html) };
  const { variants } = await converter.of({ path: '/x/a' }, answer);
  expect(variants.whole).toBe(true);
  expect(await textOf(store, await variants.body('markdown'))).toMatch(/^canonical: \/x\/a$[^]*\[on\]\(\/x\/b\)/m);
});

test('next dev uses its own address', async () => {
  vi.stubEnv('PORT', '4123');
  onTestFinished(() => vi.unstubAllEnvs());
  const { markdown } = await makeApp(FILES, NO_SITE_URL).build({ mode: 'dev' });
  expect(await markdown('/a')).toContain('canonical: http://localhost:4123/a\n');
});
