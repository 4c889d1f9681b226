import { posix } from 'node:path';
import pMap from 'p-map';
import { hrefOf } from '../../derive/anonymous.js';
import type { FetchHtml } from '../../derive/answer.js';
import { remembered } from '../../derive/remember.js';
import { readdress } from '../../derive/restate.js';
import { recordOf, type PageRef } from '../../derive/variants.js';
import type { PageMeta } from '../../document/types.js';
import { interruptionOf, parseHtml } from '../../html/index.js';
import type { Titled } from '../../indexes/titles.js';
import { judge, type Passages } from '../../shown/index.js';
import { keyOf, type Moves } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import type { PageRecord } from '../../store/types.js';
import { unroutedIn } from '../site/unrouted.js';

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

function group(pages: Titled[], by: (each: Titled) => string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const each of pages)
    for (const key of by(each).filter(Boolean)) remembered(groups, key, (): string[] => []).push(each.path);
  return groups;
}

/** How many segments two paths have alike, from the end. */
function likeness(segments: string[], path: string): number {
  const [ours, theirs] = [segments, path.split('/').filter(Boolean)].map((each) => each.map(fold).reverse());
  const first = ours!.findIndex((name, at) => name !== theirs![at]);
  return first < 0 ? ours!.length : first;
}

/** For each source, the pages that may show it, best first. `likely` pairs are made by name and title alone. */
function proposePairs(store: Store, sources: PageRef[], shown: Titled[]): { candidates: string[][]; likely: Moves } {
  const byTitle = group(shown, ({ title }) => titlesIn(title));
  const byName = group(shown, ({ path }) => [fold(posix.basename(path))]);
  const isUnrouted = unroutedIn(store.index.site, store.index.routes);
  const likely: Moves = {};
  const candidates = sources.map((source) => {
    const { meta } = recordOf(store, source)!;
    const tidy = tidySegments(meta);
    const titled = new Set(byTitle.get(fold(meta.title)));
    const named = [tidy.at(-1) ?? '', posix.basename(meta.path)].flatMap((name) => byName.get(fold(name)) ?? []);
    const score = (path: string): number => 2 * likeness(tidy, path) + (titled.has(path) ? 3 : 0);
    const scores = new Map([...named, ...titled].map((path) => [path, score(path)]));
    const best = [...scores.keys()].sort((a, b) => scores.get(b)! - scores.get(a)!).slice(0, MAX_TRIED);
    // If a route matches the source's own path, a guard may be hiding it, and a page with a similar name may be only
    // its teaser.
    const isOwnAddress = (path: string): boolean =>
      path === `/${tidy.join('/')}` || (named.includes(path) && isUnrouted(source.path, source.locale!));
    const own = best.find((path) => titled.has(path) && isOwnAddress(path));
    if (own) likely[keyOf(source)] = own;
    return best;
  });
  return { candidates, likely };
}

/**
 * For each source with no page at its own path, finds where the app renders it: a page with a similar name or title
 * that shows its whole text. A pair only says where to look; that page is then checked like any other.
 * `shown` are the pages with no source that the app has prerendered, linked or named in its sitemap.
 */
export async function pairSources(
  store: Store,
  fetchHtml: FetchHtml,
  sources: PageRef[],
  shown: Titled[],
): Promise<Moves> {
  const { site } = store.index;
  const { candidates, likely } = proposePairs(store, sources, shown);
  const moved: Moves = {};
  const taken = new Set<string>();
  // The likely pairs resolve links between moved pages while texts are compared.
  const movedTo = (url: string): string => readdress(readdress(url, site, moved), site, likely);

  async function showsWhole({ meta, passages }: PageRecord, path: string): Promise<boolean> {
    const href = hrefOf(site, { path });
    const { status, headers, body } = await fetchHtml(href);
    const html = String(body);
    if (status !== 200 || !headers['content-type']?.startsWith('text/html') || interruptionOf(html)) return false;
    const context = { url: site.origin + href, title: meta.title, movedTo };
    return judge(await parseHtml(html), store.passages(passages) as Passages, context).whole;
  }
  async function firstMatch(source: PageRef, at: number): Promise<string | undefined> {
    const record = recordOf(store, source)!;
    // A page that cannot be read is no match.
    for (const path of candidates[at]!)
      if (!taken.has(path) && (await showsWhole(record, path).catch(() => false))) return path;
  }
  function take(source: PageRef, path: string | undefined): void {
    if (path === undefined || taken.has(path) || moved[keyOf(source)]) return;
    moved[keyOf(source)] = path;
    taken.add(path);
  }

  // Matches are assigned in the sources' order, so that two files with the same text pair the same way in every build.
  const found = await pMap(sources, firstMatch, { concurrency: AT_ONCE });
  for (const [at, source] of sources.entries())
    take(source, taken.has(found[at]!) ? await firstMatch(source, at) : found[at]);
  // Those that are left are paired by their name.
  for (const source of sources) take(source, likely[keyOf(source)]);
  return moved;
}
