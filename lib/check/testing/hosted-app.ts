import type { Browser } from '@playwright/test';
import { documentOf as compiled } from '../../content/testing/page.js';
import { RENDERERS } from '../../formats/index.js';
import { documentOf, FRAME } from '../../html/testing/read.js';
import { FORMATS } from '../../http/formats.js';
import { passagesOf } from '../../shown/index.js';
import { checkApp } from '../app/index.js';
import { listen } from './listen.js';
import type { Edit } from './sample-app.js';

const llmsUrl = 'https://example.com/llms.txt';

export interface Hosted {
  html: string;
  /** The page's source. With none, its formats are made from its HTML. */
  source?: string;
  /** The page's own JSON-LD and canonical, which the formats of a source take over. */
  jsonLd?: string;
  canonical?: string;
  selectors?: object;
  edits?: Edit[];
  before?(request, response): unknown;
  /** Changes a format anew for each request. */
  live?(body: string): string;
  /** As with `--browser`. */
  browser?: Browser;
  headers?: Record<string, string>;
}

/** Serves a page that an app lays out itself, with `edits` planted in its formats, and checks it. */
export async function checkHosted({
  html,
  source,
  jsonLd,
  canonical,
  selectors,
  edits = [],
  before,
  live,
  browser,
  headers = {},
}: Hosted) {
  const own =
    source === undefined ? undefined : compiled(source, { meta: { authors: ['The editors'] }, document: { llmsUrl } });
  const document = own
    ? { ...own, jsonLd, meta: { ...own.meta, canonical } }
    : await documentOf(html, selectors, { llmsUrl });
  const bodies = {
    html,
    ...Object.fromEntries(Object.entries(RENDERERS).map(([id, render]) => [id, render(document)])),
  };
  for (const [format, from, to] of edits) {
    if (bodies[format] === bodies[format].replace(from, to)) throw new Error(`The ${format} has no ${from}`);
    bodies[format] = bodies[format].replace(from, to);
  }
  const origin = await listen((request, response) => {
    if (before?.(request, response)) return;
    const format = FORMATS.find(({ mediaType }) => request.headers.accept?.startsWith(mediaType));
    if (request.url !== FRAME.path || !format) return response.writeHead(request.url === '/gone' ? 404 : 200).end();
    const link = `<${document.meta.canonical ?? FRAME.url}>; rel="canonical"`;
    response.writeHead(200, { 'content-type': format.contentType, 'content-language': document.meta.locale, link });
    response.end(live?.(bodies[format.id]) ?? bodies[format.id]);
  });
  const index = {
    site: { ...FRAME.site, rules: [] },
    settings: { indexes: { llms: true }, selectors },
  };
  const store = { index, passages: () => passagesOf(own.body), text: (format) => RENDERERS[format](own) };
  const record = own && {
    source: 'page.mdx',
    meta: own.meta,
    bodies: Object.fromEntries(Object.keys(RENDERERS).map((hash) => [hash, { hash }])),
  };
  const { pages } = await checkApp(
    store,
    { origin, headers },
    [{ path: FRAME.path, url: FRAME.url, locale: 'en', record }],
    { browser },
  );
  return pages[0];
}
