import { describe, expect, it } from 'vitest';
import { build, buildMd, refusalOf } from '../testing/page.js';

describe.each([
  ['MDX', build],
  ['markdown', buildMd],
])('in %s', (_, page) => {
  it.each([
    '| a | b |\n| :- | -: |\n| 1 | `x \\| y` |',
    '- [x] done\n- [ ] open',
    '~~old~~ **new** *now*',
    'At 10:30, a:b and ::before stay.',
    'So $a^2$ and the $n$th.\n\n$$\n\\frac{1}{2}\n$$',
    '````md title="a b" {1,3}\n```js\n\t<A b={c} />  \n\n:::note\n```\n````',
    '``a ` <b> {c}``',
  ])('keeps %j', (text) => {
    expect(page(text)).toMatchObject({ markdown: text, messages: [] });
  });

  it('names a no-break space that spoils a heading', () => {
    expect(page('One\n\n##\u00a0Two\n\n## Three\u00a0!').messages).toEqual([expect.stringMatching(/^3: A no-break/)]);
  });

  it.each(['$5 and $10', 'from $5 to **$10**, or $20-$30', 'in $HOME/$USER', 'US$ 5 or CA$ 7', '$5 for `a$`'])(
    'finds no maths in %j',
    (text) => {
      expect(page(text).html).not.toContain('<math');
      expect(page(text).text).toBe(text.replace(/[*`]/g, ''));
    },
  );

  it.each(['$$x_1$$', '```math\nx_1\n```', '$$\nx_1\n$$'])('shows %j as MathML on its own line', (text) => {
    expect(page(text).html).toMatch(/^<math [^>]*display="block".*<msub>.*application\/x-tex">x_1</);
  });

  it('shows bad TeX as written, and says so', () => {
    expect(page('a\n\n$\\nope$')).toMatchObject({
      markdown: 'a\n\n$\\nope$',
      messages: [expect.stringMatching(/^3: .*\\nope/)],
    });
  });

  it.each([
    [':::note\nText\n:::', '> **Note**\n>\n> Text'],
    [':::tip Read `this`\n- a\n:::\nAfter', '> **Read `this`**\n>\n> - a\n\nAfter'],
    ['::: danger\nText\n:::', '> **Caution**\n>\n> Text'],
    [':::note[Mind]{icon="x"}\nText\n:::', '> **Mind**\n>\n> Text'],
    [':::note{title="Mind"}\nLeft open', '> **Mind**\n>\n> Left open'],
    [':::note\na\n:::tip\nb\n:::\nc\n:::', '> **Note**\n>\n> a\n>\n> > **Tip**\n> >\n> > b\n>\n> c'],
    [':::details More\nText\n:::', '**More**\n\nText'],
    ['::youtube[A talk]{#abc}', '[A talk](https://www.youtube.com/watch?v=abc)'],
    ['> [!WARNING]\n> Hot', '> **Warning**\n>\n> Hot'],
    ['> [!tip] Own *title*\n> Text', '> **Own _title_**\n>\n> Text'],
    ['a <!-- b --> c\n\n<!--\nd\n\ne\n-->\n\n<https://example.org/>', 'a c\n\n<https://example.org/>'],
    ['[a][b]\n\n[b]: https://example.org/ "T"', '[a](https://example.org/ "T")'],
  ])('reads %j', (text, markdown) => {
    expect(page(text).markdown).toBe(markdown);
  });

  it("labels an alert in the page's language", () => {
    expect(page('> [!NOTE]\n> Text', { meta: { locale: 'de' } }).html).toMatch(
      /class="callout callout-note".*Hinweis/s,
    );
  });

  it('numbers footnotes by first use, and reports one that is not used', () => {
    const { markdown, messages } = page('[^z]: Last\n\nA[^b] B[^z] C[^b]\n\n[^b]: First\n\n[^c]: Unused');
    expect(markdown).toBe('A[^1] B[^2] C[^1]\n\n[^1]: First\n\n[^2]: Last');
    expect(messages).toEqual([expect.stringMatching(/^7: Nothing refers to the footnote \[\^c\]/)]);
  });

  it.each([
    ['<b>a </b><i>b</i><br/>c <kbd>K</kbd> <code>d</code>', '**a** *b*\\\nc `K` `d`'],
    ['<code>a[b](/x)e</code> <kbd><kbd>c</kbd> <kbd>d</kbd></kbd>', '`a`[`b`](https://example.com/x)`e` `c` `d`'],
    ['<details>\n<summary>More</summary>\n\n- a\n\n</details>', '**More**\n\n- a'],
    ['<ol start="3">\n<li>a</li>\n<li><input type="checkbox" checked disabled/> b</li>\n</ol>', '3. a\n4. [x] b'],
    [
      '<table>\n<tr><th>a</th><th>b</th></tr>\n<tr><td colspan="2">c</td></tr>\n</table>',
      '| a | b |\n| - | - |\n| c |',
    ],
    ['<pre><code class="language-js">a  =  1</code></pre>', '```js\na  =  1\n```'],
    ['<a href="/x"><img src="/y.png" alt="Y"/></a>', '[![Y](https://example.com/y.png)](https://example.com/x)'],
    ['<iframe src="https://example.org/e" title="Demo"></iframe>', '[Demo](https://example.org/e)'],
    ['a <span data-markdown-ignore>b</span><span hidden>c</span><span style="display: none">d</span>', 'a'],
    ['<video src="/v.mp4">Cannot play</video>', '[/v.mp4](https://example.com/v.mp4)'],
    ['| a |\n|-|\n| <ul><li>b</li><li>c</li></ul> |', '| a |\n| - |\n| b; c |'],
    [
      '<img src="data:image/png;base64,AA" alt="a"/> <a href="tel:1">b</a>',
      '![a](data:image/png;base64,AA) [b](tel:1)',
    ],
    ['10<sup>3</sup> and H<sub>2</sub>O', '10³ and H₂O'],
  ])('turns %j into GFM', (text, markdown) => {
    expect(page(text).markdown).toBe(markdown);
  });
});

it('reads the MDX in an mdx-code-block fence, unless that is itself code', () => {
  const fence = '```mdx-code-block\n<Note>a</Note>\n```';
  expect(build(fence).markdown).toBe('> **Note**\n>\n> a');
  expect(build(`~~~md\n${fence}\n~~~`).text).toBe(fence);
});

describe('a .md file', () => {
  it('has no HTML that React refuses', () => {
    const { html } = buildMd('<div ref="a" key="b">\n<a@example.org> <br children="c">\n</div>');
    expect(html).toBe('<div>\n&lt;a@example.org&gt; <br/>\n</div>');
  });

  it.each(['{#own .wide}', '{: #own }'])('takes an id from %s', (attributes) => {
    expect(buildMd(`## A ${attributes}`).headings).toEqual([{ depth: 2, id: 'own', text: 'A' }]);
  });

  it('has no expressions, imports or components', () => {
    const text = "import a from 'b'\n\n{x} and a < b, List<T> and <your key>";
    expect(buildMd(text)).toMatchObject({ text, messages: [] });
  });

  it('cannot run code in the browser', () => {
    const { html, markdown, messages } = buildMd(
      '<script>run()</script>\n\n<img src="/a.png" onerror="run()"> [a](javascript:run()) <iframe srcdoc="run()"></iframe>',
    );
    expect(html + markdown).not.toContain('run()');
    expect(messages).toHaveLength(4);
  });

  it('keeps a word whole that tags split between two blocks', () => {
    const { html, text } = buildMd('<hr>\n<b>un</b>safe <del>a</del><del>b</del>\n<hr>');
    expect(html).toContain('<b>un</b>safe');
    expect(text).toBe('unsafe [struck out: ab]');
  });

  it.each([':::note\n<span>\na</span>b\n\n:::', '> [!NOTE]\n>\n> <span>\n> a</span>b'])(
    'keeps the title apart from the HTML that opens %j',
    (text) => expect(buildMd(text).markdown).toBe('> **Note**\n>\n> ab'),
  );

  it('keeps the words of a drawing', () => {
    expect(buildMd('<svg><title>Chart</title><text>low</text><text>high</text></svg>').text).toBe('low high');
  });

  it('keeps the text after a tag that is left open', () => {
    expect(buildMd('<div>\n\n*a*\n\n<p>\n\n- b\n\n<table>\n\nc').text).toBe('a\n\n- b\n\nc');
  });

  it('reports a shortcode', () => {
    expect(buildMd('a\n\n{{< note >}}').messages).toEqual([expect.stringMatching(/^3: A Hugo shortcode/)]);
  });
});

describe('bad input', () => {
  it.each([
    ['a\n\n<Box>\n\nb\n\nc', 3, /closing tag/, /Close each tag/],
    ['a\n\nb {c d}', 3, /expression/, /valid JavaScript/],
    ['a\n\n\nimport from', 4, /import/, /Correct the import/],
    ['a\nb <3', 2, /Unexpected character/, /\\</],
  ])('names the line and the fix for %j', (text, line, message, fix) => {
    expect(refusalOf(text)).toMatchObject({
      line,
      message: expect.stringMatching(message),
      fix: expect.stringMatching(fix),
    });
  });

  it.each([
    ['quotes', '>'.repeat(50_000), /nested/],
    ['lists', '- '.repeat(50_000), /nested/],
    ['indented lists', Array.from({ length: 2000 }, (_, depth) => `${'  '.repeat(depth)}- a`).join('\n'), /nested/],
    ['components', `${'<A>\n\n'.repeat(5000)}${'</A>\n\n'.repeat(5000)}`, /nested/],
    ['directives', ':::note\n'.repeat(5000), /nested/],
    ['emphasis', `${'*a '.repeat(300)}b${' a*'.repeat(300)}`, /nested/],
    ['brackets', '['.repeat(1e6), /markup characters/],
    ['tabs', `a${'\t'.repeat(5e6)}b`, /marks/],
    ['paragraphs', 'a\n\n'.repeat(1e6), /lines/],
    ['one long block', '- a\n'.repeat(50_000), /lines/],
    ['parentheses in code', `{${'('.repeat(50_000)}1${')'.repeat(50_000)}}`, /nested|MDX syntax/],
  ])('refuses too many %s', (_, text, message) => {
    expect(refusalOf(text).message).toMatch(message);
  });

  it('refuses raw HTML that nests too deep', () => {
    expect(refusalOf('<div>\n\n'.repeat(20_000), { extension: 'md' }).message).toMatch(/nested/);
  });

  it('does not count what is in a code fence', () => {
    expect(refusalOf(`\`\`\`\n${'[{'.repeat(10_000)}\n${'> '.repeat(200)}\n\`\`\``)).toBeUndefined();
  });
});
