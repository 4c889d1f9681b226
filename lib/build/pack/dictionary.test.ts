import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeSite } from '../../http/testing/site.js';
import { buildDictionary } from './dictionary.js';

const folder = mkdtempSync(path.join(os.tmpdir(), 'dictionary-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Two pages that share their markup, and are alike in all that the build knows of them. */
function dictionaryOf({ publicPage, meta = {}, rules = [] }) {
  const entries = ['a', 'b'].map((name) => {
    writeFileSync(path.join(folder, name), `<nav>Home</nav><p>The text of ${name}</p>`);
    return { file: path.join(folder, name), path: `/${name}`, locale: 'en' };
  });
  const index = { site: makeSite({ rules }), pages: { '/a': { en: { meta } }, '/b': { en: { meta } } } };
  return buildDictionary(entries, { index }, { 'en /a': publicPage, 'en /b': publicPage });
}

test('it is made of pages that every anonymous visitor gets', async () => {
  expect(String((await dictionaryOf({ publicPage: {} })).bytes)).toBe('<nav>Home</nav><p>The text of a</p>');
});

test.each([
  ['they are not recorded as public', {}],
  ['middleware matches them', { publicPage: { mayBeGuarded: true } }],
  ['they may be revalidated', { publicPage: { fingerprint: { tags: ['a'] } } }],
  ['they are noindex', { publicPage: { headers: { 'x-robots-tag': 'noindex' } } }],
  ['the app calls them private', { publicPage: { headers: { 'cache-control': 'private' } } }],
  ['their path is private', { publicPage: {}, rules: [{ prefix: '/', private: true }] }],
  ['they are unlisted', { publicPage: {}, meta: { unlisted: true } }],
])('there is none where %s', async (_, build) => {
  expect(await dictionaryOf(build)).toMatch(/^it takes two/);
});
