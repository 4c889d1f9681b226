import { visit } from 'unist-util-visit';
import { expect, test } from 'vitest';
import { makeApp } from './testing/app.js';

const replace =
  ({ from, to }) =>
  (tree) =>
    visit(tree, 'text', (node) => void (node.value = node.value.replace(from, to)));

test('a remark plugin changes every format, in included and imported text too', async () => {
  const files = {
    'content/a.mdx':
      "import B from './_b.md';\n\n# About VERSION\n\nOwn VERSION.\n\n<B />\n\n<include>./_c.md</include>",
    'content/_b.md': 'Imported VERSION.',
    'content/_c.md': 'Included VERSION.',
  };
  const store = await makeApp(files, { remarkPlugins: [[replace, { from: 'VERSION', to: '4.2' }]] }).build();
  const { meta, bodies, view } = store.page('/a');
  expect(meta.title).toBe('About 4.2');
  const texts = ['markdown', 'json', 'text'].map(async (id) => String(await store.body(bodies[id].hash, 'identity')));
  for (const text of [...(await Promise.all(texts)), JSON.stringify(await store.view(view))])
    expect(text).toMatch(/Own 4\.2[^]*Imported 4\.2[^]*Included 4\.2/);
});

test("a plugin's own type of node is the element that it names", async () => {
  const children = [{ type: 'text', value: 'Added' }];
  const add = () => (tree) => void tree.children[0].children.push({ type: 'x', data: { hName: 'strong' }, children });
  const { markdown } = await makeApp({ 'content/a.md': 'Text:\\\nand' }, { remarkPlugins: [add] }).build();
  expect(await markdown('/a')).toContain('and**Added**');
});

test.each([
  [() => (tree, file) => file.fail('No such term', tree.children[1]), 3, 'No such term'],
  [() => async () => {}, 1, 'async'],
])('a plugin that fails names the file and line: %#', async (plugin, line, words) => {
  const [problem] = await makeApp({ 'content/a.md': 'One\n\nTwo' }, { remarkPlugins: [plugin] }).problems();
  expect(problem).toMatchObject({ file: 'content/a.md', line, message: expect.stringContaining(words) });
});

test('code that a plugin adds needs no positions', async () => {
  const x = { type: 'Identifier', name: 'x' };
  const init = { type: 'ArrowFunctionExpression', params: [x], body: { ...x }, expression: true };
  const declarations = [{ type: 'VariableDeclarator', id: { type: 'Identifier', name: 'same' }, init }];
  const declaration = { type: 'VariableDeclaration', kind: 'const', declarations };
  const body = [{ type: 'ExportNamedDeclaration', declaration, specifiers: [] }];
  const estree = { type: 'Program', sourceType: 'module', body };
  const add = () => (tree) => void tree.children.unshift({ type: 'mdxjsEsm', value: '', data: { estree } });
  const { markdown } = await makeApp({ 'content/a.mdx': 'Now {same(Date.now())}' }, { remarkPlugins: [add] }).build();
  expect(await markdown('/a')).toContain('Now');
});
