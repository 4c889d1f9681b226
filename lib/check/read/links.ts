import { parseJson } from '../../document/json.js';
import type { FormatId } from '../../http/formats.js';
import { splitOutsideQuotes } from '../../http/list.js';
import type { RawResponse } from '../../system/client.js';
import { isRecord } from './json.js';
import { splitFrontMatter } from './markdown.js';

/** A response with its body decoded. */
export type Served = Pick<RawResponse, 'headers'> & { text: string };

/** A place in a response that may name the canonical, and what it names. */
export type Place = [place: string, urls: string[]];

export const LINK_HEADER = 'the Link header';
export const LINK_TAG = '<link rel="canonical">';

/** RFC 8288. A member that is no link is skipped. */
export function parseLinkHeader(header: string = ''): { href: string; rels: string[]; hreflang?: string }[] {
  return splitOutsideQuotes(header, ',', true).flatMap((member) => {
    const [target = '', ...parameters] = splitOutsideQuotes(member, ';', true);
    if (!/^<.*>$/.test(target)) return [];
    const parameter = (name: string): string | undefined =>
      parameters.find((text) => text.split('=')[0]!.trim().toLowerCase() === name)?.replace(/^[^=]*=\s*"?|"$/g, '');
    const rels = (parameter('rel') ?? '').toLowerCase().split(/\s+/);
    return { href: target.slice(1, -1), rels, hreflang: parameter('hreflang') };
  });
}

/** The URLs in a response's `Link` header that have one of these relations. */
export function linkedAs({ headers }: Served, ...wanted: string[]): string[] {
  return parseLinkHeader(headers.link).flatMap(({ href, rels }) =>
    rels.some((rel) => wanted.includes(rel)) ? href : [],
  );
}

/**
 * Where a response must name the canonical. HTML is the canonical itself, and its headers may be sent before its head
 * is rendered, so it need not. JSON-LD that the app wrote may describe anything, so its URLs are not judged.
 */
export function canonicalsIn(format: FormatId, response: Served, isAppsJsonLd: boolean): Place[] {
  const inHeader = linkedAs(response, 'canonical');
  const places: Place[] = format === 'html' && inHeader.length === 0 ? [] : [[LINK_HEADER, inHeader]];
  const add = (place: string, url: unknown): number => places.push([place, typeof url === 'string' ? [url] : []]);
  if (format === 'markdown') add('the front matter', splitFrontMatter(response.text).fields?.canonical);
  const data = (format === 'json' || (format === 'jsonld' && !isAppsJsonLd)) && parseJson(response.text);
  if (!isRecord(data)) return places;
  const main = format === 'jsonld' && data.mainEntityOfPage;
  if (format === 'json') add('the JSON', data.canonical);
  else add("the JSON-LD's url", data.url);
  if (main) add("the JSON-LD's mainEntityOfPage", isRecord(main) ? main['@id'] : main);
  return places;
}
