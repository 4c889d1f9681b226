import { afterEach, expect, test, vi } from 'vitest';
import { PageConverter } from '../derive/converter.js';
import { pageLinks } from '../http/links.js';
import { frontMatter, makeApp } from './testing/app.js';

const [PRODUCTION, PREVIEW] = ['https://example.com', 'https://site-abc123.vercel.app'];
const FILES = {
  'content/en/index.md': '# Home\n',
  'content/en/news/a.md': frontMatter({ title: 'A', date: '2026-01-01' }, '![Dot](./dot.png) [B](./b.md) [up](#a)'),
  'content/en/news/b.md': frontMatter({ title: 'B', canonical: '/news/a' }),
  'content/de/news/a.md': '# A\n',
  'content/en/news/dot.png': 'png',
};

function build(environment, url) {
  vi.stubEnv('VERCEL_ENV', environment);
  vi.stubEnv('VERCEL_URL', url);
  return makeApp(FILES, { appPages: true }).build();
}
afterEach(() => vi.unstubAllEnvs());

const inProduction = (text) => [...new Set(text.match(/https:\/\/example\.com[^\s"#>)]*/g))];

test('on a Vercel preview, only the canonical names production', async () => {
  const store = await build('preview', new URL(PREVIEW).host);
  const texts = Object.values(store.page('/news/a').bodies).map(({ hash }) => store.text(hash));
  const link = pageLinks(store.site, '/news/a', 'en', 'html');
  expect(inProduction(texts.join('\n') + link)).toEqual([`${PRODUCTION}/news/a`]);
  expect(link).toContain(`<${PRODUCTION}/news/a>; rel="canonical"`);
  const markdown = await store.markdown('/news/a');
  for (const text of [`canonical: ${PRODUCTION}/news/a`, `(${PREVIEW}/_content/`, `(${PREVIEW}/news/b)`])
    expect(markdown).toContain(text);
  expect(await store.markdown('/news/b')).toContain(`canonical: ${PRODUCTION}/news/a`);
  for (const path of store.site.indexes) expect(inProduction(await store.file(path)), path).toEqual([]);
});

test('so it is for a page that has no source', async () => {
  const store = await build('preview', new URL(PREVIEW).host);
  const body = Buffer.from('<title>Shop</title><main><h1>Shop</h1><p>See <a href="/tea">tea</a>.</p></main>');
  const answer = { status: 200, headers: { 'content-type': 'text/html' }, body };
  const { variants } = await new PageConverter(store, {}).of({ path: '/shop' }, answer);
  const markdown = String((await variants.body('markdown')).bytes);
  expect(markdown).toContain(`canonical: ${PRODUCTION}/shop\n`);
  expect(markdown).toContain(`[tea](${PREVIEW}/tea)`);
});

test.each([
  ['production', 'site-abc123.vercel.app'],
  // As `vercel env pull` writes it.
  ['preview', ''],
])('with VERCEL_ENV=%s and VERCEL_URL=%s there is one origin', async (environment, url) => {
  const { site } = await build(environment, url);
  expect([site.origin, site.productionOrigin]).toEqual([PRODUCTION, undefined]);
});
