// npm run bench:convert -- [--words] [folder of a built app | URL of a page]...
// How fast HTML becomes markdown. For each app, how many of its sources' words are lost and how many are added. For the
// pages of each origin, how many words that Chromium shows are lost, and how many are given that it does not show.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fromHtml } from 'hast-util-from-html';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import { visit } from 'unist-util-visit';
import { contentKey, loadSheets, parseHtml, prepare } from '../dist/html/index.js';
import { keyOf } from '../dist/store/prerender-record.js';
import { openBuiltStore } from '../dist/store/read.js';
import makeScratch from '../e2e/support/scratch';
import { converters, ours, PAGE_URL, type Convert } from './converters';
import { nextPage } from './next-page';
import { QUICK } from './quick';
import { scoreInBrowser } from './shown-words';
import { styleSheet } from './style-sheet';

type Bag = Map<string, number>;

const row = (...cells: unknown[]): void => console.log(`| ${cells.join(' | ')} |`);

function bagOf(texts: string[]): Bag {
  const bag: Bag = new Map();
  for (const word of texts
    .join(' ')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [])
    bag.set(word, (bag.get(word) ?? 0) + 1);
  return bag;
}

/** Text, code and alt text. No front matter, URL or pointer to llms.txt. */
function wordsOfMarkdown(markdown: string): Bag {
  const body = markdown.replace(/^---\n[^]*?\n---\n/, '').replace(/^> .*\[llms\.txt\].*$/m, '');
  const texts: string[] = [];
  visit(remark().use(remarkGfm).parse(body), (node) => {
    if (node.type === 'html') texts.push(node.value.replace(/<[^>]*>/g, ' '));
    else texts.push('value' in node ? node.value : node.type === 'image' ? (node.alt ?? '') : '');
  });
  return bagOf(texts);
}

function excess(of: Bag, over: Bag, counts: (word: string) => boolean = () => true): number {
  return [...of].reduce(
    (sum, [word, count]) => sum + (counts(word) ? Math.max(count - (over.get(word) ?? 0), 0) : 0),
    0,
  );
}

/** The prerendered pages that show their source's whole text, which is then the right answer. */
async function pagesOf(dir: string): Promise<{ html: string; source: Bag }[]> {
  const store = await openBuiltStore(dir);
  const records = Object.values(store.index.pages).flatMap((each) => Object.values(each));
  return records.flatMap(({ meta, bodies }) => {
    const publicPage = store.prerenderRecord?.publicPages[store.prerenderRecord.moved[keyOf(meta)] ?? keyOf(meta)];
    const file = path.join(
      store.dist,
      'server/app',
      `${publicPage?.route === '/' ? '/index' : publicPage?.route}.html`,
    );
    if (!publicPage?.whole || !existsSync(file)) return [];
    return { html: readFileSync(file, 'utf8'), source: wordsOfMarkdown(store.text(bodies.markdown.hash)!) };
  });
}

async function compareWords(dir: string, all: Record<string, Convert>): Promise<void> {
  const pages = await pagesOf(dir);
  const cells = [];
  for (const convert of Object.values(all)) {
    let [lost, extra] = [0, 0];
    for (const { html, source } of pages) {
      const made = wordsOfMarkdown(await convert(html));
      // A tab that is rendered only when it is opened is in no converter's reach.
      const markup = html.replace(/<script[^]*?<\/script>/g, '').toLowerCase();
      lost += excess(source, made, (word) => markup.includes(word));
      extra += excess(made, source);
    }
    cells.push(`${lost} lost, ${extra} extra`);
  }
  row(
    path.basename(path.resolve(dir)),
    pages.length,
    pages.reduce((sum, { source }) => sum + excess(source, new Map()), 0),
    ...cells,
  );
}

