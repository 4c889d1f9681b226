import { expect, it } from 'vitest';
import { pageTree } from '../../formats/page.js';
import { documentOf } from '../../html/testing/read.js';
import { parseMarkdown } from '../read/markdown.js';
import { readConverted, readTree } from '../read/tree.js';
import { compare as compareReadings } from './index.js';
import { urlKeys } from './urls.js';

async function compare(article: string, markdown: string, after = '') {
  const keys = urlKeys('https://example.com/page', ['https://example.com'], (path) => path);
  const document = await documentOf(`<article><h1>T</h1>${article}</article>${after}`, { root: 'article' });
  const html = { ...readConverted(pageTree(document), keys), hidden: '' };
  return compareReadings(html, readTree(parseMarkdown(`# T\n\n${markdown}`, true), keys)).map(({ message }) => message);
}

const math = (tex: string) =>
  `<span class="katex"><math><semantics><mi>x</mi><annotation encoding="application/x-tex">${tex}</annotation></semantics></math><span class="katex-html">x2</span></span>`;
const footnote = (text: string) =>
  `<p>Tea<sup><a href="#fn" data-footnote-ref>1</a></sup></p><section data-footnotes><h2 id="footnote-label">Notes</h2>
   <ol><li id="fn">${text} <a href="#ref" data-footnote-backref>↩</a></li></ol></section>`;
const TABS = `<div role="tablist"><button role="tab" aria-controls="a">npm</button><button role="tab" aria-controls="b">yarn</button></div>
  <div role="tabpanel" id="a">Install it.</div><div role="tabpanel" id="b" hidden>Add it.</div>`;

// prettier-ignore
it.each<[name: string, html: string, same: string, different: string]>([
  ['typography', '<p>“It’s” 5–6 … so&shy;on</p>', '"It\'s" 5--6 ... soon', '"It\'s" 5--7 ... soon'],
  ['composed accents', '<p>cafe\u0301</p>', 'café', 'cafe'],
  ['a word that markup splits', '<p><b>un</b>safe</p>', 'unsafe', 'safe'],
  ['words that only a style sheet parts', '<p style="display:flex;gap:1em"><span>npm</span><span>yarn</span></p>', 'npm yarn', 'np myarn'],
  ['a comparison', '<p>a &lt; b</p>', 'a < b', 'a > b'],
  ['a currency', '<p>€5</p>', '€5', '£5'],
  ['maths', `<p>So ${math('x^2')}.</p>`, 'So $x^2$.', 'So $x^{2}$.'],
  ['display maths', math('(a)'), '$$\n(a)\n$$', '$$\na\n$$'],
  ['a footnote', footnote('Green.'), 'Tea[^a]\n\n[^a]: Green.', 'Tea[^a]\n\n[^a]: Black.'],
  ['a task list', '<ul><li><input type="checkbox" checked disabled> Boil</li></ul>', '- [x] Boil', '- [ ] Boil'],
  ['an alert', '<aside><p>Hinweis</p><p>Heiß.</p></aside>', '> **Hinweis**\n>\n> Heiß.', '> **Tipp**\n>\n> Heiß.'],
  ['an alert with an icon alone', '<aside><svg></svg>Hot.</aside>', '> Hot.', '> Cold.'],
  ['a table', '<table><tr><th>a<th>b<tr><td>1<td>2</table>', 'a|b\n-|-\n1|2', 'a|b\n-|-\n2|1'],
  ['tabs', TABS, '**npm**\n\nInstall it.\n\n**yarn**\n\nAdd it.', '**yarn**\n\nInstall it.\n\n**npm**\n\nAdd it.'],
  ['code with a block for each line', '<pre><div>a</div><div><br></div><div> b</div><button>Copy</button></pre>', '```\na\n\n b\n```', '```\na\n b\n```'],
  ['a caption from a fence', '<figure><figcaption>a.js</figcaption><pre>x</pre></figure>', '```js title="a.js"\nx\n```', '```js\nx\n```'],
  ['a bare URL', '<p>www.b.example</p>', 'www.b.example', '[www.b.example](https://c.example)'],
  ['an encoded link', '<a href="/%E8%8C%B6/">x</a>', '[x](https://example.com/茶)', '[x](https://b.example/茶)'],
  ['a heading that links to itself', '<h2 id="t"><a href="#t">Tea</a></h2>', '## Tea', '# Tea'],
  ['a bundled image', '<img alt="" src="/_next/static/media/pot.1a2b3c.png">', '![](/_content/9f/pot.png)', '![](/_content/9f/cup.png)'],
  ['keys', '<p><kbd>Ctrl</kbd> <code>a</code><code>b</code></p>', '`Ctrl` `ab`', 'Ctrl `a`b'],
  ['an icon link', '<p>Tea<a href="/x"><svg></svg></a></p>', 'Tea', '[Tea](/y)'],
  ['stars', '<p>Good <i>★★</i></p>', 'Good ★★', 'Good ★★★'],
  ['aria-hidden text that markdown drops', '<p>Good <i aria-hidden="true">★★</i></p>', 'Good', 'Good ☆'],
  ['a frame', '<iframe src="https://v.example/1" title="Film"></iframe>', '[Film](https://v.example/1)', '[Film](https://v.example/2)'],
])('sees through %s, and still sees drift in it', async (_, html, same, different) => {
  expect(await compare(html, same)).toEqual([]);
  expect(await compare(html, different)).not.toEqual([]);
});

it('puts streamed Suspense content where a browser would', async () => {
  const article = '<p>One</p><!--$?--><template id="B:0"></template>Loading<!--$-->more<!--/$--><!--/$--><p>four</p>';
  const late = `<div hidden id="S:0"><p>two</p><template id="P:1"></template></div><div hidden id="S:1"><p>three</p></div>
    <script>$RS("S:1","P:1")</script><script>$RC=function(a,b){};$RC("B:0","S:0")</script>`;
  expect(await compare(article, 'One two three four', late)).toEqual([]);
  expect(await compare(article, 'One two three four')).toEqual(['text differs']);
});
