import { once } from 'node:events';
import http from 'node:http';
import zlib from 'node:zlib';
import { decompress } from 'fzstd';
import { expect, test, vi } from 'vitest';
import { makeApp } from '../../../build/testing/app.js';
import { makeSite } from '../../../http/testing/site.js';
import { AppMap } from '../../../routing/app-map.js';
import { AppRouter, incomingAt } from '../../../routing/app-router.js';
import { planRequest } from '../../../routing/planning.js';
import { NO_ROUTES } from '../../../routing/route-table.js';
import { intercept } from './intercept.js';
import { prepareResponse } from './prepare-response.js';

const DECODERS = { br: zlib.brotliDecompressSync, zstd: decompress, gzip: zlib.gunzipSync, deflate: zlib.inflateSync };
const HTML = { 'content-type': 'text/html' };

const NOT_ACCEPTABLE = planRequest(
  new AppRouter({ site: makeSite({ rules: [{ prefix: '/', strict: true }] }), routes: NO_ROUTES }),
  'v',
  incomingAt('/a', (name) => (name === 'accept' ? 'image/png' : undefined)),
);

/** Serves one request whose response `write` makes, under a plan for a page. */
async function exchange(plan, write, store = undefined, more = {}) {
  const server = http.createServer((_request, response) => {
    const headers = { vary: 'Accept', 'cache-control': 'public, max-age=300' };
    response.req[Symbol.for('NextInternalRequestMeta')] = { invokePath: '/a' };
    const context = {
      response,
      plan: { subject: { kind: 'page', path: '/a', locale: 'en' }, href: '/a', headers, error: 'html', ...plan },
      replaced: { vary: '', link: '' },
      conditions: {},
      map: new AppMap(makeSite(), NO_ROUTES),
      store: async () => store,
      sent: {},
      ...more,
    };
    intercept(response, (whole) => prepareResponse(context, whole));
    write(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const [response] = await once(http.get({ host: '127.0.0.1', port: server.address().port, agent: false }), 'response');
  server.close();
  return response;
}

const bodyOf = async (response) => Buffer.concat(await response.toArray());

test.each(Object.keys(DECODERS))('a large streamed page arrives whole in %s, and stays no-store', async (coding) => {
  const pieces = Array.from({ length: 200 }, (_, n) => `<p>${n} ü ${(n * 7919).toString(36).repeat(3000)}</p>`);
  const response = await exchange({ codings: [coding] }, async (out) => {
    out.writeHead(200, { ...HTML, 'cache-control': 'private, no-store', vary: 'rsc' });
    for (const piece of pieces) if (!out.write(piece)) await once(out, 'drain');
    out.end();
  });
  expect(response.headers).toMatchObject({
    'content-encoding': coding,
    'cache-control': 'private, no-store',
    vary: 'Accept, rsc',
  });
  expect(Buffer.from(DECODERS[coding](await bodyOf(response))).toString()).toBe(pieces.join(''));
});

test("a streamed page's first piece arrives before its last is written", async () => {
  let finish;
  const response = await exchange({ codings: ['br'] }, (out) => {
    out.setHeader('content-type', 'text/html');
    out.write('shell');
    finish = () => out.end('rest');
  });
  const [first] = await once(response.pipe(zlib.createBrotliDecompress()), 'data');
  finish();
  expect(String(first)).toBe('shell');
});

test('a static page is compressed once for each ETag', async () => {
  const serve = async (etag, html) => {
    const response = await exchange({ codings: ['gzip'] }, (out) => {
      out.setHeader('content-type', 'text/html').setHeader('etag', etag).end(html);
    });
    return String(zlib.gunzipSync(await bodyOf(response)));
  };
  expect([await serve('"1"', 'first'), await serve('"1"', 'unread'), await serve('"2"', 'second')]).toEqual([
    'first',
    'first',
    'second',
  ]);
});

test.each([
  [304, { conditions: { ifNoneMatch: 'W/"1-en"' } }],
  [412, { conditions: { ifMatch: '"0"' } }],
  [406, { plan: NOT_ACCEPTABLE }],
])('a %i stays one, though Next puts its own status back after writing the page', async (status, more) => {
  const write = (out) => {
    out.setHeader('content-type', 'text/html').setHeader('etag', '"1"').end('<p>');
    out.statusCode = 200;
  };
  expect((await exchange({ codings: ['gzip'] }, write, undefined, more)).statusCode).toBe(status);
});

test('an error or redirect from the page keeps its status, body and caching', async () => {
  const response = await exchange({ codings: ['br'] }, (out) => out.writeHead(500, HTML).end('failed'));
  expect([response.statusCode, response.headers['cache-control'], String(await bodyOf(response))]).toEqual([
    500,
    undefined,
    'failed',
  ]);
  expect(response.headers.vary).toBe('Accept');
});

test("an app's own JSON 404 is left alone, and its HTML one is replaced for a JSON client", async () => {
  const plan = { subject: { kind: 'foreign' }, headers: {}, error: 'problem' };
  const own = await exchange(plan, (out) => out.writeHead(404, { 'content-type': 'application/json' }).end('{}'));
  const store = await makeApp({ 'content/a.md': '# A' }, {}).build();
  const page = await exchange(plan, (out) => out.writeHead(404, HTML).end('<p>'), store);
  expect([own.headers.vary, String(await bodyOf(own))]).toEqual([undefined, '{}']);
  expect(JSON.parse(String(await bodyOf(page)))).toMatchObject({ status: 404 });
});

test('a fault of ours leaves the page as the app made it', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const response = await exchange({ codings: undefined }, (out) => out.writeHead(200, HTML).end('<p>Whole'));
  expect([response.statusCode, response.headers.vary, String(await bodyOf(response))]).toEqual([
    200,
    undefined,
    '<p>Whole',
  ]);
  expect(logged).toHaveBeenCalledOnce();
  logged.mockRestore();
});
