import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderFiles, inlinedFiles } from '../../store/files.js';
import { INLINED_FILE, PRERENDER_RECORD_FILE, READER_MARK, servedDir } from '../../store/layout.js';
import { readStore } from '../../store/read.js';
import { makeApp } from '../testing/app.js';
import { StoreFolder } from './folder.js';
import { ship } from './ship.js';

const SHIPPED = servedDir('build');
const DOT = Buffer.of(0x89, 0xff, 0x00, 0xfe);

async function shipped(files = {}) {
  const routes = {
    '.next/server/app/reads/route.js': '',
    '.next/server/app/reads/route.js.nft.json': '{"files":["../../chunks/a.js"]}',
    '.next/server/chunks/a.js': `Symbol.for('${READER_MARK}')`,
    '.next/server/app/plain/route.js': '',
    '.next/server/app/plain/route.js.nft.json': '{"files":[]}',
  };
  const app = makeApp(
    { 'content/a.md': '# Tee für zwei\n\n![](./dot.png)\n', 'content/dot.png': DOT, ...routes, ...files },
    {},
  );
  const { version } = await app.build();
  const build = { root: app.root, dist: app.at('.next'), config: {} };
  await ship(build);
  const traced = (route) =>
    JSON.parse(readFileSync(app.at(`.next/server/app/${route}/route.js.nft.json`), 'utf8')).files;
  async function expectWhole(from) {
    const store = readStore(from, version, { root: app.root });
    expect(store.text(store.index.pages['/a'].en.bodies.markdown.hash)).toContain('# Tee für zwei');
    const [, dot] = Object.entries(store.index.files).find(([name]) => name.endsWith('.png'));
    expect(Buffer.from(await store.body(dot.hash, 'identity'))).toEqual(DOT);
    expect(await store.body('absent', 'identity')).toBeUndefined();
  }
  return { app, build, traced, expectWhole };
}

test("the store is whole in Next's output, and only a route that reads it has it traced", async () => {
  const { app, traced, expectWhole } = await shipped();
  app.remove('.negotiate');
  await expectWhole(folderFiles(app.at(SHIPPED)));
  const [first, ...added] = traced('reads');
  expect([first, added.length > 5, traced('plain')]).toEqual(['../../chunks/a.js', true, []]);
  for (const name of added) expect(existsSync(app.at(`.next/server/app/reads/${name}`)), name).toBe(true);
  expect(added.join()).not.toMatch(/encoded|secret/);
});

test('a file that is added or removed later is so in the output and the traces', async () => {
  const { app, build, traced } = await shipped();
  const folder = new StoreFolder(app.root, 'build');
  const state = () => [
    existsSync(app.at(`${SHIPPED}/${PRERENDER_RECORD_FILE}`)),
    traced('reads').some((name) => name.endsWith(PRERENDER_RECORD_FILE)),
  ];
  folder.write(PRERENDER_RECORD_FILE, '{}');
  await ship(build, [PRERENDER_RECORD_FILE]);
  expect(state()).toEqual([true, true]);
  folder.remove(PRERENDER_RECORD_FILE);
  await ship(build, [PRERENDER_RECORD_FILE]);
  expect(state()).toEqual([false, false]);
});

test.each([
  ['package.json', '{"devDependencies":{"@opennextjs/cloudflare":"1"}}'],
  ['open-next.config.ts', "import { defineCloudflareConfig } from '@opennextjs/cloudflare';"],
])('where %s names a host with no disk, the store is one manifest', async (name, text) => {
  const { app, expectWhole } = await shipped({ [name]: text });
  await expectWhole(inlinedFiles('', JSON.parse(readFileSync(app.at(`${SHIPPED}/${INLINED_FILE}`), 'utf8'))));
});
