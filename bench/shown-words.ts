import { subjectOf } from '../dist/check/app/subject.js';
import { compareWords } from '../dist/check/browser/compare.js';
import { judge } from '../dist/check/browser/index.js';
import { launchBrowser } from '../dist/check/browser/launch.js';
import { readMarkdown } from '../dist/check/browser/markdown.js';
import { takeSnapshot } from '../dist/check/browser/snapshot.js';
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
  const options = { server: { origin, headers: {} }, siteOrigin: origin, selectors: {}, locale: 'en' };
  const scores = converters.map((): Score => ({ shown: 0, lost: 0, unseen: 0 }));
  for (const { href } of urls) {
    const html = { headers: {}, text: String((await request(href)).body) };
    const sheets = await loader.sheetsOf(html.text, href, (path) => request(origin + path));
    const listed = { url: href, declared: href, locale: 'en', schemaType: 'WebPage', labels: labelsFor('en') };
    const subject = subjectOf(site, listed, { html });
    const snapshots = [];
    for (const loadsScripts of [false, true])
      snapshots.push(await takeSnapshot(browser, new URL(href), { ...options, loadsScripts }));
    for (const [at, convert] of converters.entries()) {
      const markdown = readMarkdown(subject, await convert(html.text, href, sheets));
      const [before, after] = snapshots.map((snapshot) => compareWords(snapshot, markdown, false));
      const { words } = judge(before, after, markdown.words, false);
      for (const name of ['shown', 'lost', 'unseen'] as const) scores[at][name] += words[name];
    }
  }
  await browser.close();
  return scores;
}
