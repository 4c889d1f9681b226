import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { buildBody } from '../../content/body.js';
import { frontMatter, makeApp } from '../testing/app.js';

vi.mock('../../content/body.js', { spy: true });

const CACHE = '.next/cache/next-negotiate/content';
const page = (name) => frontMatter({ title: 'Title', description: name }, `Text of ${name} ![](./dot.svg)`);

async function built(options = {}) {
  const config = {};
  const files = { 'content/a.mdx': page('a'), 'content/b.mdx': page('b'), 'content/dot.svg': '<svg/>' };
  const app = makeApp(files, config);
  const rebuilt = async () => {
    vi.mocked(buildBody).mockClear();
    await app.build(options);
    return vi.mocked(buildBody).mock.calls.map(([, { meta }]) => meta.description);
  };
  const served = () => Object.entries(app.stored()).filter(([name]) => /^(data|encoded|current)/.test(name));
  await rebuilt();
  return { app, rebuilt, served, config };
}

test.each(['.next', 'out/next'])('with only %s/cache kept, one edit builds one page', async (distDir) => {
  const { app, rebuilt, served } = await built({ routing: { distDir } });
  app.remove('.negotiate');
  app.write({ 'content/b.mdx': page('c') });
  expect(await rebuilt()).toEqual(['c']);
  const restored = served();
  for (const name of ['.negotiate', `${distDir}/cache`]) app.remove(name);
  expect(await rebuilt()).toEqual(['a', 'c']);
  expect(restored).toEqual(served());
});

test.each([
  ['empty', () => Buffer.alloc(0)],
  ['cut short', (bytes) => bytes.subarray(0, -9)],
  ['cut at its start', (bytes) => bytes.subarray(9)],
  ['changed in a body', (bytes) => bytes.toString('latin1').replaceAll('Text of', 'Lies of')],
  ['changed in its JSON', (bytes) => bytes.toString('latin1').replaceAll('"title":"Title"', '"title":"Wrong"')],
])('a cache that is %s is not believed', async (_name, damage) => {
  const { app, rebuilt, served } = await built();
  const whole = served();
  writeFileSync(app.at(CACHE), damage(readFileSync(app.at(CACHE))), 'latin1');
  app.remove('.negotiate');
  expect(await rebuilt()).toEqual(['a', 'b']);
  expect(served()).toEqual(whole);
  app.remove('.negotiate');
  expect(await rebuilt()).toEqual([]);
});

test('a change of the config builds every page', async () => {
  const { rebuilt, config } = await built();
  config.mdSyntax = 'mdx';
  expect(await rebuilt()).toEqual(['a', 'b']);
});

test('a page that uses a rule is built each time, since the rule may read anything', async () => {
  let price = '4 coins';
  const { app, rebuilt, config } = await built();
  config.components = { Price: () => price };
  app.write({ 'content/b.mdx': frontMatter({ description: 'b' }, '<Price />') });
  await rebuilt();
  price = '5 coins';
  expect(await rebuilt()).toEqual(['b']);
  expect(await (await app.open()).markdown('/b')).toContain('5 coins');
});

test('a change of the installed packages builds every page', async () => {
  const { app, rebuilt } = await built();
  app.write({ 'package-lock.json': '{}' });
  expect(await rebuilt()).toEqual(['a', 'b']);
});

test('the cache loses a page that becomes a draft, and dev does not use it', async () => {
  const { app, rebuilt } = await built();
  expect(readFileSync(app.at(CACHE), 'latin1')).toContain('Text of b');
  app.write({ 'content/b.mdx': frontMatter({ draft: true }, 'Text of b') });
  await rebuilt();
  expect(readFileSync(app.at(CACHE), 'latin1')).not.toContain('Text of b');
  app.remove('.next');
  await app.build({ mode: 'dev' });
  expect(existsSync(app.at('.next'))).toBe(false);
});

test('a cache that cannot be saved is a warning', async () => {
  const app = makeApp({ 'content/a.md': '# A', '.next/cache': 'a file' }, {});
  expect(await (await app.build()).markdown('/a')).toContain('# A');
  expect(app.logged).toEqual([expect.stringContaining('could not be saved')]);
});
