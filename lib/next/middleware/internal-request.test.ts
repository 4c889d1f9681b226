import { NextResponse } from 'next/server.js';
import { afterEach, expect, test, vi } from 'vitest';
import { INTERNAL_HEADER, PLAN_HEADER, ROUTE_INFO_HEADER } from '../../routing/plan.js';
import { forwardedHeaders } from '../../next-internals/quirks.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { createSigner } from '../../routing/signer.js';
import { middlewareWith, ownRequest, signer } from '../testing/middleware.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const READER = { host: 'acme.test', 'x-forwarded-for': '203.0.113.7', 'x-vercel-ip-country': 'FR' };
const FUNCTION = { host: 'host.test', 'x-forwarded-for': '192.0.2.1', 'x-vercel-ip-country': 'US', 'cf-ipcity': 'X' };

const signed = async (href = '/offer') => ({ ...FUNCTION, ...(await ownRequest(href, { reader: READER })) });

function withRewrites(beforeFiles = [], options = {}) {
  const rewrites = { ...NO_ROUTES.rewrites, beforeFiles };
  return middlewareWith(options, {}, undefined, { ...NO_ROUTES, pages: ['/[...all]'], rewrites });
}

test("the app's middleware and the page see the reader's headers, and none of the function's", async () => {
  const middleware = vi.fn((_request) => NextResponse.next());
  const { response } = await withRewrites([], { middleware })('/offer', await signed());
  for (const headers of [middleware.mock.calls[0][0].headers, forwardedHeaders(response.headers)]) {
    expect(Object.fromEntries(headers)).toMatchObject(READER);
    expect([headers.has('cf-ipcity'), headers.has(INTERNAL_HEADER)]).toEqual([false, false]);
  }
  expect(response.headers.has(ROUTE_INFO_HEADER)).toBe(true);
});

test('a signature that is made up, old, or for another build, header or URL changes no header', async () => {
  const country = async (value, href = '/offer') => {
    const middleware = vi.fn((_request) => NextResponse.next());
    await withRewrites([], { middleware })(href, { ...FUNCTION, [INTERNAL_HEADER]: value });
    return middleware.mock.calls[0][0].headers.get('x-vercel-ip-country');
  };
  const good = (await signed())[INTERNAL_HEADER];
  const value = { href: '/offer', asks: 'html', reader: READER };
  const others = [createSigner('another').sign(INTERNAL_HEADER, value), signer.sign(PLAN_HEADER, value)];
  for (const each of ['', good.replace('"FR"', '"DE"'), ...(await Promise.all(others))])
    expect(await country(each), each).toBe('US');
  for (const href of ['/other', '/offer?a=1']) expect(await country(good, href), href).toBe('US');
  expect(await country(good)).toBe('FR');
  vi.useFakeTimers({ now: Date.now() + 61_000, toFake: ['Date'] });
  expect(await country(good)).toBe('US');
});

test.each([
  [{ type: 'host', value: 'acme.test' }, 200, '/other'],
  [{ type: 'header', key: 'x-vercel-ip-country', value: 'FR' }, 200, '/other'],
  [{ type: 'host', value: 'nobody.test' }, 200, undefined],
  // The host would take the request to a page that the reader does not get.
  [{ type: 'host', value: 'host.test' }, 502, undefined],
])('a rewrite in next.config that has %j is followed as for the reader, or not at all', async (has, ...expected) => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const run = withRewrites([{ source: '/offer', has: [has], destination: '/other' }]);
  const { status, rewrite } = await run('/offer', await signed());
  expect([status, rewrite?.split('?')[0]]).toEqual(expected);
});
