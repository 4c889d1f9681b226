import { isDeepStrictEqual } from 'node:util';
import { parseJson } from '../../document/json.js';
import { readdress } from '../../derive/restate.js';
import { pageTree } from '../../formats/page.js';
import { readDocument } from '../../html/index.js';
import type { StoredFormat } from '../../http/formats.js';
import { judge, restoreFromSource, type Passages, type Verdict } from '../../shown/index.js';
import type { Store } from '../../store/read.js';
import { type Fields } from '../read/json.js';
import { parseMarkdown, splitFrontMatter } from '../read/markdown.js';
import { articleOf, dropLineNumbers } from '../read/page.js';
import { readConverted, readTree, type Reading } from '../read/tree.js';
import type { Subject } from './subject.js';

/** What the formats of a page should say. */
export interface Expectation {
  reading: Reading;
  /** The page embeds its source's JSON-LD, so its article must be that source's text and no more. */
  usesOurComponents?: boolean;
  /** What the build stored, if the formats are a source's. Without it they are converted from the HTML. */
  source?: { json?: Fields; jsonLd: unknown };
  /** For a source in the app's own layout: what the page lacks of it, or adds. */
  verdict?: Verdict;
  browserOnly?: boolean;
}

/** The server rewrites a source's links to pages that the app has moved. */
function withoutUrls(text: string): string {
  return splitFrontMatter(text).body.replace(/https?:\/\/\S*|\(<?\/\S*/g, '');
}

/**
 * A source in the app's own layout should be served as it was stored, and `shown` compares that with the page. The
 * formats of any other page should say what the converter reads in its HTML.
 */
export async function findExpectation(store: Store, subject: Subject): Promise<Expectation> {
  const { site, record, page, served, url, path, locale, labels, llmsUrl, urlKey } = subject;
  const frame = { url, path, locale, site, labels: () => labels, llmsUrl };
  const stored = (format: StoredFormat): string => (record && store.text(record.bodies[format].hash)) ?? '';
  const isStored = (format: StoredFormat): boolean =>
    served[format] !== undefined && withoutUrls(served[format].text) === withoutUrls(stored(format));
  const source =
    record && (isStored('markdown') || isStored('text'))
      ? { json: parseJson(stored('json')) as Fields, jsonLd: parseJson(stored('jsonld')) }
      : undefined;
  if (source && page.jsonLd.some((each) => isDeepStrictEqual(each, source.jsonLd))) {
    dropLineNumbers(page, stored('markdown'));
    const document = await readDocument(articleOf(page), frame, { root: '*' });
    // With no H1, the title is the one that the head has.
    if (subject.shows.inHead(record!.meta.title)) document.meta.title = record!.meta.title;
    return { reading: readConverted(pageTree(document), urlKey), source, usesOurComponents: true };
  }
  const moves = store.prerenderRecord?.moved;
  const moved = (text: string): string => (moves ? readdress(text, site, moves) : text);
  const passages = record ? (store.passages(record.passages) as Passages) : [];
  const verdict = record && judge(page.root, passages, { url, title: record.meta.title, movedTo: moved });
  if (source) {
    const { body } = splitFrontMatter(moved(stored('markdown')));
    return { reading: readTree(parseMarkdown(body), urlKey), source, verdict };
  }
  const document = await readDocument(page.root, frame, store.index.settings.selectors ?? {});
  if (record) restoreFromSource(document.body, stored('markdown'), verdict?.whole ? passages : []);
  return { reading: readConverted(pageTree(document), urlKey), browserOnly: document.body.browserOnly };
}
