import type { Root } from 'hast';
import { labelsFor } from '../document/labels.js';
import type { Document } from '../document/types.js';
import { renderFormat } from '../formats/index.js';
import { contentKey, interruptionOf, parseHtml, readDocument, readHead } from '../html/index.js';
import type { StoredFormat } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import { translationsOf } from '../http/site.js';
import { encodePath, indexPath, pageUrl } from '../http/urls.js';
import { ownLlmsPath } from '../routing/app-page.js';
import { judge, restoreFromSource, type Passages } from '../shown/index.js';
import { keyOf, type PrerenderRecord } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord } from '../store/types.js';
import { hashOf } from '../system/hash.js';
import { carriedFrom, isPrerendered, type AppAnswer } from './answer.js';
import { withinBudget } from './budget.js';
import { indexHintsOf } from './index-hints.js';
import { queryToConvert, Readings, withQuery, type Read, type Reading } from './readings.js';
import { readdress, restated } from './restate.js';
import { StyleSheetLoader } from './style-sheets.js';
import { recordedVariants, recordOf, textOf, variantBodyOf, type PageRef, type Variants } from './variants.js';

/** `content` is a key that is equal for two responses with the same content. */
export type Converted = { kind: 'page'; headers: HeaderMap; content: string; variants: Variants; reading: Reading };
export type Refusal = { kind: 'refusal'; headers: HeaderMap; status: number; location?: string };
/** `other` is a successful response that is not an HTML page. */
export type Conversion = Converted | Refusal | { kind: 'other' };

interface Options {
  /** The query string of the request for the page. */
  search?: string;
  /** Selectors for what to leave out. With any, the source's bodies are not used. */
  hide?: string[];
  /** The only formats that the result will have. By default, those that the indexes and search read. */
  formats?: readonly StoredFormat[];
  /** Aborts when the reader has gone. */
  signal?: AbortSignal;
}

export interface BuildFacts extends Partial<Pick<PrerenderRecord, 'baselines' | 'moved' | 'styleSheets'>> {
  /** Set during the build: a cache that outlives the converter. `key` stands for all that `read` takes from the response. */
  recall?(page: PageRef, key: string, read: Read): Promise<Reading>;
}

/** Converts the app's HTML responses to a page's other formats. Results are cached by content. */
export class PageConverter {
  private readonly readings = new Readings();
  private readonly sources: Map<string, PageRef>;
  private readonly styleSheets: StyleSheetLoader;

  constructor(
    private readonly store: Store,
    private readonly known: BuildFacts,
  ) {
    const refOf = (key: string): PageRef => ({ locale: key.split(' ', 1)[0], path: key.slice(key.indexOf(' ') + 1) });
    this.sources = new Map(Object.entries(known.moved ?? {}).map(([key, to]) => [to, refOf(key)]));
    const stored = new Map(Object.entries(known.styleSheets ?? {}));
    const textOfSheet = (name: string): string | undefined => stored.get(name) && store.text(stored.get(name)!);
    this.styleSheets = new StyleSheetLoader(store.index.site, textOfSheet);
  }

  /**
   * Converts one response. Throws `HtmlLimitError` for HTML past a limit, `StyleSheetError` if a sheet fails to load,
   * and `BusyError` if the server has no room for it now.
   */
  async of(page: PageRef, answer: AppAnswer, options: Options = {}): Promise<Conversion> {
    const { status, headers, body } = answer;
    if (status >= 300) return { kind: 'refusal', headers: carriedFrom(answer), status, location: headers.location };
    if (status !== 200 || !headers['content-type']?.startsWith('text/html')) return { kind: 'other' };
    const convert = (): Promise<Conversion> => this.convert(page, answer, options);
    // The build converts a few pages at a time, and has no reader to turn away.
    return this.known.recall ? convert() : withinBudget(body.length, convert, options.signal);
  }

  /** The source that a page is compared with: its own, or the one that the app renders at its path. */
  sourceOf(page: PageRef): PageRecord | undefined {
    return recordOf(this.store, page.locale === undefined ? (this.sources.get(page.path) ?? page) : page);
  }

