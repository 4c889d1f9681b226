import { describe, expect, it } from 'vitest';
import { checkHosted } from '../check/testing/hosted-app.js';
import { renderFormat } from '../formats/index.js';
import { documentOf, markdownOf } from './testing/read.js';

const pageOf = (body) => `<!doctype html><title>Kiln</title><main><h1>Kiln</h1>${body}</main>`;
const icon = (name) => `<svg class="lucide lucide-${name}" aria-hidden="true"></svg>`;
const drawn = (path) => `<svg><path d="${path}"/></svg>`;
const spoken = (words) => `<span class="sr-only">${words}</span>`;
const row = (...cells) =>
  `<tr>${cells.map((cell) => (/^<t[dh]/.test(cell) ? cell : `<td>${cell}</td>`)).join('')}</tr>`;
const HEAD = row('<th>Clay</th>', '<th>Low</th>', '<th>High</th>');
const MARKDOWN_HEAD = '| Clay | Low | High |\n| - | - | - |\n';
const LONG = `<p>${'A firing takes all day, and the cooling takes another. '.repeat(20).trim()}</p>`;

// prettier-ignore
const KINDS = {
  'text for screen readers': [
    [`<p>Stock ${icon('arrow-down')}${spoken('fell by')}8%</p>`, 'Stock fell by 8%'],
    [`<p>${spoken('7.20 €')}<span aria-hidden="true">7<small>20</small> €</span></p>`, '7.20 €'],
    [`<p>7${spoken('.')}<span style="vertical-align:super">20</span></p>`, '7.20'],
    [`<p>${spoken('Glazes')}<b>Glazes</b> <button>${icon('menu')}${spoken('Open')}</button></p>`, '**Glazes**'],
    ['<p><svg><title>Dishwasher safe</title></svg>Mug</p>', 'Dishwasher safe Mug'],
  ],
  numbers: [
    ['<p>5<sup>2.5</sup>, 5<sup>-2</sup>, 5<sup>n</sup>, 77<sub>8</sub>, m<sup>3</sup>, 2<sup>nd</sup></p>', '5^(2.5), 5⁻², 5^n, 77₈, m³, 2nd'],
    ['<p>7<span style="vertical-align:top">20</span> or 8<span style="font-size:9px">30</span></p>', '7²⁰ or 8 30'],
    ['<svg><text><tspan x="0">Shelf 2</tspan><tspan x="0" dy="9">14 pots</tspan></text></svg>', 'Shelf 2 14 pots'],
    ['<pre>cone(<del>4</del><ins>6</ins>)</pre>', '```\ncone([-4-]{+6+})\n```'],
  ],
  icons: [
    [`<div><div>${icon('check')}Glazing</div><div>${icon('minus')}Delivery</div></div>`, 'Yes: Glazing\n\nNo: Delivery'],
    [`<ul><li>${drawn('M2 6l2 2 5-6')}Glazing<li>${drawn('M1 1l8 8M9 1L1 9')}Delivery<li>${drawn('M1 1l4 4 4-4')}More</ul>`, '- Yes: Glazing\n- No: Delivery\n- More'],
    ['<ul><li><i aria-hidden="true">✔</i> Glazing<li><i aria-hidden="true">✘</i> Delivery</ul>', '- Yes: Glazing\n- No: Delivery'],
    [`<div><div>${icon('x')}Follow us</div><div>${icon('mail')}Write</div></div>`, 'Follow us\n\nWrite'],
    ['<p><b class="on">★★★</b><b class="off">★★</b></p>', '★★★☆☆'],
    [`<p>${icon('star text-amber').repeat(4)}${icon('star text-grey')}</p>`, '★★★★☆'],
    [`<p>Stars: <span>${icon('star').repeat(5)}</span></p>`, 'Stars:'],
    [`<p>Sales <span>${icon('trending-down')}3.5%</span></p>`, 'Sales ↓ 3.5%'],
  ],
  controls: [
    ['<div><button aria-pressed="false">Jug</button><button disabled title="Sold out">Vase</button></div>', '- Jug\n- Vase (disabled: Sold out)'],
    ['<select><option disabled>Pick</option><optgroup label="Matt"><option>Ash</option></optgroup></select>', '- Pick (disabled)\n- Matt: Ash (selected)'],
    ['<div><button role="radio" id="a" aria-checked="true"></button><label for="a">Post</label><button role="radio" id="b"></button><label for="b">Collect</label></div>', '- Post (selected)\n- Collect'],
    ['<div><button aria-pressed="true" aria-label="Blue"></button><button aria-pressed="false" aria-label="Rust"></button></div>', '- Blue (selected)\n- Rust'],
    ['<p><button role="switch" aria-checked="true"></button> Gift wrap</p>', '\\[x] Gift wrap'],
    ['<div><input type="checkbox" id="a" checked><label for="a"><p>Insured</p><p>2 €</p></label></div>', '\\[x] Insured\n\n2 €'],
    ['<label>Say<input style="display:block" value="a b c d e"></label><pre>say a b c d e f</pre>', 'Say\n\na b c d e\n\n```\nsay a b c d e f\n```'],
    ['<p>Pots <input value="12"><input type="password" value="a"><input type=HIDDEN value="b"></p>', 'Pots 12'],
    ['<p>Fired <progress value="3" max="8"></progress></p><p>Dried 40% <progress value="0.4"></progress></p>', 'Fired 3/8\n\nDried 40%'],
  ],
  tables: [
    [`<table>${HEAD}${row('Raku', '<td colspan="9">Any</td>')}</table>`, `${MARKDOWN_HEAD}| Raku | Any | Any |`],
    [`<table>${HEAD}${row('Raku', '<td data-markdown-ignore>1</td>', '2')}</table>`, `${MARKDOWN_HEAD}| Raku | | 2 |`],
    [`<table>${HEAD}${row('<td colspan="3">Reds</td>')}</table>`, `${MARKDOWN_HEAD}| Reds |`],
    [`<table>${row('<th><h3>Clay</h3></th>', '<th><button aria-haspopup="menu">Low</button></th>', '<th>High</th>')}${row('Raku', '1', '2')}</table>`, `${MARKDOWN_HEAD}| Raku | 1 | 2 |`],
    [`<table>${HEAD}${row('Raku', '', '<pre>a\nb</pre>')}</table>`, 'Clay\n\nLow\n\nHigh\n\n**Clay**\n\nRaku\n\n**High**\n\n```\na\nb\n```'],
    [`<div style="display:grid;grid-template-columns:1fr 1fr 1fr">${['Clay', 'Low', 'High', 'Raku', '', icon('check'), 'Bone', '1', '2'].map((cell) => `<div>${cell}</div>`).join('')}</div>`, `${MARKDOWN_HEAD}| Raku | | Yes |\n| Bone | 1 | 2 |`],
  ],
  lists: [
    ['<ol reversed><li>Dry<li>Fire</ol>', '- (2) Dry\n- (1) Fire'],
    ['<ol type="I" start="4"><li>Dry<li value="9">Fire</ol>', '- (IV) Dry\n- (IX) Fire'],
    ['<ol style="list-style:lower-alpha"><li>Dry<li hidden>Wait<li>Fire</ol>', '- (a) Dry\n- (b) Fire'],
    ['<ol><li value="7">Dry<li>Fire</ol>', '7. Dry\n8. Fire'],
    ['<ol class="footnotes"><li>Dry <a href="#a">↩</a><li>Fire <a href="#b">↩</a></ol>', '1. Dry\n2. Fire'],
  ],
  content: [
    [`<p>Closed today</p><article>${LONG}</article><footer>Glaze costs extra.</footer>`, `Closed today\n\n${LONG.slice(3, -4)}\n\nGlaze costs extra.`],
    ['<section class="cookie-bar"><h2>A tin for bars</h2><button>Buy</button></section>', '## A tin for bars\n\nBuy'],
    [`<ul class="flex">${'<li><a href="/a">Jug</a><li><a href="/b">Vase</a>'.repeat(3)}</ul>`, '- [Jug](https://example.com/a)\n- [Vase](https://example.com/b)'],
    ['<p><a-b><template shadowrootmode="open"><style>i{display:none}</style><i>No</i>From <slot name="p"></slot></template><b slot="p">4 €</b>Unslotted</a-b> <i>each</i></p>', 'From **4 €** *each*'],
  ],
  escapes: [
    ['<p><a href="/a_(b)?c=1&amp;d=2">Jug</a> pot@example.org https://example.org/?a&amp;b</p>', '[Jug](https://example.com/a_(b)?c=1&d=2) pot@example.org https://example.org/?a&b'],
    ['<p>&amp;copy; and https://example.org/*a*</p>', '\\&copy; and https\\://example.org/\\*a\\*'],
    ['<p><b>釉薬：</b>透明。<s>300円（税込）</s>から</p>', '**釉薬**：透明。~~300円（税込）~~ から'],
  ],
};

