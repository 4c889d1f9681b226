import { describe, expect, it } from 'vitest';
import { parseBody } from '../parse.js';
import { build, refusalOf, source } from '../testing/page.js';

describe('values', () => {
  it.each([
    ['export const v = { n: 2, s: "a" }\n\n{v.n * 2} {`${v.s.toUpperCase()}!`} {v.x?.y.z ?? "none"}', '4 A! none'],
    ['export const [a, ...b] = [3, 2, 1]\n\n{a > 2 ? b.sort().join("+") : 0}', '1+2'],
    ['export const xs = ["a", "b"]\n\n<ul>{xs.map((x, i) => <li key={x}>{i}: {x}</li>)}</ul>', '- 0: a\n- 1: b'],
    ['export const T = p => <b>{p.x}</b>\n\nSay <T x="hi" />.', 'Say **hi**.'],
    [
      'export function B({ to = "you", children }) {\n  if (!to) return null\n  return <div><i>{to}</i>{children}</div>\n}\n\n<B>\n- a\n</B>',
      '*you*\n\n- a',
    ],
    ['a {/* gone */}b\n\n{/* also\n\ngone */}\n\n{" "}', 'a b'],
    ['{"*a* <b>"}', '\\*a\\* \\<b>'],
    ['<pre>{`a\\n\\tb`}</pre>', '```\na\n\tb\n```'],
    ['{frontmatter.shown} by {metadata.title} in {props.params.lang}', 'yes by Title in en'],
  ])('%j needs no module', (text, markdown) => {
    expect(build(text, { frontMatter: { shown: 'yes' } })).toMatchObject({ markdown, module: undefined, messages: [] });
  });

  it('keeps what the text does not use out of every output', () => {
    const text = 'export const secret = "hush"\n\n{new Date().getFullYear() + frontmatter.shown}';
    const page = build(text, { frontMatter: { shown: 'yes', owner: 'hush' } });
    expect(page.module).toContain('yes');
    expect(JSON.stringify(page)).not.toContain('hush');
  });

  it("tells the names that running code declares from the front matter's", () => {
    const text = '{(() => { for (const meta of [{}]) var { owner } = meta; return owner ?? frontmatter.shown })()}';
    const page = build(text, { frontMatter: { shown: 'yes', owner: 'hush' } });
    expect(page.module).toContain('yes');
    expect(page.module).not.toContain('hush');
  });

  it.each([
    '"".constructor.constructor("globalThis.ran = 1")()',
    '[].map.constructor("globalThis.ran = 1")()',
    '(() => { globalThis.ran = 1 })()',
    '[1].map(String.constructor)',
    '({}).__proto__.ran',
  ])('never runs %s in the compiler', (code) => {
    expect(build(`{${code}}`)).toMatchObject({ markdown: '', messages: [expect.stringMatching(/cannot be known/)] });
    expect(globalThis.ran).toBeUndefined();
  });

  it.each([
    ['a\n\n{Date.now()}', /^3: \{Date.now\(\)\} cannot be known at build time/],
    ['a\n\n{nope}', /^3: \{nope\} is left out of every format: "nope" is not defined/],
    ['a\n\n{frontmatter.nope}', /^3: .* has no value/],
    ['a\n\n<Box title={Date.now()} />', /^3: The prop "title" of <Box> cannot be known/],
    ['export const C = () => useState(0)[0]\n\n<C />', /^3: <C> cannot run.*useState/],
    ['export const C = () => <p onClick={() => 1}>a</p>\n\n<C />', /^1: The handler "onClick"/],
  ])('reports %j', (text, message) => {
    expect(build(text).messages).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    ['recursion', 'export const f = () => f()\n\n{f()}'],
    ['a component in itself', 'export const C = () => <div><C /><C /></div>\n\n<C />'],
    ['a doubling string', 'export const f = (s, n) => n ? f(s + s, n - 1) : s\n\n{f("a", 60)}'],
    ['a doubling array', 'export const f = (s, n) => n ? f([s, s], n - 1) : s\n\n{f("a", 60)}'],
    [
      'doubling metadata',
      'export const f = (s, n) => n ? f([s, s], n - 1) : s\nexport const metadata = { a: f(1, 60) }',
    ],
  ])('refuses %s', (_, text) => {
    expect(refusalOf(text).message).toMatch(/nested|expand past/);
  });
});

