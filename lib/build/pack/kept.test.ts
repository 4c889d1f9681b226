import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { openPack } from '../../store/pack.js';
import { decodeStream } from '../../system/dictionary-wasm.js';
import { dictionaryIdOf, headerFor } from '../../system/dictionary.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { CacheFile } from '../output/cache-file.js';
import { encode, levelsFor } from './encode.js';
import { writePack } from './write.js';

const root = mkdtempSync(path.join(os.tmpdir(), 'kept-'));
afterAll(() => rmSync(root, { recursive: true }));

const [file, cacheFile] = ['a.html', 'cache/html'].map((name) => path.join(root, name));
const TEXT = Array.from({ length: 400 }, (_, n) => `word${(n * n) % 97}`).join(' ');

const pageOf = (id, text) => Buffer.from(`<!DOCTYPE html><!--${hashOf(id)}--><html lang="en"><body><p>${text}`);
const dictionaryOf = (id) => pageOf(id, 'Another page');
const withId = (bytes) => ({ id: dictionaryIdOf(bytes), bytes });
const streamOf = (coding, body) => body.subarray(headerFor(coding, dictionaryIdOf(body)).length);

/** Leaves a cache from the build "first", with streams that the pack's own levels would not make. */
async function seedCache() {
  const levels = { br: 1, gzip: 1, dcb: 5, dcz: 1 };
  const all = await encode(pageOf('first', TEXT), { levels, dictionary: withId(dictionaryOf('first')) });
  const bodies = all.filter(([coding]) => coding.startsWith('dc'));
  const kept = new Map(bodies.map(([coding, body]) => [`${coding} ${file}`, body]));
  const cache = new CacheFile(cacheFile, hashOfValue(levelsFor([])));
  cache.close();
  cache.save(null, kept.keys(), (name) => kept.get(name), expect.unreachable);
  return bodies;
}

/** Packs the page, checks that its body gives that page back, and returns the stream. */
async function packedStream(coding, html, dictionary) {
  writeFileSync(file, html);
  writeFileSync(path.join(root, 'BUILD_ID'), 'b');
  const options = { cacheFile, dictionary: withId(dictionary), log: () => {} };
  const stamp = { version: 'v', distDir: '.', buildId: 'b' };
  await writePack(path.join(root, 'html.pack'), stamp, [{ file, path: '/a', locale: 'en' }], options);
  const pack = openPack(root, '.', 'v');
  const body = await pack.body(pack.pages['/a'].en, coding);
  const stream = streamOf(coding, body);
  expect(body.subarray(0, -stream.length)).toEqual(headerFor(coding, dictionaryIdOf(dictionary)));
  expect(await decodeStream(coding, stream, dictionary, 1e6)).toEqual(html);
  return stream;
}

test('a page that differs only in the build ID keeps its stream, build after build', async () => {
  for (const [coding, body] of await seedCache())
    for (const id of ['second', 'third'])
      expect(await packedStream(coding, pageOf(id, TEXT), dictionaryOf(id))).toEqual(streamOf(coding, body));
});

test.each([
  ['its text changed', pageOf('second', TEXT.replace('word1', 'word2')), dictionaryOf('second')],
  ['its text was cut short', pageOf('second', TEXT.slice(0, -9)), dictionaryOf('second')],
  ['the dictionary has another ID', pageOf('second', TEXT), dictionaryOf('other')],
  ['the dictionary is shorter', pageOf('second', TEXT), Buffer.from('<html lang="en">')],
])('a page is compressed again where %s', async (_, html, dictionary) => {
  for (const [coding, body] of await seedCache())
    expect(await packedStream(coding, html, dictionary)).not.toEqual(streamOf(coding, body));
});

test('a damaged cache counts as missing', async () => {
  const [[coding, body]] = await seedCache();
  writeFileSync(cacheFile, 'damaged', { flag: 'r+' });
  expect(await packedStream(coding, pageOf('second', TEXT), dictionaryOf('second'))).not.toEqual(
    streamOf(coding, body),
  );
});
