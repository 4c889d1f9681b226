import { expect, test } from 'vitest';
import { createByteCache } from './byte-cache.js';

function counting(limit) {
  const cache = createByteCache(limit);
  const loads = [];
  const get = (key, size = 1000) => cache(key, async () => (loads.push(key), new Uint8Array(size)));
  return { cache, loads, get };
}

test('drops the least recently used entry at its bound', async () => {
  const { loads, get } = counting(5100);
  for (const key of 'abcdaeab') await get(key);
  expect(loads.join('')).toBe('abcdeb');
});

test('loads once for concurrent readers, and keeps nothing that would crowd out the rest', async () => {
  const { loads, get } = counting(5100);
  await Promise.all([get('large', 2000), get('large', 2000)]);
  await get('large', 2000);
  expect(loads).toEqual(['large', 'large']);
});

test('forgets a failed load', async () => {
  const { cache, get } = counting(5100);
  await expect(cache('a', () => Promise.reject(new Error('gone')))).rejects.toThrow('gone');
  expect(await get('a')).toHaveLength(1000);
});
