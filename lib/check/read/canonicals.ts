import { parseJson } from '../../document/json.js';
import type { FormatId } from '../../http/formats.js';
import { isRecord } from './json.js';
import { headerCanonicals } from './link-header.js';
import { splitFrontMatter } from './markdown.js';

/** A place in a response that may name the canonical, and what it names. */
export type Place = [place: string, urls: string[]];

export const LINK_HEADER = 'the Link header';
export const LINK_TAG = '<link rel="canonical">';

function inBody(format: FormatId, body: string): [string, unknown][] {
  if (format === 'markdown') return [['the front matter', splitFrontMatter(body).fields?.canonical]];
  const data = format === 'json' || format === 'jsonld' ? parseJson(body) : undefined;
  if (!isRecord(data)) return [];
  if (format === 'json') return [['the JSON', data.canonical]];
  const main = data.mainEntityOfPage;
  const stated: [string, unknown][] = [["the JSON-LD's url", data.url]];
  return main ? [...stated, ["the JSON-LD's mainEntityOfPage", isRecord(main) ? main['@id'] : main]] : stated;
}

/**
 * Where a response must name the canonical. HTML is the canonical itself, and its headers may be sent before its head
 * is rendered, so it need not. JSON-LD that the app wrote may describe anything, so its URLs are not judged.
 */
export function canonicalsIn(format: FormatId, link: string | undefined, body: string, isAppsJsonLd: boolean): Place[] {
  const header: Place = [LINK_HEADER, headerCanonicals(link)];
  if (format === 'html') return header[1].length > 0 ? [header] : [];
  const stated = format === 'jsonld' && isAppsJsonLd ? [] : inBody(format, body);
  return [header, ...stated.map(([place, url]): Place => [place, typeof url === 'string' ? [url] : []])];
}
