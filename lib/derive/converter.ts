import { labelsFor } from '../document/labels.js';
import type { Document } from '../document/types.js';
import { renderFormat } from '../formats/index.js';
import {
  contentKey,
  interruptionOf,
  parseHtml,
  readDocument,
  readHead,
  type Interruption,
  type PageSheets,
} from '../html/index.js';
import { textOf as plainTextOf } from '../html/tree.js';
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
import { lazily, variantBodyOf, recordOf, textOf, type Variants, type PageRef } from './variants.js';
import { budget } from './budget.js';
import { queryToConvert, Readings, withQuery, type KeptReading, type Reading } from './readings.js';
import { indexHintsOf } from './index-hints.js';
import { readdress, restated } from './restate.js';
import { StyleSheetLoader } from './style-sheets.js';
import { withShownBreadcrumbs } from './breadcrumbs.js';

type Tree = Awaited<ReturnType<typeof parseHtml>>;

export type { Reading };

export type Conversion =
  /** `content` is a key that is equal for two responses with the same content. */
  | ({ kind: 'page'; headers: HeaderMap; content: string } & Reading)
  | { kind: 'refusal'; headers: HeaderMap; status: number; location?: string }
  /** A successful response that is not an HTML page. */
  | { kind: 'other' };

export interface ConversionOptions {
  /** The query string of the request for the page. */
  search?: string;
  /** Selectors for what to leave out. With any, the source's bodies are not used. */
  hide?: string[];
  /** The formats to make at once. Any other costs a second conversion. */
  formats?: readonly StoredFormat[];
  /** Aborts when the reader has gone. */
  signal?: AbortSignal;
}

export interface BuildFacts extends Partial<Pick<PrerenderRecord, 'baselines' | 'moved' | 'styleSheets'>> {
  /** Set during the build, when no page can have been edited since its source was compiled. */
  atBuild?: boolean;
  /** A cache that outlives the converter. `key` stands for all that `read` takes from the response. */
  recall?(page: PageRef, key: string, read: () => Promise<Reading>): Promise<Reading>;
}

/** What the indexes and search read of a page. */
const FOR_INDEXES = ['markdown', 'json'] as const;

function refusal(answer: AppAnswer, { status, location }: Interruption): Conversion {
  return { kind: 'refusal', headers: carriedFrom(answer), status, location };
}

/** Converts the app's HTML responses to a page's other formats. Results are cached by content. */
export class PageConverter {
  private readonly readings = new Readings();
  private readonly sources: Map<string, PageRef>;
  private readonly styleSheets: StyleSheetLoader;

  constructor(
    readonly store: Store,
    private readonly known: BuildFacts,
  ) {
    const moves = Object.entries(known.moved ?? {});
    const refOf = (key: string): PageRef => ({ locale: key.split(' ', 1)[0], path: key.slice(key.indexOf(' ') + 1) });
    this.sources = new Map(moves.map(([key, to]) => [to, refOf(key)]));
    const stored = new Map(Object.entries(known.styleSheets ?? {}));
    this.styleSheets = new StyleSheetLoader(store.index.site, (name) =>
      stored.has(name) ? store.text(stored.get(name)!) : undefined,
    );
  }

  /**
   * Converts one response. Throws `HtmlLimitError` for HTML past a limit, `StyleSheetError` if a sheet fails to load,
   * and `BusyError` if the server has no room for it now.
   */
  async of(page: PageRef, answer: AppAnswer, options: ConversionOptions = {}): Promise<Conversion> {
    if (answer.status >= 300) return refusal(answer, { status: answer.status, location: answer.headers.location });
    if (answer.status !== 200 || !answer.headers['content-type']?.startsWith('text/html')) return { kind: 'other' };
    const convert = (): Promise<Conversion> => this.convert(page, answer, options);
    // The build converts a few pages at a time, and has no reader to turn away.
    return this.known.atBuild ? convert() : budget.run(answer.body.length, options.signal, convert);
  }

  private async convert(page: PageRef, answer: AppAnswer, given: ConversionOptions): Promise<Conversion> {
    const { hide = [], formats = FOR_INDEXES, signal } = given;
    const html = answer.body.toString();
    const interruption = interruptionOf(html);
    if (interruption) return refusal(answer, interruption);
    const { site } = this.store.index;
    const markup = contentKey(html);
    const url = pageUrl(site, page.path, page.locale ?? site.defaultLocale);
    const sheets = await this.styleSheets.sheetsOf(html, url, answer.fetchLinked);
    const content = markup + sheets.key;
    const prerendered = isPrerendered(answer);
    const search = (!prerendered && page.locale === undefined && given.search) || '';
    const options = { search: queryToConvert(search), hide };
    const revalidates = /\bs-maxage=(?!31536000\b)/.test(answer.headers['cache-control'] ?? '');
    const key = JSON.stringify([keyOf(page), content, options, prerendered, revalidates]);
    const read = (): Promise<Reading> =>
      this.read(page, html, sheets, { ...options, signal }, { revalidates, prerendered });
    const converted = (reading: Reading): Conversion => ({
      kind: 'page',
      content,
      headers: carriedFrom(answer, reading.robots),
      ...reading,
    });
    if (this.known.atBuild) return converted(await (this.known.recall?.(page, key, read) ?? read()));
    const { variants, bodies, ...rest } = await this.readings.get(key, formats, read);
    const body = this.bodiesOf(page, answer, given, bodies);
    return converted({ ...rest, variants: withQuery({ ...variants, body }, search) });
  }

