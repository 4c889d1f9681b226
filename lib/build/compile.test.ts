import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { Zstd } from '@hpcc-js/wasm-zstd';
import { describe, expect, test } from 'vitest';
import { frontMatter, makeApp } from './testing/app.js';

describe('the store', () => {
  test('holds every format in every encoding, and a manifest that names it', async () => {
    const app = makeApp(
      { 'content/en/a.md': frontMatter({ title: 'A', date: '2024-12-05' }), 'content/pt-br/a.mdx': '# Á' },
      {},
    );
    const { manifest, page, body, index, site } = await app.build();
    expect(site.pages).toEqual({ '/a': { en: Date.UTC(2024, 11, 5) / 1000, 'pt-BR': 0 } });
    expect(Object.entries(site.locales)).toEqual([
      ['en', 'en'],
      ['pt-BR', 'pt-br'],
    ]);
    expect((await import(app.at('.negotiate/build/manifest.js'))).default).toEqual({
      ...manifest,
      storeDir: '.next/server/edge/negotiate',
    });
    expect(readFileSync(app.at('.negotiate/.gitignore'), 'utf8')).toBe('*\n');

    const zstd = await Zstd.load();
    const decoders = {
      br: brotliDecompressSync,
      gzip: gunzipSync,
      deflate: inflateSync,
      zstd: (bytes) => zstd.decompress(bytes),
    };
    expect(Object.keys(page('/a').bodies).sort()).toEqual(['json', 'jsonld', 'markdown', 'text']);
    for (const { hash } of [...Object.values(page('/a').bodies), index.files['/llms.txt']]) {
      for (const [coding, decode] of Object.entries(decoders)) {
        expect(Buffer.from(decode(await body(hash, coding)))).toEqual(await body(hash, 'identity'));
      }
    }
  });

  test('an app with no content has an empty one', async () => {
    expect((await makeApp({}, {}).build()).site.pages).toEqual({});
  });

  test('an unchanged site leaves the watched files alone', async () => {
    const app = makeApp({ 'content/a.md': 'A' }, {});
    const inodes = () => ['manifest.js', 'modules.js'].map((name) => statSync(app.at(`.negotiate/build/${name}`)).ino);
    const [first, before] = [await app.build(), inodes()];
    expect((await app.build()).manifest).toEqual(first.manifest);
    expect(inodes()).toEqual(before);
  });
});

describe('paths and titles', () => {
  test('come from the files', async () => {
    const names = [
      'index.md',
      'notes/index.mdx',
      'notes/v1.2-notes.MD',
      'notes/日本語.md',
      'Cafe\u0301 menu.md',
      '_part.md',
      '.hidden/a.md',
      '_drafts/a.md',
      'a.txt',
    ];
    const app = makeApp(
      Object.fromEntries(names.map((name) => [`content/${name}`, frontMatter({ name: 'other' })])),
      {},
    );
    const { site, index } = await app.build();
    expect(site.localePrefixes).toBe(false);
    expect(Object.entries(index.pages).map(([path, { en }]) => [path, en.meta.title])).toEqual([
      ['/', 'Home'],
      ['/Café menu', 'Café menu'],
      ['/notes', 'Notes'],
      ['/notes/v1.2-notes', 'V1.2 notes'],
      ['/notes/日本語', '日本語'],
    ]);
  });

  test('a title falls back to exported metadata, then the first heading', async () => {
    const files = {
      'content/a.mdx': "export const metadata = { title: 'Exported' };\n\n# Heading",
      'content/b.md': '# The *heading*',
    };
    const { page } = await makeApp(files, {}).build();
    expect([page('/a').meta.title, page('/b').meta.title]).toEqual(['Exported', 'The heading']);
  });

  test('mounts put folders under prefixes, with or without locale folders', async () => {
    const files = {
      'content/en/a.md': '',
      'content/de/a.md': '',
      'content/inner/b.md': '',
      'guides/index.md': '',
      'guides/de/c.md': '',
    };
    const { site } = await makeApp(files, { mounts: { '/help/guides': 'guides', '/x': 'content/inner' } }).build();
    expect(site.pages).toEqual({
      '/a': { en: 0, de: 0 },
      '/x/b': { en: 0 },
      '/help/guides': { en: 0 },
      '/help/guides/c': { de: 0 },
    });
  });

  test("in Next's app folder, page.mdx names its folder", async () => {
    const files = {
      'app/(docs)/start/page.mdx': '',
      'app/page.mdx': '',
      'app/start/notes.mdx': '',
      'app/[slug]/page.mdx': '',
    };
    expect(Object.keys((await makeApp(files, { contentDir: 'app' }).build()).site.pages)).toEqual(['/', '/start']);
  });

  test("in Next's pages folder, a dynamic route or an error page is no page", async () => {
    const files = { 'pages/about.mdx': '', 'pages/[slug].mdx': '', 'pages/404.mdx': '', 'pages/_app.mdx': '' };
    expect(Object.keys((await makeApp(files, { mounts: { '/': 'pages' } }).build()).site.pages)).toEqual(['/about']);
  });

  test('a lone language is the default, unless the config names another', async () => {
    expect((await makeApp({ 'content/de/a.md': '' }, {}).build()).site.locales).toEqual({ de: 'de' });
    const app = makeApp({ 'content/de/a.md': '' }, { defaultLocale: 'en' });
    const { site, file } = await app.build();
    expect(Object.keys(site.locales)).toEqual(['en', 'de']);
    expect(await file('/llms.txt')).toContain('/de/a.md');
    expect(app.logged.join()).toMatch(/Set defaultLocale to "de"/);
  });

  test('a file of the site keeps a URL that a page would have', async () => {
    const app = makeApp(
      { 'content/llms.md': '', 'content/manifest.md': '', 'public/manifest.json': '{}', 'public/b.json': '' },
      {},
    );
    expect((await app.build()).site.shadowed).toEqual(['/llms.txt', '/manifest.json']);
    expect(app.logged).toHaveLength(2);
  });
});

