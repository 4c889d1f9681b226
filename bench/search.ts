// Search on 10,000 generated files, with no Next build: npm run bench:search [-- FOLDER of an app that is built already]
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { compile } from '../lib/build/compile.js';
import { resolveConfig } from '../lib/config/resolve.js';
import { recordOf, storedVariants } from '../lib/derive/variants.js';
import { sourcePages } from '../lib/derive/anonymous.js';
import { search } from '../lib/next/server/app/search.js';
import { groupByLocale } from '../lib/search/by-locale.js';
import { TextIndex } from '../lib/search/text-index.js';
import { keyOf } from '../lib/store/prerender-record.js';
import { openBuiltStore, type Store } from '../lib/store/read.js';
import { generate } from './generate.mjs';

const FILES = 10_000;
const ROUNDS = 5;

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

async function generated(root: string): Promise<void> {
  generate(path.join(root, 'content'), FILES);
  const config = resolveConfig({}, { file: path.join(root, 'negotiate.config.ts'), text: '' });
  await compile({ root, mode: 'build', basePath: '', trailingSlash: false, config, log: console.log });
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

async function measure(root: string): Promise<void> {
  const store = await openBuiltStore(root);
  const anonymous = sourcePages(store.index).map((page) => ({
    page,
    variants: storedVariants(recordOf(store, page)!),
  }));
  console.log('| Language | pages | index, MB | build, s | first query, ms | median, ms | 95th percentile, ms |');
  for (const [locale, pages] of groupByLocale(store, anonymous)) {
    const [saved, building] = await timed(async () => (await TextIndex.open().update(store, pages)).save());
    const served = settled(store, { [locale]: saved });
    const ask = (query: string): Promise<unknown[]> =>
      search(served, () => Promise.reject(new Error('There is no app.')), query, locale, 10);
    const queries = TYPED[locale].flatMap((text) => [...text].map((_, at) => text.slice(0, at + 1)));
    const [found, first] = await timed(() => ask(TYPED[locale][0]));
    if (found.length < 10) throw new Error(`"${TYPED[locale][0]}" found only ${found.length} pages.`);
    const times: number[] = [];
    for (const query of Array(ROUNDS).fill(queries).flat()) times.push((await timed(() => ask(query)))[1]);
    const at = (share: number): number => times.toSorted((a, b) => a - b)[Math.floor(times.length * share)];
    const figures = [Buffer.byteLength(saved) / 1e6, building / 1000].map((each) => each.toFixed(1));
    console.log(`| ${[locale, pages.size, ...figures, ...[first, at(0.5), at(0.95)].map(Math.round)].join(' | ')} |`);
  }
}

const given = process.argv[2];
const root = given ?? mkdtempSync(path.join(os.tmpdir(), 'next-negotiate-'));
try {
  if (!given) await generated(root);
  await measure(root);
} finally {
  if (!given) rmSync(root, { recursive: true });
}
