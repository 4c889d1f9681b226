import { expect, test } from 'vitest';
import { cacheKey } from './cache-key.js';
import { rankDictionaryCodings, useAsDictionary, varyOnDictionary } from './dictionary.js';

const ID = `:${'A'.repeat(43)}=:`;

test.each([
  ['gzip, deflate, br, zstd, dcb, dcz', ['dcb', 'dcz']],
  ['DCZ, dcb;q=0.9, br;q=0.5', ['dcz', 'dcb']],
  ['br, dcz;q=0.9', []],
  ['dcz, dcz;q=0', []],
  ['*', []],
])('%s ranks %j above the ordinary codings', (header, codings) => {
  expect(rankDictionaryCodings(header).map(({ coding }) => coding)).toEqual(codings);
});

test('a base path is matched as text', () => {
  expect(useAsDictionary('/v(1)')).toBe(String.raw`match="/v\\(1\\){/*}?", match-dest=("document")`);
});

test("Vary stays within nginx's 128 characters", () => {
  const router = 'rsc, next-router-state-tree, next-router-prefetch, next-router-segment-prefetch';
  expect(varyOnDictionary(`Accept, Accept-Language, Accept-Encoding, ${router}`)).toBe(
    'Accept, Accept-Language, Accept-Encoding, rsc, Available-Dictionary',
  );
});

test('the cache key holds the hash only where it could count', () => {
  const keyOf = (encoding, id) =>
    cacheKey({ 'accept-encoding': encoding, 'available-dictionary': id }, { locales: ['en'] });
  expect(keyOf('gzip, br, dcz, dcb', ID).key).toBe(`*/*|en|dcb,dcz,br|${ID}`);
  expect(keyOf('br, dcz', 'nonsense').key).toBe('*/*|en|dcz,br');
  expect(keyOf('br, dcz;q=0.5', ID).key).toBe('*/*|en|br');
  for (const encoding of ['dcz, dcb;q=0.9, gzip;q=0.1', 'dcb', 'dcz;q=0.5, identity;q=0.5']) {
    const { key, headers } = keyOf(encoding, ID);
    expect(rankDictionaryCodings(headers['accept-encoding']).map(({ coding }) => coding)).toEqual(
      rankDictionaryCodings(encoding).map(({ coding }) => coding),
    );
    expect(cacheKey(headers, { locales: ['en'] }).key).toBe(key);
  }
});
