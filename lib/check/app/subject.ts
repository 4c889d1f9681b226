import { parseJson } from '../../document/json.js';
import { labelsFor } from '../../document/labels.js';
import type { Labels } from '../../document/types.js';
import type { PageSheets } from '../../html/index.js';
import { isUnder, type Site } from '../../http/site.js';
import { canonicalOrigin, encodePath, indexPath } from '../../http/urls.js';
import { ownLlmsPath } from '../../routing/app-page.js';
import type { StoreIndex } from '../../store/types.js';
import { decode, urlKeys, type UrlKey } from '../compare/urls.js';
import { isRecord, type Fields } from '../read/json.js';
import { splitFrontMatter } from '../read/markdown.js';
import { readPage, type Page } from '../read/page.js';
import { createEvidence, type Evidence } from './evidence.js';
import type { Entry } from './pages.js';
import type { Fetched } from './server.js';

/** `language` is a source's own, or else the one that the app rendered. `served` has the HTML. */
type FetchedEntry = Entry & Pick<Fetched, 'served'> & { language: string };

/** Everything that the checks know of one page in one language. */
export interface Subject extends FetchedEntry {
  site: Site;
  labels: Labels;
  llmsUrl?: string;
  page: Page;
  shows: Evidence;
  /** The parsed bodies. Each is missing if it was not served, and `json` and `jsonLd` also if they are not valid. */
  markdown?: { fields?: Fields; body: string };
  json?: Fields;
  jsonLd?: unknown;
  urlKey: UrlKey;
}

export function subjectOf({ site, settings }: StoreIndex, fetched: FetchedEntry, sheets: PageSheets): Subject {
  const { url, locale, language, record, served } = fetched;
  const page = readPage(served.html!.text, url, sheets);
  const [json, jsonLd] = [served.json, served.jsonld].map((each) => each && parseJson(each.text));
  const ownPath = decode(new URL(url).pathname).slice(site.basePath.length);
  const llmsPath = record ? indexPath(site, 'llms.txt', locale) : ownLlmsPath(site, ownPath, language);
  // `/en/x` and `/x` are one page where `en` is the default language, as are a preview's and production's.
  const prefix = `${site.basePath}/${site.locales[site.defaultLocale]}`;
  const urlKey = urlKeys(url, [site.origin, canonicalOrigin(site)], (path) =>
    isUnder(path, prefix) ? site.basePath + path.slice(prefix.length) : path,
  );
  return {
    ...fetched,
    site,
    labels: labelsFor(language, settings.labels),
    llmsUrl: settings.indexes.llms ? site.origin + site.basePath + encodePath(llmsPath) : undefined,
    page,
    shows: createEvidence(page, url, urlKey),
    markdown: served.markdown && splitFrontMatter(served.markdown.text),
    json: isRecord(json) ? json : undefined,
    jsonLd,
    urlKey,
  };
}
