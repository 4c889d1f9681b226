import { posix } from 'node:path';
import pMap from 'p-map';
import { hrefOf } from '../../derive/anonymous.js';
import type { FetchHtml } from '../../derive/answer.js';
import { readdress } from '../../derive/restate.js';
import { recordOf, type PageRef } from '../../derive/variants.js';
import type { PageMeta } from '../../document/types.js';
import { interruptionOf, parseHtml } from '../../html/index.js';
import { judge, type Passages } from '../../shown/index.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { unroutedIn } from '../site/unrouted.js';

/** A page with no source that the app has prerendered, linked or named in its sitemap. */
export interface Shown {
  path: string;
  title: string;
}

/** The most candidates tried for one source, which bounds the work on a site whose pages all have one title. */
const MAX_TRIED = 8;
const AT_ONCE = 6;

const SORT_PREFIX = /^(\d{4}-\d\d-\d\d|\d+)[-_. ]+(?=.)/;

/** The segments of a source's path as apps tend to publish it: by its slug, with no group, date or order prefix. */
function tidySegments({ path, slug }: Pick<PageMeta, 'path' | 'slug'>): string[] {
  const own = path.split('/').filter((name) => name && !/^\(.*\)$/.test(name));
  const tidy = own.map((name) => name.replace(SORT_PREFIX, ''));
  return slug ? [...tidy.slice(0, -1), posix.basename(slug)] : tidy;
}

function fold(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');
}

/** A page's title may have the site's name before or after the source's. */
function titlesIn(title: string): string[] {
  const parts = title.split(/\s[|·•»/–—-]\s/);
  return parts.flatMap((_, at) => [parts.slice(at), parts.slice(0, at)].map((some) => fold(some.join(''))));
}

function group(pages: Shown[], by: (each: Shown) => string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const each of pages) {
    for (const key of by(each).filter(Boolean)) (groups.get(key) ?? groups.set(key, []).get(key)!).push(each.path);
  }
  return groups;
}

/** How many segments two paths have alike, from the end. */
function likeness(segments: string[], path: string): number {
  const [ours, theirs] = [segments, path.split('/').filter(Boolean)].map((each) => each.map(fold).reverse());
  const first = ours!.findIndex((name, at) => name !== theirs![at]);
  return first < 0 ? ours!.length : first;
}

class Pairing {
  private readonly moved: PrerenderRecord['moved'] = {};
  /**
   * Provisional pairs, made by name alone. They are used to resolve links between moved pages while texts are compared.
   */
  private readonly likely: PrerenderRecord['moved'] = {};
  private readonly taken = new Set<string>();
  private readonly candidates = new Map<PageRef, string[]>();

  constructor(
    private readonly store: Store,
    private readonly fetchHtml: FetchHtml,
    sources: PageRef[],
    shown: Shown[],
  ) {
    const byTitle = group(shown, ({ title }) => titlesIn(title));
    const byName = group(shown, ({ path }) => [fold(posix.basename(path))]);
    const isUnrouted = unroutedIn(store.index.site, store.index.routes);
    for (const source of sources) {
      const { meta } = recordOf(store, source)!;
      const tidy = tidySegments(meta);
      const titled = new Set(byTitle.get(fold(meta.title)));
      const named = [tidy.at(-1) ?? '', posix.basename(meta.path)].flatMap((name) => byName.get(fold(name)) ?? []);
      const score = (path: string): number => 2 * likeness(tidy, path) + (titled.has(path) ? 3 : 0);
      const ranked = [...new Set([...named, ...titled])].map((path) => ({ path, score: score(path) }));
      const best = ranked
        .sort((a, b) => b.score - a.score)
        .slice(0, MAX_TRIED)
        .map(({ path }) => path);
      this.candidates.set(source, best);
      // If a route matches the source's own path, a guard may be hiding it, and a page with a similar name may be only
      // its teaser.
      const isOwnAddress = (path: string): boolean =>
        path === `/${tidy.join('/')}` || (named.includes(path) && isUnrouted(source.path, source.locale!));
      const likely = best.find((path) => titled.has(path) && isOwnAddress(path));
      if (likely) this.likely[keyOf(source)] = likely;
    }
  }

  private async showsWhole(source: PageRef, path: string): Promise<boolean> {
    const { store } = this;
    const { site } = store.index;
    const { meta, passages } = recordOf(store, source)!;
    const href = hrefOf(site, { path });
    const answer = await this.fetchHtml(href);
    const html = String(answer.body);
    if (answer.status !== 200 || !answer.headers['content-type']?.startsWith('text/html') || interruptionOf(html))
      return false;
    const movedTo = (url: string): string => readdress(readdress(url, site, this.moved), site, this.likely);
    const context = { url: site.origin + href, title: meta.title, movedTo };
    return judge(await parseHtml(html), store.passages(passages) as Passages, context).whole;
  }

  private take(source: PageRef, path: string | undefined): boolean {
    if (path === undefined || this.taken.has(path) || keyOf(source) in this.moved) return false;
    this.moved[keyOf(source)] = path;
    this.taken.add(path);
    return true;
  }

  /** Pairs the sources by their text, and those that are left by their name. */
  async pair(sources: PageRef[]): Promise<PrerenderRecord['moved']> {
    const firstMatch = async (source: PageRef): Promise<string | undefined> => {
      // A page that cannot be read is no match.
      for (const path of this.candidates.get(source)!)
        if (!this.taken.has(path) && (await this.showsWhole(source, path).catch(() => false))) return path;
    };
    // Matches are assigned in the sources' order, so that two files with the same text pair the same way in every
    // build.
    const found = await pMap(sources, firstMatch, { concurrency: AT_ONCE });
    for (const [at, source] of sources.entries()) {
      if (found[at] !== undefined && !this.take(source, found[at])) this.take(source, await firstMatch(source));
    }
    for (const source of sources) this.take(source, this.likely[keyOf(source)]);
    return this.moved;
  }
}

/**
 * For each source with no page at its own path, finds where the app renders it: a page with a similar name or title
 * that shows its whole text. A pair only says where to look; that page is then checked like any other.
 */
export async function pairSources(
  store: Store,
  fetchHtml: FetchHtml,
  withoutPage: PageRef[],
  shown: Shown[],
): Promise<PrerenderRecord['moved']> {
  return new Pairing(store, fetchHtml, withoutPage, shown).pair(withoutPage);
}
