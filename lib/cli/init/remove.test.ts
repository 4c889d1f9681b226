import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { filesOf, initIn, makeApp } from './testing/app.js';

const MANIFEST = {
  scripts: { dev: 'next dev', build: 'next build', start: 'next start' },
  dependencies: { next: '16.0.0' },
};
const APP = {
  'package.json': `${JSON.stringify(MANIFEST, null, 2)}\n`,
  'next.config.mjs': 'const config = {\n  a: 1,\n};\n\nexport default config;\n',
  'proxy.js': "export function proxy() {}\n\nexport const config = { matcher: ['/a'] };\n",
  '.gitignore': '.next\n',
};

async function wiredApp(...flags) {
  const root = makeApp(APP);
  const before = filesOf(root);
  await initIn(root, '--yes', ...flags);
  const edit = (name, change) =>
    writeFileSync(path.join(root, name), change(readFileSync(path.join(root, name), 'utf8')));
  return { root, before, edit, remove: (flag = '--yes') => initIn(root, '--remove', flag) };
}

test('several runs are undone, with the folders that they made and the store', async () => {
  const { root, before, remove } = await wiredApp();
  await initIn(root, '--yes', '--mcp');
  mkdirSync(path.join(root, '.negotiate/build'), { recursive: true });
  expect(await remove()).toMatchObject({ status: 0, files: before });
  expect(filesOf(root)).toEqual(before);
  expect([readdirSync(path.join(root, 'app')), existsSync(path.join(root, '.negotiate'))]).toEqual([
    ['page.js'],
    false,
  ]);
});

test("the user's later edits stay", async () => {
  const { root, before, edit, remove } = await wiredApp();
  const changes = {
    'next.config.mjs': (text) => text.replace('a: 1,', 'a: 2,\n  b: 3,'),
    'package.json': (text) => text.replace('next start', 'next start -p 80').replace('16.0.0', '16.1.0'),
    '.gitignore': (text) => `${text}.env\n`,
    'proxy.js': (text) => text.replace("'/a'", "'/a', '/b'"),
  };
  for (const [name, change] of Object.entries(changes)) edit(name === 'proxy.js' ? 'app-proxy.js' : name, change);
  edit('negotiate.config.mjs', (text) => text.replace('});', '  cors: true,\n});'));
  expect((await initIn(root, '--yes')).files['proxy.js']).toContain("'/b'");
  const { status, files, output } = await remove();
  const edited = Object.fromEntries(Object.entries(changes).map(([name, change]) => [name, change(before[name])]));
  expect(files).toEqual({ ...before, ...edited, 'negotiate.config.mjs': expect.stringContaining('cors: true') });
  expect([status, output]).toEqual([0, expect.stringContaining('negotiate.config.mjs stays')]);
});

test('a checkout with CRLF line ends is undone too', async () => {
  const { root, before, edit, remove } = await wiredApp();
  const toCrlf = (text) => text.replaceAll('\n', '\r\n');
  for (const name of Object.keys(filesOf(root))) edit(name, toCrlf);
  const expected = Object.fromEntries(Object.entries(before).map(([name, text]) => [name, toCrlf(text)]));
  expect((await remove()).files).toEqual(expected);
});

test.each([
  ['proxy.js', (text) => `${text}export const maxDuration = 5;\n`],
  ['next.config.mjs', (text) => text.replace('(config)', '(withOther(config))')],
  ['package.json', (text) => text.replace('postbuild",', 'postbuild && other",')],
])('an edit in the way, in %s, stops all of it', async (name, change) => {
  const { root, edit, remove } = await wiredApp();
  edit(name, change);
  const edited = filesOf(root);
  const { status, files, output } = await remove();
  expect([status, files, output]).toEqual([1, edited, expect.stringContaining(`${name} was left as it is`)]);
});

test('what the user has undone by hand is passed over', async () => {
  const { root, before, edit, remove } = await wiredApp();
  rmSync(path.join(root, 'proxy.js'));
  edit('next.config.mjs', () => 'export default {};\n');
  expect((await remove()).files).toEqual({ ...before, 'next.config.mjs': 'export default {};\n' });
});

test('--dry-run changes nothing', async () => {
  const { root, remove } = await wiredApp();
  const wired = filesOf(root);
  expect(await remove('--dry-run')).toEqual({
    status: 0,
    files: wired,
    output: expect.stringContaining('+++ /dev/null'),
  });
});

test('with no record there is nothing to undo', async () => {
  const { status, output } = await initIn(makeApp(), '--remove', '--yes');
  expect([status, output]).toEqual([2, expect.stringContaining('by hand')]);
});