  private async convert(page: PageRef, answer: AppAnswer, options: Options): Promise<Conversion> {
    const { store, known } = this;
    const { site } = store.index;
    const { hide = [], formats = ['markdown', 'json'], signal } = options;
    const html = answer.body.toString();
    const interruption = interruptionOf(html);
    if (interruption) return { kind: 'refusal', headers: carriedFrom(answer), ...interruption };
    const url = pageUrl(site, page.path, page.locale ?? site.defaultLocale);
    const sheets = await this.styleSheets.sheetsOf(html, url, answer.fetchLinked);
    const content = contentKey(html) + sheets.key;
    const search = (!isPrerendered(answer) && page.locale === undefined && options.search) || '';
    const query = queryToConvert(search);
    const isEditable = this.isEditable(page, answer);
    const key = JSON.stringify([keyOf(page), content, query, hide, isEditable]);
    const read: Read = async (wanted) => {
      const tree = await parseHtml(html, sheets);
      signal?.throwIfAborted();
      const { body, ...reading } = await this.read(page, tree, url + query, { hide, isEditable, signal });
      const bodies = {} as NonNullable<Reading['bodies']>;
      for (const format of wanted) bodies[format] = await body(format);
      return { ...reading, bodies };
    };
    const reading = await (known.recall?.(page, key, read) ?? this.readings.get(key, formats, read));
    const variants = withQuery(recordedVariants(store, page, reading), search);
    return { kind: 'page', content, headers: carriedFrom(answer, reading.robots), variants, reading };
  }

  /** Whether the page can have been edited since its source was compiled. During the build none can. */
  private isEditable(page: PageRef, answer: AppAnswer): boolean {
    const record = this.sourceOf(page);
    if (!record || this.known.recall) return false;
    if (record.remote || /\bs-maxage=(?!31536000\b)/.test(answer.headers['cache-control'] ?? '')) return true;
    return isPrerendered(answer) && this.known.baselines?.[keyOf(record.meta)] !== undefined;
  }

  private async read(
    page: PageRef,
    tree: Root,
    url: string,
    { hide, isEditable, signal }: { hide: string[]; isEditable: boolean; signal?: AbortSignal },
  ): Promise<Reading & Variants> {
    const { store, known } = this;
    const record = this.sourceOf(page);
    const head = readHead(tree, url);
    let missing: string | undefined;
    let shownPassages: Passages = [];
    if (record && hide.length === 0) {
      const moved = this.sources.size > 0 ? known.moved : undefined;
      const movedTo = moved && ((link: string): string => readdress(link, store.index.site, moved));
      const passages = store.passages(record.passages) as Passages;
      const verdict = judge(tree, passages, { url, title: record.meta.title, movedTo });
      const baseline = hashOf(verdict.added);
      // Text that the build did not see counts as an edit, and the formats are then converted from the HTML.
      const isEdited = isEditable && verdict.added !== '' && baseline !== known.baselines?.[keyOf(record.meta)];
      if (verdict.whole && !verdict.saysMore && !isEdited)
        return { ...restated(store, record, tree, head, moved), robots: head.robots, baseline };
      missing = verdict.missing;
      if (verdict.whole && !isEdited) shownPassages = passages;
    }
    const document = await this.documentOf(page, tree, url, hide);
    signal?.throwIfAborted();
    if (record) restoreFromSource(document.body, await textOf(store, record.bodies.markdown), shownPassages);
    const body: Variants['body'] = async (format) => variantBodyOf(await renderFormat(document, format), format);
    const variants = { meta: document.meta, whole: false, hints: indexHintsOf(tree, document, url), body };
    return { ...variants, robots: head.robots, missing, browserOnly: document.body.browserOnly };
  }

  private async documentOf(page: PageRef, tree: Root, url: string, hide: string[]): Promise<Document> {
    const { site, settings } = this.store.index;
    const { path, locale = site.defaultLocale } = page;
    const frame = { url, path, locale, site, labels: (tag: string) => labelsFor(tag, settings.labels) };
    const { root, ignore = [] } = settings.selectors ?? {};
    const read = await readDocument(tree, frame, { root, ignore: [...ignore, ...hide] });
    const llms = page.locale ? indexPath(site, 'llms.txt', locale) : ownLlmsPath(site, path, read.meta.locale);
    if (settings.indexes.llms) read.llmsUrl = site.origin + site.basePath + encodePath(llms);
    const meta = { ...read.meta, unlisted: this.sourceOf(page)?.meta.unlisted };
    if (page.locale === undefined) return { ...read, meta };
    // A source's page keeps its place among its translations.
    return { ...read, address: undefined, meta: { ...meta, path, locale }, translations: translationsOf(site, path) };
  }
}