async function compareShown(urls: URL[], all: Record<string, Convert>): Promise<void> {
  const scores = await scoreInBrowser(urls, Object.values(all));
  const cells = scores.map(
    ({ shown, lost, unseen }) => `${lost} lost, ${unseen} unseen (${((100 * (lost + unseen)) / shown).toFixed(1)}%)`,
  );
  row(urls[0].origin, urls.length, scores[0].shown, ...cells);
}

/** The median, in ms. Each run gets a text of its own, as from a response. */
async function timeOf(work: (html: string) => unknown, html: string, runs: number): Promise<string> {
  const times = [];
  for (let run = -runs; run < runs; run++) {
    const fresh = Buffer.from(html + run).toString();
    const start = performance.now();
    await work(fresh);
    if (run >= 0) times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[runs >> 1].toFixed(2);
}

/** The ratio of two medians. The two take turns, so that a busy machine slows them alike. */
async function ratioOf(one: Convert, other: Convert, html: string, runs: number): Promise<string> {
  const times: number[][] = [[], []];
  for (let run = 0; run < runs; run++)
    for (const [at, work] of [one, other].entries()) times[at].push(Number(await timeOf(work, html + at, 1)));
  const [above, below] = times.map((each) => each.sort((a, b) => a - b)[runs >> 1]);
  return (above / below).toFixed(2);
}

/** The longest that the event loop waits during some work, in ms. */
async function longestWait(work: () => Promise<unknown>): Promise<string> {
  let [last, longest] = [performance.now(), 0];
  const note = (): void => void ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]);
  const timer = setInterval(note, 1);
  const start = last;
  await work();
  clearInterval(timer);
  note();
  return `${(last - start).toFixed(0)} in all, ${longest.toFixed(0)} at once`;
}

async function compareTimes(all: Record<string, Convert>): Promise<void> {
  const sizes = QUICK ? [1] : [1, 3, 10];
  const runs = QUICK ? 3 : 150;
  const pages = await Promise.all(sizes.map(nextPage));
  const css = styleSheet();
  const start = performance.now();
  const sheet = prepare(css);
  row('preparing a sheet of 300 KB, ms', (performance.now() - start).toFixed(0));
  const styled = async (html: string): Promise<string> =>
    ours(html, PAGE_URL, await loadSheets(html, PAGE_URL, async () => sheet));
  const steps = {
    ...all,
    'with that sheet': styled,
    'the key alone': contentKey,
    'our parser alone': parseHtml,
    'parse5 alone': (html: string) => fromHtml(html),
  };
  row('ms', ...pages.map((html, at) => `${sizes[at]}×, ${Math.round(html.length / 1024)} KB`));
  for (const [name, work] of Object.entries(steps)) {
    const cells = [];
    for (const [at, html] of pages.entries())
      cells.push(await timeOf(work, html, Math.round(runs / sizes[at] / (/parse5|Turn|Defuddle/.test(name) ? 3 : 1))));
    row(name, ...cells);
  }
  const ratios = [];
  for (const [at, html] of pages.entries()) ratios.push(await ratioOf(styled, ours, html, runs / sizes[at]));
  row('with the sheet ÷ without', ...ratios);
  const huge = await nextPage(QUICK ? 1 : 100);
  for (const format of ['markdown', 'json', 'text'] as const)
    row(`100× as ${format}`, await longestWait(() => ours(huge, PAGE_URL, undefined, format)));
}

const removeScratch = makeScratch();
const all = await converters();
const inputs = process.argv.slice(2).filter((each) => each !== '--words');
const urls = inputs.filter((each) => /^https?:/.test(each)).map((each) => new URL(each));
const apps = inputs.filter((each) => !/^https?:/.test(each));
if (inputs.length > 0) row('app', 'pages', 'words', ...Object.keys(all));
for (const dir of apps) await compareWords(dir, all);
for (const origin of new Set(urls.map((url) => url.origin)))
  await compareShown(
    urls.filter((url) => url.origin === origin),
    all,
  );

if (!process.argv.includes('--words')) await compareTimes(all);
removeScratch();
