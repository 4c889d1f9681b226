import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { ask, BROWSER, type Answer } from '../../support/http';
import type { Running } from '../../support/process';

// Sends the same requests to an app with the library and without it. None asks a page for another format, so the
// answers may differ only by what the contract lists.

export interface Mix {
  /** The app's pages, and URLs that it redirects or has no route for. */
  pages: string[];
  /** Its API routes, public files and rewrites to other servers. These get an API client's headers too. */
  routes?: string[];
  /** Those among `pages` whose language the library negotiates. They are asked for in the default language. */
  negotiated?: string[];
  /** Whether the library's server has no hook, where the HTML of those pages is private. */
  unhooked?: boolean;
  /** Further headers that may differ. */
  ignored?: string[];
  /** Each is sent now and then. `{n}` in one becomes the request's number. */
  cookies?: string[];
  /** Takes out of a body or a header what differs between any two runs of this app, such as a time. */
  normalise?(text: string): string;
  count?: number;
  /** Sends just `count` requests. Otherwise each answer that has an ETag is revalidated too. */
  isLimited?: boolean;
  /** Default: `site.test`. */
  hosts?: string[];
}

interface Case {
  method: string;
  href: string;
  headers: Record<string, string>;
  body?: Buffer;
}

const NAVIGATION = { ...BROWSER, 'sec-fetch-dest': 'document', 'sec-fetch-mode': 'navigate' };
const FETCH = { accept: '*/*', 'accept-encoding': 'gzip, deflate, br', 'sec-fetch-dest': 'empty' };

const BROWSERS: Record<string, string>[] = [
  NAVIGATION,
  { ...NAVIGATION, accept: `${BROWSER.accept},application/signed-exchange;v=b3;q=0.7`, 'sec-purpose': 'prefetch' },
  { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'accept-encoding': 'gzip, deflate' },
  { accept: 'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8' },
  FETCH,
  { ...FETCH, range: 'bytes=2-9' },
  { ...NAVIGATION, 'if-modified-since': 'Fri, 01 Jan 2100 00:00:00 GMT' },
  { ...FETCH, rsc: '1' },
  { ...FETCH, rsc: '1', 'next-router-prefetch': '1' },
  {},
];

const CLIENTS = [{ accept: 'application/json, text/plain, */*' }, { accept: 'text/markdown' }];

const BODIES: Record<string, string>[] = [
  { 'content-type': 'application/json' },
  { 'content-type': 'application/octet-stream', 'transfer-encoding': 'chunked' },
  {},
];

