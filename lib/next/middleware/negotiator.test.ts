import { NextResponse } from 'next/server.js';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compileMatcher } from '../../next-internals/compile-matcher.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { countingRuns, middlewareWith, ownRequest } from '../testing/middleware.js';

afterEach(() => vi.unstubAllEnvs());

describe('with no hook', () => {
  const ask = middlewareWith();

  test('each variant, and each way of asking for it, is rewritten to a path of its own', async () => {
    const german = { accept: 'text/markdown', 'accept-language': 'de' };
    const hrefs = ['/a', '/a.md', '/de/a', '/de/a.md', '/en/a', '/a.json', '/', '/llms.txt'];
    const rewrites = await Promise.all(hrefs.map(async (href) => (await ask(href, german)).rewrite));
    expect(new Set(rewrites).size).toBe(hrefs.length);
    expect(rewrites[0]).toBe('/api/negotiate/open-open/de/a/index.md');
  });

  test('HTML goes to the page in the chosen language, with its query', async () => {
    expect((await ask('/a?x=1', { 'accept-language': 'de' })).rewrite).toBe('/de/a?x=1');
    expect((await ask('/en/a')).rewrite).toBe('/a');
    expect((await ask('/a')).headers['x-middleware-next']).toBe('1');
    expect((await middlewareWith({}, { localeRoutes: 'always' })('/a')).rewrite).toBe('/en/a');
  });

  test('HTML that will lose its Vary is kept out of caches, but for Vercel’s', async () => {
    expect((await ask('/a')).headers['cache-control']).toBe('private, no-store');
    vi.stubEnv('VERCEL', '1');
    expect((await ask('/a')).headers['cache-control']).toBeUndefined();
  });

  test('a client cannot pass itself off as the hook', async () => {
    const { rewrite } = await ask('/a', { 'x-negotiate-hook': 'taken', accept: 'text/markdown' });
    expect(rewrite).toBe('/api/negotiate/open-open/en/a/index.md');
  });
});

test('a failed compile in dev is reported to a client that wants text', async () => {
  const { status, response } = await middlewareWith({}, {}, 'a.mdx:3: broken')('/a.md');
  expect([status, await response.text()]).toEqual([500, expect.stringContaining('a.mdx:3: broken')]);
});

const refuse = () => new Response(null, { status: 401 });
const PAGES = { ...NO_ROUTES, pages: ['/account', '/tools/[name]'], handlers: ['/own/llms.txt', '/api/report'] };

describe('a request for another format', () => {
  test.each([
    ['/secret.md', '/secret'],
    ['/de/secret.json?a=1', '/de/secret?a=1'],
    ['/%73ecret/index.html.md', '/%73ecret'],
    ['/en/secret.html', '/en/secret'],
    ['/tools/cafe%CC%81.txt', '/tools/cafe%CC%81'],
  ])("%s is left to the request for the HTML at %s, which meets the app's middleware", async (href, html) => {
    const ask = countingRuns(refuse, { routes: PAGES });
    const { plan, runs } = await ask(href);
    expect([plan.subject.href, plan.mayBeGuarded, runs]).toEqual([html, true, []]);
    expect((await ask(html, await ownRequest(html))).status).toBe(401);
  });

  test('may use a stored body only under the spelling that the build tried, and where no guard matches', async () => {
    const ask = middlewareWith({ middleware: refuse, matcher: [{ source: '/a', has: [{ type: 'query', key: 'v' }] }] });
    const isStored = async (...args) => {
      const { plan } = await ask(...args);
      return !plan.mayBeGuarded && !plan.subject.skipsRecord;
    };
    expect(await isStored('/secret.md')).toBe(true);
    for (const href of ['/%73ecret.md', '/a.md', '/de/a.md']) expect(await isStored(href), href).toBe(false);
    expect(await isStored('/secret.md', { cookie: '__prerender_bypass=1' })).toBe(false);
  });

  test('is left to the app where the config turns negotiation off', async () => {
    const ask = middlewareWith(
      {},
      { rules: ['/a', '/account'].map((prefix) => ({ prefix, negotiate: false })) },
      undefined,
      PAGES,
    );
    for (const href of ['/a', '/a.md', '/account', '/account.md'])
      expect((await ask(href, { accept: 'text/markdown' })).plan, href).toBeUndefined();
    expect((await ask('/a', { 'accept-language': 'de' })).rewrite).toBe('/de/a');
  });
});

