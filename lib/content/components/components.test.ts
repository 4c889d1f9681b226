import { describe, expect, it } from 'vitest';
import { build, metaOf, refusalOf } from '../testing/page.js';

describe('built-in rules', () => {
  it.each([
    ['<Callout>a</Callout>', '> a'],
    ['<Callout type="warn">a</Callout>', '> **Warning**\n>\n> a'],
    ['<Aside title={<i>T</i>} type="tip">a</Aside>', '> **_T_**\n>\n> a'],
    [
      '<Tabs items={["A", { label: "B" }]}>\n<Tabs.Tab>a</Tabs.Tab>\n<Tabs.Tab>b</Tabs.Tab>\n</Tabs>',
      '**A**\n\na\n\n**B**\n\nb',
    ],
    ['<Tabs values={[{ value: "x", label: "X" }]}>\n<TabItem value="x">a</TabItem>\n</Tabs>', '**X**\n\na'],
    ['<Tabs>\n<Tab title="A">a</Tab>\n</Tabs>', '**A**\n\na'],
    ['<Steps>\n<Step title="A">a</Step>\n<Step>b</Step>\n</Steps>', '1. **A**\n\n   a\n\n2. b'],
    ['<Cards>\n<Card title="T" href="/x" description="D" />\n</Cards>', '**[T](https://example.com/x)**\n\nD'],
    ['See <Link to="/x">this</Link>.', 'See [this](https://example.com/x).'],
    ['<Image src="/a.png" alt="A" caption="C" />', '![A](https://example.com/a.png)\n\nC'],
    ['<Frame caption="C">\n![A](/a.png)\n</Frame>', '![A](https://example.com/a.png)\n\nC'],
    ['<Accordion title="Q">a</Accordion>', '**Q**\n\na'],
    ['<Video src="/v.mp4" title="T" caption="C" />', '[T](https://example.com/v.mp4)\n\nC'],
    ['<Files>\n<Folder name="a">\n<File name="b" />\n</Folder>\n</Files>', '- a/\n  - b'],
    ['<Code code={"a\\n  b"} lang="js" title="a.js" />', '```js title="a.js"\na\n  b\n```'],
    ['<ParamField path="id" type="string" required>a</ParamField>', '`id` (string, required)\n\na'],
    ['<TypeTable type={{ n: { type: "number", default: 1, description: "D" } }} />', '`n` (number, default: 1)\n\nD'],
    ['a <Badge text="new" /> <Tooltip tip="T">b</Tooltip>', 'a new b (T)'],
    ['import { Callout as Box } from "gone"\n\n<Box>a</Box>', '> a'],
  ])('%j', (text, markdown) => {
    expect(build(text)).toMatchObject({ markdown, unruled: [] });
  });

  it('lists pages', () => {
    const pages = ['a', 'b', 'c'].map((name) =>
      metaOf({ path: `/docs/${name}`, title: `*${name}*`, description: 'D' }),
    );
    const { markdown, html } = build('<PageList limit={2} />', { pages, meta: { path: '/docs' } });
    expect(markdown).toBe('- [\\*a\\*](https://example.com/docs/a): D\n- [\\*b\\*](https://example.com/docs/b): D');
    expect(html).toMatch(/^<ul class="page-list">/);
  });
});

describe('with no rule', () => {
  it.each([
    ['<Box title="T" label="L" alt="A" caption="C" tone="hush">\na\n</Box>', '**T**\n\n**L**\n\na\n\nA\n\nC'],
    ['a <Box label="L">b</Box> c', 'a L b c'],
    ['<Box title="T" url="/x">a</Box>', '**[T](https://example.com/x)**\n\na'],
    ['<Box src="/a.svg" alt="A" />', '![A](https://example.com/a.svg)'],
    ['<Box items={[{ title: "T", text: "a" }, { id: 1 }]} />', '**T**\n\na'],
    ['<Box>{() => 1}</Box>', ''],
  ])('%j keeps its text', (text, markdown) => {
    expect(build(text)).toMatchObject({ markdown, unruled: ['Box'] });
  });

  it('stores children once, however deep', () => {
    const { stored } = build(`${'<Note>\n<Box title="T">\n'.repeat(15)}needle\n${'</Box>\n</Note>\n'.repeat(15)}`);
    expect(JSON.stringify(stored).match(/needle/g)).toHaveLength(1);
  });
});

describe("the config's rules", () => {
  it.each([
    [({ text, children }) => `> **${text('title')}**\n>\n> ${children}`, '> **a\\*b \\<c>**\n>\n> One\n>\n> - two'],
    [({ props }) => `## ${props.n} [up](/x)`, '## 2 [up](https://example.com/x)'],
    [({ children }) => `\`\`\`sh\n${children}\n\`\`\``, '```sh\nOne\ntwo\n```'],
    [({ children }) => `<details><summary>S</summary>\n\n${children}\n\n</details>`, '**S**\n\nOne\n\n- two'],
    [({ children }) => `Said: ${children.slice(0, 1)}!`, 'Said: One!'],
    [({ children }) => ({ type: 'blockquote', children }), '> One\n>\n> - two'],
    [() => null, ''],
  ])('%s', (Note, markdown) => {
    const page = build('<Note title="a*b <c>" n={2}>\nOne\n\n- two\n</Note>', { rules: { Note } });
    expect(page).toMatchObject({ markdown, unruled: [], messages: [] });
  });

  it('writes nothing for a table with no rows', () => {
    expect(build('a\n\n<Prices />', { rules: { Prices: () => ({ type: 'table', children: [] }) } }).markdown).toBe('a');
  });

  it('keeps a use within a line in that line', () => {
    expect(build('a <Key>b</Key> c', { rules: { Key: ({ children }) => `\`${children}\`` } }).markdown).toBe('a `b` c');
  });

  it.each([() => undefined, () => ({ type: 'nope' }), () => JSON.parse('{')])('reports the fault of %s', (Box) => {
    expect(refusalOf('a\n\n<Box />', { rules: { Box } })).toMatchObject({
      line: 3,
      message: expect.stringMatching(/^The rule for <Box> failed/),
    });
  });
});
