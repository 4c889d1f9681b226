import { remark } from 'remark';
import { describe, expect, test } from 'vitest';
import { frontMatter, makeApp } from './testing/app.js';

const FILES = {
  'content/en/notes/a.md': frontMatter(
    { title: 'A [1] & <b>', description: 'About a.', date: '2024-12-05', updated: '2025-01-02' },
    'Text of a.',
  ),
  'content/en/notes/b (new).md': frontMatter({ title: 'B', date: '2024-12-06T10:00:00Z', author: 'The project' }),
  'content/en/about.md': '# About',
  'content/de/notes/a.md': frontMatter({ title: 'Ä' }, 'Deutscher Text.'),
  'content/en/secret/index.md': '# Confidential',
  'content/en/secret/open.md': '# Open',
  'content/en/notes/draft.md': frontMatter({ title: 'Unready', draft: true }),
};
const CONFIG = {
  name: { en: 'Site', de: 'Seite' },
  description: 'A site.',
  paths: { '/secret': { private: true }, '/secret/open': { private: false } },
};

test('llms.txt has a title, a summary, and sections of links to markdown', async () => {
  const { file } = await makeApp(FILES, CONFIG).build();
  expect(await file('/llms.txt')).toBe(String.raw`# Site

> A site.

## Home

- [About](https://example.com/about.md)

## Secret

- [Open](https://example.com/secret/open.md)

## Notes

- [B](https://example.com/notes/b%20%28new%29.md)
- [A &#91;1&#93; & \<b>](https://example.com/notes/a.md): About a.

## Optional

- [Deutsch](https://example.com/de/llms.txt)
- [llms-full.txt](https://example.com/llms-full.txt)
`);
  expect(await file('/de/llms.txt')).toContain('- [Ä](https://example.com/de/notes/a.md)');
  expect(await file('/de/llms-full.txt')).toBe(
    '# Seite\n\n> A site.\n\n---\n\n# Ä\n\n<https://example.com/de/notes/a>\n\nDeutscher Text.\n',
  );
});

test('the sitemap has canonical URLs, alternates and only real dates', async () => {
  const { file } = await makeApp(FILES, { ...CONFIG, contentSignal: 'ai-train=no' }).build();
  const urls = (await file('/sitemap.xml')).split('\n').filter((line) => line.startsWith('<url>'));
  expect(
    urls.map((url) => /<loc>https:\/\/example.com(.*)<\/loc>(?:<lastmod>(.*)<\/lastmod>)?/.exec(url).slice(1)),
  ).toEqual([
    ['/about', undefined],
    ['/notes/a', '2025-01-02'],
    ['/de/notes/a', undefined],
    ['/notes/b%20(new)', '2024-12-06T10:00:00Z'],
    ['/secret/open', undefined],
  ]);
  expect(
    [...urls[2].matchAll(/hreflang="(.*?)" href="https:\/\/example.com(.*?)"/g)].map((link) => link.slice(1).join(' ')),
  ).toEqual(['en /notes/a', 'de /de/notes/a', 'x-default /notes/a']);
  expect(await file('/robots.txt')).toBe(
    'User-agent: *\nContent-Signal: ai-train=no\nAllow: /\n\nSitemap: https://example.com/sitemap.xml\n',
  );
});

test('sitemap.md has each public page in each language, with its last change', async () => {
  const { file } = await makeApp(FILES, CONFIG).build();
  expect(await file('/sitemap.md')).toBe(String.raw`# Site

> A site.

## Home

- [About](https://example.com/about.md)

## Secret

- [Open](https://example.com/secret/open.md)

## Notes

- [B](https://example.com/notes/b%20%28new%29.md): 2024-12-06T10:00:00Z
- [A &#91;1&#93; & \<b>](https://example.com/notes/a.md): 2025-01-02

## Deutsch

- [Ä](https://example.com/de/notes/a.md)
`);
});

test.each([
  'content/en/sitemap.md',
  'public/sitemap.md',
  'app/sitemap.md/route.js',
  'app/(site)/sitemap/page.js',
  'app/[locale]/sitemap/page.js',
  'pages/sitemap.js',
])('%s keeps /sitemap.md', async (name) => {
  const { site } = await makeApp({ ...FILES, [name]: '# Own' }, CONFIG).build();
  expect(site.indexes.filter((path) => path.startsWith('/sitemap'))).toEqual(['/sitemap.xml']);
});

test('llms.txt names the MCP endpoint', async () => {
  const { file } = await makeApp(FILES, { ...CONFIG, mcp: '/mcp' }).build({ basePath: '/docs' });
  expect(await file('/de/llms.txt')).toContain('MCP (Streamable HTTP): `https://example.com/docs/mcp`');
});

