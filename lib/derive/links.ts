import { interruptionOf } from '../html/index.js';
import { attributesOf, plainRun, sourceOf, tagsIn } from '../html/scan/tags.js';
import type { StoreIndex } from '../store/types.js';
import type { AppAnswer } from './answer.js';

const UNTIL_LINK = plainRun('a|link');
const PLAIN_HREF = /^<a\s(?![^>]*nofollow)(?:[^>]*\s)?href="([^"&]*)"/;
const HEADER_TRANSLATION = /<([^>]*)>[^<]*\bhreflang=(?!"?x-default)/g;

function hrefsIn(html: string): Set<string> {
  const hrefs = new Set<string>();
  for (const tag of tagsIn(html, UNTIL_LINK)) {
    const source = sourceOf(html, tag);
    if (tag.name !== 'a' && (tag.name !== 'link' || !/hreflang=(?!["']?x-default)/i.test(source))) continue;
    const plain = PLAIN_HREF.exec(source)?.[1];
    const { href = plain, rel = '' } = plain === undefined ? attributesOf(html, tag) : {};
    if (href && !/\bnofollow\b/i.test(rel)) hrefs.add(href);
  }
  return hrefs;
}

/** A URL with a query is left out: it is no page to list, and the URL without it would be a guess. */
function pathnameOf(href: string, base: string, hosts?: string[]): string[] {
  if (/^(\/[\w-]+)+$/.test(href)) return [href];
  const url = URL.canParse(href, base) && new URL(href, base);
  return url && !url.search && (!hosts || hosts.includes(url.host)) ? [url.pathname] : [];
}

/** The pathnames on this site that a page links to, its translations included. `url` is the page's. */
export function linksOf({ site }: StoreIndex, { headers, body }: AppAnswer, url: string, host?: string): string[] {
  const hosts = [new URL(url).host, new URL(site.productionOrigin ?? url).host, host ?? ''].filter(Boolean);
  const translations = [...(headers.link ?? '').matchAll(HEADER_TRANSLATION)].map(([, href]) => href!);
  return [...new Set([...hrefsIn(body.toString()), ...translations].flatMap((href) => pathnameOf(href, url, hosts)))];
}

/** The pathname that a redirect leads to. Its host is ignored, because we only ever send requests to the app. */
export function redirectOf({ site }: StoreIndex, { status, headers, body }: AppAnswer): string | undefined {
  const location = status === 200 ? interruptionOf(body.toString())?.location : headers.location;
  return location ? pathnameOf(location, site.origin)[0] : undefined;
}
