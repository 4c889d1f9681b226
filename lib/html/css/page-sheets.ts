import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { atOnce, inSlices, type Steps } from '../../document/pace.js';
import { MAX_SHEET_BYTES, MAX_SHEETS } from '../limits.js';
import { essenceOf, type SheetSource } from '../scan/essence.js';
import { CONVENTIONS } from './conventions.js';
import { prepareSheet, type Sheet } from './sheet.js';

/** The style sheets of one page. */
export interface PageSheets {
  /** In the order of the cascade, each with the layer that it is imported into. */
  sheets: { sheet: Sheet; layer: string }[];
  /** The names of all their layers, in order. */
  layers: string[];
  /** Equal for two pages whose sheets have the same texts. */
  key: string;
  /** One sentence for each sheet that is passed over for a limit. */
  warnings: string[];
}

/** A style sheet's text, ready for any page. */
export type Prepared = Sheet & { hash: string };

export const TOO_LARGE: Prepared = { ...atOnce(prepareSheet('')), hash: 'too large' };

/** The memory that a prepared rule takes. The cache has room for the largest sheet that is allowed. */
const RULE_BYTES = 1800;
const prepared = new LRUCache<string, Prepared>({ max: 10_000, maxSize: 64 * MAX_SHEET_BYTES });
const preparing = new Map<string, Promise<Prepared>>();
/** CSS-in-JS writes hundreds of short sheets on a page. Those are found sooner by their text than by its hash. */
const MAX_UNHASHED = 2000;
/** A longer `<style>` takes more than a slice to prepare. */
const MAX_AT_ONCE = 20_000;

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}

function* prepareOnce(css: string): Steps<Prepared> {
  if (css.length * 3 > MAX_SHEET_BYTES && Buffer.byteLength(css) > MAX_SHEET_BYTES) return TOO_LARGE;
  const key = css.length > MAX_UNHASHED ? hashOf(css) : ` ${css}`;
  const known = prepared.get(key);
  if (known) return known;
  // A slice of the page would keep the whole page in memory, so the cache gets a copy.
  const copy = Buffer.from(css).toString();
  const sheet = yield* prepareSheet(copy);
  const size = [...sheet.rules.values()].reduce((sum, { length }) => sum + length * RULE_BYTES, copy.length + 1);
  const found = { ...sheet, hash: hashOf(copy) };
  prepared.set(css.length > MAX_UNHASHED ? key : ` ${copy}`, found, { size });
  return found;
}

/** Prepares each distinct text once. */
export function prepare(css: string): Prepared {
  return atOnce(prepareOnce(css));
}

/** Like `prepare`, for a server that has other requests to answer. */
export function prepareInSlices(css: string): Promise<Prepared> {
  const pending = preparing.get(css) ?? inSlices(prepareOnce(css)).finally(() => preparing.delete(css));
  preparing.set(css, pending);
  return pending;
}

type Loaded = Map<string, Prepared | undefined>;

/** Puts the sheets that are `loaded` in order, and lists the URLs of those that are not. */
function arrange(sources: SheetSource[], base: string, loaded: Loaded): PageSheets & { wanted: Set<string> } {
  const page: PageSheets = { sheets: [], layers: [], key: '', warnings: [] };
  const wanted = new Set<string>();
  let [links, isComplete] = [0, true];

  function add(sheet: Prepared | undefined, name: string, layer: string, chain: string[]): void {
    page.key += `${sheet?.hash},`;
    if (sheet === TOO_LARGE)
      page.warnings.push(`${name} is past the limit of ${MAX_SHEET_BYTES / 1024 / 1024} MiB, so it is not read.`);
    if (!sheet || sheet === TOO_LARGE) return void (isComplete = false);
    for (const entry of sheet.outline) {
      if (entry.href) link(entry.href, layer + entry.layer, chain);
      else page.layers.push(layer + entry.layer);
    }
    page.sheets.push({ sheet, layer });
  }

  /** `chain` holds the URLs of the sheets that import this one, the nearest first. */
  function link(href: string, layer: string, chain: string[]): void {
    const url = URL.canParse(href, chain[0] ?? base) ? new URL(href, chain[0] ?? base) : undefined;
    if (!url || chain.includes(url.href)) return;
    if (++links > MAX_SHEETS) return void (isComplete = false);
    if (!loaded.has(url.href)) wanted.add(url.href);
    add(loaded.get(url.href), `The style sheet ${url.pathname}`, layer, [url.href, ...chain]);
  }

  for (const source of sources) {
    if ('href' in source) link(source.href, '', []);
    else add(prepare(source.css), 'A <style> element', '', []);
  }
  if (links > MAX_SHEETS) page.warnings.push(`Only the first ${MAX_SHEETS} of a page's linked style sheets are read.`);
  // With no linked sheet, a script may be what brings the styles.
  if (!isComplete || links === 0) {
    const sheet = prepare(CONVENTIONS);
    page.sheets.unshift({ sheet, layer: '' });
    page.layers.unshift(sheet.outline[0]!.layer);
  }
  return { ...page, key: hashOf(page.key), wanted };
}

/** The sheets that the HTML itself holds. */
export function embeddedSheets(html: string): PageSheets {
  return arrange(atOnce(essenceOf(html)).sheets, 'http://localhost', new Map());
}

/** Gives the sheet at an absolute URL, or `undefined` if that is none to read. It throws where that is not known. */
type LoadSheet = (url: URL) => Promise<Prepared | undefined>;

/** All the sheets of the page at `url`: those that it holds, those that it links and those that they import. */
export async function loadSheets(html: string, url: string, load: LoadSheet): Promise<PageSheets> {
  const { sheets, base = '' } = atOnce(essenceOf(html));
  const loaded: Loaded = new Map();
  for (const source of sheets)
    if ('css' in source && source.css.length > MAX_AT_ONCE) await prepareInSlices(source.css);
  for (;;) {
    const page = arrange(sheets, URL.canParse(base, url) ? new URL(base, url).href : url, loaded);
    if (page.wanted.size === 0) return page;
    await Promise.all([...page.wanted].map(async (href) => loaded.set(href, await load(new URL(href)))));
  }
}
