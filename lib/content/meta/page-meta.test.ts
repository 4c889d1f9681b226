import { expect, test } from 'vitest';
import { splitFrontMatter } from '../source/front-matter.js';
import { Fields } from './fields.js';
import { isDraft, readMeta } from './page-meta.js';

function read(yaml, { path = '/a', ...config } = {}) {
  const { data, head } = splitFrontMatter(`---\n${yaml}\n---\n`, 'a.md');
  const fields = new Fields([data], { file: 'a.md', head });
  const meta = readMeta(fields, { path, locale: 'en' }, { publishKeys: [], schemaTypes: [], ...config }, () => 'None');
  return { ...meta, draft: isDraft(fields), problems: fields.problems };
}

test.each([
  ['TITLE: A\nSummary: B', { title: 'A', description: 'B' }],
  ['title: 404\nexcerpt: |\n  one\n  two', { title: '404', description: 'one two' }],
  ['title: "a\\0\\r\\nb"', { title: 'a b' }],
  ['title:\ndescription: ""\ndate:', { title: 'None', description: undefined, published: undefined }],
  ['title: { absolute: A }', { title: 'A' }],
  ['pubDate: 2024/12/05\nlastmod: 6 Dec 2024', { published: '2024-12-05', modified: '2024-12-06' }],
  ['published: 2024-12-05\nUpdated: 2024-12-06', { published: '2024-12-05', modified: '2024-12-06', draft: false }],
  ['published: true\npub_date: 2024-12-05', { published: '2024-12-05', draft: false }],
  ['author: The project, Inc.', { authors: ['The project, Inc.'] }],
  ['authors: [One, { name: Two, email: two@example.com }]', { authors: ['One', 'Two'] }],
  ['tags: http, web caches, http', { tags: ['http', 'web caches'] }],
  ['tags: [a, 2024, null]', { tags: ['a', '2024'] }],
  ['type: TechArticle', { schemaType: 'TechArticle' }],
  ['schemaType: blogposting', { schemaType: 'BlogPosting' }],
  ['type: page', { schemaType: 'WebPage' }],
])('%j', (yaml, expected) => expect(read(yaml)).toMatchObject({ ...expected, problems: [] }));

test.each([
  'draft: true',
  'Draft: "true"',
  'draft: yes',
  'draft: 1',
  'published: false',
  'published: "no"',
  'status: Draft',
])('%s is a draft', (yaml) => expect(read(yaml)).toMatchObject({ draft: true, problems: [] }));

test.each(['draft: false', 'draft: "false"', 'draft:', 'status: stable'])('%s is not', (yaml) => {
  expect(read(yaml)).toMatchObject({ draft: false, problems: [] });
});

test.each([
  ['date: 05/12/2024', /ambiguous/],
  ['updated: soon', /not a date/],
  ['draft: maybe', /neither/],
  ['title: [a, b]', /not text/],
  ['schemaType: Recipe', /known type/],
])('%s is refused at its line', (yaml, message) => {
  const { problems } = read(`other:\n  ${yaml}\n${yaml}`);
  expect(problems).toMatchObject([{ severity: 'error', line: 4, message: expect.stringMatching(message) }]);
});

test('only the keys that the config names are published', () => {
  expect(read('Level: 2\nnotes: private', { publishKeys: ['level', 'absent'] }).extra).toEqual({ level: 2 });
});

test('the schema type goes by front matter, then config, then path and date', () => {
  const schemaTypes = [{ prefix: '/blog', schemaType: 'TechArticle' }];
  expect(read('type: Article', { path: '/blog/a', schemaTypes }).schemaType).toBe('Article');
  expect(read('a: 1', { path: '/blog/a', schemaTypes }).schemaType).toBe('TechArticle');
  expect(read('a: 1', { path: '/blog/a' }).schemaType).toBe('BlogPosting');
  expect(read('date: 2024-12-05').schemaType).toBe('Article');
});

test('a value that YAML cuts at " #" earns a warning, unless that is plainly a comment', () => {
  expect(read('tags: a\ntitle: Firing #3').problems).toMatchObject([{ severity: 'warning', line: 3, fix: /quotes/ }]);
  for (const yaml of ['title: "Firing #3"', 'title: Firing # a note', 'title: C# clay'])
    expect(read(yaml).problems).toEqual([]);
});
