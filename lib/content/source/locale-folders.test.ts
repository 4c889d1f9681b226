import { expect, test } from 'vitest';
import { findLocaleFolders } from './locale-folders.js';

function find(pages, hints = {}) {
  const segments = pages.split(' ').map((page) => page.split('/'));
  const { languages, ambiguous } = findLocaleFolders(segments, { defaultLocale: 'en', known: [], ...hints });
  return { tags: [...languages.values()].join(' '), ambiguous: ambiguous.join(' ') };
}

test.each([
  ['en/a de/b pt-br/c zh_hant/d es-419/e fil/f', 'en de pt-BR zh-Hant es-419 fil', ''],
  ['notes/a api/a faq/a blog/a docs/a new/a art/a js/a go/a my-blog/a no-js/a ui/a', '', ''],
  ['en/a notes/b it/c', 'en it', ''],
  ['de/a', 'de', ''],
  ['de/a fr/b README', 'de fr', ''],
  ['notes/a it/printers it/index index', '', 'it'],
  ['notes/a id/badges', '', 'id'],
  ['notes/a notes/b it/notes/a', 'it', ''],
  ['de about', '', ''],
])('%s', (pages, tags, ambiguous) => {
  expect(find(pages)).toEqual({ tags, ambiguous });
});

test('`locales` settles it either way', () => {
  expect(find('notes/a it/b', { locales: ['it'] })).toEqual({ tags: 'it', ambiguous: '' });
  expect(find('en/a it/a', { locales: ['en'] })).toEqual({ tags: 'en', ambiguous: '' });
  expect(find('en/a tlh/a', { locales: ['tlh'] }).tags).toBe('en tlh');
});

test("another folder's languages count", () => {
  expect(find('a de/b', { known: ['de'] }).tags).toBe('de');
});
