import { expect, test, vi } from 'vitest';
import { withLinked } from '../../derive/answer.js';
import { recordedVariants, textOf } from '../../derive/variants.js';
import { TextIndex } from '../../search/text-index.js';
import { sourcePages } from '../../derive/anonymous.js';
import { Blobs } from '../output/blobs.js';
import { StoreFolder } from '../output/folder.js';
import { frontMatter, makeApp } from '../testing/app.js';
import { Conversions } from './conversions.js';
import { saveSearch } from './search.js';

const PAGE = { path: '/a', locale: 'en' };
const source = (body, title = 'Tides') => frontMatter({ title }, body);
const BODY = '<h1>Tides</h1><p>The sea rises.</p><p class="end">The sea falls.</p>';

/** Each call of `convert` is a build that has only the last one's results, as JSON. */
function site() {
  const config = { appPages: true };
  const app = makeApp({ 'content/a.md': source('The sea rises.\n\nThe sea falls.') }, config);
  let saved = '[]';
  async function convert({ body = BODY, head = '', css = '', status = 200, page = PAGE, moved = {}, hide } = {}) {
    const store = await app.build();
    const conversions = new Conversions(
      store,
      new Blobs(new StoreFolder(app.root, 'build'), 'build'),
      JSON.parse(saved),
    );
    const html = `<html lang="en"><head><link rel="stylesheet" href="/s.css">${head}</head><main>${body}</main></html>`;
    const fetchHtml = withLinked(async (href) =>
      href === '/s.css'
        ? { status: 200, headers: { 'content-type': 'text/css' }, body: Buffer.from(css) }
        : { status, headers: { 'content-type': 'text/html' }, body: Buffer.from(html) },
    );
    const { converter } = conversions.converter({ moved });
    const read = vi.spyOn(converter, 'read');
    const conversion = await converter.of(page, await fetchHtml('/a'), { hide });
    saved = JSON.stringify([...conversions.used]);
    const text = conversion.variants && (await textOf(store, await conversion.variants.body('markdown')));
    return { ...conversion, text, whole: conversion.variants?.whole, isRead: read.mock.calls.length > 0 };
  }
  return { app, config, convert };
}

test('a page is not read again for a new build ID, or because another page is added', async () => {
  const { app, convert } = site();
  const script = (id) => `<script>self.__next_f.push([1,"${id}"])</script>`;
  const first = await convert({ head: script('one') });
  app.write({ 'content/b.md': '# B' });
  expect(first).toMatchObject({ whole: true, isRead: true });
  expect(await convert({ head: script('two') })).toMatchObject({ whole: true, isRead: false, text: first.text });
});

test.each([
  ['the HTML loses text', () => ({ body: '<h1>Tides</h1><p>The sea rises.</p>' }), 'falls'],
  ['a linked sheet hides text', () => ({ css: '.end { display: none }' }), 'falls'],
  ['a <style> hides text', () => ({ head: '<style>.end { display: none }</style>' }), 'falls'],
  ['a part is withheld', () => ({ hide: ['.end'] }), 'falls'],
  ['the source gains text', (app) => app.write({ 'content/a.md': source('The sea rises.\n\nA secret.') }), 'secret'],
])('a whole page is judged again when %s', async (_name, change, word) => {
  const { app, convert } = site();
  await convert();
  const now = await convert(change(app));
  expect(now.whole).toBe(false);
  expect(now.text).not.toContain(word);
});

test.each([
  [{ status: 403 }, { kind: 'refusal', status: 403 }],
  [{ head: '<meta http-equiv="refresh" content="0;url=/login">' }, { kind: 'refusal', status: 307 }],
  [{ head: '<meta name="robots" content="noindex">' }, { headers: { 'x-robots-tag': 'noindex' } }],
])('a page that was public follows the answer %j', async (answer, expected) => {
  const { convert } = site();
  await convert();
  expect(await convert(answer)).toMatchObject(expected);
});

test("a page with no source follows the config's selectors, and a source that is paired with it", async () => {
  const { config, convert } = site();
  const page = { path: '/own' };
  expect((await convert({ page })).text).toContain('falls');
  config.appPages = { ignore: ['.end'] };
  expect((await convert({ page })).text).not.toContain('falls');
  expect((await convert({ page, moved: { 'en /a': '/own' } })).whole).toBe(true);
  expect((await convert({ page })).whole).toBe(false);
});

test("a search index that starts from the last build's has no word of a page that is gone or changed", async () => {
  const app = makeApp(
    { 'content/a.md': source('Walrus'), 'content/b.md': source('Narwhal'), 'content/c.md': source('Otter') },
    {},
  );
  const store = await app.build();
  const step = { store, blobs: new Blobs(new StoreFolder(app.root, 'build'), 'build'), log() {} };
  const [a, b, c] = sourcePages(store.index).map((page) => ({
    page,
    variants: recordedVariants(store, page, { whole: true }),
  }));
  const first = await saveSearch(step, [a, b, c]);
  expect(await saveSearch(step, [a, b, c], first)).toEqual(first);
  expect(store.text(first.en.hash)).toMatch(/narwhal/);
  const saved = store.text((await saveSearch(step, [a, { ...c, variants: a.variants }], first)).en.hash);
  expect(saved).not.toMatch(/narwhal|otter|"\/b"/);
  const found = await new TextIndex('en', saved).find('walrus', () => true, 9);
  expect(found.map(({ path }) => path).sort()).toEqual(['/a', '/c']);
});
