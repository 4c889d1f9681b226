// Search, with no Next build: npm run bench:search [-- FOLDER [URL]]
// With no FOLDER it times typing into 10,000 generated files. With one, of content or of an app that is built already, it
// asks search-questions.tsv. With the URL of the starter on that content, it also counts the tokens of an answer.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';
import MiniSearch from 'minisearch';
import { compile } from '../lib/build/compile.js';
import { resolveConfig } from '../lib/config/resolve.js';
import { recordedVariants, type AnonymousPage } from '../lib/derive/variants.js';
import { sourcePages } from '../lib/derive/anonymous.js';
import { search, type Hit } from '../lib/next/server/app/search.js';
import { groupByLocale } from '../lib/search/by-locale.js';
import { readSection, sectionsOf } from '../lib/search/sections.js';
import { TextIndex } from '../lib/search/text-index.js';
import { keyOf } from '../lib/store/prerender-record.js';
import { openBuiltStore, type Store } from '../lib/store/read.js';
import { generate } from './generate.mjs';
import { QUICK } from './quick';

const FILES = QUICK ? 30 : 10_000;
const ROUNDS = QUICK ? 1 : 5;

/** Each is asked as it would be typed, a character at a time. The last of a language is misspelled. */
const TYPED: Record<string, string[]> = {
  en: ['cache header', 'fresh proxy response', 'page 2718', 'crawlre'],
  de: ['Zwischenspeicher', 'frisch Antwort Größe', 'Verzeichins'],
  ja: ['キャッシュ', '新しいヘッダーの順序', '索因本文'],
};

async function timed<Result>(work: () => Result): Promise<[Awaited<Result>, ms: number]> {
  const started = performance.now();
  return [await work(), performance.now() - started];
}

const QUESTIONS = readFileSync(new URL('search-questions.tsv', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => /^\w/.test(line))
  .map((line) => line.split('\t'))
  .map(([locale, text, ...answers]) => ({ locale, text, answers }));

function percentile(values: number[], share: number): number {
  return Math.round(values.toSorted((a, b) => a - b)[Math.floor(values.length * share)]);
}

/** The store as `postbuild` leaves it where every page is public, so that the app is never asked. */
function settled(store: Store, saved: Record<string, string>): Store {
  const publicPages = Object.fromEntries(
    sourcePages(store.index).map((page) => [keyOf(page), { whole: true, mayBeGuarded: false }]),
  );
  const search = Object.fromEntries(Object.keys(saved).map((locale) => [locale, locale]));
  const prerenderRecord = {
    publicPages,
    search,
    own: [],
    moved: {},
    absent: [],
  } as unknown as Store['prerenderRecord'];
  return { ...store, prerenderRecord, text: (hash) => saved[hash] ?? store.text(hash) };
}

/** MiniSearch with its default options, on whole pages. */
async function plainSearch(store: Store, pages: Map<string, AnonymousPage>): Promise<(query: string) => string[]> {
  const engine = new MiniSearch({ fields: ['title', 'text'] });
  for (const [id, { variants }] of pages) {
    const sections = (await sectionsOf(store, variants)).map(readSection);
    const text = sections.map(({ heading, text }) => `${heading} ${text}`).join(' ');
    engine.add({ id, title: variants.meta.title, text });
  }
  return (query) => engine.search(query).map(({ id }) => id);
}

/** For the tuning half and then the other: how many questions have a right page first, and how many in the top five. */
async function accuracy(locale: string, find: (query: string) => string[] | Promise<string[]>): Promise<string> {
  const halves: number[][] = [[], []];
  for (const [at, { text, answers }] of QUESTIONS.filter((each) => each.locale === locale).entries())
    halves[at % 2].push((await find(text)).findIndex((found) => answers.some((end) => found.endsWith(end))));
  const within = (ranks: number[], top: number): number => ranks.filter((rank) => rank >= 0 && rank < top).length;
  return halves.map((ranks) => `${within(ranks, 1)} and ${within(ranks, 5)} of ${ranks.length}`).join(' | ');
}

/** The tokens of the search page's markdown, and of its first link. */
async function tokensOfAnswer(url: string, { locale, text }: (typeof QUESTIONS)[0]): Promise<number> {
  const read = async (href: string): Promise<string> => {
    const response = await fetch(href);
    if (!response.ok) throw new Error(`${href} answered ${response.status}.`);
    return response.text();
  };
  const results = await read(`${url}/${locale}/search.md?q=${encodeURIComponent(text)}`);
  return countTokens(results + (await read(/^1\. .*\]\((\S+)\)$/m.exec(results)![1])));
}

