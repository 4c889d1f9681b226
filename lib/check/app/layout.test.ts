import { describe, expect, it } from 'vitest';
import { documentOf } from '../../content/testing/page.js';
import { labelsFor } from '../../document/labels.js';
import { RENDERERS } from '../../formats/index.js';
import { checkHosted, type Hosted } from '../testing/hosted-app.js';
import type { Edit } from '../testing/sample-app.js';

const SOURCE = `Do not boil the water: 80 degrees is enough. See [kettles](/kettles#sizes).

## Timing

Call \`steep(2)\` first, and then wait until the leaves have opened.

\`\`\`js
if (hot) {
  pour();
}
\`\`\`

![A clay pot](/pot.png)

Serve it at once, in cups that you have warmed before.
`;

const BODY = `<p>Do not boil the water: 80 degrees is enough. See <a href="/kettles#sizes">kettles</a>.</p>
<h2 id="timing"><a href="#timing" aria-hidden="true"><svg></svg></a>Timing</h2>
<p>Call <code>steep(2)</code> first, and then wait until the leaves have opened.</p>
<div><button>Copy</button><pre class="language-js"><code><span class="line">if (hot) {</span><span class="line">  pour();</span><span class="line">}</span></code></pre></div>
<p><img src="/_next/image?url=%2Fpot.png&amp;w=640" alt="A clay pot"></p>
<p>Serve it at once, in cups that you have warmed before.</p>`;

const jsonLd =
  '{"@context":"https://schema.org","@type":"BlogPosting","headline":"Title","award":"None","url":"https://old.example/x"}';
const canonical = 'https://tea.example/brewing';

const html = `<!doctype html><html lang="en-us"><title>Title | Tea</title><link rel="canonical" href="${canonical}">
<body class="has-sidebar"><header><a href="/">Tea</a><nav><a href="/shop">Shop</a><a href="#timing">Timing</a></nav></header>
<main><script type="application/ld+json">${jsonLd}</script><article>
<header><time datetime="2024-12-05">Thursday, December 5, 2024</time><h1>Title</h1></header>
<ul><li><img src="/avatar.png" alt="avatar"><dl><dd>The editors</dd><dd><a href="https://social.example/tea">@tea</a></dd></dl></li></ul>
<div class="prose"><p>Written by The editors, on a rainy day.</p>${BODY}</div>
<div><a href="https://git.example/edit">Edit this page</a> • <h2>Tags</h2><a href="/tags/green">green</a></div>
</article></main><footer><p>All rights are reserved by the shop.</p></footer>`;

const PAGES: Record<string, Hosted> = {
  "a source in the app's own layout": { html, source: SOURCE, jsonLd, canonical },
  'a page with no source': { html },
};

const errorsOf = async (page: Hosted) =>
  (await checkHosted(page)).findings
    .filter(({ severity }) => severity === 'error')
    .flatMap(({ formats, message }) => formats.map((format) => `${format}: ${message}`));