describe('what stays out', () => {
  test('a draft is in dev alone, and leaves no trace once a page becomes one', async () => {
    const page = (draft) => frontMatter({ title: 'Unready', draft }, 'Unready ![a](./a.png)');
    const app = makeApp(
      { 'content/en/a.md': 'A', 'content/fr/b.md': page(false), 'content/fr/a.png': 'Unready' },
      { listings: true },
    );
    await app.build();
    expect(JSON.stringify(app.stored())).toContain('Unready');
    app.write({ 'content/fr/b.md': page('true'), 'content/en/broken.mdx': frontMatter({ draft: true }, '<Unready {') });
    expect((await app.build()).site.locales).toEqual({ en: 'en' });
    expect(JSON.stringify(app.stored())).not.toContain('Unready');
    app.remove('content/en/broken.mdx');
    expect((await app.build({ mode: 'dev' })).site.pages['/b']).toEqual({ fr: 0 });
  });

  test('a draft that says so in exported metadata', async () => {
    const app = makeApp({ 'content/a.mdx': 'export const a = 1, metadata = { draft: true };\n\nUnready' }, {});
    expect((await app.build()).site.pages).toEqual({});
    expect(JSON.stringify(app.stored())).not.toContain('Unready');
  });

  test('unknown front matter keys', async () => {
    const app = makeApp(
      { 'content/a.md': frontMatter({ reviewer: 'Confidential', level: 'Open' }) },
      { publishKeys: ['level'] },
    );
    expect((await app.build()).page('/a').meta.extra).toEqual({ level: 'Open' });
    expect(JSON.stringify(app.stored())).not.toMatch(/Confidential|reviewer/);
  });
});

describe('bad input', () => {
  test('one run reports every broken file, and leaves the last good store', async () => {
    const app = makeApp({ 'content/en/a.md': 'Good', 'content/de/a.md': 'Gut' }, {});
    const { manifest } = await app.build();
    app.write({
      'content/en/a.md': 'Changed',
      'content/en/a/index.mdx': '',
      'content/en/api/negotiate/x.md': '',
      'content/en/date.md': '---\ntitle: A\ndate: 05/12/2024\n---\n',
      'content/en/de.md': '',
      'content/en/huge.md': 'x'.repeat(10_000_001),
      'content/en/package.json.md': '',
      'content/en/syntax.mdx': '---\ntitle: A\n---\n\nText {1 +} more\n',
      'content/en/yaml.md': '---\ntitle: a: b\n---\n',
    });
    symlinkSync('..', app.at('content/en/up'));
    symlinkSync('self.md', app.at('content/en/self.md'));
    const problems = await app.problems();
    expect(problems.map(({ file, line }) => `${file.replace('content/en/', '')}:${line}`).join(' ')).toBe(
      'a.md:1 api/negotiate/x.md:1 date.md:3 de.md:1 huge.md:1 package.json.md:1 self.md:1 syntax.mdx:5 up:1 yaml.md:2',
    );
    expect(await app.problems()).toEqual(problems);
    expect(app.stored().current).toBe(manifest.version);
    expect(await (await app.open()).markdown('/a')).toContain('Good');
  });

  test('a linked folder that is no loop is followed', async () => {
    const app = makeApp({ 'content/a.md': '', 'elsewhere/b.md': '' }, {});
    symlinkSync('../elsewhere', app.at('content/more'));
    expect(Object.keys((await app.build()).site.pages)).toEqual(['/a', '/more/b']);
  });

  test.each([
    [{ contentDir: 'missing' }, /missing is not a folder/],
    [{ siteUrl: 'https://example.com/docs' }, /basePath/],
    [{ paths: { '/en/secret': { private: true } } }, /starts with a language/],
  ])('the config %j', async (config, message) => {
    expect((await makeApp({ 'content/en/a.md': '' }, config).problems())[0].message).toMatch(message);
  });

  test('siteUrl may end in the base path', async () => {
    const { file } = await makeApp({ 'content/a.md': '' }, { siteUrl: 'https://example.com/docs/' }).build({
      basePath: '/docs',
    });
    expect(await file('/sitemap.xml')).toContain('<loc>https://example.com/docs/a</loc>');
  });
});
