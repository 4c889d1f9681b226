import path from 'node:path';
import { prerenderedAppPages } from '../../derive/anonymous.js';
import { translationsOf } from '../../http/site.js';
import { routeHref } from '../../http/urls.js';
import { PACK_FILE } from '../../store/layout.js';
import type { PrerenderRecord } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { cachePath } from '../output/cache-file.js';
import { ship } from '../output/ship.js';
import { buildDictionary, type Dictionary } from './dictionary.js';
import { locateHtml, type Entry } from './locate.js';
import type { NextBuild } from './next-build.js';
import { whyCannotPrecompress, changesOf } from './revalidation.js';
import { writePack } from './write.js';

export interface Report {
  /** How many pages were packed, counting each language. */
  packed: number;
  left: { path: string; reason: string }[];
  /** Where the config asks for one: the compression dictionary, or why there is none. */
  dictionary?: Dictionary | string;
}

function sortPages(build: NextBuild, { index, dist }: Store, revocable: boolean): [Entry[], Report['left']] {
  const { site, routes } = index;
  const bare = { ...site, basePath: '', trailingSlash: false };
  const routeOf = (path: string, locale: string): string => decodeURIComponent(routeHref(bare, path, locale));
  const sources = Object.keys(site.pages).map((path) =>
    translationsOf(site, path).map((locale) => ({ path, locale, route: routeOf(path, locale) })),
  );
  // The app's own pages are packed under the default language, or left to Next if the middleware is wrapped.
  const own = (routes.wrapped ? [] : prerenderedAppPages(index, dist)).map(({ path }) => [
    { path, locale: site.defaultLocale, route: path, own: true },
  ]);
  const entries: Entry[] = [];
  const left: Report['left'] = [];
  for (const languages of [...sources, ...own]) {
    const found = languages.map(({ route, ...page }) => {
      const html = locateHtml(build, site, route, revocable);
      return typeof html === 'string' ? html : { ...html, ...page };
    });
    const reason = found.find((each) => typeof each === 'string');
    if (reason) left.push({ path: languages[0]!.path, reason });
    else entries.push(...(found as Entry[]));
  }
  return [entries, left];
}

/** Compresses the build's static HTML into the store, for the response hook to send, or returns why it cannot. */
export async function precompress(
  store: Store,
  build: NextBuild,
  publicPages: PrerenderRecord['publicPages'],
  log: (line: string) => void,
): Promise<Report | string> {
  if (store.index.precompression === 'none') return 'this build is for a server with no response hook';
  const skipReason = whyCannotPrecompress(build) ?? changesOf(build).unnoticed;
  if (skipReason) return skipReason;

  const [entries, left] = sortPages(build, store, changesOf(build).revocable);
  const dictionary = store.index.site.dictionary ? buildDictionary(entries, store, publicPages) : undefined;
  if (entries.length > 0) {
    const stamp = { version: store.version, distDir: path.relative(build.root, build.dist), buildId: build.id };
    await writePack(path.join(store.files.location, PACK_FILE), stamp, entries, {
      cacheFile: cachePath(build.dist, 'html'),
      dictionary: typeof dictionary === 'object' ? dictionary : undefined,
      log,
    });
    await ship(build, [PACK_FILE]);
  }
  return { packed: entries.length, left, dictionary };
}
