import fc from 'fast-check';
import { createElement as h } from 'react';
import { renderToString } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { documentOf } from '../content/testing/page.js';
import { RENDERERS } from '../formats/index.js';
import { parseHtml } from '../html/index.js';
import { documentOf as read } from '../html/testing/read.js';
import { renderTree } from '../next/react/content-tree.js';
import { judge, passagesOf, restoreFromSource } from './index.js';

const PAGE = { url: 'https://example.com/docs/page', title: 'Title' };

async function verdict(source, article, options = {}) {
  const passages = JSON.parse(JSON.stringify(passagesOf(documentOf(source, options).body)));
  const html = `<nav><a href="/">Home</a></nav><article><h1>Title</h1>${article}</article><footer><p>Ours.</p></footer>`;
  return judge(await parseHtml(`<!doctype html><title>Title</title><body>${html}`), passages, PAGE);
}

function rendered(source, components = {}, options = {}) {
  return renderToString(renderTree(documentOf(source, options).body.html.children, components, new Map()));
}

const tab = (label, id, selected) =>
  `<button role="tab" aria-controls="${id}" aria-selected="${selected}">${label}</button>`;
const TABS = '<Tabs items={["npm", "pnpm"]}>\n<Tab>\nOpen text.\n\nMore.\n</Tab>\n<Tab>Closed text.</Tab>\n</Tabs>';
const TAB_LIST = tab('npm', 'a', true) + tab('pnpm', 'b', false);
const FILES = { files: { '/site/en/docs/cat.png': '' } };
const RADIX =
  '<Accordion>\n<AccordionItem>\n<AccordionTrigger>Why?</AccordionTrigger>\n<AccordionContent>So.</AccordionContent>\n</AccordionItem>\n</Accordion>';