describe('a URL with no route', () => {
  function middleware({ nextUrl: { pathname }, url }) {
    if (pathname === '/mine') return NextResponse.rewrite(new URL('/account', url));
    if (pathname.startsWith('/health')) return Response.json({});
  }
  const ask = countingRuns(middleware, { routes: PAGES });

  test.each([
    ['/mine.md', {}, []],
    ['/mine', { accept: 'text/markdown' }, []],
    ['/mine.json', {}, ['/mine.json']],
    ['/mine', { accept: 'application/json' }, ['/mine']],
  ])('%s with %j may be a page that exists only as a rewrite', async (href, headers, runs) => {
    expect(await ask(href, headers)).toMatchObject({ plan: { subject: { href: '/mine' } }, runs });
  });

  test("the middleware's own answer to an API's client stands", async () => {
    for (const href of ['/health', '/health.json'])
      expect(await ask(href, { accept: 'application/json' })).toMatchObject({ plan: undefined, runs: [href] });
  });

  test('a missing .html file is no page, unless a prefix could make one of it', async () => {
    const planAt = async (page) =>
      (await countingRuns(() => {}, { routes: { ...NO_ROUTES, pages: [page] } })('/x.html')).plan;
    expect(await planAt('/tools/[name]')).toBeUndefined();
    for (const page of ['/[locale]/x', '/[locale]/[slug]', '/en/x'])
      expect((await planAt(page)).subject, page).toMatchObject({ kind: 'derived', path: '/x' });
  });
});

describe("the app's middleware", () => {
  test("is matched by Next's rules, which try every value of a repeated key", async () => {
    const matcher = [
      {
        source: '/api/report',
        has: [{ type: 'query', key: 'v', value: '\\d+' }],
        missing: [{ type: 'cookie', key: 'ok' }],
      },
    ];
    const ask = middlewareWith({ middleware: refuse, matcher }, {}, undefined, PAGES);
    const asks = [['?v=1'], ['?v=1&v=x'], ['?v=x'], ['?v=1', { cookie: 'ok=1' }]];
    const answers = await Promise.all(asks.map(([query, headers]) => ask(`/api/report${query}`, headers)));
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 200, 200]);
  });

  test('runs whenever no other entry of the matcher explains why Next has called', async () => {
    const routes = { ...PAGES, matcher: compileMatcher([{ source: '/admin' }, { source: '/(.*\\.xml)' }]) };
    const ask = middlewareWith({ middleware: refuse, matcher: '/admin' }, {}, undefined, routes);
    expect([(await ask('/unforeseen')).status, (await ask('/other.xml')).status]).toEqual([401, 200]);
  });

  test.each(['text/html, text/markdown;q=0.1', 'text/html, text/plain'])(
    'cannot choose again once HTML is chosen for %s',
    async (accept) => {
      const negotiator = ({ headers, url }) =>
        /markdown|plain/.test(headers.get('accept')) ? NextResponse.rewrite(new URL('/raw', url)) : undefined;
      const ask = middlewareWith({ middleware: negotiator }, {}, undefined, PAGES);
      for (const href of ['/de/a', '/account']) {
        const { rewrite, headers } = await ask(href, { accept });
        expect([rewrite, headers['x-middleware-request-accept']]).toEqual([undefined, 'text/html']);
      }
      expect((await ask('/api/report', { accept })).rewrite).toBe('/raw');
    },
  );

  test('lets an index through by a rewrite that adds a prefix, unless the app has one there', async () => {
    const statusAfter = async (path) => {
      const middleware = ({ url }) => NextResponse.rewrite(new URL(path, url));
      const ask = middlewareWith({ middleware }, {}, undefined, PAGES);
      return (await ask('/llms.txt', await ownRequest('/llms.txt', { asks: 'file' }))).status;
    };
    const paths = ['/llms.txt', '/s/bakery/llms.txt', '/own/llms.txt', '/login'];
    expect(await Promise.all(paths.map(statusAfter))).toEqual([204, 204, 200, 200]);
  });

  test("keeps the status of a rewrite, for a source's page too", async () => {
    const middleware = ({ url }) => NextResponse.rewrite(new URL('/gate', url), { status: 503 });
    expect(await middlewareWith({ middleware })('/a', await ownRequest('/a'))).toMatchObject({
      status: 503,
      rewrite: '/gate',
    });
  });
});

test("our own request is told the X-Robots-Tag that the app's middleware sets", async () => {
  const marked = () => NextResponse.next({ headers: { 'x-robots-tag': 'noindex' } });
  const robotsWith = async (middleware) => {
    const { headers } = await middlewareWith({ middleware })('/offer', await ownRequest('/offer'));
    return JSON.parse(decodeURIComponent(headers['x-negotiate-route'])).robots;
  };
  expect([await robotsWith(marked), await robotsWith(() => undefined)]).toEqual(['noindex', undefined]);
});
