import { prerenderedAppPages } from '../../derive/anonymous.js';
import { remembered } from '../../derive/remember.js';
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

function sourceEntries({ index: { site, pages }, prerenderRecord }: Store): Entry[] {
  return Object.values(pages).flatMap((records) =>
    Object.values(records).map((record) => {
      const { path, locale } = record.meta;
      const moved = prerenderRecord?.moved[keyOf(record.meta)];
      const url = moved ? site.origin + appPageHref(site, moved) : canonicalUrl(site, path, locale);
      return { path: moved ?? path, url, locale, record };
    }),
  );
}

/** The paths in the sitemap at `/sitemap.xml`, and in the first few that it names. Only `server` is asked. */
export async function sitemapPaths({ index: { site } }: Store, server: Server): Promise<string[]> {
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

/** Of the paths in each folder, the first, the last, and one between. */
function sample(paths: string[]): string[] {
  const byFolder = new Map<string, string[]>();
  for (const path of paths) remembered(byFolder, path.replace(/\/[^/]*$|\d+/g, ''), () => []).push(path);
  return [...byFolder.values()].slice(0, MAX_FOLDERS).flatMap((all) => [all[0]!, all[all.length >> 1]!, all.at(-1)!]);
}

/**
 * The sources, the app's own pages that are prerendered or whose route has no parameter, the one that `under` names,
 * and a sample of those in `hrefs`, which come from `sitemapPaths`.
 */
export function pagesUnder(store: Store, under: string = '/', hrefs: string[] = []): Entry[] {
  const { site, routes } = store.index;
  const map = new AppMap(site, routes);
  const hrefOf = (path: string): string => appPageHref(site, path);
  const isOwn = (href: string): boolean =>
    map.routeAt(href)?.kind === 'page' && resolveTarget(site, href).kind === 'foreign';
  const sources = sourceEntries(store);
  const entries = sources.filter(({ path }) => isUnder(path, under));
  const taken = new Set(sources.map(({ url }) => url));
  const isNew = (path: string): boolean => isUnder(path, under) && !taken.has(site.origin + hrefOf(path));
  function add(path: string): void {
    if (isNew(path)) entries.push({ path, url: site.origin + hrefOf(path), locale: site.defaultLocale });
    taken.add(site.origin + hrefOf(path));
  }

  (store.prerenderRecord?.own ?? prerenderedAppPages(store.index, store.dist).map(({ path }) => path)).forEach(add);
  routes.pages.filter((route) => !/\[|^\/(_|(404|500)$)/.test(route) && isOwn(hrefOf(route))).forEach(add);
  if (entries.length === 0 && isOwn(hrefOf(under))) add(under);
  const onDemand = [...new Set(hrefs)].filter(isOwn).flatMap((href) => map.pathOf(href) || []);
  sample(onDemand.filter(isNew)).forEach(add);
  if (entries.length > 0) return entries.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
  throw new UserError(`The build has no page under ${under}. A page's path has no language prefix and no base path.`);
}
