import { devOrigin } from '../../config/resolve.js';
import { configProblem } from '../../config/locate.js';
import { discover, type Discovery } from '../../content/source/discover.js';
import { pathConflict } from '../../content/source/page-path.js';
import type { Origin } from '../../content/source/read.js';
import type { PageMeta } from '../../document/types.js';
import { isUnder, isUnlisted, type Addressing } from '../../http/site.js';
import { canonicalOrigin, canonicalUrl } from '../../http/urls.js';
import { aboutSite } from '../../indexes/about.js';
import { fail, attempt } from '../../input/problems.js';
import { Catalog } from '../../store/catalog.js';
import type { StoreIndex } from '../../store/types.js';
import { relativePath } from '../../system/files.js';
import { createProgress } from '../progress.js';
import { attemptSource } from '../report.js';
import type { Run } from '../run.js';
import { describePage, type Page } from './describe.js';
import { addListings } from './listings.js';
import { orderPages } from './order.js';
import { applySlugs } from './slugs.js';

/** A run, with all that is known of its site before any body is built. */
export interface SiteRun extends Run {
  catalog: Catalog<Page>;
  about: StoreIndex['about'];
  localePrefixes: boolean;
  /** `Site.moved`. */
  moved: Record<string, string>;
  /** The real paths of the content folders. */
  folders: Set<string>;
}

/** A source as the reports and the index name it. */
export function sourceName(origin: Origin, root: string): string {
  return origin.entry ? origin.file : relativePath(root, origin.file);
}

function defaultLocaleOf({ sources }: Discovery, { config }: Run): string {
  const [only, another] = new Set(sources.map((source) => source.locale));
  return config.defaultLocale ?? (only && !another && sources.every(({ locale }) => locale) ? only : 'en');
}

function addressingOf(pages: Page[], defaultLocale: string, discovery: Discovery, run: Run): Addressing {
  const others = [...new Set(pages.map((page) => page.meta.locale))].sort();
  const segmentOf = (tag: string): string => discovery.localeFolders.get(tag) ?? tag.toLowerCase();
  const locales = Object.fromEntries([defaultLocale, ...others].map((tag) => [tag, segmentOf(tag)]));
  if (others.length > 0 && !others.includes(defaultLocale)) {
    const message = `No page is in the default language, ${defaultLocale}, so every canonical URL has a language prefix.`;
    const fix = `Set defaultLocale to "${others[0]}". If that folder is a section, set locales to ["${defaultLocale}"].`;
    run.problems.push({ ...configProblem(run.config.source, ['defaultLocale'], message, fix), severity: 'warning' });
  }
  const { previewOrigin } = run.config;
  const origin = run.mode === 'dev' ? devOrigin(run.config.origin) : run.config.origin;
  return {
    origin: previewOrigin ?? origin,
    ...(previewOrigin && { productionOrigin: origin }),
    basePath: run.basePath,
    trailingSlash: run.trailingSlash,
    defaultLocale,
    locales,
  };
}

function checkConfig(localeSegments: string[], { config, basePath, problems }: Run): void {
  if (config.sitePath !== '' && config.sitePath !== basePath) {
    const message = `siteUrl ends in ${config.sitePath}, which is not Next's basePath.`;
    const fix = `Make it ${config.origin} (check SITE_URL). To serve the site under a path, set basePath in next.config.`;
    problems.push(configProblem(config.source, ['siteUrl'], message, fix));
  }
  for (const { prefix } of config.rules) {
    if (!localeSegments.some((segment) => isUnder(prefix, `/${segment}`))) continue;
    const message = `${prefix} starts with a language, so it would cover no page.`;
    const fix = 'Leave the language out: a path has the same settings in all of them.';
    problems.push(configProblem(config.source, ['paths', prefix], message, fix));
  }
}

function absolute(url: string, { origin, basePath }: Addressing): URL {
  const isLocal = /^\/(?!\/)/.test(url) && !(basePath && isUnder(url, basePath));
  return new URL(isLocal ? basePath + url : url, origin);
}

/** Makes the URLs from front matter absolute. A canonical that equals the page's own URL is dropped. */
function withAbsoluteUrls({ canonical, profiles, ...meta }: PageMeta, site: Addressing): PageMeta {
  const named = canonical && absolute(canonical, { ...site, origin: canonicalOrigin(site) }).href.replace(/#.*/, '');
  const isOwn = named?.replace(/\/$/, '') === canonicalUrl(site, meta.path, meta.locale).replace(/\/$/, '');
  const linked = Object.entries(profiles ?? {}).map(([name, { url, ...rest }]) => [
    name,
    { ...rest, url: url && absolute(url, site).href },
  ]);
  return {
    ...meta,
    ...(named && !isOwn && { canonical: named }),
    ...(profiles && { profiles: Object.fromEntries(linked) }),
  };
}

function admit(page: Page, catalog: Catalog<Page>, localeSegments: string[], { root, config }: Run): void {
  const { file } = page.origin;
  const { path, locale } = page.meta;
  const conflict = pathConflict(path, localeSegments);
  if (conflict) fail(file, 1, `Its path, ${path}, ${conflict}.`, 'Rename or move it.');
  const other = catalog.get(path, locale)?.origin;
  const fix = 'Rename or remove one of the two.';
  if (other) fail(file, 1, `${sourceName(other, root)} is also the page ${path} in ${locale}.`, fix);
  page.meta = withAbsoluteUrls(page.meta, catalog.addressing);
  if (isUnlisted(config.rules, path)) page.meta.unlisted = true;
  catalog.add(page);
}

export async function readSiteOutline(run: Run): Promise<SiteRun> {
  const { config } = run;
  const discovery = await discover(run);
  const defaultLocale = defaultLocaleOf(discovery, run);
  const pages: Page[] = [];
  const markDone = createProgress('Reading content', discovery.sources.length, run.log);
  for (const source of discovery.sources) {
    const describe = (): Page | undefined => describePage(source, source.locale ?? defaultLocale, run);
    const page = !run.leftOut.has(source.file) && attemptSource(source.file, run, describe);
    if (page) pages.push(page);
    markDone(source);
  }

  const catalog = new Catalog<Page>(addressingOf(pages, defaultLocale, discovery, run), config.rules);
  const segments = Object.values(catalog.addressing.locales);
  const localePrefixes = segments.length > 1 || discovery.localeFolders.size > 0 || config.localeRoutes === 'always';
  const localeSegments = localePrefixes ? segments : [];
  checkConfig(localeSegments, run);
  const moved = applySlugs(pages, defaultLocale, localeSegments, run);
  for (const page of pages) attempt(page.origin.file, run.problems, () => admit(page, catalog, localeSegments, run));

  const about = aboutSite(catalog, config);
  if (config.listings) addListings(catalog, about);
  orderPages(catalog, run);
  return { ...run, catalog, about, localePrefixes, moved, folders: discovery.folders };
}
