import matter from 'gray-matter';
import { expect, test } from 'vitest';
import { frontMatter, makeApp } from '../../../build/testing/app.js';
import { recordedVariants, textOf } from '../../../derive/variants.js';
import { cutSection, sectionUrl } from '../../../formats/section.js';
import { app, page } from '../../testing/served-app.js';
import { pageReply } from './page.js';
import { markdownAt } from './section.js';

const FRUIT = `An opening.

## Apples

### Storing

Keep apples cool.[^1]

> ### Aside
>
> Quoted.

## Bananas

\`\`\`sh
# Storing
\`\`\`

### Storing

Keep bananas warm.

## Süße Kirschen

${'Stone them. '.repeat(800)}

[^1]: In a cellar.
`;

async function site() {
  const files = {
    'content/fruit.md': frontMatter({ title: 'Fruit' }, FRUIT),
    'content/short.md': '# Short\n\n## One\n\n[A](/fruit#süße-kirschen), [B](/fruit), [C](https://other.example/a#b)',
  };
  const store = await makeApp(files, { search: '/search' }).build();
  const read = async (href, path = '/fruit') =>
    matter(
      await textOf(
        store,
        await markdownAt(store, href, recordedVariants(store, { path, locale: 'en' }, { whole: true }), {}),
      ),
    );
  return { read };
}

test('a long page opens with the URLs of its sections, and each gives that section', async () => {
  const { read } = await site();
  const outline = (await read('/fruit.md')).data.outline.flatMap(Object.entries);
  expect(outline.map(([text]) => text)).toEqual(['Apples', 'Storing', 'Aside', 'Bananas', 'Storing', 'Süße Kirschen']);
  const sections = await Promise.all(outline.map(([, url]) => read(url)));
  for (const [at, { data, content }] of sections.entries()) {
    expect([data.canonical, data.outline]).toEqual(['https://example.com/fruit', undefined]);
    expect(content).toMatch(new RegExp(`^\\n# Fruit\\n\\n[> #]+${outline[at][0]}\\n`));
  }
  expect(sections[0].content).toMatch(/cool[^]*Quoted\.\n\n\[\^1\]: In a cellar\.\n$/);
  expect(sections[4].content).toBe('\n# Fruit\n\n### Storing\n\nKeep bananas warm.\n');
  expect((await read('/short.md', '/short')).data.outline).toBeUndefined();
});

test("the top has the outline and what fits, a heading's words name it too, and any other name gives the page", async () => {
  const { read } = await site();
  const top = await read('/fruit.md?md-section=top');
  expect([top.data.outline.length, top.content]).toEqual([6, expect.stringMatching(/An opening[^]*warm\.\n\n\[\^1/)]);
  expect((await read('/fruit.md?md-section=S%C3%BC%C3%9Fe+Kirschen')).data['md-section']).toBe('süße-kirschen');
  for (const query of ['md-section=pears', 'md-section=', 'md-section=%ff', 'section=apples'])
    expect((await read(`/fruit.md?${query}`)).content).toBe((await read('/fruit.md')).content);
});

test("a page's own query stays in its canonical, and ours does not", () => {
  const canonical = sectionUrl('https://example.com/a?section=b', 'c d');
  expect(canonical).toBe('https://example.com/a?section=b&md-section=c+d');
  const cut = cutSection(
    `---\ncanonical: ${canonical}\n---\n\n# A\n\n## C\n`,
    [{ depth: 2, id: 'c d', text: 'C' }],
    'c d',
  );
  expect(matter(cut).data.canonical).toBe('https://example.com/a?section=b');
});

test('on the search page, and only there, links lead to sections', async () => {
  const { read } = await site();
  const [fruit, other] = ['https://example.com/fruit.md?md-section=', 'https://other.example/a#b'];
  expect((await read('/search?q=a', '/short')).content).toContain(
    `[A](${fruit}süße-kirschen), [B](${fruit}top), [C](${other})`,
  );
  expect((await read('/short?q=a', '/short')).content).not.toContain('md-section');
});

test('a page with no source has sections too', async () => {
  const [path, search] = ['/fruit', '?md-section=plums'];
  const html = '<h2>Figs</h2><p>Dry.</p><h2>Plums</h2><p>Stew.</p>';
  const { call } = await app({ [path + search]: page('Fruit', { body: html, route: path }) }, { prerendered: [] });
  const subject = { kind: 'derived', path, search, href: path + search, suffix: '.md', format: 'markdown' };
  const plan = { subject, headers: {}, codings: ['identity'], error: 'markdown' };
  const { body } = await pageReply({ ...call(), plan, subject });
  expect(matter(String(body)).content).toBe('\n# Fruit\n\n## Plums\n\nStew.\n');
});
