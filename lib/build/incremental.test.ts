import { expect, test } from 'vitest';
import { frontMatter, makeApp } from './testing/app.js';

const FILES = {
  'content/en/docs/index.md': frontMatter({ title: 'Docs' }),
  'content/en/docs/a.mdx': "import Part from '../_part.mdx';\n\n# A\n\n<Part />\n\n[b](./b.md) ![c](./c.png)\n",
  'content/en/docs/b.md': frontMatter({ title: 'B' }),
  'content/en/docs/c.png': 'one',
  'content/en/_part.mdx': 'A part.',
  'content/de/docs/b.md': '# B',
};

const served = (app) => Object.entries(app.stored()).filter(([name]) => /^(data|encoded|modules|current)/.test(name));

test.each([
  ['an edit', { 'content/en/docs/b.md': frontMatter({ title: 'New' }, 'New.') }],
  ["a parent's title", { 'content/en/docs/index.md': '# Manual' }],
  ['an imported file', { 'content/en/_part.mdx': 'Another part.' }],
  ['an image', { 'content/en/docs/c.png': 'two' }],
  ['a translation', { 'content/de/docs/a.md': '# A' }],
  ['a language', { 'content/fr/x.md': '# X' }],
  ['a linked page turned draft', { 'content/en/docs/b.md': frontMatter({ draft: true }) }],
])('after %s, the store is that of a cold build', async (_name, change) => {
  const warm = makeApp(FILES, { listings: true });
  const before = await warm.build();
  warm.write(change);
  expect((await warm.build()).manifest.version).not.toBe(before.manifest.version);
  const cold = makeApp({ ...FILES, ...change }, { listings: true });
  await cold.build();
  expect(served(warm)).toEqual(served(cold));
});

test('a change in a file that the config imports counts', async () => {
  const app = makeApp({
    'negotiate.config.ts': "import { word } from './word';\nexport default { components: { Word: () => word } };",
    'word.ts': "export const word = 'First';",
    'content/a.mdx': '<Word />',
  });
  expect(await (await app.build()).markdown('/a')).toContain('First');
  app.write({ 'word.ts': "export const word = 'Second';" });
  expect(await (await app.build()).markdown('/a')).toContain('Second');
});

test('warnings and components with no rule are told once, also from the cache', async () => {
  const app = makeApp(
    { 'content/a.mdx': "import X from './missing';\n\n<Zed>a</Zed>", 'content/b.mdx': '<Zed>b</Zed>' },
    {},
  );
  await app.build();
  const first = app.logged.splice(0);
  expect(first).toEqual([expect.stringMatching(/content\/a\.mdx:1:/), expect.stringMatching(/no rule: Zed\./)]);
  await app.build();
  expect(app.logged).toEqual(first);
});

test.each([/\.br$/, /\.body$/, /index-/, /^(current|modules\.js)$/])('files like %s come back', async (lost) => {
  const app = makeApp(FILES, {});
  await app.build();
  const whole = app.stored();
  for (const name of Object.keys(whole)) if (lost.test(name)) app.remove(`.negotiate/build/${name}`);
  await app.build();
  expect(app.stored()).toEqual(whole);
});

test('what a killed build leaves is cleared', async () => {
  const app = makeApp(FILES, {});
  await app.build();
  const whole = app.stored();
  app.write({
    '.next/cache/next-negotiate/content': '{"fing',
    '.negotiate/build/tmp/99999999-0': 'ha',
    '.negotiate/build/data/00/00.body': '',
  });
  await app.build();
  expect(app.stored()).toEqual(whole);
});
