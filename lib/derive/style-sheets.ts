import { LRUCache } from 'lru-cache';
import { loadSheets, prepareInSlices, TOO_LARGE, type PageSheets, type Prepared } from '../html/index.js';
import type { Addressing } from '../http/site.js';
import { mediaTypeOf, redirectOf, type RawResponse } from '../system/client.js';
import { isTooLarge, isVerdict, type FetchHtml } from './answer.js';

/** A style sheet failed to load, so we cannot tell which text the page hides. */
export class StyleSheetError extends Error {
  override name = 'StyleSheetError';
}

/** Where Next keeps what it has built. `assetPrefix` may put any origin and path before it. */
const BUILT = '/_next/static/';
const MAX_REDIRECTS = 5;

/** Loads the style sheets that a page links to. It sends requests only to the app. */
export class StyleSheetLoader {
  /** The sheets that Next has built, once they are known never to change. Any other is fetched for each page. */
  private readonly built = new LRUCache<string, Prepared>({ max: 500 });
  private readonly warned = new LRUCache<string, true>({ max: 500 });

  /** `stored` returns the build's copy of a sheet, by its path below `BUILT`, which saves a request. */
  constructor(
    private readonly site: Pick<Addressing, 'origin' | 'basePath'>,
    private readonly stored: (name: string) => string | undefined = () => undefined,
  ) {}

  /** `fetchSheet` sends the credentials that fetched the page. Throws `StyleSheetError` if the app fails to serve one. */
  async sheetsOf(html: string, url: string, fetchSheet?: FetchHtml): Promise<PageSheets> {
    const sheets = await loadSheets(html, url, (each) => this.load(each, fetchSheet));
    for (const warning of sheets.warnings) {
      if (!this.warned.has(warning)) console.warn(`next-negotiate: ${warning} Text that it hides may be published.`);
      this.warned.set(warning, true);
    }
    return sheets;
  }

  private async load(url: URL, fetchSheet?: FetchHtml): Promise<Prepared | undefined> {
    const at = url.pathname.indexOf(BUILT);
    if (at < 0) return this.fetch(url, fetchSheet);
    const name = url.pathname.slice(at + BUILT.length);
    const text = this.built.has(name) ? undefined : this.stored(name);
    if (text !== undefined) this.built.set(name, await prepareInSlices(text));
    const own = new URL(this.site.basePath + BUILT + name + url.search, this.site.origin);
    let found = this.built.get(name) ?? (await this.fetch(own, fetchSheet, name));
    // Another zone's sheet is under that zone's asset prefix.
    if (url.pathname !== own.pathname) found ??= await this.fetch(url, fetchSheet);
    if (found) return found;
    throw new StyleSheetError(
      `The app does not serve its style sheet ${own.pathname}. Run \`next-negotiate postbuild\`, which keeps a copy.`,
    );
  }

  /** `undefined` for a sheet on another origin, or one that a browser would not get. A built sheet has a `name`. */
  private async fetch(first: URL, fetchSheet?: FetchHtml, name?: string): Promise<Prepared | undefined> {
    const failure = `The style sheet ${first.pathname} could not be read, so it is not known what this page shows.`;
    let url: URL | undefined = first;
    for (let hops = 0; hops <= MAX_REDIRECTS && url?.origin === this.site.origin; hops++) {
      let answer: RawResponse | undefined;
      try {
        answer = await fetchSheet?.(url.pathname + url.search);
      } catch (cause) {
        if (isTooLarge(cause)) return TOO_LARGE;
        throw new StyleSheetError(failure, { cause });
      }
      if (!answer || !isVerdict(answer.status)) throw new StyleSheetError(failure);
      if (answer.status === 200 && mediaTypeOf(answer) === 'text/css') {
        const prepared = await prepareInSlices(new TextDecoder().decode(answer.body));
        if (name && /\bimmutable\b/.test(answer.headers['cache-control'] ?? '')) this.built.set(name, prepared);
        return prepared;
      }
      url = redirectOf(answer, url);
    }
  }
}
