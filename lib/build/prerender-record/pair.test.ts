import { expect, test } from 'vitest';
import { PageConverter } from '../../derive/converter.js';
import { textOf } from '../../derive/variants.js';
import { sourcePages } from '../../derive/anonymous.js';
import { frontMatter, makeApp } from '../testing/app.js';
import { pairSources } from './pair.js';

const source = (title, body = `All about ${title}.`, fields = {}) => frontMatter({ title, ...fields }, body);
const page = (title, body = `All about ${title}.`) => ({ title, body });

/** `pages` are what the app renders. Those marked `dynamic` are known only by their URL, as from a sitemap. */
async function pair(sources, routes, pages) {
  const files = {
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`content/${name}.md`, text])),
    ...Object.fromEntries(routes.map((route) => [`app${route}/page.js`, ''])),
  };
  const store = await makeApp(files, { appPages: true }).build({ routing: {} });
  const asked = [];
  const fetchHtml = async (href) => {
    asked.push(href);
    const { title, body } = pages[href] ?? page('Not found');
    const html = `<html lang="en"><title>${title}</title><main><h1>${title}</h1><p>${body}</p></main></html>`;
    return { status: href in pages ? 200 : 404, headers: { 'content-type': 'text/html' }, body: Buffer.from(html) };
  };
  const shown = Object.entries(pages).flatMap(([path, { title, dynamic }]) => ({ path, title: dynamic ? '' : title }));
  const withoutPage = sourcePages(store.index).filter(({ path }) => !(path in pages));
  const moved = await pairSources(store, fetchHtml, withoutPage, shown);
  const read = async (path, format = 'markdown') => {
    const { variants } = await new PageConverter(store, { moved }).of({ path }, await fetchHtml(path), {
      formats: [format],
    });
    return { whole: variants.whole, text: await textOf(store, await variants.body(format)) };
  };
  return { moved, asked, read };
}

const KINDS = [
  ['another mount', 'hello', {}, '/blog/[slug]', '/blog/hello'],
  ['a date', 'blog/2024-01-15-hello', {}, '/blog/[slug]', '/blog/hello'],
  ['a date as folders', 'posts/2024-01-15-hello', {}, '/[year]/[month]/[slug]', '/2024/01/hello'],
  ['a date that stays', '2024-01-15-hello', {}, '/blog/[slug]', '/blog/2024-01-15-hello'],
  ['order prefixes', 'docs/01-start/02-hello', {}, '/docs/[...slug]', '/docs/start/hello'],
  ['a group', 'docs/(start)/hello', {}, '/docs/[[...slug]]', '/docs/hello'],
  ['a slug', 'blog/draft-7', { slug: 'greeting' }, '/blog/[slug]', '/blog/greeting'],
  ['a language', 'hello', {}, '/[lang]/blog/[slug]', '/en/blog/hello'],
];

test.each(KINDS.flatMap((kind) => [false, true].map((dynamic) => [kind[0], dynamic, ...kind.slice(1)])))(
  '%s, rendered on demand: %s',
  async (_kind, dynamic, name, fields, route, path) => {
    const pages = { [path]: { ...page('Hello'), dynamic } };
    const { moved, read } = await pair({ [name]: source('Hello', undefined, fields) }, [route], pages);
    expect(moved).toEqual({ [`en /${name}`]: path });
    expect(await read(path)).toEqual({
      whole: true,
      text: expect.stringContaining(`canonical: https://example.com${path}\n`),
    });
  },
);

test('links between moved pages lead to the pages, in every format', async () => {
  const { read } = await pair(
    { 'docs/(a)/01-x': source('X', '[Next](./02-y.md#z)'), 'docs/(a)/02-y': source('Y', '[Back](./01-x.md)') },
    ['/docs/[slug]'],
    { '/docs/x': page('X', '<a href="/docs/y#z">Next</a>'), '/docs/y': page('Y', '<a href="/docs/x">Back</a>') },
  );
  expect(await read('/docs/x')).toEqual({
    whole: true,
    text: expect.stringContaining('[Next](https://example.com/docs/y#z)'),
  });
  for (const format of ['markdown', 'json', 'jsonld', 'text']) {
    expect((await read('/docs/x', format)).text, format).not.toMatch(/\(a\\*\)|0\d-[xy]/);
  }
});

test('the text decides between pages of one name and title', async () => {
  const { moved } = await pair(
    { 'one/intro': source('Intro', 'The first.'), 'two/intro': source('Intro', 'The second.') },
    ['/v/[n]/[slug]'],
    { '/v/1/intro': page('Intro', 'The second.'), '/v/2/intro': page('Intro', 'The first.') },
  );
  expect(moved).toEqual({ 'en /one/intro': '/v/2/intro', 'en /two/intro': '/v/1/intro' });
});

test('a page that shows a part of its source is paired by name, and gives no more than it shows', async () => {
  const sources = { hello: source('Hello', 'Open.\n\nSecret.') };
  const { moved, read } = await pair(sources, ['/blog/[slug]'], { '/blog/hello': page('Hello | A site', 'Open.') });
  expect(moved).toEqual({ 'en /hello': '/blog/hello' });
  expect(await read('/blog/hello')).toEqual({ whole: false, text: expect.not.stringContaining('Secret') });
});

test('a guarded source is not paired with its teaser, nor any source with an anonymous visitor of its name', async () => {
  const { moved } = await pair(
    { 'members/x': source('X', 'Open.\n\nSecret.'), y: source('Y') },
    ['/members/[slug]', '/preview/[slug]'],
    { '/preview/x': page('X', 'Open.'), '/preview/y': page('Another') },
  );
  expect(moved).toEqual({});
});

test('no URL is guessed for a source that the app does not render', async () => {
  const sources = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`notes/n${at}`, source(`N${at}`)]));
  const { moved, asked } = await pair(sources, ['/shop/[id]', '/tag/[name]'], {});
  expect([moved, asked]).toEqual([{}, []]);
});
