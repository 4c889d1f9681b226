import type { Site } from '../http/site.js';
import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { generateIndexes } from '../indexes/index.js';
import type { Catalog } from '../store/catalog.js';
import { bodyFile } from '../store/layout.js';
import type { PageRecord, StoreIndex } from '../store/types.js';
import { factsOf, matcherProblems } from './middleware/check.js';
import type { Assets } from './pages/assets.js';
import type { Run } from './run.js';
import { AppFiles } from './site/app-files.js';
import { declarationsOf } from './site/declared.js';
import type { Page } from './site/describe.js';
import { sourceName, type SiteOutline } from './site/outline.js';
import { shadowedPaths } from './site/shadowed.js';
import { warnOfUnrouted } from './site/unrouted.js';

function pageRecords(catalog: Catalog<Page>, { next, root }: Run): StoreIndex['pages'] {
  const recordOf = (path: string, locale: string): [string, PageRecord] => {
    const { meta, origin, listing, nav } = catalog.get(path, locale)!;
    const { bodies, view, images, passages, lists } = next.pages[origin.file]!;
    const kind = {
      nav,
      listing,
      remote: (!listing && origin.entry && true) || undefined,
      lists: lists?.length ? lists : undefined,
    };
    return [locale, { meta: { ...meta, images }, source: sourceName(origin, root), bodies, view, passages, ...kind }];
  };
  const recordsOf = (path: string): Record<string, PageRecord> =>
    Object.fromEntries(catalog.translations(path).map((locale) => recordOf(path, locale)));
  return Object.fromEntries(catalog.paths().map((path) => [path, recordsOf(path)]));
}

function assetFiles(catalog: Catalog<Page>, assets: Assets, { next }: Run): StoreIndex['files'] {
  const files: StoreIndex['files'] = {};
  for (const { origin, meta } of catalog.pages) {
    for (const [[method, name]] of next.pages[origin.file]!.answers) {
      const asset = method === 'asset' ? assets.get(name!) : undefined;
      if (!asset) continue;
      const file = (files[asset.path] ??= { ...asset.stored, private: true, users: [] });
      if (catalog.isPublic(meta.path)) delete file.private;
      file.users!.push([meta.path, meta.locale]);
    }
  }
  return files;
}

function indexFiles(outline: SiteOutline, pages: StoreIndex['pages'], taken: string[], run: Run): StoreIndex['files'] {
  const { blobs, config } = run;
  const generated = generateIndexes({
    ...outline,
    site: outline.catalog.addressing,
    config,
    isTaken: (path) => taken.includes(path) || path in pages,
    markdownOf: ({ path, locale }) =>
      blobs.folder.read(bodyFile(pages[path]![locale]!.bodies.markdown.hash, 'identity'))!,
  });
  return blobs.putIndexes(generated);
}

/** Generates the site's indexes, and describes the whole store. Every page is built by now. */
export function assembleIndex(outline: SiteOutline, assets: Assets, run: Run): StoreIndex {
  const { catalog, about, localePrefixes } = outline;
  const { localeRoutes, rules, contentSignal } = run.config;
  const app = new AppFiles(run.root, catalog.addressing, run.routing, run.observer);
  const pages = pageRecords(catalog, run);
  const taken = app.indexPaths;
  const indexes = indexFiles(outline, pages, taken, run);
  // The app's own pages may have dates, which are not known yet.
  const mayHaveFeed =
    run.config.indexes.feed && catalog.addressing.origin !== UNKNOWN_ORIGIN && !taken.includes('/feed.xml');
  const site: Site = {
    ...catalog.addressing,
    localePrefixes,
    localeRoutes,
    pages: catalog.changes(),
    indexes: Object.keys({ ...indexes, ...(mayHaveFeed && { '/feed.xml': true }) }),
    rules,
    contentSignal,
  };
  if (Object.keys(outline.moved).length > 0) site.moved = outline.moved;
  const declared = declarationsOf(catalog);
  if (declared) site.declared = declared;
  // CORS stays off in dev, where it would let any web page in the author's browser read drafts.
  if (run.config.cors && run.mode === 'build') site.cors = true;
  if (run.config.origins) site.origins = run.config.origins;
  if (run.config.dictionary) site.dictionary = true;
  const shadowed = shadowedPaths([...app.paths, ...site.indexes], site, catalog, run);
  if (shadowed.length > 0) site.shadowed = shadowed;
  const { indexes: wanted, labels, name, description, appPages, search, mcp, mcpOrigins } = run.config;
  const settings = {
    indexes: wanted,
    labels,
    contentSignal,
    name,
    description,
    search,
    mcp,
    mcpOrigins,
    selectors: appPages,
  };
  const routes = {
    ...app.routes,
    ...(run.rendering.suggestsPages && { suggestsPages: true }),
  };
  warnOfUnrouted(catalog, site, routes, run);
  if (app.middleware) run.problems.push(...matcherProblems(app.middleware, factsOf(site, routes)));
  const files = { ...indexes, ...assetFiles(catalog, assets, run) };
  const { precompression } = run.blobs;
  return { site, settings, routes, taken, about, pages, files, ...(precompression !== 'all' && { precompression }) };
}