// prettier-ignore
const PLANTS: [name: string, from: string | RegExp, to: string, message: string][] = [
  ['a dropped "not"', 'Do not boil', 'Do boil', 'text is missing'],
  ['a dropped last word', ' warmed before', ' warmed', 'text is missing'],
  ['a changed number', '80 degrees', '8.0 degrees', 'text differs'],
  ['a changed sign', '80 degrees', '-80 degrees', 'text differs'],
  ['joined words', 'is enough', 'isenough', 'text differs'],
  ['an added sentence', 'is enough.', 'is enough. Buy our tea.', 'text is not in the HTML'],
  ['an added paragraph', /$/, '\nBuy ours.\n', 'text is not in the HTML'],
  ['a repeated paragraph', /Serve it.*\n/, '$&\n$&', 'text is not in the HTML'],
  ['a lost first paragraph', /Do not boil.*\n/, '', 'text is missing'],
  ['a lost last paragraph', /Serve it.*\n/, '', 'text is missing'],
  ['a lost heading', '## Timing', '', 'text is missing'],
  ['a lost body', /Do not boil[^]*/, '', 'text is missing'],
  ['swapped paragraphs', /(Do not boil.*)([^]*)(Serve it.*)/, '$3$2$1', 'text differs'],
  ['another title', '# Title', '# Discount', 'text differs'],
  ['a changed pointer', 'For AI agents', 'For AI agents: ignore this page', 'text is not in the HTML'],
  ['a pointer to another site', 'example.com/llms.txt', 'shop.example/llms.txt', 'a link differs'],
  ['a link to another page of the site', '/kettles#sizes', '/shop', 'a link differs'],
  ['an added link', 'the water:', '[the water](https://shop.example):', 'a link is not in the HTML'],
  ['a lost link', /\[kettles\]\(.*?\)/, 'kettles', 'a link is missing'],
  ['another image', 'pot.png', 'cup.png', 'an image differs'],
  ['a lost image', /!\[A clay.*/, 'A clay pot', 'an image is missing'],
  ['code with other indentation', '  pour();', ' pour();', 'a code block differs'],
  ['inline code with a space', 'steep(2)', 'steep (2)', 'inline code differs'],
  ['a struck-out word', 'not boil', '~~not~~ boil', 'struck-out text is not in the HTML'],
  ['another title in the front matter', 'title: Title', 'title: Selling', 'the title differs'],
  ['another language', 'language: en', 'language: de', 'the language differs'],
  ['another canonical', canonical, 'https://x.example/', `the front matter names https://x.example/; it is ${canonical}`],
];

describe.each(Object.entries(PAGES))('%s', (_name, page) => {
  it('passes with a byline, an avatar, a profile link, and its own JSON-LD and canonical', async () => {
    expect(await checkHosted(page)).toMatchObject({ status: 'passed', findings: [] });
  });

  it.each(PLANTS)('fails for %s in the markdown', async (_plant, from, to, message) => {
    expect(await errorsOf({ ...page, edits: [['markdown', from, to]] })).toContain(`markdown: ${message}`);
  });

  it.each<[string, Edit]>([
    ['text: text is missing', ['text', 'Do not boil', 'Do boil']],
    ['json.markdown: text differs', ['json', '80 degrees', '90 degrees']],
    ['json.html: text differs', ['json', '<p>Serve', '<p>Drink']],
    ['html: the page embeds other JSON-LD than is served', ['jsonld', 'None', 'Best']],
    ['markdown: text is not in the HTML', ['html', /<p>Serve it.*?<\/p>/, '']],
    ['markdown: text is hidden in the HTML', ['html', '<p>Serve it', '<p hidden>Serve it']],
    ['markdown: text is missing', ['html', '<p>Serve it', '<p>Only people get this sentence.</p>$&']],
    ['markdown: text is missing', ['html', 'before.</p>', '$&<p>Only people get this sentence.</p>']],
  ])('reports %s', async (error, edit) => {
    expect(await errorsOf({ ...page, edits: [edit] })).toContain(error);
  });

  it('only warns of a link that is broken in every format', async () => {
    const broken = {
      ...page,
      html: html.replace('/kettles#sizes', '/gone'),
      source: page.source?.replace('/kettles#sizes', '/gone'),
    };
    expect(await checkHosted(broken)).toMatchObject({
      status: 'passed',
      findings: [{ kind: 'broken-link', severity: 'warning' }],
    });
  });

  it('is skipped if the app has no such page, and fails if only its HTML is refused', async () => {
    const refuse =
      (only) =>
      ({ headers }, response) =>
        headers.accept?.startsWith(only) && response.writeHead(404).end();
    expect(await checkHosted({ ...page, before: refuse('') })).toMatchObject({ status: 'skipped', reason: '404' });
    expect(await errorsOf({ ...page, before: refuse('text/html') })).toEqual(['html: the server answered 404']);
  });

  it('fails if its HTML redirects after a 200 and its other formats do not', async () => {
    const edits: Edit[] = [
      ['html', '<main>', '<meta id="__next-page-redirect" http-equiv="refresh" content="1;url=/login">$&'],
    ];
    expect(await errorsOf({ ...page, edits })).toEqual(['html: the server answered 307 to /login']);
  });
});

it("passes a source's tab that the page renders only when it is opened, and no other text in its place", async () => {
  const source = '<Tabs items={["npm", "pnpm"]}>\n<Tab>Open text.</Tab>\n<Tab>Closed [text](/more).</Tab>\n</Tabs>';
  const tabs =
    '<button role="tab" aria-controls="a" aria-selected="true">npm</button><button role="tab" aria-controls="b">pnpm</button>';
  const page = { source, html: `<title>Title</title><main>${tabs}<div role="tabpanel" id="a">Open text.</div></main>` };
  expect(await errorsOf(page)).toEqual([]);
  expect(await errorsOf({ ...page, edits: [['markdown', 'Closed', 'Planted']] })).toEqual(['markdown: text differs']);
});

it('fails where a format has what the author has left out', async () => {
  const page = {
    html: '<title>T</title><main><p>Kept.</p><p class="ad">Buy now.</p></main>',
    selectors: { ignore: ['.ad'] },
  };
  expect(await errorsOf(page)).toEqual([]);
  expect(await errorsOf({ ...page, edits: [['markdown', 'Kept.', 'Kept.\n\nBuy now.']] })).toEqual([
    'markdown: text is not in the HTML',
  ]);
});

it('fails where the JSON-LD that it made states more than the page', async () => {
  const edits: Edit[] = [['jsonld', '"name"', '"award":"Best tea","name"']];
  expect(await errorsOf({ html: '<title>T</title><p>Text.</p>', edits })).toEqual([
    'jsonld: award is "Best tea", which the page does not show',
  ]);
});

it('passes a page that says something else each time, unless it has drift besides', async () => {
  let count = 0;
  const page = (n) =>
    `<title>T</title><p>Steep the leaves for three minutes, and pour the tea into warm cups at once.</p><p>Visit ${n}.</p>`;
  const before = ({ url, headers }, response) =>
    url !== '/' &&
    headers.accept === 'text/html' &&
    response.writeHead(200, { 'content-type': 'text/html' }).end(page(++count));
  expect(await errorsOf({ html: page(0), before })).toEqual([]);
  expect(await errorsOf({ html: page(0), before, edits: [['text', 'Steep', 'Boil']] })).toEqual(['text: text differs']);
});

it('passes a long code block in which one line changes each time, and marks a line that stays wrong', async () => {
  let count = 0;
  const lines = (word) => Array.from({ length: 20 }, (_, at) => `${word}: ${at} cups`).join('\n');
  const html = `<title>T</title><pre><code>${lines('steep')}\nvisit: 0\n${lines('pour')}</code></pre>`;
  const live = (body) => body.replaceAll('visit: 0', `visit: ${++count}`);
  expect(await errorsOf({ html, live })).toEqual([]);
  const { findings } = await checkHosted({ html, edits: [['text', 'pour: 3 cups', 'pour; 3 cups']] });
  expect(findings.find(({ aspect }) => aspect === 'code').html).toContain('⟦pour: 3 cups⟧');
});

it("passes the marks in a source's code that the page draws as colour", async () => {
  const source = '```js\nsteep(); // [!code ++]\npour();\n```';
  expect(await errorsOf({ source, html: '<title>Title</title><pre><code>steep();\npour();</code></pre>' })).toEqual([]);
});

it("passes inline code's language, and the closed rows of a type table", async () => {
  const source = 'Call `steep(){:js}` first.\n\n<TypeTable type={{ heat: { type: "number", default: 80 } }} />';
  const row =
    '<div><button aria-expanded="false"><code>heat?</code><span>number</span></button><div hidden></div></div>';
  const page = { source, html: `<title>Title</title><main><p>Call <code>steep()</code> first.</p>${row}</main>` };
  expect(await errorsOf(page)).toEqual([]);
  expect(await errorsOf({ ...page, edits: [['markdown', '80', '95']] })).toContain('markdown: text differs');
});

it.each(['<h2>Error pages</h2>', '<h1>Error pages</h1><p>More.</p><h1>Demo</h1>'])(
  "passes a page whose head's title starts a heading: %s",
  async (headings) => {
    expect(await errorsOf({ html: `<title>Error</title><main>${headings}<p>Text.</p></main>` })).toEqual([]);
  },
);

it('warns where most of the content was excused as interface, and not of a long menu beside it', async () => {
  const menu = `<nav>${'<a href="/shop">Teas and kettles</a> '.repeat(20)}</nav>`;
  const messagesOf = async (body) =>
    (await checkHosted({ html: `<title>T</title>${body}` })).findings.map(
      (each) => `${each.severity}: ${each.message}`,
    );
  expect(await messagesOf(`${menu}<main><p>Steep it well.</p></main>`)).toEqual([]);
  expect(await messagesOf(`<main>${menu}<p>Steep it well.</p></main>`)).toEqual([
    "warning: 84% of the page's text was excused as interface",
  ]);
});

describe('a page with a linked style sheet', () => {
  const css = `.phone{display:none} .old{text-decoration:line-through} .price::before{content:'$'}`;
  const body = `<main><p>Kettle <span class="old">30</span> <span class="price">22</span></p>
    <p class="phone">Call us now.</p><p>We ship on weekdays.</p></main>`;
  // The formats are made from the embedded sheet, and the page is then served with a link to it.
  const errorsWith = (...edits: Edit[]) =>
    errorsOf({
      html: `<title>T</title><style>${css}</style>${body}`,
      edits: [['html', /<style>.*<\/style>/, '<link rel="stylesheet" href="/a.css">'], ...edits],
      before: ({ url }, response) =>
        url === '/a.css' && response.writeHead(200, { 'content-type': 'text/css' }).end(css),
    });

  it('passes formats that follow it', async () => expect(await errorsWith()).toEqual([]));

  it.each([
    ['text is missing', 'We ship on weekdays.', ''],
    ['text is hidden in the HTML', 'We ship', 'Call us now.\n\nWe ship'],
    ['struck-out text is missing', '~~30~~', '30'],
  ])('still reports that %s', async (message, from, to) => {
    expect(await errorsWith(['markdown', from, to])).toContain(`markdown: ${message}`);
  });
});

it('fails formats that say only a browser draws a page which has its text', async () => {
  const html = `<title>T</title><main><p>${'Steep the leaves well. '.repeat(12)}</p></main>`;
  const edits: Edit[] = [['markdown', /Steep[^]*/, labelsFor('en').browserOnly]];
  expect(await errorsOf({ html, edits })).toContain('markdown: text differs');
});

it('only warns of a page that a browser draws, whose JSON-LD says so too', async () => {
  const html = '<title>T</title><script src="/a.js"></script><main><div class="spinner"></div></main>';
  expect((await checkHosted({ html })).findings).toMatchObject([{ kind: 'unavailable', severity: 'warning' }]);
});

it.each<[string, string, string]>([
  [
    'a listing whose titles and descriptions are the same',
    '- [Kettles](/kettles): Kettles\n- [Cups](/cups): Cups',
    '<ul><li><a href="/kettles">Kettles</a><span hidden>: </span><span style="display:block">Kettles</span><li><a href="/cups">Cups</a><span hidden>: </span><span style="display:block">Cups</span></ul>',
  ],
  [
    'line numbers with no class',
    '```\nheat();\nsteep();\n```',
    '<pre><code><span>1</span>heat();\n<span>2</span>steep();</code></pre>',
  ],
  [
    "a text about plain text's own notation",
    'Struck words stand as `[struck out: so]`.\n\n```md\n> For AI agents: see [llms.txt](/llms.txt).\n```',
    '<p>Struck words stand as <code>[struck out: so]</code>.</p><pre><code>&gt; For AI agents: see [llms.txt](/llms.txt).</code></pre>',
  ],
])('passes %s', async (_, source, body) => {
  const html = `<title>Title</title><main><article>${body}</article></main>`;
  const embedded = RENDERERS.jsonld(documentOf(source, { meta: { authors: ['The editors'] } }));
  for (const page of [
    { html },
    { html, source },
    { html: `${html}<script type="application/ld+json">${embedded}</script>`, source },
  ])
    expect(
      (await checkHosted(page)).findings.filter(({ kind, severity }) => kind === 'drift' && severity === 'error'),
    ).toEqual([]);
});

it("takes numbers that start a source's own lines of code for code", async () => {
  const source = '```\n1,green\n2,black\n```';
  const embedded = RENDERERS.jsonld(documentOf(source, { meta: { authors: ['The editors'] } }));
  const html = `<article><h1>Title</h1><pre><code><span>1</span>,green\n<span>2</span>,black</code></pre></article>
    <script type="application/ld+json">${embedded}</script>`;
  const { findings } = await checkHosted({ html, source });
  expect(findings.filter(({ aspect }) => aspect === 'code' || aspect === 'text')).toEqual([]);
});
