import type { Root } from 'hast';
import { asText, titleOfPath } from '../document/meta.js';
import { lineText, type Node } from '../document/nodes.js';
import type { Document, Labels } from '../document/types.js';
import type { Addressing } from '../http/site.js';
import { readHead } from './head.js';
import { withinTime } from './limits.js';
import { readBody, type Selectors } from './read/body.js';

/** What the HTML cannot say of a page. */
export interface Frame {
  /** The page's absolute URL under the site's origin, with its query. Links are resolved against it. */
  url: string;
  path: string;
  /** Used if the page states no valid language. */
  locale: string;
  site: Addressing;
  labels: (locale: string) => Labels;
  llmsUrl?: string;
}

/** The page as every format takes it. The tree is left as it is. */
export async function readDocument(root: Root, frame: Frame, selectors: Selectors): Promise<Document> {
  const { path, site, llmsUrl } = frame;
  const { pathname: href, search, hostname } = new URL(frame.url);
  const head = readHead(root, frame.url);
  const { language: locale = frame.locale, jsonLd, base, robots, ...stated } = head;
  const labels = frame.labels(locale);
  const body = await withinTime(readBody(root, head, labels, selectors));
  const title = head.title ?? (asText(lineText((body.heading ?? []) as Node[])) || titleOfPath(path) || hostname);
  const meta: Document['meta'] = { path, locale, ...stated, title, schemaType: 'WebPage', extra: {} };
  return {
    meta,
    body,
    site,
    labels,
    translations: [locale],
    breadcrumbs: [],
    llmsUrl,
    jsonLd,
    address: { href, search },
  };
}
