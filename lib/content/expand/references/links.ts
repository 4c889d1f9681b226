import { dirname, posix, resolve } from 'node:path';
import type { Place } from '../../../document/nodes.js';
import type { PageMeta } from '../../../document/types.js';
import { canonicalHref, encodePath } from '../../../http/urls.js';
import type { SourceText } from '../../types.js';
import { warn, type FileState, type PageState } from '../state.js';

const SOURCE_SUFFIX = /\.mdx?$/i;
const IMPLIED_SUFFIXES = ['.mdx', '.md', '/index.mdx', '/index.md', '/README.md'];

export function isRelative(url: string): boolean {
  return !/^([a-z][a-z\d+.-]*:|[/#?]|$)/i.test(url);
}

function runsCode(url: string): boolean {
  // Browsers skip control characters and spaces in a scheme.
  return /^(javascript:|vbscript:|data:(text\/html|application\/xhtml))/i.test(url.replace(/[\0- ]/g, ''));
}

/** A URL's decoded path, and its query and fragment. */
function split(url: string): [string, string] {
  const at = url.search(/[?#]|$/);
  try {
    return [decodeURIComponent(url.slice(0, at)).normalize('NFC'), url.slice(at)];
  } catch {
    return [url.slice(0, at), url.slice(at)];
  }
}

/** The page at a path, in this page's language if it has that. */
function pageAt(path: string, { lookup, meta, site }: PageState): string | undefined {
  const named = path.replace(/\/index$|\/$/, '') || '/';
  const bare = lookup.movedTo(named) ?? named;
  const locales = lookup.translations(bare);
  const locale = [meta.locale, site.defaultLocale, locales[0]].find((each) => locales.includes(each!));
  return locale && canonicalHref(site, bare, locale);
}

function pageBeside(path: string, { source, page }: FileState): string | undefined {
  if (!source.onDisk) return undefined;
  const base = resolve(dirname(source.file), path);
  const suffixes = SOURCE_SUFFIX.test(path)
    ? ['']
    : IMPLIED_SUFFIXES.filter((each) => !/(^|\/)\.*$/.test(path) || each.startsWith('/'));
  for (const suffix of suffixes) {
    const target = page.lookup.pageOfFile(resolve(base + suffix));
    if (!target) continue;
    // A page that names a file in another language's folder means that language.
    return source.file === page.file ? canonicalHref(page.site, target.path, target.locale) : pageAt(target.path, page);
  }
  return undefined;
}

function assetBeside(path: string, { source, page }: Pick<FileState, 'source' | 'page'>): string | undefined {
  const isAsset = source.onDisk && /\.\w+$/.test(path) && !SOURCE_SUFFIX.test(path);
  return isAsset ? page.lookup.asset(resolve(dirname(source.file), path)) : undefined;
}

/** A relative path as a browser reads it on this page. */
function fromPage(path: string, { meta }: PageState): string {
  return posix.join(posix.dirname(meta.path), path);
}

function relativeLink(path: string, file: FileState, place: Place): string {
  const { page } = file;
  const bare = path.replace(SOURCE_SUFFIX, '').replace(/\.html$/, '');
  const found =
    pageBeside(path, file) ??
    assetBeside(path, file) ??
    pageAt(fromPage(bare, page), page) ??
    // Sites whose URLs end in a slash write links from one level further down.
    pageAt(posix.join(page.meta.path, bare), page) ??
    // And some write them from the content's root, with no slash in front.
    (path.startsWith('.') ? undefined : pageAt(`/${bare}`, page));
  if (found) return found;
  const isSource = SOURCE_SUFFIX.test(path);
  if (isSource) warn(page, place, `The link "${path}" leads to no page.`, 'Correct the path, or publish that file.');
  return page.site.basePath + encodePath(fromPage(isSource ? bare : path, page));
}

function resolveUrl(
  url: string,
  file: FileState,
  place: Place,
  local: (path: string) => string | undefined,
): string | undefined {
  if (runsCode(url)) {
    warn(file.page, place, 'A URL that runs code is left out.', 'Use an http, https or relative URL.');
    return undefined;
  }
  if (file.page.published.has(url) || !(isRelative(url) || /^\/(?![/\\])/.test(url))) return url;
  const [path, rest] = split(url);
  const found = local(path);
  return found === undefined ? file.page.site.basePath + url : found + rest;
}

/** A link's URL: root-relative if it stays on the site. `undefined` for one that must not be followed. */
export function resolveLink(url: string, file: FileState, place: Place): string | undefined {
  return resolveUrl(url.trim(), file, place, (path) =>
    // `/x.md` is a URL of its own, but `/x.mdx` can only mean the page.
    path.startsWith('/') ? pageAt(path.replace(/\.mdx$/i, ''), file.page) : relativeLink(path, file, place),
  );
}

/** As `resolveLink`, for the URL of an image or other embedded file. */
export function resolveMedia(url: string, file: FileState, place: Place): string | undefined {
  return resolveUrl(url.trim(), file, place, (path) => {
    if (path.startsWith('/')) return undefined;
    const asset = assetBeside(path, file);
    if (asset) return asset;
    warn(
      file.page,
      place,
      `There is no file "${path}" to publish.`,
      'Put it beside the source, or in public/ and start its URL with "/".',
    );
    return file.page.site.basePath + encodePath(fromPage(path, file.page));
  });
}

/** The images of a page's front matter, with absolute URLs. */
export function resolveImages(source: SourceText, page: PageState): PageMeta['images'] {
  const { origin, basePath } = page.site;
  const images = (page.meta.images ?? []).flatMap(({ url, ...rest }) => {
    const local = /^\/(?!\/)/.test(url) ? basePath + url : url;
    const found = isRelative(url) ? assetBeside(split(url)[0], { source, page }) : local;
    if (found) return { url: new URL(found, origin).href, ...rest };
    const fix = 'Put it beside the source, or in public/ and start its URL with "/".';
    warn(page, { file: source.file, line: 1 }, `There is no file "${url}" for the front matter's image.`, fix);
    return [];
  });
  return images.length > 0 ? images : undefined;
}