describe('no difference', () => {
  test.each([
    ['typography', `"It's" -- well... OK`, '<p>“IT’S” —\n well… ok</p>'],
    [
      'highlighting',
      '```sh\nrun --all 10\n```',
      '<pre><span>run</span> <span>-</span><span>-all</span> <i>10</i></pre>',
    ],
    ['line numbers', '```\na\n\nb\n```', '<pre><div><b>1</b>a</div><div><b>2</b></div><div><b>3</b>b</div></pre>'],
    ['a gutter', '```\n5\n```', '<pre><span class="line-number">12</span>5</pre>'],
    ['comments for Shiki', '```js\na() // [!code ++]\nb()\n```', '<pre>a()\nb()</pre>'],
    ["inline code's language", 'Use `a(){:js}` here.', '<p>Use <code>a()</code> here.</p>'],
    [
      'the closed rows of a type table',
      '<TypeTable type={{ ramp: { type: "number", default: 100, description: "Per hour." }, vent: { type: "boolean" } }} />',
      ['<code>ramp?</code><span>number</span>', '<code>vent</code><span>boolean</span>']
        .map((row) => `<div><button aria-expanded="false">${row}</button><div hidden></div></div>`)
        .join(''),
    ],
    ['anchors', '## Part', '<h2><a href="#part">#</a>Part<a href="#part">Permalink</a></h2>'],
    ['a byline', 'Text.', '<p>By the desk, 3 min read.</p><p>Text.</p>'],
    ['a contents list', '## A\n\nText.', '<ul><li>A</li><li>Jump there.</li></ul><h2>A</h2><p>Text.</p>'],
    ['buttons and links', 'Text.', '<p>Text.</p><button>Copy the whole of this.</button><p><a href="/n">Next</a></p>'],
    ['emoji', 'Go :rocket: now :+1:', '<p>Go 🚀 now <img alt="👍" src="/e.png"></p>'],
    [
      'KaTeX',
      'So $x^2$ is.',
      '<p>So <span class="katex"><math><mi>x</mi><annotation>x^2</annotation></math><span class="katex-html">x2</span></span> is.</p>',
    ],
    [
      'MathJax',
      'So $x^2$ is.',
      '<p>So <mjx-container><svg><use data-c="1D465"/><use data-c="32"/></svg></mjx-container> is.</p>',
    ],
    ['TeX for the browser', 'So $x^2$ is.', '<p>So \\(x^2\\) is.</p>'],
    [
      'footnotes',
      'In 2020[^a] too.\n\n[^a]: Note.',
      '<p>In 2020<sup><a href="#n">[a]</a></sup> too.</p><ol><li>Note. <a href="#r">↩</a></li></ol>',
    ],
    ['a callout with an icon', '<Callout type="warn">Hot.</Callout>', '<div><svg></svg>Hot.</div>'],
    ['a title below', '<Card title="Name">Body.</Card>', '<div><p>Body.</p><h3>Name</h3></div>'],
    ['a player', '<YouTube id="aB3dE" />', '<iframe src="https://www.youtube-nocookie.com/embed/aB3dE"></iframe>'],
    [
      'a hint in a link',
      'See [it](https://a.test/x) now.',
      '<p>See <a href="https://a.test/x?ref=us">it<span class="sr-only">(new tab)</span></a> now.</p>',
    ],
    ['a link left relative', '[Other](./other.md)', '<a href="./other.md">Other</a>'],
    ['a link with a language', '[Other](/other)', '<a href="/en/other/">Other</a>'],
    ['next/image', '![Cat](/cat.png)', '<img alt="Cat" src="/_next/image?url=%2Fcat.png&w=640">'],
    [
      'a bundled image',
      '![Cat](./cat.png)',
      '<img alt="Cat" src="/_next/image?url=%2F_next%2Fstatic%2Fmedia%2Fcat.0a1b2c3d.png">',
      FILES,
    ],
    ['closed details', '<details><summary>Why</summary>So.</details>', '<details><summary>Why</summary>So.</details>'],
    ['a tab left out', TABS, `${TAB_LIST}<div id="a"><p>Open text.</p><p>More.</p></div><div id="b" hidden></div>`],
    [
      'a hidden tab',
      TABS,
      `${TAB_LIST}<div id="a"><p>Open text.</p><p>More.</p></div><div id="b" hidden>Closed text.</div>`,
    ],
    [
      'an accordion left out',
      '<Accordion title="Why?">So.</Accordion>',
      '<h3><button aria-expanded="false">Why?</button></h3>',
    ],
    ['an accordion in parts', RADIX, '<h3><button aria-expanded="false">Why?</button></h3>'],
    [
      'tabs of code',
      '```sh tab="A"\none\n```\n\n```sh tab="B"\ntwo\n```',
      `${tab('A', 'a', true)}${tab('B', 'b', false)}<pre id="a">one</pre>`,
    ],
    ['no text but the title', '# Title', ''],
  ])('%s', async (_name, source, html, options = {}) => {
    expect(await verdict(source, html, options)).toEqual({ whole: true, added: '' });
  });

  test('what <Content> renders by itself', async () => {
    const source = [
      TABS,
      RADIX,
      '<Note title="Mind">A <Tooltip tip="hint">word</Tooltip> and $a_1$.[^1]</Note>',
      '<ParamField name="id" type="string" required default="1">The id.</ParamField>',
      '<Files><Folder name="app"><File name="page.tsx" /></Folder></Files>',
      '<table><tr><td><ul><li>a</li><li>b</li></ul></td><td>10<sup>3</sup></td></tr></table>',
      'Some <span data-markdown-ignore>more</span> text <Chip title="T" text="U">V</Chip>.',
      '<Vimeo id="123" title="Film" />',
      '[^1]: Foot.',
    ].join('\n\n');
    expect(await verdict(source, rendered(source))).toEqual({ whole: true, added: '' });
  });
});

