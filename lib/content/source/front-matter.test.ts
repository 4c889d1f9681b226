import { describe, expect, test } from 'vitest';
import { problemsOf } from '../../build/testing/app.js';
import { splitFrontMatter } from './front-matter.js';

const split = (text) => splitFrontMatter(text, 'a.md');

test.each([
  '---\ntitle: A\n---\nBody',
  '\n \n---  \ntitle: A\n--- \nBody',
  '---\ntitle: A\n...\nBody',
  '---yaml\ntitle: A\n---\nBody',
  '<!-- note -->\n\n---\ntitle: A\n---\nBody',
  '+++\ntitle = "A"\n+++\nBody',
  '---toml\ntitle = "A"\n---\nBody',
  '---json\n{ "title": "A" }\n---\nBody',
  '---\n{ "title": "A" }\n---\nBody',
  ';;;\n"title": "A"\n;;;\nBody',
  '{\n  "title": "A"\n}\nBody',
])('reads %j and keeps the line numbers', (text) => {
  const { data, body } = split(text);
  expect({ ...data }).toEqual({ title: 'A' });
  expect(body).toBe(text.replace(/.*\n/g, '\n'));
});

test.each([
  'Body',
  '',
  '---\n\nProse under a rule.',
  '---\nProse between rules.\n---\nMore',
  '{x}\n',
  '# A\n---\na: 1\n---',
])('%j has none', (text) => expect(split(text)).toEqual({ data: {}, head: '', body: text }));

test('empty front matter is front matter', () => {
  expect(split('---\n---\nBody').body).toBe('\n\nBody');
  expect(split('---\n# a comment\n---\nBody').body).toBe('\n\n\nBody');
});

test('a rule inside a block of text does not end it', () => {
  expect(split('---\na: |\n  one\n  ---\n  two\n---\n').data).toEqual({ a: 'one\n---\ntwo\n' });
});

test('numbers that are text keep their digits, and dates stay as written', () => {
  const { data } = split('---\ntitle: 1.10\ntags: [007, no]\nprice: 1.50\ndate: 2024-12-05\n---\n');
  expect(data).toEqual({ title: '1.10', tags: ['007', 'no'], price: 1.5, date: '2024-12-05' });
});

describe('bad input', () => {
  test.each([
    ['---\ntitle: A\ndescription: a: b\n---\n', 3],
    ['\n\n---\ntitle: A\ntitle: B\n---\n', 5],
    ['---\na: 1\ntitle: *bold*\n---\n', 3],
    ['---\ntitle:A\n---\n', 2],
    ['\n---\ntitle: A\n\nBody', 2],
    ['+++\na = 1\ntitle = A\n+++\n', 3],
    ['{\n  "a": 1\n  "b": 2\n}\n', 3],
  ])('%j is reported at line %i, each time', async (text, line) => {
    expect(await problemsOf(() => split(text))).toMatchObject([{ file: 'a.md', line }]);
    expect(await problemsOf(() => split(text))).toMatchObject([{ file: 'a.md', line }]);
  });

  test('a no-break space after a colon is named', async () => {
    const problems = await problemsOf(() => split('---\ntitle:\u00a0A\ntags: b\n---\n'));
    expect(problems).toMatchObject([{ line: 2, fix: expect.stringContaining('no-break space') }]);
  });

  test.each(['js', 'javascript', 'JS', 'coffee', 'constructor'])('---%s never runs', async (language) => {
    const problems = await problemsOf(() => split(`---${language}\n{ a: (globalThis.ran = true) }\n---\n`));
    expect(problems[0].message).toMatch(/never runs/);
    expect(globalThis.ran).toBeUndefined();
  });

  test('a YAML tag makes no function', () => {
    expect(split('---\na: !!js/function "function () {}"\n---\n').data).toEqual({ a: 'function () {}' });
  });

  const laughs = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  test.each([
    ['aliases', `---\na0: &a0 x\n${laughs.join('\n')}\n---\n`],
    ['a cycle', '---\na: &a [*a]\n---\n'],
    ['YAML nesting', `---\na: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n---\n`],
    ['JSON nesting', `---json\n{"a": ${'['.repeat(20_000)}${']'.repeat(20_000)}}\n---\n`],
    ['TOML nesting', `+++\n${'a.'.repeat(20_000)}a = 1\n+++\n`],
    ['size', `---\na: ${'x'.repeat(70_000)}\n---\n`],
  ])('%s past the limit', async (_name, text) => {
    expect((await problemsOf(() => split(text)))[0].message).toMatch(/32 levels|64 KB/);
  });
});