test('the feed has the dated pages, newest first, and a language with none has no feed', async () => {
  const { file, site } = await makeApp(FILES, CONFIG).build();
  const texts = async (path, name) =>
    [...(await file(path)).matchAll(new RegExp(`<${name}>(.*?)<`, 'g'))].map((match) => match[1]);
  expect(await texts('/feed.xml', 'title')).toEqual(['Site', 'B', 'A [1] &amp; &lt;b&gt;']);
  expect(await texts('/feed.xml', 'updated')).toEqual([
    '2025-01-02T00:00:00Z',
    '2024-12-06T10:00:00Z',
    '2025-01-02T00:00:00Z',
  ]);
  expect(await texts('/feed.xml', 'name')).toEqual(['Site', 'The project']);
  expect(site.indexes).not.toContain('/de/feed.xml');
});

test('drafts and private pages are in no index, listing or breadcrumb', async () => {
  const { site, file, markdown, view, page } = await makeApp(FILES, { ...CONFIG, listings: true }).build();
  const texts = await Promise.all([...site.indexes.map(file), markdown('/'), markdown('/notes')]);
  expect(texts).toHaveLength(10);
  expect(texts.join()).not.toMatch(/Confidential|Unready|draft|secret(?!\/open)/);
  expect((await view(page('/secret/open').view)).breadcrumbs.map(({ title }) => title)).toEqual(['Home', 'Open']);
});

test('a folder with no index gets a listing in each language that has pages there', async () => {
  const { site, markdown, view, page } = await makeApp(FILES, { ...CONFIG, listings: true }).build();
  expect(site.pages).toMatchObject({ '/': { en: 0, de: 0 }, '/notes': { en: 0, de: 0 } });
  expect(await markdown('/notes', 'de')).toContain('(https://example.com/de/notes/a)');
  expect((await view(page('/notes/a', 'de').view)).breadcrumbs).toEqual([
    { title: 'Startseite', path: '/', locale: 'de' },
    { title: 'Notes', path: '/notes', locale: 'de' },
    { title: 'Ä', path: '/notes/a', locale: 'de' },
  ]);
});

describe("the app's own file wins", () => {
  test.each([
    ['public/robots.txt', '/robots.txt'],
    ['app/robots.ts', '/robots.txt'],
    ['app/sitemap.xml', '/sitemap.xml'],
    ['src/app/(seo)/sitemap.js', '/sitemap.xml'],
    ['pages/sitemap.xml.js', '/sitemap.xml'],
    ['src/pages/feed.xml/index.tsx', '/feed.xml'],
    ['app/llms.txt/route.ts', '/llms.txt'],
    ['app/[locale]/llms.txt/route.ts', '/de/llms.txt'],
  ])('%s', async (own, url) => {
    const app = makeApp({ 'content/en/a.md': '', 'content/de/a.md': '', 'app/blog/sitemap.ts': '' }, {});
    const { indexes } = (await app.build()).site;
    expect(indexes).toContain(url);
    app.write({ [own]: '' });
    expect((await app.build()).site.indexes).toEqual(indexes.filter((other) => other !== url));
  });
});

test('each can be turned off', async () => {
  const { site, file, markdown } = await makeApp(
    { 'content/a.md': '' },
    { indexes: { llms: false, sitemap: false, feed: false } },
  ).build();
  expect(site.indexes).toEqual(['/robots.txt']);
  expect(await file('/robots.txt')).not.toContain('Sitemap');
  expect(await markdown('/a')).not.toContain('llms.txt');
});

/** Reads sections as llmstxt.org's parser does: keyed by heading, each title up to its first `]`. */
function readLlms(text) {
  const [, ...parts] = text.split(/^##\s*(.*?)$/m);
  const links = (body) =>
    body
      .trim()
      .split(/\n+/)
      .map((line) => /-\s*\[([^\]]+)\]\(([^)]+)\)/.exec(line).slice(1));
  return Object.fromEntries(parts.flatMap((part, at) => (at % 2 ? [] : [[part, links(parts[at + 1])]])));
}

test('a title with brackets parses, and still reads as written', async () => {
  const title = 'Routes with [slug] and \\[x';
  const { file } = await makeApp({ 'content/a.md': frontMatter({ title }) }, {}).build();
  const [[words, url]] = readLlms(await file('/llms.txt')).Home;
  expect(url).toBe('https://example.com/a.md');
  expect(remark().parse(words).children[0].children[0].value).toBe(title);
});

test('folders with one title keep a section each, and none is taken for "Optional"', async () => {
  const titles = { a: 'Guides', b: 'Other', c: 'Guides', d: 'Optional', e: 'Guides (/a)', f: 'Home' };
  const files = Object.entries(titles).flatMap(([folder, title]) => [
    [`content/${folder}/index.md`, `# ${title}`],
    [`content/${folder}/page.md`, '# Page'],
  ]);
  const { file } = await makeApp({ ...Object.fromEntries(files), 'content/index.md': '# Start' }, {}).build();
  const { Optional, ...sections } = readLlms(await file('/llms.txt'));
  expect(Object.keys(sections)).toEqual([
    ...['Home (/)', 'Guides (/a, 2)', 'Other', 'Guides (/c)', 'Optional (/d)', 'Guides (/a)', 'Home (/f)'],
  ]);
  expect(Object.values(sections).flat()).toHaveLength(13);
  expect(Optional.join()).toContain('llms-full.txt');
});