describe('not shown', () => {
  test.each([
    ['a teaser', 'One.\n\nTwo.', '<p>One.</p><p>Subscribe.</p>', '"Two."'],
    ['a redacted word', 'The key is red.', '<p>The key is ███.</p>', '"The key is red."'],
    ['a longer number', '10', '<p>10<span>0</span></p>', '"10"'],
    ['a moved point', 'It is 1.5', '<p>It is 15</p>', '"It is 1.5"'],
    ['a sign', '| a |\n|-|\n| 5 |', '<table><tr><th>a<tr><td>-5</table>', '"5"'],
    ['a dropped negation', 'It is not safe.', '<p>It is safe.</p><p>not</p>', '"It is not safe."'],
    ['an operator', '```\na < b\n```', '<pre>a > b</pre>', '"a < b"'],
    ['one of two', 'Yes\n\nYes', '<p>Yes</p>', '"Yes"'],
    ['swapped cells', '| yes | no |\n|-|-|', '<table><tr><th>no<th>yes</table>', '"no"'],
    ['another emoji', 'Safe ✅', '<p>Safe ❌</p>', '"Safe ✅"'],
    ['what only looks like a shortcode', 'a:secret:b', '<p>a:b</p>', '"a:secret:b"'],
    ['another formula', '$x^2$', '<mjx-container><use data-c="33"></mjx-container>', '"$x^2$"'],
    ['a script', 'Secret', '<script type="application/json">Secret</script>', '"Secret"'],
    ['an attribute', 'Secret', '<p title="Secret"></p>', '"Secret"'],
    ['a template', 'Secret', '<template><p>Secret</p></template>', '"Secret"'],
    ['a hidden element', 'Secret', '<div style="display:none"><p>Secret</p></div>', '"Secret"'],
    ['a blurred copy', 'Secret', '<div aria-hidden="true"><p>Secret</p></div>', '"Secret"'],
    ['a footnote', 'A[^1]\n\n[^1]: Secret', '<p>A<sup>1</sup></p>', '"Secret"'],
    ['a wrapper', '<MembersOnly>Secret</MembersOnly>', '', '"Secret"'],
    [
      'a wrapper with a title',
      '<Paywall title="Join">Secret</Paywall>',
      '<button aria-expanded="false">Join</button>',
      '"Secret"',
    ],
    [
      'a wrapper in a closed panel',
      '<Accordion title="Why"><Paid>Secret</Paid></Accordion>',
      '<button>Why</button>',
      '"Secret"',
    ],
    ['a panel with no label', '<Accordion title="Why">Secret</Accordion>', '', '"Why"'],
    ['an open tab', TABS, `${TAB_LIST}<div id="a">Sign in</div>`, '"Open text."'],
    ['part of a panel', TABS, '<b>npm</b> <b>pnpm</b><p>Open text.</p>', '"More."'],
    [
      'details with other text',
      '<details><summary>Why</summary>So.</details>',
      '<details><summary>Why</summary>Pay.</details>',
      '"So."',
    ],
    ['a link', '[Get](https://a.test/k1)', '<a href="/login">Get</a>', 'the link https://a.test/k1'],
    ['a token in a link', '[Get](/file?key=1)', '<a href="/file">Get</a>', 'the link https://example.com/file?key=1'],
    ['a folder in a link', '[Get](/k1x/file)', '<a href="/file">Get</a>', 'the link https://example.com/k1x/file'],
    ['an image', '![Cat](/cat.png)', '<img alt="Cat" src="/cat-blurred.png">', 'the image https://example.com/cat.png'],
    ['a video', '<YouTube id="aB3dE" />', '<p>Members only</p>', 'the embed https://www.youtube.com/watch?v=aB3dE'],
    ['the words of a rule', '<Code42 />', '', '"It is 42."', { rules: { Code42: () => 'It is 42.' } }],
  ])('%s', async (_name, source, html, missing, options = {}) => {
    expect(await verdict(source, html, options)).toEqual({ whole: false, missing, added: '' });
  });

  test('a source with no text, on a page without its title', async () => {
    const root = await parseHtml('<title>Title</title><h1>Sign in</h1>');
    expect(judge(root, passagesOf(documentOf('').body), PAGE)).toMatchObject({ whole: false, missing: '"Title"' });
  });

  test('any one passage that is removed or changed', async () => {
    const words = fc.array(fc.constantFrom('a', 'not', 'is', '1', '10', 'été', '日本'), { minLength: 1, maxLength: 3 });
    const shapes = [
      (s) => s,
      (s) => `## ${s}`,
      (s) => `> ${s}`,
      (s) => `- ${s}`,
      (s) => `| ${s} |\n|-|`,
      (s) => `~~~\n${s}\n~~~`,
      (s) => `<Gate>${s}</Gate>`,
    ];
    const blocks = fc.array(fc.tuple(fc.constantFrom(...shapes), words), { minLength: 1, maxLength: 8 });
    const write = (list) => list.map(([shape, each]) => shape(each.join(' '))).join('\n\n');
    const components = { Gate: ({ children }) => h('section', {}, children) };
    const isWhole = async (source, page) => (await verdict(write(source), rendered(write(page), components))).whole;
    await fc.assert(
      fc.asyncProperty(blocks, fc.nat(), fc.nat(), async (source, which, word) => {
        const at = which % source.length;
        const [shape, old] = source[at];
        const pages = [
          source.toSpliced(at, 1),
          ...[['7'], ['not', old[word % old.length]], []]
            .map((put) => old.toSpliced(word % old.length, 1, ...put))
            .filter((changed) => changed.length > 0)
            .map((changed) => source.with(at, [shape, changed])),
        ];
        expect(await isWhole(source, source)).toBe(true);
        for (const page of pages) expect(await isWhole(source, page)).toBe(false);
      }),
      { seed: 12, numRuns: 100 },
    );
  });
});

