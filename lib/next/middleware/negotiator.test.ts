import { NextResponse } from 'next/server.js';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HOOKED, middlewareWith } from '../testing/middleware.js';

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
    expect((await ask('/en/a.html')).rewrite).toBe('/a');
    expect((await ask('/a')).headers['x-middleware-next']).toBe('1');
    expect((await middlewareWith({}, { localeRoutes: 'always' })('/a')).rewrite).toBe('/en/a');
  });

  test('HTML that will lose its Vary is kept out of caches, but for Vercel’s', async () => {
    expect((await ask('/a')).headers['cache-control']).toBe('private, no-store');
    vi.stubEnv('VERCEL', '1');
    expect((await ask('/a')).headers['cache-control']).toBeUndefined();
  });

  test('a client cannot pass itself off as the hook', async () => {
    const { headers, rewrite } = await ask('/a.md', { 'x-negotiate-hook': '1' });
    expect([headers['x-negotiate-plan'], rewrite]).toEqual([undefined, '/api/negotiate/pinned-open/en/a/index.md']);
  });
});

test('a failed compile in dev is reported to a client that wants text', async () => {
  const { status, response } = await middlewareWith({}, {}, 'a.mdx:3: broken')('/a.md');
  expect([status, await response.text()]).toEqual([500, expect.stringContaining('a.mdx:3: broken')]);
});

const SPELLINGS =
  '/secret /secret.md /de/secret /de/secret.json /secret.variants /en/secret.html /%73ecret.txt /DE/secret/index.md /pt-br/secret'.split(
    ' ',
  );
const signedIn = (request) => request.cookies.has('session');
const GUARDS = {
  'a path test': {
    middleware: (request) =>
      request.nextUrl.pathname === '/secret' && !signedIn(request) ? new Response(null, { status: 401 }) : undefined,
  },
  'its matcher': {
    middleware: (request) => (signedIn(request) ? undefined : NextResponse.redirect(new URL('/login', request.url))),
    matcher: ['/secret/:path*'],
  },
  'a rewrite': {
    middleware: (request) => (signedIn(request) ? undefined : NextResponse.rewrite(new URL('/login', request.url))),
    matcher: '/secret',
  },
  'a redirect that adds a query': {
    middleware: (request) => (signedIn(request) ? undefined : NextResponse.redirect(`${request.url}?login`)),
    matcher: [{ source: '/secret' }],
  },
  'a check after a locale redirect': {
    middleware(request) {
      const { pathname } = request.nextUrl;
      if (!/^\/(en|de)\b/.test(pathname)) return NextResponse.redirect(new URL(`/en${pathname}`, request.url));
      return pathname.endsWith('/secret') && !signedIn(request) ? new Response(null, { status: 403 }) : undefined;
    },
  },
};

describe.each(Object.entries(GUARDS))('a guard that works by %s', (name, options) => {
  const ask = middlewareWith(options);

  test.each(SPELLINGS)('covers %s', async (href) => {
    const { plan, headers } = await ask(href, HOOKED);
    // Where the app shows another page in its place, the formats are made from that, and the store is not read.
    if (plan) expect(plan.subject).toMatchObject({ href: '/secret', skipsRecord: true });
    expect([plan?.subject.skipsRecord, headers.link]).toEqual([
      name === 'a rewrite' && /\.(md|json|txt|variants)$/.test(href) ? true : undefined,
      undefined,
    ]);
  });

  test('covers a form post in another language', async () => {
    expect((await ask('/de/secret', HOOKED, 'POST')).plan).toBeUndefined();
  });

  test('lets its user in, privately, and leaves other pages open', async () => {
    const { plan } = await ask('/secret.md', { ...HOOKED, cookie: 'session=1' });
    expect(plan).toMatchObject({ subject: { path: '/secret' }, headers: { 'cache-control': 'private, max-age=300' } });
    expect((await ask('/a.md', HOOKED)).plan.headers['cache-control']).toBe('public, max-age=300');
  });
});

test("a guard on one language's URL covers that language when it is negotiated", async () => {
  const ask = middlewareWith({ middleware: () => new Response(null, { status: 401 }), matcher: '/de/a' });
  expect((await ask('/a.md', { 'accept-language': 'de' })).status).toBe(401);
  expect((await ask('/a.md')).status).toBe(200);
});

test("a matcher's conditions hold as they would in Next", async () => {
  const matcher = [
    { source: '/a', has: [{ type: 'query', key: 'v', value: '\\d+' }], missing: [{ type: 'cookie', key: 'ok' }] },
  ];
  const ask = middlewareWith({ middleware: () => new Response(null, { status: 401 }), matcher });
  const statuses = [await ask('/a.md?v=1'), await ask('/a.md?v=x'), await ask('/a.md?v=1', { cookie: 'ok=1' })];
  expect(statuses.map(({ status }) => status)).toEqual([401, 200, 200]);
});

test("what the app's middleware adds goes on with the variant", async () => {
  const middleware = (request) => {
    const response = NextResponse.next({ request: { headers: new Headers([...request.headers, ['x-user', 'u']]) } });
    response.cookies.set('seen', '1');
    response.headers.set('vary', 'X-Plan');
    response.headers.set('link', '</font>; rel=preload');
    return response;
  };
  const { headers, plan, response } = await middlewareWith({ middleware })('/de/a.md', { 'accept-language': 'fr' });
  expect(response.headers.getSetCookie()).toEqual(['seen=1; Path=/']);
  expect(plan.headers['cache-control']).toBe('private, max-age=300');
  expect(headers).toMatchObject({
    vary: 'Accept, Accept-Encoding, X-Plan',
    link: expect.stringMatching(/canonical.*<\/font>; rel=preload$/),
    'x-middleware-request-x-user': 'u',
    'x-middleware-request-accept-language': 'fr',
  });
});
