import matter from 'gray-matter';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { build, documentOf } from '../content/testing/page.js';
import { labelsFor } from '../document/labels.js';
import { RENDERERS } from './index.js';

const meta = {
  description: 'About',
  published: '2024-12-05',
  authors: ['The project'],
  tags: ['a'],
  extra: { level: 2, canonical: 'no' },
};
const breadcrumbs = [
  { title: 'Home', path: '/', locale: 'en' },
  { title: 'Title', path: '/docs/page', locale: 'en' },
];
const around = { llmsUrl: 'https://example.com/llms.txt', translations: ['en', 'de'], breadcrumbs };
const page = (text, fields) => documentOf(text, { meta: { ...meta, ...fields }, document: around });

describe('markdown', () => {
  it('has front matter, the title, the pointer and the body', () => {
    expect(RENDERERS.markdown(page('Text'))).toBe(`---
title: Title
description: About
canonical: https://example.com/docs/page
language: en
published: "2024-12-05"
authors:
  - The project
tags:
  - a
level: 2
last_updated: "2024-12-05"
---

# Title

> For AI agents: the index of this site is at [llms.txt](https://example.com/llms.txt).

Text
`);
  });

  it.each(['no', '1e3', '0o7', 'a: b #c', '---\nx: y\n---', '*a* <b> [c](d) `e` #', '"\\'])(
    'keeps the title %j text',
    (title) => {
      const markdown = RENDERERS.markdown(page('', { title }));
      expect(matter(markdown, {}).data.title).toBe(title);
      expect(parse(matter(markdown, {}).matter).title).toBe(title);
      expect(build(`#${matter(markdown, {}).content.trim().split('\n')[0]}`).headings[0].text).toBe(
        title.replaceAll('\n', ' '),
      );
    },
  );
});

describe('JSON', () => {
  const json = JSON.parse(
    RENDERERS.json(page('## A {#own}\n\n<b onclick="x">b</b> [c](data:image/png,x) $d$[^n]\n\n[^n]: e')),
  );

  it('has the facts, the outline and every other variant', () => {
    expect(json).toMatchObject({
      title: 'Title',
      canonical: 'https://example.com/docs/page',
      language: 'en',
      level: 2,
    });
    expect(json.headings).toEqual([{ depth: 2, id: 'own', text: 'A' }]);
    expect(json.alternates).toHaveLength(9);
    expect(json.alternates).toContainEqual({
      type: 'text/markdown',
      language: 'de',
      url: 'https://example.com/de/docs/page.md',
    });
  });

  it("has sanitised HTML with the page's ids", () => {
    expect(json.html).toContain(
      '<h2 id="own">A</h2>\n<p><strong>b</strong> <a>c</a> <code class="language-math">d</code>',
    );
    expect(json.html).toMatch(/href="#user-content-fn-1".*id="user-content-fn-1"/s);
    expect(json.html).not.toMatch(/Footnotes|footnote-label/);
  });
});

describe('JSON-LD', () => {
  it('puts the breadcrumbs on a WebPage', () => {
    const article = JSON.parse(RENDERERS.jsonld(page('')));
    const webPage = JSON.parse(RENDERERS.jsonld(page('', { schemaType: 'WebPage' })));
    expect(article).toMatchObject({ '@type': 'Article', headline: 'Title', url: 'https://example.com/docs/page' });
    expect(article.breadcrumb).toBeUndefined();
    expect(article.mainEntityOfPage.breadcrumb).toEqual(webPage.breadcrumb);
    expect(webPage.breadcrumb.itemListElement[0]).toMatchObject({
      position: 1,
      name: 'Home',
      item: 'https://example.com/',
    });
  });
});

describe('plain text', () => {
  it.each([
    ['## A *b* `c` [d](/e) https://example.org/', 'A b c d (https://example.com/e) https://example.org/'],
    ['9. a\n   - [x] b\n10. c', '9. a\n   - [x] b\n10. c'],
    ['| a | 日本 | c |\n|-|-|-|\n| long | b | d |', 'a     日本  c\n----  ----  -\nlong  b     d'],
    ['```js\n\ta  \n\n  b  \n```', '\ta  \n\n  b  '],
    ['> ```\n> a\n>\n> b  \n> ```', '  a\n\n  b  '],
  ])('keeps the shape of %j', (text, plain) => {
    expect(build(text).text).toBe(plain);
  });
});

describe('labels', () => {
  it('finds the nearest language, and lets the longest override win', () => {
    expect(['de-CH', 'zh-TW', 'zh-CN', 'xx'].map((tag) => labelsFor(tag).home)).toEqual([
      'Startseite',
      '首頁',
      '首页',
      'Home',
    ]);
    expect(labelsFor('pt-BR', { 'pt-br': { tip: 'a' }, pt: { tip: 'b', note: 'c' } })).toMatchObject({
      tip: 'a',
      note: 'c',
      home: 'Início',
    });
  });
});
