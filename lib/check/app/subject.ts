import { parseJson } from '../../document/json.js';
import type { Labels } from '../../document/types.js';
import type { PageSheets } from '../../html/index.js';
import type { FormatId } from '../../http/formats.js';
import { isUnder, type Addressing } from '../../http/site.js';
import { canonicalOrigin } from '../../http/urls.js';
import type { RawResponse } from '../../system/client.js';
import { urlKeys, type UrlKey } from '../compare/urls.js';
import { isRecord, type Fields } from '../read/json.js';
import { splitFrontMatter } from '../read/markdown.js';
import { readPage, type Page } from '../read/page.js';
import { createEvidence, type Evidence } from './evidence.js';

/** One page in one language, as the store lists it. */
export interface PageInfo {
  url: string;
  /** The canonical that its front matter names, or else its own. */
  declared: string;
  locale: string;
  schemaType: string;
  labels: Labels;
  llmsUrl?: string;
}

export interface Served {
  headers: RawResponse['headers'];
  text: string;
}

/** Everything that the checks know of one page. */
export interface Subject extends PageInfo {
  page: Page;
  shows: Evidence;
  /** The formats that were served. */
  served: Partial<Record<FormatId, Served>>;
  /** The parsed bodies. Each is missing if it was not served, and `json` and `jsonLd` also if they are not valid. */
  markdown?: { fields?: Fields; body: string };
  json?: Fields;
  jsonLd?: unknown;
  urlKey: UrlKey;
}

export function subjectOf(
  site: Addressing,
  info: PageInfo,
  served: Subject['served'] & { html: Served },
  sheets?: PageSheets,
): Subject {
  const page = readPage(served.html.text, info.url, sheets);
  const markdown = served.markdown && splitFrontMatter(served.markdown.text);
  const [json, jsonLd] = [served.json, served.jsonld].map((each) => each && parseJson(each.text));
  // `/en/x` and `/x` are one page where `en` is the default language, as are a preview's and production's.
  const prefix = `${site.basePath}/${site.locales[site.defaultLocale]}`;
  const urlKey = urlKeys(info.url, [site.origin, canonicalOrigin(site)], (path) =>
    isUnder(path, prefix) ? site.basePath + path.slice(prefix.length) : path,
  );
  const shows = createEvidence(page, info.url, urlKey);
  return { ...info, page, served, markdown, json: isRecord(json) ? json : undefined, jsonLd, shows, urlKey };
}