async function measure(root: string, hasQuestions: boolean): Promise<void> {
  const store = await openBuiltStore(root);
  const anonymous = sourcePages(store.index).map((page) => ({
    page,
    variants: recordedVariants(store, page, { whole: true }),
  }));
  const ranking = ['| Top one and top five | tuning half | other half |'];
  console.log('| Language | pages | index, MB | build, s | first query, ms | median, ms | 95th percentile, ms |');
  const byLocale = groupByLocale(store, anonymous);
  const saved: Record<string, string> = {};
  const building: Record<string, number> = {};
  for (const [locale, pages] of byLocale)
    [saved[locale], building[locale]] = await timed(async () =>
      (await new TextIndex(locale).update(store, pages)).save(),
    );
  for (const [locale, pages] of byLocale) {
    const queries = hasQuestions
      ? QUESTIONS.filter((each) => each.locale === locale).map(({ text }) => text)
      : TYPED[locale].flatMap((text) => [...text].map((_, at) => text.slice(0, at + 1)));
    if (queries.length === 0) continue;
    const served = settled(store, saved);
    const ask = (query: string): Promise<Hit[]> =>
      search(served, () => Promise.reject(new Error('There is no app.')), query, locale, 10);
    const [found, first] = await timed(() => ask(queries[3]));
    if (found.length === 0) throw new Error(`"${queries[3]}" found nothing.`);
    const times: number[] = [];
    for (const query of Array(ROUNDS).fill(queries).flat()) times.push((await timed(() => ask(query)))[1]);
    const figures = [Buffer.byteLength(saved[locale]) / 1e6, building[locale] / 1000].map((each) => each.toFixed(1));
    const waits = [Math.round(first), percentile(times, 0.5), percentile(times, 0.95)];
    console.log(`| ${[locale, pages.size, ...figures, ...waits].join(' | ')} |`);
    if (!hasQuestions) continue;
    const ours = async (query: string): Promise<string[]> => (await ask(query)).map((hit) => hit.anonymous.page.path);
    ranking.push(`| ${locale} | ${await accuracy(locale, ours)} |`);
    ranking.push(`| ${locale}, MiniSearch | ${await accuracy(locale, await plainSearch(store, pages))} |`);
  }
  if (hasQuestions) console.log(ranking.join('\n'));
}

const [folder, url] = process.argv.slice(2);
const isBuilt = folder && existsSync(path.join(folder, '.negotiate'));
const root = isBuilt ? folder : mkdtempSync(path.join(os.tmpdir(), 'next-negotiate-'));
try {
  if (!folder) generate(path.join(root, 'content'), FILES);
  if (!isBuilt) {
    const given = { contentDir: folder ? path.resolve(folder) : 'content' };
    const config = resolveConfig(given, { file: path.join(root, 'negotiate.config.ts'), text: '' });
    await compile({ root, mode: 'build', basePath: '', trailingSlash: false, config, log: console.log });
  }
  await measure(root, Boolean(folder));
} finally {
  if (!isBuilt) rmSync(root, { recursive: true });
}
if (url) {
  const tokens: number[] = [];
  for (const question of QUESTIONS) tokens.push(await tokensOfAnswer(url, question));
  console.log(`Tokens of an answer: median ${percentile(tokens, 0.5)}, 90th percentile ${percentile(tokens, 0.9)}.`);
}
