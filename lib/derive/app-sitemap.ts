import { Parser } from 'htmlparser2';
import { resolveTarget } from '../http/target.js';
import { encodePath } from '../http/urls.js';
import { AppMap } from '../routing/app-map.js';
import type { StoreIndex } from '../store/types.js';
import type { FetchHtml } from './answer.js';

/** The limit is low because each of these pages is rendered whenever the indexes are regenerated. */
export const MAX_SITEMAP_PAGES = 500;
const MAX_SITEMAP_FILES = 10;

/** The paths of the app's own sitemaps, the one at the root first. */
export function appSitemaps({ taken, routes }: StoreIndex): string[] {
  const found = taken.filter((path) => /^[^[]*\/sitemap([-_]index)?\.xml$/.test(path));
  return found.sort((a, b) => a.length - b.length);
}

/** The `<loc>`s of a sitemap's pages, and those of the further sitemaps that it names. */
function locationsIn(xml: string): Record<'url' | 'sitemap', string[]> {
  const found = { url: [] as string[], sitemap: [] as string[] };
  const open: string[] = [];
  let text = '';
  const handlers = {
    onopentagname(name: string): void {
      open.push(name);
      text = '';
    },
    ontext: (more: string): unknown => (text += more),
    onclosetag(): void {
      const [name, parent] = [open.pop(), open.at(-1)];
      if (name === 'loc' && (parent === 'url' || parent === 'sitemap')) found[parent].push(text.trim());
    },
  };
  new Parser(handlers, { xmlMode: true }).end(xml);
  return found;
}

/**
 * The paths of the first pages that the app's own sitemaps name, other than sources and those that are `known`. Only
 * a URL's path is used, so a sitemap cannot send a request to another server. With `host`, URLs on other hosts are passed over.
 */
export async function sitemapPages(
  index: StoreIndex,
  fetchHtml: FetchHtml,
  known: ReadonlySet<string>,
  host?: string,
): Promise<string[]> {
  const { site } = index;
  const map = new AppMap(site, index.routes);
  const pathnamesOf = (locations: string[]): string[] =>
    locations.flatMap((location) => {
      const url = URL.canParse(location, site.origin) ? new URL(location, site.origin) : undefined;
      return url && !url.search && (host ?? url.host) === url.host && map.pathOf(url.pathname) ? url.pathname : [];
    });
  const files = new Set(appSitemaps(index).map((path) => site.basePath + encodePath(path)));
  const pages = new Set<string>();
  let read = 0;
  for (const file of files) {
    if (read++ === MAX_SITEMAP_FILES) break;
    const { status, body } = await fetchHtml(file);
    const { url, sitemap } = locationsIn(status === 200 ? body.toString() : '');
    for (const pathname of pathnamesOf(sitemap)) files.add(pathname);
    for (const pathname of pathnamesOf(url)) {
      const path = map.pathOf(pathname)!;
      const isOwnPage = resolveTarget(site, pathname).kind === 'foreign' && map.routeAt(pathname)?.kind !== 'own';
      if (isOwnPage && !known.has(path) && pages.add(path).size === MAX_SITEMAP_PAGES) return [...pages];
    }
  }
  return [...pages];
}