describe.each(Object.entries(KINDS))('%s', (_kind, cases) => {
  it.each(cases)('%s', async (html, markdown) => {
    expect(await markdownOf(pageOf(html))).toBe(`# Kiln\n\n${markdown}\n`);
    expect((await checkHosted({ html: pageOf(html) })).findings).toEqual([]);
  });
});

it('a main that has neither the title nor much text does not stand for the page', async () => {
  expect(await markdownOf(`<p role="main">Join us.</p><h1>Kiln</h1>${LONG}`)).toContain('A firing');
});

it('a page whose text is nearly all hidden says that only a browser shows it, and gives none of it', async () => {
  const { body } = await documentOf(pageOf(`<div style="display:none">${LONG}</div>`));
  expect(body.browserOnly).toBe(true);
  expect(JSON.stringify(body)).not.toContain('firing');
});

it("an article's author and date count where the head has none, and its comments' do not", async () => {
  const comment = '<article><a rel="author" href="/b">Bo</a> <time datetime="2025-03-09">Sunday</time></article>';
  const html = pageOf(
    `<article><p><a rel="author" href="/a">Ada</a> <time datetime="2025-03-04">Tuesday</time></p>${comment}</article>`,
  );
  expect((await documentOf(html)).meta).toMatchObject({ authors: ['Ada'], published: '2025-03-04' });
  expect((await checkHosted({ html })).findings).toEqual([]);
  expect((await documentOf(`<meta name="author" content="Cy">${html}`)).meta.authors).toEqual(['Cy']);
  expect((await documentOf(pageOf(comment + comment))).meta).toMatchObject({ authors: [], published: undefined });
});

it("the JSON has the page's JSON-LD, with no number rounded", async () => {
  const jsonLd = '{"@type":"Product","gtin":12345678901234567891}';
  const json = await renderFormat(
    await documentOf(pageOf(`<script type="application/ld+json">${jsonLd}</script>`)),
    'json',
  );
  expect(json).toContain(`"jsonLd":${jsonLd}`);
  expect(JSON.parse(json).jsonLd['@type']).toBe('Product');
});

it.each(['template', 'noscript'])('an author and a date in a <%s> are not the article’s', async (name) => {
  const byline = '<a rel="author" href="/b">Bo</a> <time datetime="2031-01-02">then</time>';
  const { meta } = await documentOf(pageOf(`<article><p>Text</p><${name}>${byline}</${name}></article>`));
  expect(meta).toMatchObject({ authors: [], published: undefined });
});

it('a title that is never closed keeps its words', async () => {
  expect(await markdownOf('<!doctype html><title>Site</title><h1>Glazes<main>Body')).toMatch(/Glazes[^]*Body/);
});
