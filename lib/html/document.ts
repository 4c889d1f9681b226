import type { Root } from 'hast';
import { asText, titleOfPath } from '../document/meta.js';
import { lineText, type Node } from '../document/nodes.js';
import type { Document, Labels } from '../document/types.js';
import type { Addressing } from '../http/site.js';
import { readHead } from './head.js';
import { withinTime } from './limits.js';
import { readBody } from './read/body.js';
import type { Selectors } from './selectors.js';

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
  const head = readHead(root, frame.url);
  const locale = head.language ?? frame.locale;
  const labels = frame.labels(locale);
  const body = await withinTime(readBody(root, head, labels, selectors));
  const { pathname, search, hostname: host } = new URL(frame.url);
  const { path, site, llmsUrl } = frame;
  const { description, canonical, published, modified, authors, tags, jsonLd } = head;
  const title = head.title ?? (asText(lineText((body.heading ?? []) as Node[])) || titleOfPath(path) || host);
  return {
    meta: {
      path,
      locale,
      title,
      description,
      canonical,
      published,
      modified,
      authors,
      tags,
      schemaType: 'WebPage',
      extra: {},
    },
    body,
    site,
    labels,
    translations: [locale],
    breadcrumbs: [],
    llmsUrl,
    jsonLd,
    address: { href: pathname, search },
  };
}
