import { compareWords } from '../dist/check/browser/compare.js';
import { judge } from '../dist/check/browser/index.js';
import { launchBrowser } from '../dist/check/browser/launch.js';
import { takeSnapshots } from '../dist/check/browser/snapshot.js';
import { readMarkdown } from '../dist/check/browser/words.js';
import { readPage } from '../dist/check/read/page.js';
import { StyleSheetLoader } from '../dist/derive/style-sheets.js';
import { labelsFor } from '../dist/document/labels.js';
import { request } from '../dist/system/client.js';
import { siteAt, type Convert } from './converters';

export interface Score {
  /** The content's words that the server rendered and Chromium shows. */
  shown: number;
  lost: number;
  unseen: number;
}

/** Holds each converter's markdown of some pages of one running app against Chromium, as `check --browser` does. */
export async function scoreInBrowser(urls: URL[], converters: Convert[]): Promise<Score[]> {
  const { origin } = urls[0];
  const site = siteAt(origin);
  const loader = new StyleSheetLoader(site);
  const browser = await launchBrowser(process.cwd());
  const visitor = { browser, server: { origin, headers: {} }, selectors: {} };
  const scores = converters.map((): Score => ({ shown: 0, lost: 0, unseen: 0 }));
  for (const { href } of urls) {
    const html = String((await request(href)).body);
    const sheets = await loader.sheetsOf(html, href, (path) => request(origin + path));
    const { description } = readPage(html, href).head;
    const snapshots = await takeSnapshots(visitor, new URL(href), 'en');
    for (const [at, convert] of converters.entries()) {
      const markdown = readMarkdown(await convert(html, href, sheets), labelsFor('en'), description);
      const [before, after] = snapshots.map(({ runs }) => compareWords(runs, markdown, false));
      const { words } = judge(before, after, markdown, false);
      for (const name of ['shown', 'lost', 'unseen'] as const) scores[at][name] += words[name];
    }
  }
  await browser.close();
  return scores;
}
