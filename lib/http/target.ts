import { formatOf, FORMATS, type FormatId } from './formats.js';
import { ASSET_PREFIX, HANDLER_PREFIX, isUnder, type Site } from './site.js';
import { VARIANTS_SUFFIX, decodePercents } from './urls.js';

/** What a URL names, and what it pins. */
export interface Target {
  /** A page in the store, a stored index or asset, the route handler, bad percent-encoding, or anything else. */
  kind: 'page' | 'file' | 'internal' | 'malformed' | 'foreign';
  /** Decoded, with no base path. For a page, or what would be one, with no locale or suffix either. */
  path: string;
  locale?: string;
  format?: FormatId;
  /** A format's own suffix however the URL spelled it, `.variants`, or empty. */
  suffix: string;
  /** The URL has the path that the page had before its `slug`. */
  moved?: boolean;
}

const SUFFIXES = FORMATS.map((format): string => format.suffix).concat(VARIANTS_SUFFIX);
const MARKDOWN_SUFFIX = formatOf('markdown').suffix;
const MDX_SUFFIX = '.mdx';

/** `undefined` for bad percent-encoding. */
function decodePath(pathname: string): string | undefined {
  const decoded = decodePercents(pathname);
  // njs has no `normalize`.
  return decoded !== pathname && decoded?.normalize ? decoded.normalize('NFC') : decoded;
}

function localeOf(site: Site, path: string): string | undefined {
  if (!site.localePrefixes) return undefined;
  const segment = path.split('/', 2)[1]?.toLowerCase();
  return Object.keys(site.locales).find((tag) => site.locales[tag]!.toLowerCase() === segment);
}

/** One way to interpret a URL: as a page's path, with the language and format that it pins. */
export type Reading = Omit<Target, 'kind'>;

function reading(site: Site, stem: string, suffix: string): Reading {
  const locale = localeOf(site, stem);
  const path = locale ? stem.slice(site.locales[locale]!.length + 1) : stem;
  return { path: path || '/', locale, format: FORMATS.find((format) => format.suffix === suffix)?.id, suffix };
}

/**
 * Every page that a decoded path may name, the most literal first. `/x/index.html.md` is a page of that very name, or
 * the markdown of `/x/index.html`, of `/x/index` or of `/x`. Agents also guess `/x.mdx` and `/x/.md`.
 */
export function readingsOf(site: Site, full: string): Reading[] {
  const readings = [reading(site, full, '')];
  const written = full.endsWith(MDX_SUFFIX) ? MDX_SUFFIX : SUFFIXES.find((candidate) => full.endsWith(candidate));
  if (!written) return readings;
  const suffix = written === MDX_SUFFIX ? MARKDOWN_SUFFIX : written;
  let stem = full.slice(0, -written.length);
  const stems = [stem];
  if (suffix === MARKDOWN_SUFFIX && stem.endsWith('/')) stems[0] = stem.slice(0, -1);
  else if (suffix === MARKDOWN_SUFFIX && stem.endsWith('.html')) stems.push((stem = stem.slice(0, -'.html'.length)));
  if (stem.endsWith('/index')) stems.push(stem.slice(0, -'/index'.length));
  // `/index.md` is always the home page's.
  return readings.concat(stems.map((each) => reading(site, each, suffix)).filter(({ path }) => path !== '/index'));
}

function pageTarget(site: Site, full: string): Target {
  const readings = readingsOf(site, full);
  const open = site.shadowed?.includes(full) ? [] : readings;
  const known = open.find(({ path }) => site.pages[path] !== undefined);
  if (known) return { kind: 'page', ...known };
  const former = open.find(({ path }) => site.moved?.[path]);
  if (former) return { kind: 'page', ...former, path: site.moved![former.path]!, moved: true };
  return { kind: 'foreign', ...readings[readings.length - 1]! };
}

/** Reads a request's path as it came: percent-encoded, with the base path and no query. */
export function resolveTarget(site: Site, pathname: string): Target {
  const inside = pathname.startsWith('/') && isUnder(pathname, site.basePath || '/');
  if (!inside) return { kind: 'foreign', path: pathname, suffix: '' };
  const decoded = decodePath(pathname.slice(site.basePath.length));
  if (decoded === undefined) return { kind: 'malformed', path: pathname, suffix: '' };
  // An encoded slash is part of a segment, and no page's segment has one.
  if (/%2f/i.test(pathname)) return { kind: 'foreign', path: decoded, suffix: '' };
  const path = decoded.endsWith('/') ? decoded.slice(0, -1) : decoded;
  if (isUnder(path, HANDLER_PREFIX)) return { kind: 'internal', path, suffix: '' };
  if (site.indexes.includes(path) || path.startsWith(ASSET_PREFIX + '/')) return { kind: 'file', path, suffix: '' };
  return pageTarget(site, path);
}
