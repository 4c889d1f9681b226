import type { Labels } from '../../document/types.js';
import type { PageSheets } from '../../html/index.js';
import type { FormatId } from '../../http/formats.js';
import type { Addressing } from '../../http/site.js';
import type { RawResponse } from '../../system/client.js';
import { urlKeys, type UrlKey } from '../compare/urls.js';
import { isRecord, parseJson, type Fields } from '../read/json.js';
import { splitFrontMatter } from '../read/markdown.js';
import { readPage, type Page } from '../read/page.js';
import { shownOn, type Shown } from '../read/shown.js';

/** One page in one language, as the store lists it. */
export interface PageInfo {
  canonical: string;
  /** The canonical that its front matter names in place of that. */
  declared?: string;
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
  shown: Shown;
  /** The formats that were served. */
  served: Partial<Record<FormatId, Served>>;
  /** The parsed bodies. Each is missing if it was not served, and `json` and `jsonLd` also if they are not valid. */
  markdown?: { fields?: Fields; body: string };
  json?: Fields;
  jsonLd?: unknown;
  urlKey: UrlKey;
}

/** `/en/x` and `/x` are one page, where `en` is the default language. */
export function siteUrlKeys(site: Addressing, canonical: string): UrlKey {
  const prefix = `${site.basePath}/${site.locales[site.defaultLocale]}`;
  return urlKeys(canonical, [site.origin], (path) =>
    path === prefix || path.startsWith(`${prefix}/`) ? site.basePath + path.slice(prefix.length) : path,
  );
}

export function subjectOf(
  site: Addressing,
  info: PageInfo,
  served: Subject['served'] & { html: Served },
  sheets?: PageSheets,
): Subject {
  const page = readPage(served.html.text, sheets);
  const markdown = served.markdown && splitFrontMatter(served.markdown.text);
  const [json, jsonLd] = [served.json, served.jsonld].map((each) => each && parseJson(each.text));
  const bodies = { markdown, json: isRecord(json) ? json : undefined, jsonLd };
  return { ...info, ...bodies, page, served, shown: shownOn(page), urlKey: siteUrlKeys(site, info.canonical) };
}