describe('added', () => {
  test.each([
    ['after', '<p>One.</p><p>Two.</p><p>An <a href="/u">update</a>.</p>', 'An update.'],
    ['among', '<p>One.</p><h2>New</h2><p>Two.</p>', 'New'],
    ['in a block', '<p><b>Not</b> One.</p><p>Two.</p>', 'Not'],
    ['outside what holds the text', '<div><p>One.</p><p>Two.</p></div><p>Comments are closed.</p>', ''],
  ])('%s', async (_name, html, added) => {
    expect(await verdict('One.\n\nTwo.', html)).toEqual({ whole: true, added });
  });

  test('leaves the tree as it was', async () => {
    const root = await parseHtml('<p>One.</p><pre><b>1</b>a</pre>');
    const before = structuredClone(root);
    judge(root, ['One.', 'a'], PAGE);
    expect(root).toEqual(before);
  });
});

describe('style sheets', () => {
  const [SOURCE, HTML] = ['Free: text.\n\nPaid text.', '<p>Free<span>:</span> text.</p><div><p>Paid text.</p></div>'];

  test.each([
    'div { display: none }',
    'div p { visibility: hidden }',
    'div { font-size: 0 }',
    'div { filter: blur(4px) }',
    'div { opacity: 0 }',
    'article { max-height: 40px; overflow: hidden }',
  ])('%s withholds', async (css) => {
    expect(await verdict(SOURCE, `<style>${css}</style>${HTML}`)).toMatchObject({ whole: false });
  });

  test.each([
    '@media print { div { display: none } }',
    'div { opacity: 0; animation: rise 1s forwards }',
    'p::before { content: "Note" }',
    'span { display: none }',
  ])('%s does not', async (css) => {
    expect(await verdict(SOURCE, `<style>${css}</style>${HTML}`)).toMatchObject({ whole: true });
  });
});

describe('a component with no rule', () => {
  test.each([
    ['in a line', 'Needs <Tool id="a" /> first.', '<p>Needs <b>a wheel</b> first.</p>', true],
    [
      'around its children',
      'One.\n\n<Never>Two.</Never>\n\nThree.',
      '<p>One.</p><div><b>Never:</b> Two.</div><p>Three.</p>',
      true,
    ],
    ['last', 'One.\n\n<Rates />', '<p>One.</p><table><tr><td>4</td></tr></table>', true],
    ['alone', '<Rates />', '<p>Four a day.</p>', true],
    ['with only a button', 'One.\n\n<Box>Two.</Box>', '<p>One.</p><div>Two. <button>Copy</button></div>', undefined],
    [
      'far from a byline',
      'One.\n\n<Box>Two.</Box>\n\nThree.',
      '<p>By Ada</p><p>One.</p><p>Two.</p><p>Three.</p><p>Share</p>',
      undefined,
    ],
  ])('%s', async (_name, source, html, saysMore) => {
    expect(await verdict(source, html).then((found) => [found.whole, found.saysMore])).toEqual([true, saysMore]);
  });

  test("a page that is read from its HTML keeps its source's fences and unopened tabs", async () => {
    const source = documentOf(`Needs <Tool /> first.\n\n\`\`\`js title="a.js"\nspin()\n\`\`\`\n\n${TABS}\n\nEnd.`);
    const html = `<h1>Title</h1><p>Needs a wheel first.</p><pre>spin()</pre>${TAB_LIST}
      <div role="tabpanel" id="a"><p>Open text.</p><p>More.</p></div><div role="tabpanel" id="b" hidden></div><p>End.</p>`;
    const restored = async (shown) => {
      const page = await read(html);
      restoreFromSource(page.body, RENDERERS.markdown(source), shown);
      return RENDERERS.markdown(page).split('# Title\n\n')[1];
    };
    const start =
      'Needs a wheel first.\n\n```js title="a.js"\nspin()\n```\n\n**npm**\n\nOpen text.\n\nMore.\n\n**pnpm**\n\n';
    expect(await restored(passagesOf(source.body))).toBe(`${start}Closed text.\n\nEnd.\n`);
    expect(await restored([])).toBe(`${start}End.\n`);
  });
});

test.each([
  '5<sup>2.5</sup> and 5<sup>-2</sup>',
  '<table><tr><th>A</th><th>B</th></tr><tr><td rowSpan={2}>C</td><td>D</td></tr><tr><td>E</td></tr></table>',
  '<ol reversed><li>Dry</li><li>Fire</li></ol>',
  '```js del={1}\na()\nb() // [!code ++]\n```',
])('what the formats add to %j is not looked for on its page', async (source) => {
  expect(await verdict(source, rendered(source))).toEqual({ whole: true, added: '' });
});
