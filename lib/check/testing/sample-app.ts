import type { IncomingMessage, ServerResponse } from 'node:http';
import { FORMATS, type FormatId } from '../../http/formats.js';
import type { PathRule } from '../../http/site.js';
import type { PageRecord, StoreIndex } from '../../store/types.js';
import type { IsAccepted } from '../accepted.js';
import { checkApp } from '../app/index.js';
import { listen } from './listen.js';
import { CANONICAL, ORIGIN, SAMPLE } from './sample-page.js';

export type Edit = [format: FormatId, from: string | RegExp, to: string];

export interface Setup {
  edits?: Edit[];
  /** Answers in the app's place, if it returns something. */
  before?(request: IncomingMessage, response: ServerResponse): unknown;
  link?: Partial<Record<FormatId, string>>;
  headers?: Record<string, string>;
  rules?: PathRule[];
  isAccepted?: IsAccepted;
}

const record = {
  source: 'content/en/brewing.mdx',
  meta: { path: '/brewing', locale: 'en', title: 'Brewing tea', schemaType: 'Article' },
  bodies: {
    markdown: { hash: 'markdown' },
    json: { hash: 'json' },
    jsonld: { hash: 'jsonld' },
    text: { hash: 'text' },
  },
} as PageRecord;

function edited(format: FormatId, edits: Edit[]) {
  return edits.reduce((text, [target, from, to]) => {
    if (target !== format) return text;
    const changed = text.replace(from, to);
    if (changed === text) throw new Error(`The ${format} has no ${from}`);
    return changed;
  }, SAMPLE[format]);
}

/** Serves the sample page with `edits` planted in it, and checks it. */
export async function checkSample({ edits = [], before, link, headers = {}, rules = [], isAccepted }: Setup = {}) {
  const bodies = new Map(FORMATS.map(({ id }) => [id, edited(id, edits)]));
  const origin = await listen((request, response) => {
    if (before?.(request, response)) return;
    if (request.url === '/pot.png' || request.url?.startsWith('/_next/image')) return response.end();
    if (request.url === '/en/kettles') return response.writeHead(307, { location: '/kettles' }).end();
    if (request.url === '/kettles')
      return response.writeHead(200, { 'content-type': 'text/html' }).end('<h2 id="sizes">');
    if (request.url === '/llms.txt') return response.end();
    const format = FORMATS.find(({ mediaType }) => request.headers.accept?.startsWith(mediaType));
    if (request.url !== '/brewing' || !format) return response.writeHead(404).end();
    response.writeHead(200, {
      'content-type': format.contentType,
      link: link?.[format.id] ?? `<${CANONICAL}>; rel="canonical"`,
    });
    response.end(bodies.get(format.id));
  });
  const site = {
    origin: ORIGIN,
    basePath: '',
    defaultLocale: 'en',
    locales: { en: 'en' },
    localePrefixes: true,
    rules,
  };
  const index = { site, settings: { indexes: { llms: true } } } as unknown as StoreIndex;
  const store = { index, passages: () => [], text: (format: string) => bodies.get(format as FormatId) };
  return checkApp(store, { origin, headers }, [{ path: '/brewing', url: CANONICAL, locale: 'en', record }], {
    isAccepted,
  });
}

export async function findingsOf(setup: Setup) {
  return (await checkSample(setup)).pages[0]!.findings;
}
