import { describe, expect, test } from 'vitest';
import { inReadingOrder } from '../../store/catalog.js';
import { frontMatter, makeApp } from '../testing/app.js';

const pagesAt = (...names) => Object.fromEntries(names.map((name) => [`content/${name}.md`, 'Text.']));
const json = JSON.stringify;

/** The paths in order, which llms-full.txt must share. */
async function build(files, config = {}) {
  const app = makeApp(files, config);
  const store = await app.build();
  const records = Object.values(store.index.pages).map((each) => Object.values(each)[0]);
  const order = records.sort(inReadingOrder).flatMap(({ meta, listing }) => (listing ? [] : meta.path));
  const full = [...(await store.file('/llms-full.txt')).matchAll(/^<https:\/\/example\.com(.*)>$/gm)];
  expect(full.map(([, path]) => decodeURI(path) || '/')).toEqual(order);
  return { ...store, app, order };
}

describe('the order', () => {
  test.each([
    (order) => ({ order }),
    (weight) => ({ weight }),
    (position) => ({ sidebar_position: String(position) }),
    (order) => ({ sidebar: { order } }),
  ])('follows a number in the front matter: %#', async (fields) => {
    const { order } = await build({
      ...pagesAt('a'),
      'content/b.md': frontMatter(fields(10)),
      'content/c.md': frontMatter(fields(2.5)),
      'content/d/index.md': frontMatter(fields(0)),
      'content/d/e.md': 'Text.',
    });
    expect(order).toEqual(['/d', '/d/e', '/c', '/b', '/a']);
  });

  test('has numbered names, then other names, then dates, in listings and llms.txt too', async () => {
    const dated = (date) => frontMatter({ date });
    const { order, markdown, file } = await build(
      {
        ...pagesAt('x/10-j', 'x/1-a', 'x/2-b', 'x/part10', 'x/part9'),
        'content/x/5-tips.md': dated('2020-01-01'),
        'content/x/new.md': dated('2024-01-01'),
      },
      { listings: true },
    );
    expect(order).toEqual(['/x/1-a', '/x/2-b', '/x/10-j', '/x/part9', '/x/part10', '/x/new', '/x/5-tips']);
    for (const text of [await markdown('/x'), await file('/llms.txt')])
      expect(text.match(/\/x\/[\w-]+/g)).toEqual(order);
  });

  test('follows meta.json, and loses no page that it leaves out', async () => {
    const pages = [
      '---Start---',
      './z.md',
      'index',
      '---[Icon]More---',
      '...',
      '!b',
      '...in',
      '[Out](https://a.test)',
      'gone',
    ];
    const { order, page } = await build({
      ...pagesAt('d/index', 'd/a', 'd/b', 'd/c', 'd/z', 'd/in/x', 'd/in/y'),
      'content/d/meta.json': json({ title: 'Handbook', pages }),
      'content/d/in/meta.json': json({ pages: ['z...a'] }),
    });
    expect(order).toEqual(['/d/z', '/d', '/d/a', '/d/c', '/d/in/y', '/d/in/x', '/d/b']);
    const groupsOf = (path) => page(path).nav.groups.map(({ title, name }) => title ?? name);
    expect(['/d', '/d/in/x', '/d/b'].map(groupsOf)).toEqual([
      ['Handbook', 'Start'],
      ['Handbook', 'More'],
      ['Handbook'],
    ]);
  });

  test("follows _category_ files, is one for all languages, and has each language's labels", async () => {
    const { order, page, file } = await build({
      ...pagesAt('en/a/x', 'en/b/x', 'de/a/x'),
      'content/de/b/x.md': frontMatter({ sidebar_label: 'Kurz' }),
      'content/en/a/_category_.yml': 'position: 2\n',
      'content/en/b/_category_.json': '\uFEFF{ // First\r\n"position": 1, "label": "Basics", /* end */ }',
      'content/de/b/_category_.json': json({ position: 3, label: 'Grundlagen' }),
    });
    expect(order).toEqual(['/b/x', '/a/x']);
    expect(page('/b/x', 'de').meta.label).toBe('Kurz');
    expect((await file('/de/llms.txt')).match(/^## .*/gm)).toEqual(['## Grundlagen', '## A', '## Optional']);
  });

  test('a file or a number that cannot be read is a warning with its line', async () => {
    const { order, app } = await build({
      ...pagesAt('a'),
      'content/b.md': frontMatter({ title: 'B', order: 'first' }),
      'content/meta.json': '{\n  "pages": ["b"]\n  "title": "T"\n}',
    });
    expect(order).toEqual(['/a', '/b']);
    expect(app.logged).toEqual([
      expect.stringContaining('b.md:3: `order` is not a number'),
      expect.stringContaining('meta.json:3: The file is not JSON'),
    ]);
  });

  test('an edit of meta.json alone reorders a listing', async () => {
    const { app } = await build(pagesAt('x/a', 'x/b'), { listings: true });
    app.write({ 'content/x/meta.json': json({ pages: ['b'] }) });
    expect((await (await app.build()).markdown('/x')).match(/\/x\/\w/g)).toEqual(['/x/b', '/x/a']);
  });
});

describe('paths', () => {
  test('a group is no part of a URL, and is a section of llms.txt', async () => {
    const { site, file, page } = await build(
      { ...pagesAt('(start)/index', '(start)/tools/saw'), 'content/(start)/a.md': frontMatter({ slug: 'b' }) },
      { listings: true },
    );
    expect(site.moved).toEqual({
      '/(start)': '/',
      '/(start)/a': '/b',
      '/(start)/b': '/b',
      '/(start)/tools/saw': '/tools/saw',
    });
    expect(page('/tools').nav.id).toBe('/(start)/tools');
    expect((await file('/llms.txt')).match(/^## .*/gm)).toEqual(['## Start', '## Optional']);
  });

  test('a group stays where the path is taken, or would make a private page public', async () => {
    const app = makeApp(pagesAt('a', '(x)/a', '(staff)/pay'), { paths: { '/(staff)': { private: true } } });
    expect(Object.keys((await app.build()).index.pages)).toEqual(['/(staff)/pay', '/(x)/a', '/a']);
    expect(app.logged).toHaveLength(2);
  });

  test("a README is its folder's index where there is no other", async () => {
    const { order, site, app, markdown } = await build({
      ...pagesAt('a/README', 'b/README', 'b/index', '(g)/b/readme'),
      'content/c.md': '[A](./a/README.md) [A](./a/)',
    });
    expect(order).toEqual(['/b/readme', '/a', '/b', '/b/README', '/c']);
    expect(site.moved).toEqual({ '/a/README': '/a', '/(g)/b/readme': '/b/readme' });
    expect(await markdown('/c')).toContain('[A](https://example.com/a) [A](https://example.com/a)');
    expect(app.logged).toEqual([]);
  });
});

test('a warning is printed once for its cause', async () => {
  const text = "import { A } from 'absent';\n\nText.";
  const { app } = await build({ 'content/a.mdx': text, 'content/b.mdx': text, 'content/c.mdx': text });
  expect(app.logged).toEqual([
    expect.stringMatching(/a\.mdx:1: .*"absent"[^]*Also at: content\/b\.mdx:1, content\/c\.mdx:1$/),
  ]);
});