  /** Apart from `convert`, so that whoever keeps the result keeps nothing of that function's. */
  private bodiesOf(
    page: PageRef,
    answer: AppAnswer,
    options: ConversionOptions,
    bodies: KeptReading['bodies'],
  ): Variants['body'] {
    return async (format) => {
      if (bodies[format]) return bodies[format];
      const again = await this.of(page, answer, { ...options, formats: [format], signal: undefined });
      return (again as Reading).variants.body(format);
    };
  }

  /** The source that a page is compared with: its own, or the one that the app renders at its path. */
  sourceOf(page: PageRef): PageRecord | undefined {
    return recordOf(this.store, page.locale === undefined ? (this.sources.get(page.path) ?? page) : page);
  }

  private async read(
    page: PageRef,
    html: string,
    sheets: PageSheets,
    { search, hide, signal }: { search: string; hide: string[]; signal?: AbortSignal },
    kind: { revalidates: boolean; prerendered: boolean },
  ): Promise<Reading> {
    const { store, known } = this;
    const { site } = store.index;
    const record = this.sourceOf(page);
    const url = pageUrl(site, page.path, page.locale ?? site.defaultLocale) + search;
    const tree = await parseHtml(html, sheets);
    signal?.throwIfAborted();
    const head = readHead(tree, url);
    let missing: string | undefined;
    let shownPassages: Passages = [];
    if (record && hide.length === 0) {
      const moved = this.sources.size > 0 ? known.moved : undefined;
      const movedTo = moved && ((link: string): string => readdress(link, site, moved));
      const passages = store.passages(record.passages) as Passages;
      const verdict = judge(tree, passages, { url, title: record.meta.title, movedTo });
      const added = hashOf(verdict.added);
      const baseline = known.baselines?.[keyOf(record.meta)];
      // If the page can change after the build, text that the build did not see counts as an edit, and the formats are
      // then converted from the HTML.
      const editable = record.remote || kind.revalidates || (kind.prerendered && baseline !== undefined);
      const edited = editable && !known.atBuild && verdict.added !== '' && added !== baseline;
      if (verdict.whole && !verdict.saysMore && !edited) {
        const variants = restated(store, record, head, moved);
        // JSON-LD that the page embeds has taken the place of ours.
        if (head.jsonLd) return { variants, robots: head.robots, added };
        const seen = plainTextOf(tree) + (head.jsonLd ?? '');
        const shown = withShownBreadcrumbs(store, variants, (name) => seen.includes(name));
        return { variants: shown, robots: head.robots, added };
      }
      missing = verdict.missing;
      if (verdict.whole && !edited) shownPassages = passages;
    }
    const document = await this.documentOf(page, tree, url, hide, record);
    signal?.throwIfAborted();
    if (record) restoreFromSource(document.body, await textOf(store, record.bodies.markdown), shownPassages);
    const body = lazily(async (format) => variantBodyOf(await renderFormat(document, format), format));
    const variants = { meta: document.meta, whole: false, hints: indexHintsOf(tree, document, url), body };
    return { variants, robots: head.robots, missing, browserOnly: document.body.browserOnly };
  }

  private async documentOf(
    page: PageRef,
    tree: Tree,
    url: string,
    hide: string[],
    record?: PageRecord,
  ): Promise<Document> {
    const { site, settings } = this.store.index;
    const locale = page.locale ?? site.defaultLocale;
    const frame = {
      url,
      path: page.path,
      locale,
      site,
      labels: (tag: string) => labelsFor(tag, settings.labels),
    };
    const { root, ignore = [] } = settings.selectors ?? {};
    const read = await readDocument(tree, frame, { root, ignore: [...ignore, ...hide] });
    const llms = page.locale ? indexPath(site, 'llms.txt', locale) : ownLlmsPath(site, page.path, read.meta.locale);
    if (settings.indexes.llms) read.llmsUrl = site.origin + site.basePath + encodePath(llms);
    const meta = { ...read.meta, unlisted: record?.meta.unlisted };
    if (page.locale === undefined) return { ...read, meta };
    // A source's page keeps its place among its translations.
    return {
      ...read,
      address: undefined,
      meta: { ...meta, path: page.path, locale },
      translations: translationsOf(site, page.path),
    };
  }
}
