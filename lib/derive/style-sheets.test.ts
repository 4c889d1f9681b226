import { afterEach, describe, expect, it, vi } from 'vitest';
import { parseHtml } from '../html/index.js';
import { MAX_SHEET_BYTES } from '../html/limits.js';
import { elementsOf, textOf } from '../html/tree.js';
import { isHidden } from '../html/visibility.js';
import { StyleSheetError, StyleSheetLoader } from './style-sheets.js';

const SITE = { origin: 'https://example.com', basePath: '/shop' };
const HIDE = '.a { display: none }';
const link = (href, rest = '') => `<link rel="stylesheet" href="${href}" ${rest}>`;

/** An app that serves `files`: a text is a sheet, and anything else an answer or a function that gives one. */
function appWith(files, stored?) {
  const loader = new StyleSheetLoader(SITE, stored);
  const asked = [];
  async function fetchSheet(href) {
    asked.push(href);
    const file = (typeof files[href] === 'function' ? files[href]() : files[href]) ?? { status: 404 };
    const { status = 200, headers, css = '' } = typeof file === 'string' ? { css: file } : file;
    return { status, headers: { 'content-type': 'text/css; charset=utf-8', ...headers }, body: Buffer.from(css) };
  }
  const sheetsOf = (html) => loader.sheetsOf(html, 'https://example.com/shop/tea', fetchSheet);
  async function hiddenBy(head) {
    const html = `${head}<p class="a">A</p><p class="b">B</p><p class="d-none">C</p>`;
    return elementsOf(await parseHtml(html, await sheetsOf(html)))
      .filter(isHidden)
      .map(textOf)
      .join('');
  }
  return { asked, sheetsOf, hiddenBy };
}

afterEach(() => void vi.restoreAllMocks());

describe('a sheet is read', () => {
  it.each([
    ['by a relative link', link('a.css?v=1&amp;w=2'), { '/shop/a.css?v=1&w=2': HIDE }],
    ['from a <base>', `<base href="/x/">${link('a.css')}`, { '/x/a.css': HIDE }],
    ['after a redirect', link('/a'), { '/a': { status: 307, headers: { location: '/b' } }, '/b': HIDE }],
    [
      'by imports, which may form a circle',
      link('/x/a'),
      { '/x/a': '@import "b";', '/x/b': `@import url(a); ${HIDE}` },
    ],
    [
      'in the layer that imports it',
      link('/a'),
      { '/a': `@import "b" layer(x); ${HIDE}`, '/b': 'p.a { display: block }' },
    ],
    [
      'from the app, where a CDN has a copy',
      link('https://cdn.test/v/_next/static/a'),
      { '/shop/_next/static/a': HIDE },
    ],
    ['where a script switches it on', link('/a', `media="print" onload="this.media='all'"`), { '/a': HIDE }],
    ['where streamed content brings it', '<script>$RR("B:0","S:0",[["/a","next"]])</script>', { '/a': HIDE }],
  ])('%s', async (_name, head, files) => expect(await appWith(files).hiddenBy(head)).toBe('A'));
});

it.each([
  link('/a', 'media="print"'),
  link('/a', 'disabled'),
  `<noscript>${link('/a')}</noscript>`,
  '<link rel="alternate stylesheet" href="/a">',
])('%s is not fetched', async (head) => {
  const app = appWith({ '/a': HIDE });
  expect([await app.hiddenBy(head + link('/none')), app.asked]).toEqual(['C', ['/none']]);
});

it('another origin is never asked, and the well-known classes stand in for its sheet', async () => {
  const app = appWith({ '/a': HIDE, '/away': { status: 302, headers: { location: 'https://cdn.test/b' } } });
  expect(await app.hiddenBy(link('//cdn.test/b') + link('/a') + link('/away'))).toBe('AC');
  expect(app.asked).toEqual(['/a', '/away']);
});

it.each([
  ['/a', { status: 503 }],
  ['/a', { status: 429 }],
  ['/a', () => JSON.parse('no answer')],
  ['/shop/_next/static/a', { status: 404 }],
])('a failure to get %s is an error, and is not remembered', async (href, failure) => {
  const files = { [href]: failure };
  const app = appWith(files);
  await expect(app.hiddenBy(link(href))).rejects.toThrow(StyleSheetError);
  files[href] = HIDE;
  expect(await app.hiddenBy(link(href))).toBe('A');
});

it('a built sheet is fetched once, or not at all if it is stored', async () => {
  const files = { '/shop/_next/static/a': { css: HIDE, headers: { 'cache-control': 'max-age=9, immutable' } } };
  const app = appWith(files, (name) => (name === 'b' ? '.b { display: none }' : undefined));
  const head = link('/shop/_next/static/a') + link('/shop/_next/static/b?dpl=1');
  expect([await app.hiddenBy(head), await app.hiddenBy(head), app.asked.length]).toEqual(['AB', 'AB', 1]);
});

it('the key follows the texts of the sheets, and not their URLs', async () => {
  const files = { '/a': HIDE, '/b': HIDE };
  const keyOf = async (html) => (await app.sheetsOf(html)).key;
  const app = appWith(files);
  const key = await keyOf(link('/a'));
  expect(await keyOf(link('/b'))).toBe(key);
  expect(await keyOf(`${link('/a')}<style>p {}</style>`)).not.toBe(key);
  files['/a'] = '';
  expect(await keyOf(link('/a'))).not.toBe(key);
});

it('a sheet past the limit is passed over, with one warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const app = appWith({ '/a.css': HIDE.padEnd(MAX_SHEET_BYTES + 1), '/b.css': '.b { display: none }' });
  for (let time = 0; time < 2; time++) expect(await app.hiddenBy(link('/a.css') + link('/b.css'))).toBe('BC');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('/a.css is past the limit of 2 MiB')]]);
});

it.each([
  ['nesting that doubles', `.b { ${'& &, && {'.repeat(200)} display: none ${'}'.repeat(201)}`],
  ['deep nesting', '@media screen {'.repeat(20_000)],
  ['a circle of custom properties', '.b { --x: var(--y) var(--y); --y: var(--x) var(--x); display: var(--x) }'],
  ['an open string', '.b { content: "'],
])('%s leaves the rules before it in force', async (_name, css) => {
  expect(await appWith({ '/a': HIDE + css }).hiddenBy(link('/a'))).toBe('A');
});
