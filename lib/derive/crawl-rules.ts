// Reads the app's own robots.txt and sitemaps.
import { Parser } from 'htmlparser2';
import robotsParser from 'robots-parser';
import pMap from 'p-map';
import type { Site } from '../http/site.js';
import { encodePath } from '../http/urls.js';
import { AppMap } from '../routing/app-map.js';
import { prerenderedPaths } from '../next-internals/output.js';
import type { CrawlRules } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import { requireVerdict, type FetchHtml } from './answer.js';
import { tenantOf } from './tenant.js';

const MAX_SITEMAPS = 100;
const ROBOTS = '/robots.txt';
const INDEXES = ['/', '/llms.txt', '/llms-full.txt', '/sitemap.xml', '/sitemap.md', '/feed.xml'];

/** A sitemap file, or one of those that `generateSitemaps` numbers. */
const SITEMAP = /^[^[]*\/sitemap([-_]index|\/[^/[]+)?\.xml$/;

// Its types describe an ES module, but it is CommonJS.
const parseRobots = robotsParser as unknown as typeof robotsParser.default;

/** The URLs of a sitemap's pages and their translations, and of the further sitemaps that it names. */
function locationsIn(xml: string): Record<'url' | 'sitemap', string[]> {
  const found = { url: [] as string[], sitemap: [] as string[] };
  const open: string[] = [];
  let text = '';
  const handlers = {
    onopentag(name: string, { hreflang, href }: Record<string, string>): void {
      if (hreflang && hreflang !== 'x-default' && href) found.url.push(href);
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
 * Only a URL's path is ever requested, so these files cannot send a request to another server. It throws if the app
 * fails to serve one of them.
 */
export async function readCrawlRules(store: Store, fetchHtml: FetchHtml): Promise<CrawlRules> {
  const { site, routes, taken, settings } = store.index;
  const map = new AppMap(site, routes);
  const parse = (location: string): URL[] =>
    URL.canParse(location, site.origin) ? [new URL(location, site.origin)] : [];
  const pathOf = (url: URL): string[] => (url.search ? [] : [map.pathOf(url.pathname) ?? []].flat());
  const files: string[] = [];
  async function read(path: string): Promise<string> {
    const { status, headers, body } = requireVerdict(await fetchHtml(site.basePath + encodePath(path)));
    const text = status === 200 && !/^\s*<(!doctype )?html/i.test(body.toString('utf8', 0, 99)) ? body.toString() : '';
    if (text) files.push(path);
    if (path !== ROBOTS && headers.location) addSitemaps([headers.location]);
    return text;
  }
  // An app that has turned ours off may serve its own by a rewrite.
  const sitemaps = new Set([...taken, ...prerenderedPaths(store.dist)].filter((path) => SITEMAP.test(path)));
  if (!settings.indexes.sitemap) sitemaps.add('/sitemap.xml');
  function addSitemaps(locations: string[]): void {
    for (const path of locations.flatMap(parse).flatMap(pathOf))
      if (!site.indexes.includes(path) && /sitemap|\.xml$/i.test(path)) sitemaps.add(path);
  }
  const robots = taken.includes(ROBOTS) || !settings.indexes.robots ? await read(ROBOTS) : '';
  addSitemaps(parseRobots(ROBOTS, robots).getSitemaps());

  let urls: URL[] | undefined;
  for (let done = 0, next; (next = [...sitemaps].slice(done, MAX_SITEMAPS)).length > 0; done += next.length) {
    for (const xml of await pMap(next, read, { concurrency: 4 })) {
      const { url, sitemap } = locationsIn(xml);
      addSitemaps(sitemap);
      if (/<urlset\b/.test(xml)) urls = (urls ?? []).concat(url.flatMap(parse));
    }
  }
  // A sitemap may name the pages of several hosts, or write the main site under another of its names.
  const host = tenantOf(store)?.host;
  const ours = urls?.filter((url) => url.host === (host ?? new URL(site.productionOrigin ?? site.origin).host));
  const named = ours?.length ? ours : host ? undefined : urls;
  return { files, robots, sitemap: named && [...new Set(named.flatMap(pathOf))], isCut: sitemaps.size > MAX_SITEMAPS };
}

/** Tells whether robots.txt allows a URL to every crawler that may fetch an index. */
export function compileRobots(site: Site, robots: string): (href: string) => boolean {
  const rules = parseRobots(ROBOTS, robots);
  const agents = [...robots.matchAll(/^\s*user-agent\s*:\s*([^#\r\n]+)/gim)]
    .map(([, agent]) => agent!)
    .filter((agent) => INDEXES.some((path) => rules.isAllowed(site.basePath + path, agent)));
  return (href) => agents.every((agent) => rules.isAllowed(href, agent));
}
