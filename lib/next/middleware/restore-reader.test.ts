import { NextResponse } from 'next/server.js';
import { afterEach, expect, test, vi } from 'vitest';
import { RESULT_HEADER } from '../../routing/middleware-result.js';
import { INTERNAL_HEADER } from '../../routing/plan.js';
import { forwardedHeaders } from '../../next-internals/quirks.js';
import { createReaderSigner, READER_HEADER } from '../../routing/reader-headers.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { INTERNAL_ACCEPT } from '../../routing/scope.js';
import { createSigner } from '../../routing/signer.js';
import { middlewareWith, secret, tokens } from '../testing/middleware.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const READER = { host: 'acme.test', 'x-forwarded-for': '203.0.113.7', 'x-vercel-ip-country': 'FR' };
const FUNCTION = { host: 'host.test', 'x-forwarded-for': '192.0.2.1', 'x-vercel-ip-country': 'US', 'cf-ipcity': 'X' };
const INTERNAL = { ...FUNCTION, accept: INTERNAL_ACCEPT, [INTERNAL_HEADER]: tokens.hook };

const signed = async () => ({ ...INTERNAL, [READER_HEADER]: await createReaderSigner(secret).sign(READER) });

function withRewrites(beforeFiles = [], options = {}) {
  const rewrites = { ...NO_ROUTES.rewrites, beforeFiles };
  return middlewareWith(options, {}, undefined, { ...NO_ROUTES, pages: ['/[...all]'], appPages: true, rewrites });
}

test("the app's middleware and the page see the reader's headers, and none of the function's", async () => {
  const middleware = vi.fn((_request) => NextResponse.next());
  const { response } = await withRewrites([], { middleware })('/offer', await signed());
  for (const headers of [middleware.mock.calls[0][0].headers, forwardedHeaders(response.headers)]) {
    expect(Object.fromEntries(headers)).toMatchObject(READER);
    expect([headers.has('cf-ipcity'), headers.has(READER_HEADER)]).toEqual([false, false]);
  }
  expect(response.headers.has(READER_HEADER)).toBe(true);
});

test('a signature that is made up, old, of another build or for another header gets no page', async () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const good = (await signed())[READER_HEADER];
  const status = async (value) => (await withRewrites()('/offer', { ...INTERNAL, [READER_HEADER]: value })).status;
  const others = [createReaderSigner('another'), createSigner(secret, RESULT_HEADER)].map(({ sign }) => sign(READER));
  for (const value of ['', good.replace('FR', 'DE'), ...(await Promise.all(others))])
    expect(await status(value), value).toBe(502);
  expect(await status(good)).toBe(200);
  vi.useFakeTimers({ now: Date.now() + 61_000, toFake: ['Date'] });
  expect(await status(good)).toBe(502);
});

test("a request that is not our own keeps its headers, even with a reader's signature", async () => {
  const middleware = vi.fn((_request) => NextResponse.next());
  await withRewrites([], { middleware })('/offer', { ...(await signed()), [INTERNAL_HEADER]: 'guess' });
  expect(middleware.mock.calls[0][0].headers.get('x-vercel-ip-country')).toBe('US');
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
  expect([status, rewrite]).toEqual(expected);
});
