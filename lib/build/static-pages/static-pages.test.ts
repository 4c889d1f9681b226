import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { makeSite } from '../../http/testing/site.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { findInList, listOf } from '../../routing/static-pages.js';
import { bundlesIn, writeList } from './bundle.js';
import { chooseStaticPages, whyNoStaticPages } from './choose.js';

let root: string;
beforeEach(() => void (root = mkdtempSync(path.join(os.tmpdir(), 'static-pages-'))));
afterEach(() => rmSync(root, { recursive: true }));

test.each(['"', "'", '`'])('the list survives in a string with %s for quotes, and can be written again', (quote) => {
  const bundle = path.join(root, 'server/middleware.js');
  mkdirSync(path.dirname(bundle));
  writeFileSync(bundle, `[${quote}next-negotiate.static-pages:${quote}, 'after']`);
  writeFileSync(path.join(root, 'server/other.js'), '0');
  const keys = ['/a', '/a/b', "/it's", '/"${x}`\\', 'de /日本語😀', '/$&\u2028'];
  const pages = Object.fromEntries(keys.map((key, at) => [key, { id: String(at), canonical: key }]));
  expect(bundlesIn(root)).toEqual([bundle]);
  writeList(bundle, listOf({ '/old': { id: 'old' }, ...pages }));
  writeList(bundle, listOf(pages));
  const [list, after] = runInNewContext(readFileSync(bundle, 'utf8'));
  expect([after, ...keys.map((key) => findInList(list, key))]).toEqual(['after', ...Object.values(pages)]);
  for (const key of ['/old', '/', '', '/a"', '/a/']) expect(findInList(list, key), key).toBeUndefined();
});

const OPEN = { mayBeGuarded: false, route: '/x', fingerprint: { file: 'x.html', hash: '0' } };

function chosen(page, { revocable = false, others = {}, moved = {}, rules = [] } = {}) {
  const site = { ...makeSite(), pages: {}, rules };
  return chooseStaticPages({ site }, { publicPages: { '/x': page, ...others }, moved }, revocable).map(
    (each) => each.path,
  );
}

test('only a page that anyone may read for as long as the build runs is static', () => {
  expect(chosen(OPEN)).toEqual(['/x']);
  expect(chosen({ ...OPEN, fingerprint: undefined }, { revocable: true })).toEqual(['/x']);
  expect(
    [
      chosen(OPEN, { revocable: true }),
      chosen({ ...OPEN, mayBeGuarded: true }),
      chosen({ ...OPEN, mayBeGuarded: undefined }),
      chosen({ ...OPEN, route: '/y' }),
      chosen({ ...OPEN, headers: { 'cache-control': 'private' } }),
      chosen({ ...OPEN, headers: { vary: 'Cookie' } }),
      chosen(OPEN, { moved: { '/x': '/y' } }),
      chosen(OPEN, { rules: [{ prefix: '/x', private: true }] }),
      chosen(OPEN, { others: { '/x.md': { ...OPEN, route: '/x.md' } } }),
    ].flat(),
  ).toEqual([]);
});

test.each([
  [true, "export { register } from 'next-negotiate/instrumentation';"],
  [
    true,
    "import { register as ours } from 'next-negotiate/instrumentation';\nexport async function register() { await ours(); }",
  ],
  [
    false,
    "import { register as ours } from 'next-negotiate/instrumentation';\nexport const register = () => ours(options);",
  ],
  [false, "export const register = async () => (await import('next-negotiate/instrumentation')).register(options);"],
  [false, "export { register } from './telemetry';"],
])('static files are %s with this instrumentation: %s', (isStatic, source) => {
  writeFileSync(path.join(root, 'instrumentation.ts'), source);
  expect(whyNoStaticPages({ root, config: {} }, { routes: NO_ROUTES }) === undefined).toBe(isStatic);
});
