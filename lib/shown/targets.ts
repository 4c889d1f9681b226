import { attribute } from '../html/tree.js';
import { decodePercents } from '../http/urls.js';
import { fold } from './fold.js';
import type { Page } from './page.js';
import type { Unordered } from './passages.js';

export type UrlTest = (passage: Unordered) => boolean;

const LOCALE = /^[a-z]{2}(-[a-z\d]{2,4})*$/i;
/** Where the store publishes a file that stands beside a source. An app's bundler has its own place for it. */
const PUBLISHED = /\/_content\/[^/]+\/[^/]+$/;

export function decode(text: string): string {
  return decodePercents(text)?.normalize('NFC') ?? text;
}

/** A path without what apps add or drop: a source's suffix, `index`, a slash at the end. */
function segmentsOf({ pathname }: URL): string[] {
  const bare = decode(pathname).replace(/\.(mdx?|html)$/i, '');
  return bare.replace(/\/index$/, '').match(/[^/]+/g) ?? [];
}

/**
 * The key under which a URL is looked up: `photo` for `photo.3f9a1c2e.png` and `photo-3f9a1c.webp`. A home page has no
 * segment but its language, so its key is empty.
 */
function keyOf(url: URL): string {
  const segments = segmentsOf(url);
  if (segments.every((each) => LOCALE.test(each))) return '';
  const stem = segments.at(-1)!.replace(/([-_][\da-f]{6,})?\..*$/i, '');
  return stem.replace(/\W/g, '').toLowerCase();
}

function leadsTo(given: URL, wanted: URL, here: URL): boolean {
  const [has, needs] = [segmentsOf(given), segmentsOf(wanted)];
  if (wanted.hash && decode(given.hash).replace('user-content-', '') !== decode(wanted.hash)) return false;
  if ([...wanted.searchParams].some(([name, value]) => !given.searchParams.getAll(name).includes(value))) return false;
  if (given.host === wanted.host && has.join('/') === needs.join('/')) return true;
  if (wanted.origin !== here.origin) return false;
  if (PUBLISHED.test(wanted.pathname) || given.pathname.includes('/_next/static/media/')) return true;
  // An app may resolve a link from another folder or language. Segments that are in this page's own URL reveal nothing
  // new.
  const known = new Set([...has, ...segmentsOf(here)]);
  return given.origin === here.origin && needs.every((each, at) => known.has(each) || (at < 2 && LOCALE.test(each)));
}

/** Makes a test of whether a page gives its reader the URL in a passage. One with no URL passes. */
export function createUrlTest({ boxes }: Page, address: string, movedTo?: (url: string) => string): UrlTest {
  const here = new URL(address);
  const parse = (url: string | null | undefined): URL[] =>
    typeof url === 'string' && URL.canParse(url, address) ? [new URL(url, address)] : [];
  const valuesOf = (...names: string[]): Set<string> =>
    new Set(boxes.flatMap(({ element }) => names.flatMap((name) => attribute(element, name) ?? [])));

  function index(urls: URL[]): (url: string) => boolean {
    const exact = new Set(urls.map(({ href }) => href));
    const byKey = new Map<string, URL[]>();
    for (const url of urls) (byKey.get(keyOf(url)) ?? byKey.set(keyOf(url), []).get(keyOf(url))!).push(url);
    return (url) =>
      parse(url).every(
        (wanted) => exact.has(wanted.href) || byKey.get(keyOf(wanted))?.some((given) => leadsTo(given, wanted, here)),
      );
  }

  /** An image service has the original's URL in its query, as `next/image` does, or at the end of its path. */
  const withOriginal = (url: URL): URL[] => [
    url,
    ...parse(url.searchParams.get('url')),
    ...parse(/.\/(https?:\/\/.+)/.exec(decode(url.pathname))?.[1]),
  ];
  const candidates = [...valuesOf('srcSet')].flatMap((set) => set.split(/\s+[\d.]+[wx]\s*,?\s*|,\s+/).filter(Boolean));
  const hasLink = index([...valuesOf('href')].flatMap(parse));
  const hasImage = index([...valuesOf('src', 'dataSrc'), ...candidates].flatMap(parse).flatMap(withOriginal));
  const words = new Set([...valuesOf('alt', 'title', 'ariaLabel')].map(fold));
  const says = (text = ''): boolean => !fold(text) || words.has(fold(text));
  let attributes: string | undefined;

  function hasEmbed(url: string): boolean {
    if (hasLink(url) || hasImage(url)) return true;
    // A player has a URL of its own, or only the id.
    const [wanted] = parse(url);
    const id = wanted && (wanted.searchParams.get('v') ?? segmentsOf(wanted).at(-1));
    attributes ??= decode(boxes.map(({ element }) => Object.values(element.properties).join(' ')).join(' '));
    const isPlayer = wanted?.origin !== here.origin && /\d|[a-z][A-Z]/.test(id ?? '');
    return attributes.includes(isPlayer ? id! : decode(url));
  }

  return ([kind, url, ...labels]) => {
    if (kind === 'embed') return hasEmbed(url);
    if (kind === 'image') return hasImage(url) && labels.every(says);
    const isMoved = ({ href }: URL): unknown => movedTo && hasLink(movedTo(href));
    return kind !== 'link' || ((hasLink(url) || parse(url).some(isMoved)) && labels.every(says));
  };
}
