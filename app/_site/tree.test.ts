import { expect, test } from 'vitest';
import { buildTree, childrenAround, labelOf, pageIn, trailOf } from './tree';

const [en, de, ja] = ['en', 'de', 'ja'].map((tag) => ({ tag, segment: tag, dir: 'ltr' }));

function page(path, language = en, groups = [], meta = {}) {
  const href = `/${language.segment}${path}`;
  return {
    meta: { path, title: `${language.tag} ${path}`, ...meta },
    nav: { id: path, groups: groups.map((each) => ({ name: each.id, ...each })) },
    language,
    href,
    canonical: `https://example.com${language === en ? path : href}`,
  };
}

const treeOf = (...pages) => buildTree(pages);
const labelsOf = (branches, language = en) => branches.map((branch) => labelOf(branch, language));

test('pages hang from their groups, an index is its group, and "next" crosses folders', () => {
  const [a, x] = [{ id: '/a' }, { id: '/(x)' }];
  const tree = treeOf(page('/'), page('/a', en, [a]), page('/a/b', en, [a]), page('/y', en, [x]));
  expect(labelsOf(trailOf(tree, '/a/b'))).toEqual(['en /a/b', 'en /a', 'en /']);
  expect(labelsOf(tree.sections)).toEqual(['en /a', '/(x)']);
  expect(pageIn(tree.sections[1], en).href).toBe('/en/y');
  expect(labelsOf(Object.values(tree.neighbours.get(tree.byPath.get('/a/b'))))).toEqual(['en /a', 'en /y']);
  expect(trailOf(tree, '/private')).toEqual([]);
});

test("a label is in the reader's language, before it is the folder's own", () => {
  const tree = treeOf(page('/a', en, [{ id: '/a', title: 'Own' }]), page('/a', de, [{ id: '/a' }], { label: 'Kurz' }));
  expect([en, de, ja].flatMap((language) => labelsOf(tree.root.children, language))).toEqual(['Own', 'Kurz', 'Own']);
});

test('a missing translation falls back to the default language, else to the one there is', () => {
  const { byPath } = treeOf(page('/a'), page('/a', de), page('/b', de));
  expect(pageIn(byPath.get('/a'), de).href).toBe('/de/a');
  expect(pageIn(byPath.get('/a'), ja).href).toBe('/en/a');
  expect(pageIn(byPath.get('/b'), en).href).toBe('/de/b');
});

test('a canonical URL leads to the link that pins its language', () => {
  const { byHref } = treeOf(page('/a'), page('/a', de));
  expect(['/a', '/en/a', '/de/a', '/a.md'].map((href) => byHref.get(href)?.href)).toEqual([
    '/en/a',
    '/en/a',
    '/de/a',
    undefined,
  ]);
});

test.each([0, 1, 500, 998, 999])('a window of a large folder holds page %i', (index) => {
  const tree = treeOf(...Array.from({ length: 1000 }, (_, each) => page(`/${each}`)));
  const shown = labelsOf(childrenAround(tree.root, trailOf(tree, `/${index}`), 16));
  expect(shown).toHaveLength(16);
  expect(shown).toContain(`en /${index}`);
});
