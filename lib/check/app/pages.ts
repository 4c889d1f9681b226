import { prerenderedAppPages } from '../../derive/anonymous.js';
import { isUnder } from '../../http/site.js';
import { resolveTarget } from '../../http/target.js';
import { canonicalUrl } from '../../http/urls.js';
import { AppMap } from '../../routing/app-map.js';
import { appPageHref } from '../../routing/app-page.js';
import { keyOf } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import type { PageRecord } from '../../store/types.js';
import { request } from '../../system/client.js';
import { UserError } from '../../system/errors.js';
import type { Server } from './server.js';

const MAX_SITEMAPS = 10;
const MAX_FOLDERS = 20;

/** A page to check. */
export interface Entry {
  /** Decoded, with no base path. A source's has no language prefix. */
  path: string;
  /** Where the app renders it, under the site's origin. */
  url: string;
  locale: string;
  record?: PageRecord;
}

type Listing = Pick<Store, 'index' | 'prerenderRecord' | 'dist'>;

function sourceEntries({ index: { site, pages }, prerenderRecord }: Listing): Entry[] {
  return Object.values(pages).flatMap((records) =>
    Object.values(records).map((record) => {
      const { path, locale } = record.meta;
      const moved = prerenderRecord?.moved[keyOf(record.meta)];
      const url = moved ? site.origin + appPageHref(site, moved) : canonicalUrl(site, path, locale);
      return { path: moved ?? path, url, locale, record };
    }),
  );
}

/** The app's own pages: those that are prerendered or whose route has no parameter, and the one that `--path` names. */
function ownEntries({ index, prerenderRecord, dist }: Listing, named: string, known: Entry[]): Entry[] {
  const { site, routes } = index;
  const map = new AppMap(site, routes);
  const isOwn = (path: string): boolean =>
    map.routeAt(appPageHref(site, path))?.kind === 'page' &&
    resolveTarget(site, appPageHref(site, path)).kind === 'foreign';
  const fixed = routes.pages.filter((route) => !/\[|^\/(_|(404|500)$)/.test(route) && isOwn(route));
  const paths = new Set([
    ...(prerenderRecord?.own ?? prerenderedAppPages(index, dist).map(({ path }) => path)),
    ...fixed,
  ]);
  const all = [...paths, ...known.map(({ path }) => path)];
  if (!all.some((path) => isUnder(path, named)) && isOwn(named)) paths.add(named);
  const taken = new Set(known.map(({ url }) => url));
  return [...paths]
    .map((path) => ({ path, url: site.origin + appPageHref(site, path), locale: site.defaultLocale }))
    .filter(({ url }) => !taken.has(url));
}

/** The paths in the sitemap at `/sitemap.xml`, and in the first few that it names. Only `server` is asked. */
export async function sitemapPaths({ index: { site } }: Listing, server: Server): Promise<string[]> {
  const files = [`${site.basePath}/sitemap.xml`];
  const found: string[] = [];
  for (let at = 0; at < Math.min(files.length, MAX_SITEMAPS); at++) {
    const { status, body } = await request(server.origin + files[at], { headers: server.headers });
    const xml = status === 200 ? body.toString() : '';
    for (const [, url] of xml.matchAll(/<loc>\s*(?:<!\[CDATA\[)?(https?:[^<\]\s]+)/g))
      if (URL.canParse(url!)) (xml.includes('<sitemapindex') ? files : found).push(new URL(url!).pathname);
  }
  return found;
}

/** Of the pages in each folder that are rendered on demand, the first page, the last, and one between. */
function sample({ index: { site, routes } }: Listing, hrefs: string[], known: Entry[], under: string): Entry[] {
  const map = new AppMap(site, routes);
  const taken = new Set(known.map(({ url }) => url));
  const byFolder = new Map<string, Entry[]>();
  for (const href of new Set(hrefs)) {
    const [path, route] = [map.pathOf(href), map.routeAt(href)];
    if (!path || route?.kind !== 'page' || !isUnder(path, under) || resolveTarget(site, href).kind !== 'foreign')
      continue;
    const url = site.origin + appPageHref(site, path);
    const folder = path.replace(/\/[^/]*$|\d+/g, '');
    if (!taken.has(url))
      (byFolder.get(folder) ?? byFolder.set(folder, []).get(folder)!).push({ path, url, locale: site.defaultLocale });
  }
  return [...byFolder.values()]
    .slice(0, MAX_FOLDERS)
    .flatMap((all) => [...new Set([all[0]!, all[all.length >> 1]!, all.at(-1)!])]);
}

/** `hrefs` are those of `sitemapPaths`. */
export function pagesUnder(store: Listing, under: string = '/', hrefs: string[] = []): Entry[] {
  const sources = sourceEntries(store);
  const known = [...sources, ...ownEntries(store, under, sources)];
  const entries = [...known, ...sample(store, hrefs, known, under)].filter(({ path }) => isUnder(path, under));
  if (entries.length > 0) return entries.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
  throw new UserError(`The build has no page under ${under}. A page's path has no language prefix and no base path.`);
}
