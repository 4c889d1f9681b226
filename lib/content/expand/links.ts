import { dirname, posix, resolve } from 'node:path';
import { slug } from 'github-slugger';
import { link, text, type Node } from '../../document/nodes.js';
import type { PageMeta } from '../../document/types.js';
import { canonicalHref, encodePath, decodePercents } from '../../http/urls.js';
import { relativePath } from '../../system/files.js';
import { includeNode } from '../dialects/includes.js';
import { MARKDOWN_FILE } from '../source/read.js';
import type { SourceText } from '../types.js';
import type { FileState, PageState } from './state.js';

const IMAGE = /\.(avif|bmp|gif|jpe?g|png|svg|webp)$/i;
const ATTACHMENT = /\.(csv|m4a|mov|mp3|mp4|ogg|pdf|wav|webm|zip)$/i;
const PLACE_IT = 'Put it beside the source, or in public/ and start its URL with "/".';
const IMPLIED_SUFFIXES = ['.mdx', '.md', '/index.mdx', '/index.md', '/README.md'];

export function isRelative(url: string): boolean {
  return !/^([a-z][a-z\d+.-]*:|[/#?]|$)/i.test(url);
}

/** A URL's decoded path, and its query and fragment. */
function split(url: string): [string, string] {
  const at = url.search(/[?#]|$/);
  const path = url.slice(0, at);
  return [decodePercents(path)?.normalize('NFC') ?? path, url.slice(at)];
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
  const suffixes = MARKDOWN_FILE.test(path)
    ? ['']
    : IMPLIED_SUFFIXES.filter((each) => !/(^|\/)\.*$/.test(path) || each.startsWith('/'));
  for (const suffix of suffixes) {
    const target = page.lookup.pageOfFile(resolve(base + suffix));
    if (!target) continue;
    // A page that names a file in another language's folder means that language.
    return source.file === page.source.file
      ? canonicalHref(page.site, target.path, target.locale)
      : pageAt(target.path, page);
  }
  return undefined;
}

function assetBeside(path: string, source: SourceText, { lookup }: PageState): string | undefined {
  const isAsset = source.onDisk && /\.\w+$/.test(path) && !MARKDOWN_FILE.test(path);
  return isAsset ? lookup.asset(resolve(dirname(source.file), path)) : undefined;
}

/** A relative path as a browser reads it on this page. */
function fromPage(path: string, { meta }: PageState): string {
  return posix.join(posix.dirname(meta.path), path);
}

function relativeLink(path: string, file: FileState): string {
  const { page } = file;
  const bare = path.replace(MARKDOWN_FILE, '').replace(/\.html$/, '');
  const found =
    pageBeside(path, file) ??
    assetBeside(path, file.source, page) ??
    pageAt(fromPage(bare, page), page) ??
    // Sites whose URLs end in a slash write links from one level further down.
    pageAt(posix.join(page.meta.path, bare), page) ??
    // And some write them from the content's root, with no slash in front.
    (path.startsWith('.') ? undefined : pageAt(`/${bare}`, page));
  if (found) return found;
  const isSource = MARKDOWN_FILE.test(path);
  if (isSource) page.warn(`The link "${path}" leads to no page.`, 'Correct the path, or publish that file.');
  return page.site.basePath + encodePath(fromPage(isSource ? bare : path, page));
}

/** `local` resolves the path of a URL that stays on the site, if it can. */
function resolveUrl(url: string, page: PageState, local: (path: string) => string | undefined): string | undefined {
  // Browsers skip control characters and spaces in a scheme.
  if (/^(javascript:|vbscript:|data:(text\/html|application\/xhtml))/i.test(url.replace(/[\0- ]/g, ''))) {
    page.warn('A URL that runs code is left out.', 'Use an http, https or relative URL.');
    return undefined;
  }
  if (page.published.has(url) || !(isRelative(url) || /^\/(?![/\\])/.test(url))) return url;
  const [path, rest] = split(url);
  const found = local(path);
  return found === undefined ? page.site.basePath + url : found + rest;
}

/** A link's URL: root-relative if it stays on the site. `undefined` for one that must not be followed. */
export function resolveLink(url: string, file: FileState): string | undefined {
  return resolveUrl(url.trim(), file.page, (path) =>
    // `/x.md` is a URL of its own, but `/x.mdx` can only mean the page.
    path.startsWith('/') ? pageAt(path.replace(/\.mdx$/i, ''), file.page) : relativeLink(path, file),
  );
}

/** As `resolveLink`, for the URL of an image or other embedded file. */
export function resolveMedia(url: string, { source, page }: FileState): string | undefined {
  return resolveUrl(url.trim(), page, (path) => {
    if (path.startsWith('/')) return undefined;
    const asset = assetBeside(path, source, page);
    if (!asset) page.warn(`There is no file "${path}" to publish.`, PLACE_IT);
    return asset ?? page.site.basePath + encodePath(fromPage(path, page));
  });
}

/** The images of a page's front matter, with absolute URLs. */
export function resolveImages(page: PageState): PageMeta['images'] {
  const { origin, basePath } = page.site;
  const images = (page.meta.images ?? []).flatMap(({ url, ...rest }) => {
    const local = /^\/(?!\/)/.test(url) ? basePath + url : url;
    const found = isRelative(url) ? assetBeside(split(url)[0], page.source, page) : local;
    if (found) return { url: new URL(found, origin).href, ...rest };
    page.warn(`There is no file "${url}" for the front matter's image.`, PLACE_IT);
    return [];
  });
  return images.length > 0 ? images : undefined;
}

/** `[[Page]]`, `[[Page#Heading|words]]`, and with `!` in front that page's text or an image. */
export function expandWikiLink(node: Node, file: FileState): Node[] {
  const { page, source } = file;
  const { written, name, heading, words } = node.props as Record<string, string | undefined> & { name: string };
  const isEmbed = written!.startsWith('!');
  const label = [text(node.value!)];
  const hash = heading ? `#${slug(heading)}` : '';
  const beside = `./${encodeURI(name)}`;
  // After an image's name, Obsidian takes a number for its width.
  const alt = words === undefined || /^\d+(x\d+)?$/.test(words) ? '' : words;
  if (isEmbed && IMAGE.test(name)) return file.expand([{ type: 'image', url: beside, alt }]);
  if (IMAGE.test(name) || ATTACHMENT.test(name)) return file.expand([link(beside, label)]);
  if (name === '') return [link(hash, label)];

  const [target, other] = page.lookup.pagesNamed(name, page.meta.path, page.meta.locale);
  if (isEmbed && source.onDisk) {
    const own = target?.file && relativePath(dirname(source.file), target.file);
    const path = `./${own ?? name.replace(/(\.mdx?)?$/i, (suffix) => suffix || '.md')}`;
    return file.expand([includeNode({ path, region: heading }, node, false)]);
  }
  if (!target) {
    // A table of contents says nothing of its own.
    if (/^_?toc_?$/i.test(name)) return [];
    page.warn(`${written} names no page, so it stays as written.`, "Use a page's title or its file's name.");
    return [text(written!)];
  }
  if (other) {
    const fix = `Put its folder in front of the name, as in [[${other.path.slice(1)}]].`;
    page.warn(`${written} leads to ${target.path}, but could also mean ${other.path}.`, fix);
  }
  return [link(canonicalHref(page.site, target.path, target.locale) + hash, label)];
}