describe('parseBody', () => {
  it('reads exported metadata key by key', () => {
    const text =
      'export const n = 2\nexport const metadata = { title: `v${n}`, date: new Date("2024-12-05"),\n a: run(), b: <i /> }';
    const { exportedMetadata, warnings } = parseBody(source(text));
    expect(exportedMetadata).toEqual({ title: 'v2', date: '2024-12-05' });
    expect(warnings).toMatchObject([{ line: 3, message: expect.stringContaining('metadata.a') }]);
  });

  it.each([
    ['export const n = 2\n\n# Part {n} `x` {/*id*/}', 'a.mdx', 'Part 2 x'],
    ['<h1 align="center">Raw</h1>', 'a.md', 'Raw'],
    ['```\n# no\n```', 'a.md', undefined],
  ])('finds the first heading of %j', (text, file, heading) => {
    expect(parseBody(source(text, file)).firstHeading).toBe(heading);
  });
});

describe('imports', () => {
  const files = {
    '/site/en/parts/_a.mdx': 'export const n = 7\n\nHi {props.name}[^a] ![I](./i.png)\n\n[^a]: Inner',
    '/site/en/parts/i.png': '',
    '/site/en/docs/_b.md': '{plain}',
    '/site/en/docs/_loop.mdx': '\nimport P from "./page.mdx"',
  };

  it('inlines sources, each with its own props, images and footnotes', () => {
    const text =
      'import A, { n } from "../parts/_a.mdx"\nimport B from "./_b.md"\n\n<A name="you" />\n\n{n} <B />[^a]\n\n[^a]: Outer';
    expect(build(text, { files })).toMatchObject({
      markdown:
        'Hi you[^1] ![I](https://example.com/_content/hash/i.png)\n\n7 {plain}[^2]\n\n[^1]: Inner\n\n[^2]: Outer',
      module: undefined,
      messages: [],
    });
  });

  it('publishes an imported image', () => {
    const text =
      'import i from "../parts/i.png"\n\n<Image src={i} alt="a" />\n\n<img src={require("../parts/i.png").default} alt="b" />';
    expect(build(text, { files, site: { basePath: '/base' } }).markdown).toBe(
      '![a](https://example.com/base/_content/hash/i.png)\n\n![b](https://example.com/base/_content/hash/i.png)',
    );
  });

  it('refuses a cycle where it closes', () => {
    expect(refusalOf('import L from "./_loop.mdx"', { files })).toMatchObject({
      file: '/site/en/docs/_loop.mdx',
      line: 2,
      message: 'Import cycle: page.mdx -> _loop.mdx -> page.mdx.',
    });
  });

  it('refuses imports that multiply', () => {
    const part = (n) => `import P from "./_${n + 1}.mdx"\n\n${'<P />\n'.repeat(10)}`;
    const parts = Object.fromEntries(
      Array.from({ length: 12 }, (_, n) => [`/site/en/docs/_${n + 1}.mdx`, part(n + 1)]),
    );
    expect(refusalOf(part(0), { files: parts }).message).toMatch(/expand past/);
  });

  it('warns of one that does not resolve, and runs nothing that needs it', () => {
    const text =
      '\nimport { Box, n } from "gone"\nexport const C = async () => <Box />\n\n<Box title="T">a</Box>\n\n<C />\n\n{n}';
    const page = build(text);
    expect(page).toMatchObject({ markdown: '**T**\n\na', module: undefined, unruled: ['Box', 'C'] });
    expect(page.messages.map((message) => message.slice(0, 16))).toEqual([
      '2: The import "g',
      '7: <C> cannot ru',
      '9: {n} is left o',
    ]);
  });

  it('bundles only the imports that are used', () => {
    const modules = { './a': '/app/a.tsx', './b': '/app/b.tsx' };
    const { module } = build('import A from "./a"\nimport B from "./b"\n\n<A />', { modules });
    expect(module).toContain('from "/app/a.tsx"');
    expect(module).not.toContain('b.tsx');
  });
});
