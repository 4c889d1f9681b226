import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkHosted } from '../testing/hosted-app.js';
import { listen } from '../testing/listen.js';
import { launchBrowser } from './launch.js';

let browser;
beforeAll(async () => void (browser = await launchBrowser(process.cwd())));
afterAll(() => browser?.close());

const INTRO = 'We make lamps by hand, and send them to you within a week.';

/** Serves `body` with `files` beside it. The markdown is written out, so no test rests on what the HTML reader does. */
async function check(body, markdown, { files = {}, ...rest } = {}) {
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Lamps</title>
    <nav><a href="/">Home</a> <a href="/shop">Shop</a></nav><main><h1>Lamps</h1><p>${INTRO}</p>${body}</main>`;
  const before = (request, response) => {
    const file = files[request.url];
    if (typeof file === 'function') return (file(request, response), true);
    const type = request.url.endsWith('.css') ? 'text/css' : 'text/javascript';
    return file && response.writeHead(200, { 'content-type': type }).end(file);
  };
  const edits = [['markdown', /within a week\.[^]*/, () => `within a week.\n\n${markdown}\n\n`]];
  const report = await checkHosted({ html, before, edits, browser, ...rest });
  const found = report.findings
    .filter(({ kind }) => kind === 'browser' || kind === 'unavailable')
    .map(({ severity, message, html, other }) =>
      [severity, message, /⟦(.*)⟧/.exec(`${html} ${other}`)?.[1]].filter(Boolean).join(': '),
    );
  return { ...report, found };
}

it('reports words that are lost, unseen or no longer struck out, by a linked style sheet at 1,280 pixels', async () => {
  const css = `.a{display:none} .b::before{content:'$'} .c::before{content:'−'} .d{text-decoration:line-through}
    @media (min-width:1280px){.narrow{display:none}} .e{opacity:0} .f{height:0;overflow:hidden} .g{filter:blur(8px)}`;
  const { found, words, status } = await check(
    `<link rel="stylesheet" href="/a.css"><p class="a">Sold out</p><p>Postage <span class="b">5</span></p>
    <p>Down to <span class="c">20</span> degrees</p><p><span class="d">30 €</span> 22 €</p><p>Brass or copper</p>
    <p class="narrow">Call us</p><p>Call us on weekdays</p><p class="e">Clear glass</p><p class="f">Folded shade</p>
    <p class="g">Members only</p>`,
    'Sold out\n\nPostage 5\n\nDown to 20 degrees\n\n30 € 22 €\n\nCall us\n\nCall us on weekdays\n\nClear glass\n\nFolded shade\n\nMembers only',
    { files: { '/a.css': css } },
  );
  expect(found).toEqual([
    ...['$', '−20', 'Brass or copper'].map((text) => `error: words are lost: ${text}`),
    ...['Sold out', '20', 'Call us', 'Clear glass', 'Folded shade', 'Members only'].map(
      (text) => `error: no reader sees these words: ${text}`,
    ),
    'error: words are not struck out: 30 €',
  ]);
  expect([status, words]).toEqual(['failed', { shown: 32, lost: 5, unseen: 11, scripted: 0 }]);
});

describe('closed panels, other slides and faded text', () => {
  const BODY = `<style>.off{display:none} .fade{opacity:0;transition:opacity 1s} .track{display:flex;overflow:hidden}
    .slide{flex:0 0 100%} .shut{height:0;overflow:hidden;visibility:hidden}</style>
    <button role="tab" aria-controls="a">Wall</button> <button role="tab" aria-controls="b">Desk</button>
    <div role="tabpanel" id="a">Screws included</div>
    <div role="tabpanel" id="b" class="off">Clamp fitted<p class="off">Never shown</p></div>
    <details><summary>Returns</summary>Thirty days</details>
    <h2><button aria-expanded="false" aria-controls="c">Repairs</button></h2><div class="shut"><p id="c">Always free</p></div>
    <p class="fade">Fades upward</p>
    <div class="track"><p class="slide">First praise</p><p class="slide" aria-hidden="true">Second opinion</p>
    <p class="slide" aria-hidden="true">First praise</p></div>`;
  const SHOWN = ['Clamp fitted', 'Thirty days', 'Always free', 'Fades upward', 'Second opinion'];
  const MARKDOWN = `**Wall**\n\nScrews included\n\n**Desk**\n\nClamp fitted\n\n**Returns**\n\nThirty days\n\n## Repairs
Always free\n\nFades upward\n\nFirst praise\n\nSecond opinion`;

  it('may be in the markdown, unlike what is hidden inside them', async () => {
    expect((await check(BODY, `${MARKDOWN}\n\nNever shown`)).found).toEqual([
      'error: no reader sees these words: Never shown',
    ]);
  });

  it('may be in the markdown where the tabs name no panel', async () => {
    const tabs = '<div><div role="tablist"><b role="tab">Wall</b></div><p hidden>Screws included</p></div>';
    expect((await check(tabs, '**Wall**\n\nScrews included')).found).toEqual([]);
  });

  it('must be in the markdown', async () => {
    const without = SHOWN.reduce((text, each) => text.replace(each, ''), MARKDOWN);
    expect((await check(BODY, without)).found).toEqual(SHOWN.map((text) => `error: words are lost: ${text}`));
  });
});

it('passes interface, split words, names of images, spanning headers, line numbers and formulas', async () => {
  const { found } = await check(
    `<button>Add to basket</button><p data-markdown-ignore>Share this</p><p class="ad">Buy now</p>
    <h2 aria-label="Warm light"><span aria-hidden="true">${[...'Warm\u00a0light'].map((letter) => `<span style="display:inline-block">${letter}</span>`).join('')}</span></h2>
    <div style="display:flex;gap:1em"><span>oak</span><span>ash</span></div><p style="text-transform:uppercase">new</p>
    <span role="img" aria-label="4 stars"><svg width="9" height="9"></svg></span>
    <table><tr><th colspan="2">Summer</th></tr><tr><th>Adult</th><th>Child</th></tr></table>
    <pre><span><span style="user-select:none">1</span>light()</span></pre><math><mi>x</mi></math><p>明るい光</p>`,
    '## Warm light\n\noak ash\n\nnew\n\n4 stars\n\n| Summer Adult | Summer Child |\n|-|-|\n\n```\nlight()\n```\n\n$x$\n\n明るい光',
    { selectors: { ignore: ['.ad'] } },
  );
  expect(found).toEqual([]);
});

it('reports icons with no name that tell items or cells apart, unless the markdown has words for them', async () => {
  const icon = (shape, name = '') => `<svg width="16" height="16" ${name}><path d="M0 0L${shape} 9"/></svg>`;
  const list = (...items) => `<ul>${items.map(([mark, text]) => `<li>${mark} ${text}</li>`).join('')}</ul>`;
  const table = (name) => `<table><tr><td>${name}</td><td>${icon(1)}</td><td>${icon(2)}</td></tr></table>`;
  const { found } = await check(
    list([icon(1), 'Bulb'], [icon(1), 'Cable'], [icon(2), 'Plug']) +
      list([icon(1), 'Red'], [icon(1), 'Green'], [icon(1), 'Blue']) +
      list([icon(1), 'Fast'], [icon(2), 'Safe'], [icon(3), 'Cheap']) +
      list([icon(1, 'aria-label="a"'), 'Oak'], [icon(1, 'aria-label="a"'), 'Ash'], [icon(2, 'aria-label="b"'), 'Elm']) +
      table('Dimmer') +
      table('Timer'),
    `${'Bulb Cable Plug Red Green Blue Fast Safe Cheap Oak Ash Elm'.replace(/\w+ ?/g, '- $&\n')}
| Dimmer | | |\n|-|-|-|\n| Timer | Yes | No |`,
  );
  expect(found).toEqual([
    'warning: icons with no name tell list items apart, as at "Bulb"',
    'error: icons with no name tell cells apart, as at "Dimmer"',
  ]);
});

describe('scripts', () => {
  const withScript = (text) =>
    check('<p id="x">Loading</p><script src="/a.js"></script>', 'Loading', {
      files: { '/a.js': `fetch('/data').then((r) => r.text()).then((text) => (x.textContent = text))`, '/data': text },
    });

  it('earn a warning for a few words that they change', async () => {
    expect((await withScript('Three left')).found).toEqual([
      'warning: only the browser draws these words: Three left',
      'warning: a script removes these words: Loading',
    ]);
  });

  it('fail a page that they draw most of', async () => {
    const { found, words } = await withScript('Every lamp is signed. '.repeat(10));
    expect(found[0]).toBe("error: only the browser draws 40 of the page's 54 words");
    expect(words).toEqual({ shown: 14, lost: 0, unseen: 0, scripted: 40 });
  });
});

it('asks nothing of another origin, posts nothing, and sends --header to the site', async () => {
  const [elsewhere, own] = [[], []];
  const other = await listen((request, response) => (elsewhere.push(request.url), response.end()));
  const { found } = await check(
    `<link rel="stylesheet" href="/moved.css"><link rel="stylesheet" href="/away.css"><img src="${other}/a.png" alt="">
    <iframe src="${other}/frame"></iframe><p class="a">Hidden words</p>
    <script>fetch('/post', { method: 'POST' }); fetch('${other}/data'); new WebSocket('${other.replace('http', 'ws')}');
    open('${other}/window'); addEventListener('load', () => setTimeout(() => (location = '${other}/page'), 50));</script>`,
    '',
    {
      headers: { cookie: 'session=1' },
      files: {
        '/away.css': (_, response) => response.writeHead(302, { location: `${other}/b.css` }).end(),
        '/moved.css': (_, response) => response.writeHead(302, { location: '/a.css' }).end(),
        '/a.css': ({ headers }, response) => {
          own.push(headers.cookie);
          response.writeHead(200, { 'content-type': 'text/css' }).end('.a{display:none}');
        },
        '/post': (_, response) => (own.push('posted'), response.end()),
      },
    },
  );
  expect({ found, elsewhere, own: new Set(own) }).toEqual({ found: [], elsewhere: [], own: new Set(['session=1']) });
});

it("reports a source's text that the page hides, and not the layout around it", async () => {
  const html = `<title>Title</title><main><h1>Title</h1><span>By the editors</span><p>Free for all.</p>
    <p id="paid">Only members read this.</p></main><script>paid.style.display = 'none'</script>`;
  const { findings } = await checkHosted({ html, source: 'Free for all.\n\nOnly members read this.', browser });
  expect(findings.filter(({ kind }) => kind === 'browser')).toMatchObject([
    { message: 'no reader sees these words', other: expect.stringContaining('⟦Only members read this⟧') },
  ]);
});

it('says how to get Playwright or a browser', async () => {
  const empty = mkdtempSync(join(tmpdir(), 'negotiate-browser-'));
  onTestFinished(() => (rmSync(empty, { recursive: true }), vi.unstubAllEnvs()));
  await expect(launchBrowser(empty)).rejects.toThrow('npm install --save-dev playwright');
  vi.stubEnv('CHROMIUM_PATH', join(empty, 'chromium'));
  await expect(launchBrowser(process.cwd())).rejects.toThrow(/does not exist.*npx playwright install/);
});

describe('facts', () => {
  const BODY = `<style>.sr{position:absolute;width:1px;height:1px;overflow:hidden}</style>
    <p>Output 4<sup>2.5</sup></p><p>Stock <span class="sr">fell by</span> 8</p>
    <div><button aria-pressed="true">Oak</button> <button disabled>Ash</button></div>
    <p><label><input type="checkbox" checked> Wrapped</label> <input value="17"> <input type="password" value="secret"></p>
    <table><tr><th>Shade</th><th>Small</th><th>Large</th></tr><tr><td>Linen</td><td colspan="2">Free</td></tr></table>
    <ol reversed><li>Wire</li><li>Test</li></ol>
    <div><p><i aria-hidden="true">✓</i> Cord</p><p><i aria-hidden="true">✗</i> Plug</p></div>
    <p><b>★</b><b style="color:grey">★</b><b style="color:grey">★</b></p>`;
  const TABLE = '| Shade | Small | Large |\n|-|-|-|\n| Linen | Free |';

  it('are errors where the markdown has every word, but says something else', async () => {
    const markdown = `Output 42.5\n\nStock 8\n\nOak Ash\n\nWrapped\n\n${TABLE} |\n\n1. Wire\n2. Test\n\nCord\n\nPlug\n\n★★★`;
    expect((await check(BODY, markdown)).found.map((each) => each.replace('error: ', ''))).toEqual([
      'the numbers 4 and 2.5 have become 42.5',
      '"fell by", which screen readers say, is lost',
      '"Plug" has lost the cross before it',
      'a rating has lost which of its stars are full',
      '"Oak" is selected, which the markdown does not say',
      '"Ash" is disabled, which the markdown does not say',
      '"Wrapped" is ticked, which the markdown does not say',
      'the value "17" of a field is lost',
      'the cell "Free" is not under "Large" in the row "Linen"',
      'the item "Wire" is not numbered 2',
      'the item "Test" is not numbered 1',
    ]);
  });

  it('pass where it says the same', async () => {
    const markdown = `Output 4^(2.5)\n\nStock fell by 8\n\n- Oak (selected)\n- Ash (disabled)\n\n[x] Wrapped 17\n\n${TABLE} Free |
\n- (2) Wire\n- (1) Test\n\nYes: Cord\n\nNo: Plug\n\n★☆☆`;
    expect((await check(BODY, markdown)).found).toEqual([]);
  });
});
