import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { folderFiles } from '../../store/files.js';
import { readStore } from '../../store/read.js';
import { compile } from '../compile.js';
import { DEV_VERSIONS_KEPT } from '../output/publish.js';
import { makeApp } from '../testing/app.js';
import { watch } from './watch.js';

const openStore = async (dir, version) => readStore(folderFiles(dir), version, { root: dir });

async function start(files) {
  const app = makeApp(files);
  const watching = await watch(app.options({ mode: 'dev' }));
  onTestFinished(() => watching.close());
  const soon = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });
  return {
    ...app,
    watching,
    paths: () => soon(() => Object.keys(watching.manifest.site.pages)),
    error: () => soon(() => watching.manifest.error ?? 'none'),
    markdown: (path) => soon(async () => (await app.open('dev')).markdown(path)),
  };
}

test('follows files and folders as they come, change and go', async () => {
  const app = await start({});
  app.write({ 'content/deep/er/a.md': 'One' });
  await app.paths().toEqual(['/deep/er/a']);
  app.write({ 'content/deep/er/a.md': 'Two' });
  await app.markdown('/deep/er/a').toContain('Two');
  renameSync(app.at('content/deep'), app.at('content/moved'));
  await app.paths().toEqual(['/moved/er/a']);
  app.remove('content');
  await app.paths().toEqual([]);
  app.write({ 'content/b.md': 'One' });
  await app.paths().toEqual(['/b']);
  app.write({ 'content/.b.md.swp': 'Saved' });
  renameSync(app.at('content/.b.md.swp'), app.at('content/b.md'));
  await app.markdown('/b').toContain('Saved');
});

test('follows an imported file, also one that is not there yet', async () => {
  const app = await start({ 'content/a.mdx': "import Part from '../parts/part.mdx';\n\n<Part />" });
  app.write({ 'parts/part.mdx': 'One' });
  await app.markdown('/a').toContain('One');
  app.write({ 'parts/part.mdx': 'Two' });
  await app.markdown('/a').toContain('Two');
});

test("follows the app's routes, and rests while their code changes", async () => {
  const app = await start({ 'content/a.md': 'One', 'app/page.tsx': '' });
  app.write({ 'app/shop/page.tsx': '' });
  await expect.poll(() => app.watching.manifest.routes.pages, { timeout: 30_000 }).toEqual(['/', '/shop']);
  await sleep(3000);
  const { manifest } = app.watching;
  app.write({ 'app/shop/page.tsx': '// Edited', 'content/.a.md.swp': '' });
  await sleep(500);
  expect(app.watching.manifest).toBe(manifest);
});

test('keeps the last good store through an error, and recovers', async () => {
  const app = await start({ 'content/a.md': 'Good' });
  const { version } = app.watching.manifest;
  app.write({ 'content/a.md': '---\ntitle: a: b\n---\n' });
  await app.error().toMatch(/^content\/a\.md:2:/);
  expect(app.watching.manifest.version).toBe(version);
  expect(app.logged.at(-1)).toBe(app.watching.manifest.error);
  app.write({ 'content/a.md': 'Good' });
  await app.error().toBe('none');
});

test('starts with an empty store on a broken config, and follows it and its imports', async () => {
  const app = await start({
    'negotiate.config.ts': "import { dir } from './settings/dir';\nexport default { contentDir: dir };",
    'one/a.md': '',
    'two/b.md': '',
  });
  expect(app.watching.manifest.error).toMatch(/^negotiate\.config\.ts:1:/);
  expect((await openStore(app.at('.negotiate/dev'), app.watching.manifest.version)).index.pages).toEqual({});
  app.write({ 'settings/dir.ts': "export const dir = 'one';" });
  await app.paths().toEqual(['/a']);
  app.write({ 'settings/dir.ts': "export const dir = 'two';" });
  await app.paths().toEqual(['/b']);
  app.write({ 'negotiate.config.ts': 'export default { contentDir: false };' });
  await app.paths().toEqual([]);
});

test('a few earlier versions stay readable in dev', async () => {
  const app = makeApp({ 'content/a.md': 'First' }, {});
  const { manifest, page } = await app.build({ mode: 'dev' });
  const dir = app.at('.negotiate/dev');
  const readFirst = async () => (await openStore(dir, manifest.version)).body(page('/a').bodies.text.hash, 'identity');
  for (let edit = 0; edit <= DEV_VERSIONS_KEPT; edit++) {
    expect(String(await readFirst())).toContain('First');
    app.write({ 'content/a.md': `Edit ${edit}` });
    await compile(app.options({ mode: 'dev' }));
    // Neither a compile that changes nothing nor another app's counts as a version.
    await compile(app.options({ mode: 'dev' }));
    await makeApp({ 'content/b.md': `Other ${edit}` }, {}).build({ mode: 'dev' });
  }
  await expect(readFirst()).rejects.toThrow(/ENOENT/);
});

test('follows included text and code, also before they are there', async () => {
  const app = await start({ 'content/a.md': '<!--@include: ../parts/part.md-->\n\n<<< ../src/run.py' });
  app.write({ 'parts/part.md': 'One' });
  await app.markdown('/a').toContain('One');
  app.write({ 'src/run.py': 'first()' });
  await app.markdown('/a').toContain('first()');
  app.write({ 'src/run.py': 'second()' });
  await app.markdown('/a').toContain('second()');
});
