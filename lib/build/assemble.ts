import { lastChange } from '../document/meta.js';
import type { Site } from '../http/site.js';
import { readingsOf } from '../http/target.js';
import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { generateIndexes } from '../indexes/index.js';
import { bodyFile } from '../store/layout.js';
import type { PageRecord, StoreIndex } from '../store/types.js';
import { factsOf, matcherProblems } from './middleware/check.js';
import { warn } from './report.js';
import type { Page } from './site/describe.js';
import { sourceName, type SiteRun } from './site/outline.js';
import { warnOfUnrouted } from './site/unrouted.js';

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

function recordOf({ meta, origin, listing, nav }: Page, { next, root }: SiteRun): PageRecord {
  const { bodies, view, images, passages, lists = [] } = next.pages[origin.file]!;
  const kind = { nav, listing, remote: (!listing && origin.entry && true) || undefined, lists: unlessEmpty(lists) };
  return { meta: { ...meta, images }, source: sourceName(origin, root), bodies, view, passages, ...kind };
}

function assetFiles({ catalog, next }: SiteRun): StoreIndex['files'] {
  const files: StoreIndex['files'] = {};
  for (const { origin, meta } of catalog.pages) {
    for (const [[method, name]] of next.pages[origin.file]!.answers) {
      const asset = method === 'asset' ? next.assets[name!] : undefined;
      if (!asset) continue;
      const file = (files[asset.path] ??= { ...asset.stored, private: true, users: [] });
      if (catalog.isPublic(meta.path)) delete file.private;
      file.users!.push([meta.path, meta.locale]);
    }
  }
  return files;
}

/** The paths at which the app serves a file. A parameter at the start of a route stands for each language. */
function appFilePaths({ app, catalog }: SiteRun): string[] {
  const inLanguage = (each: string): string[] => app.fileRoutes.map((route) => route.replace(/^\/\[\w+\]\//, each));
  const routed = Object.values(catalog.addressing.locales).flatMap((segment) => inLanguage(`/${segment}/`));
  return [...new Set([...app.publicPaths, ...routed])];
}

/** Those of `paths` that are also a page's URL. The file keeps the URL, and the build says so. */
function shadowedPaths(paths: string[], site: Site, run: SiteRun): string[] {
  return [...new Set(paths)].sort().filter((url) => {
    const named = readingsOf(site, url).find(({ path }) => site.pages[path]);
    const page = named && run.catalog.nearest(named.path, named.locale ?? site.defaultLocale);
    const fix = 'Rename the page, or leave it: the Accept header still reaches that format.';
    if (page) warn(run, page.origin.file, `${url} is a file of the site, so this page is not served at that URL.`, fix);
    return page;
  });
}

/** Generates the site's indexes, and describes the whole store. Every page is built by now. */
export function assembleIndex(run: SiteRun): StoreIndex {
  const { catalog, about, config, blobs } = run;
  const { localeRoutes, rules, contentSignal, indexes, labels, name, description, search, mcp, mcpOrigins } = config;
  const { routes, middleware } = run.app;
  const pages = catalog.tabulate((page) => recordOf(page, run));
  const appFiles = appFilePaths(run);
  const taken = appFiles.filter((path) => /\.(txt|xml)$|^\/sitemap\.md$/.test(path));
  // A page at `/sitemap` has `/sitemap.md` for its markdown.
  if (routes.pages.some((route) => /^(\/\[\w+\])?\/sitemap$/.test(route))) taken.push('/sitemap.md');
  const generated = generateIndexes({
    ...run,
    site: catalog.addressing,
    isTaken: (path) => taken.includes(path) || path in pages,
    markdownOf: ({ path, locale }) =>
      blobs.folder.read(bodyFile(pages[path]![locale]!.bodies.markdown.hash, 'identity')),
  });
  const files = blobs.putIndexes(generated);
  // The app's own pages may have dates, which are not known yet.
  const mayHaveFeed = indexes.feed && catalog.addressing.origin !== UNKNOWN_ORIGIN && !taken.includes('/feed.xml');
  const site: Site = {
    ...catalog.addressing,
    localePrefixes: run.localePrefixes,
    localeRoutes,
    pages: catalog.tabulate(({ meta }) => Math.max(0, Date.parse(lastChange(meta) ?? '') / 1000 || 0)),
    indexes: Object.keys({ ...files, ...(mayHaveFeed && { '/feed.xml': true }) }),
    rules,
    contentSignal,
    moved: unlessEmpty(run.moved),
  };
  for (const { path, locale, canonical, noindex } of catalog.pages.map(({ meta }) => meta))
    if (canonical || noindex) ((site.declared ??= {})[path] ??= {})[locale] = { canonical, noindex };
  // CORS stays off in dev, where it would let any web page in the author's browser read drafts.
  if (config.cors && run.mode === 'build') site.cors = true;
  if (config.origins) site.origins = config.origins;
  if (config.dictionary) site.dictionary = true;
  site.shadowed = unlessEmpty(shadowedPaths([...appFiles, ...site.indexes], site, run));
  warnOfUnrouted(site, run);
  if (middleware) run.problems.push(...matcherProblems(middleware, factsOf(site, routes)));
  const selectors = config.appPages;
  const settings = { indexes, labels, contentSignal, name, description, search, mcp, mcpOrigins, selectors };
  const { precompression } = blobs;
  return { site, settings, routes, taken, about, pages, files: { ...files, ...assetFiles(run) }, precompression };
}
