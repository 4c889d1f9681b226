import fc from 'fast-check';
import { fromHtml } from 'hast-util-from-html';
import { expect, test } from 'vitest';
import { highlight } from './highlight';

const textOf = (node) => node.value ?? node.children.map(textOf).join('');
const shown = (html) => textOf(fromHtml(`<code>${html}</code>`, { fragment: true }));

test('tokens are named by kind', async () => {
  expect(await highlight('const a = "b"; // c', 'JS')).toMatch(/class="keyword">const.*"string">"b".*"comment">.*c/);
});

test('the text never changes', async () => {
  const piece = fc.constantFrom(
    ...'\n \r \r\n \t < </code> &amp; " \' ` ${ } /* // 日本 😀 const x'.split(' '),
    ' ',
    '// [!code ++]',
  );
  const code = fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join(''));
  const keepsText = async (text, syntax) =>
    void expect(shown(await highlight(text, syntax, '{2} del="x" /(c)(o)?/'))).toBe(text);
  await fc.assert(fc.asyncProperty(code, fc.constantFrom('js', 'html', 'sh', ''), keepsText), { seed: 1 });
});

test.each(['no-such-language', 'constructor', '__proto__', ''])('the language "%s" is plain text', async (syntax) => {
  expect(await highlight('a < b', syntax)).toBe('a &#60; b');
});

test('a very long block stays plain', async () => {
  expect(await highlight('const a = 1;\n'.repeat(5000), 'js')).not.toContain('<span');
});

test('the meta string marks lines', async () => {
  const lines = (await highlight('a\nb\nc\nd', '', 'title="x" {1, 3-4}')).split('\n');
  expect(lines.map((line) => line.includes('marked'))).toEqual([true, false, true, true]);
});

const kindsOf = (html) => html.split('\n').map((line) => /class="line (\w+)/.exec(line)?.[1] ?? '');

test.each([
  ['del={1} ins={2-3}', ['del', 'ins', 'ins']],
  ['ins={"Step 3":2} {1-2}', ['marked', 'ins', '']],
  ['title="a {1}.js" collapse={2-3} mark={3}', ['', '', 'marked']],
])('%s', async (meta, kinds) => {
  expect(kindsOf(await highlight('a\nb\nc', '', meta))).toEqual(kinds);
});

test('a text or a pattern marks a part of a line', async () => {
  expect(await highlight('a.b axb c', '', 'title=x/a/y del="a.b" ins=/x(b)/ /(/')).toBe(
    '<span class="del">a.b</span> ax<span class="ins">b</span> c',
  );
});

test("Shiki's comments mark their line or those below, and are not drawn", async () => {
  const html = await highlight('a // [!code --]\n  {/* [!code ++:2] */}\nb\nc\nd # why [!code highlight]\n[!code ++]');
  const drawn = html.replace(/<span class="notation">[^<]*<\/span>/g, '');
  expect(shown(drawn)).toBe('a\nb\nc\nd # why\n[!code ++]');
  expect(kindsOf(drawn)).toEqual(['del', 'ins', 'ins', 'marked', '']);
});