function casesOf({
  pages,
  routes = [],
  negotiated = [],
  cookies = [],
  count = 250,
  hosts = ['site.test'],
}: Mix): Case[] {
  const sample = fc.record({
    path: fc.constantFrom(...pages, ...routes),
    query: fc.constantFrom('', '', '', '?a=1', '?b=%20&b=2'),
    method: fc.constantFrom('GET', 'GET', 'GET', 'GET', 'GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'OPTIONS'),
    browser: fc.constantFrom(...BROWSERS),
    client: fc.option(fc.constantFrom(...CLIENTS), { nil: undefined, freq: 2 }),
    language: fc.constantFrom('en-US,en;q=0.9', 'de-CH,de;q=0.9', 'fr'),
    cookie: fc.constantFrom('', 'theme=dark', ...cookies),
    kind: fc.constantFrom(...BODIES),
    bytes: fc.constantFrom(0, 9, 70_000),
  });
  const samples = fc.sample(sample, { seed: 9110, numRuns: count, unbiased: true });
  return samples.map(({ path, query, method, browser, client, language, cookie, kind, bytes }, n) => {
    const hasBody = (method === 'POST' || method === 'PUT') && bytes > 0;
    const headers = {
      host: hosts[n % hosts.length],
      'x-case': String(n),
      ...(client && (hasBody || routes.includes(path)) ? client : browser),
      'accept-language': negotiated.includes(path) ? 'en' : language,
      ...(cookie && { cookie: cookie.replace('{n}', String(n)) }),
      ...(hasBody && kind),
    };
    return { method, href: path + query, headers, body: hasBody ? Buffer.alloc(bytes, n) : undefined };
  });
}

/** Those that any two servers send differently. */
const OF_THE_EXCHANGE = ['date', 'connection', 'keep-alive', 'content-length', 'transfer-encoding'];
/** What any answer at a page's URL may gain. They are checked apart, for what they must keep. */
const OF_A_PAGE = ['vary', 'link'];
/** What the HTML of a page may have another of. */
const OF_ITS_CODING = ['content-encoding', 'etag'];
/** Every variant has these. HTML may gain them, but keeps the app's own. */
const OF_A_VARIANT = ['content-language', 'content-location'];

function mayDiffer(old: Answer, { method, href }: Case, mix: Mix): string[] {
  if (!mix.pages.includes(href.split('?', 1)[0])) return [];
  const isHtml = old.status === 200 && old.headers['content-type']?.startsWith('text/html');
  if (!isHtml || !['GET', 'HEAD'].includes(method)) return OF_A_PAGE;
  return [...OF_A_PAGE, ...OF_ITS_CODING, ...OF_A_VARIANT.filter((name) => !old.headers[name])];
}

function neutral(text: string, { url }: Running, { normalise = (same) => same }: Mix): string {
  return normalise(
    text
      // The same digits may stand inside a hash or an id.
      .replace(new RegExp(`(?<=\\b|%3A)${new URL(url).port}\\b`, 'g'), 'PORT')
      .replace(/static\/(chunks|css|media)\/[\w./~-]+/g, 'ASSET')
      // Next 15 makes the React keys of a page's viewport and metadata from a random id of the request.
      .replace(/"[\w-]{21}([vm])"/g, '"REQUEST-$1"'),
  );
}

/** How Next cuts up a page that it renders for the request, and in which order the parts come, is a matter of timing. */
function partsOf(text: string): string[] {
  const bare = text.replace(/<script>[^]*?<\/script>|<!--.*?-->|<\/?(template|div)\b[^>]*>/g, '');
  return bare.split(/(?=<)|\n/).sort();
}

function essence(answer: Answer, server: Running, mix: Mix, ignored: string[]) {
  const kept = Object.entries(answer.headers).filter(([name]) => !ignored.includes(name));
  // Next sends some of its own headers twice.
  const once = (name: string, value: string) => (name.startsWith('x-nextjs-') ? value.split(', ')[0] : value);
  const headers = Object.fromEntries(
    kept.map(([name, value]) => [name, neutral(once(name, String(value)), server, mix)]),
  );
  // Validators come from a file's time, or from bytes that name the server's port and its build's files.
  for (const name of ['etag', 'last-modified']) if (headers[name]) headers[name] = 'some';
  const text = neutral(answer.text, server, mix);
  const isStreamed = !answer.headers.etag && /^text\/(html|x-component)/.test(headers['content-type'] ?? '');
  return { status: answer.status, headers, text: isStreamed ? partsOf(text) : text };
}

/** The lines that the app's middleware has printed, as `middleware …`, for the requests of a mix. */
function middlewareLines(server: Running, mix: Mix): string[] {
  const output = server.output().replace(/"if-none-match","(\\.|[^"])*"/g, 'VALIDATOR');
  return neutral(output, server, mix).match(/^middleware .*/gm) ?? [];
}

/** Fails at any difference that installing must not make. Gives the number of answers that gained a `Link`. */
export async function expectSameAnswers(before: Running, after: Running, mix: Mix): Promise<number> {
  let described = 0;
  for (const sent of casesOf(mix)) {
    const { method, href, headers, body } = sent;
    const [old, got] = await Promise.all([before, after].map(({ url }) => ask(url, href, headers, method, body)));
    const label = `${method} ${href} ${JSON.stringify(headers)}`;
    const path = href.split('?', 1)[0];
    const ignored = [...OF_THE_EXCHANGE, ...mayDiffer(old, sent, mix), ...(mix.ignored ?? [])];
    if (mix.unhooked && mix.negotiated?.includes(path) && got.headers['cache-control'] === 'private, no-store')
      ignored.push('cache-control');
    expect.soft(essence(got, after, mix, ignored), label).toEqual(essence(old, before, mix, ignored));
    expect.soft(got.vary, label).toEqual(expect.arrayContaining(old.vary.filter((name) => name !== 'accept-encoding')));
    const links = (answer: Answer, server: Running) => answer.links.map(({ href }) => neutral(href, server, mix));
    expect.soft(links(got, after), label).toEqual(expect.arrayContaining(links(old, before)));
    // A browser takes Content-Language for the language of a page that states none.
    if (got.text && got.headers['content-language'] !== old.headers['content-language'])
      expect.soft(got.text, label).toMatch(/<html[^>]* lang="/);
    if (['GET', 'HEAD'].includes(method) && old.headers.etag && !mix.isLimited) {
      // Next wants both conditions to hold, where RFC 9110 §13.1.3 ignores the date. Its pages have no date to send back.
      const { 'if-modified-since': _date, ...undated } = headers;
      const revalidate = async ({ url }: Running, { headers: { etag = '' } }: Answer) =>
        (await ask(url, href, { ...undated, 'if-none-match': etag }, method)).status;
      expect.soft(await revalidate(after, got), `${label}, revalidated`).toBe(await revalidate(before, old));
    }
    if (test.info().errors.length >= 5) break;
    if (got.links.length > old.links.length) described++;
  }
  // The app's middleware ran as often as before, and saw the same requests.
  await expect(() => expect(middlewareLines(after, mix)).toEqual(middlewareLines(before, mix))).toPass();
  return described;
}
