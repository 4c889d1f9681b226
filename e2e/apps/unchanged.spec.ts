import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { expect, test } from '@playwright/test';
import { ask, BROWSER } from '../support/http';
import { startNext, type Running } from '../support/process';
import { read } from './support/app';
import { expectSameAnswers, type Mix } from './support/differential';
import { HOOK_OFF, SETUP_TIMEOUT } from './support/serving';
import { buildPair, BUSY, PLAIN, upstreamPort, type Workshop } from './support/workshop';

const WORKSHOPS: Record<string, Workshop> = {
  'Next 16, App Router, no middleware': PLAIN,
  'Next 16, both routers, busy middleware': BUSY,
  'Next 15.5, Pages Router, no middleware': { name: 'pages', set: 'next15', parts: ['pages-router'] },
  'Next 15.5, both routers, busy middleware': { ...BUSY, name: 'busy15', set: 'next15' },
};

const URLS = {
  common: {
    pages: ['/old-hours', '/nowhere', '/hours/', '//hours', '/index', '/%zz', '/old.html'],
    routes: ['/prices.txt', '/tools.json', '/logo.svg', '/upstream/a.json', '/_next/static/none.js'],
  },
  'app-router': {
    pages: [
      ...['/', '/hours', '/opening', '/news', '/account', '/vault', '/guide', '/de/guide', '/de/plans'],
      ...['/tools/plane', '/tools/gone', '/tools/moved', '/tools/v1.2', '/tools/%E9%89%8B'],
    ],
    routes: ['/api/echo', '/uploads/a.json', '/events?end&', '/widget'],
  },
  'pages-router': {
    pages: ['/history', '/catalogue', '/stock', '/feed'],
    routes: ['/api/order'],
  },
  busy: { pages: ['/mine', '/broken'], routes: ['/health.json'] },
};

const LARGE = Buffer.alloc(12 * 1024 * 1024, 'wood');

/** Tells what reached it, in HTML and with a 404, which must not be taken for the app's. It takes upgrades too. */
function startUpstream(port: number): Promise<http.Server> {
  const server = http.createServer(async (request, response) => {
    const bytes = Buffer.concat(await request.toArray()).length;
    const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}`);
    response.writeHead(404, { 'content-type': 'text/html' }).end([request.method, bytes, ...lines.sort()].join('\n'));
  });
  server.on('upgrade', (request, socket) => {
    const seen = `x-seen: ${Object.keys(request.headers).sort()}`;
    socket.write(`HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: websocket\r\n${seen}\r\n\r\n`);
    socket.on('error', () => {}).pipe(socket);
  });
  return once(server.listen(port, '127.0.0.1'), 'listening').then(() => server);
}

async function upgrade({ url }: Running): Promise<string[]> {
  const headers = { connection: 'Upgrade', upgrade: 'websocket', 'sec-websocket-version': '13' };
  const request = http.get(`${url}/upstream/socket`, { headers, agent: false });
  const [response, socket] = await once(request, 'upgrade');
  socket.write('ping');
  const [echo] = await once(socket, 'data');
  socket.destroy();
  return [response.headers['x-seen'], String(echo)];
}

/** What has come of a response that does not end, up to `words`. */
async function readUntil({ url }: Running, href: string, words: string): Promise<string> {
  const response = await fetch(url + href, { headers: { ...BROWSER, 'accept-encoding': 'gzip, br' } });
  let text = '';
  for await (const chunk of response.body!) if ((text += Buffer.from(chunk)).includes(words)) break;
  return text;
}

for (const [title, workshop] of Object.entries(WORKSHOPS)) {
  for (const [hook, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
    test.describe(`${title}, ${hook}: installing changes nothing`, () => {
      const { parts } = workshop;
      let dirs: Awaited<ReturnType<typeof buildPair>>;
      let before: Running, after: Running, upstream: http.Server;

      test.beforeAll(async () => {
        test.setTimeout(SETUP_TIMEOUT);
        dirs = await buildPair(workshop);
        upstream = await startUpstream(await upstreamPort());
        // Under `-H 127.0.0.1`, Next proxies a middleware's rewrites to itself.
        const options = { args: ['-H', '0.0.0.0'], env };
        [before, after] = await Promise.all([startNext(dirs.before, options), startNext(dirs.after, options)]);
      });
      test.afterAll(async () => {
        await Promise.all([before?.stop(), after?.stop()]);
        upstream?.close().closeAllConnections();
      });

      test('a seeded mix of requests gets the same answers', async () => {
        const urls = (['common', ...parts] as const).map((part) => URLS[part]);
        const data = parts.includes('pages-router') ? ['/_next/data/workshop/stock.json'] : [];
        const mix: Mix = {
          pages: urls.flatMap(({ pages }) => pages),
          routes: [...urls.flatMap(({ routes }) => routes), ...data],
          negotiated: ['/guide'],
          unhooked: env === HOOK_OFF,
          // Next adds this to the Pages Router's data in any app that has a middleware file, whatever its matcher.
          ignored: parts.includes('busy') ? [] : ['x-nextjs-matched-path'],
          // In the same apps, Next 15 adds this to the request for the data.
          normalise: (text) => (parts.includes('busy') ? text : text.replace(',"x-nextjs-data: 1"', '')),
          cookies: ['member=1', 'refresh=token{n}'],
          count: 400,
        };
        // Were the library idle in this app, the answers would be the same too.
        expect(await expectSameAnswers(before, after, mix)).toBeGreaterThan(5);
        const page = parts.includes('app-router') ? '/hours' : '/history';
        expect((await ask(after.url, page, { accept: 'text/markdown' })).headers['content-type']).toMatch(/markdown/);
        expect(read(dirs.after, 'build.log')).not.toMatch(/Warning: \S*(middleware|proxy)\./);
      });

      test('a body of 12 MB arrives whole, whatever its URL and headers', async () => {
        const whole = `${LARGE.length} bytes, ${createHash('sha1').update(LARGE).digest('hex')}`;
        const href = parts.includes('app-router') ? '/uploads/plan.md' : '/api/order';
        for (const more of [{}, { 'content-type': 'text/plain' }, { 'transfer-encoding': 'chunked' }]) {
          const { text } = await ask(after.url, href, { accept: 'application/json', ...more }, 'PUT', LARGE);
          expect(JSON.parse(text).body).toBe(whole);
        }
      });

      test('a WebSocket upgrade reaches the other server as before', async () => {
        const old = await upgrade(before);
        expect([old[1], await upgrade(after)]).toEqual(['ping', old]);
      });

      if (!parts.includes('app-router')) return;

      test('a Server Action gets a file of 12 MB', async () => {
        const form = new FormData();
        form.set(/name="(\$ACTION_ID_\w+)"/.exec((await ask(after.url, '/uploads')).text)![1], '');
        form.set('file', new File([LARGE], 'plan.bin'));
        const response = await fetch(`${after.url}/uploads`, { method: 'POST', body: form, redirect: 'manual' });
        expect(response.headers.get('location')).toBe(`/hours?bytes=${LARGE.length}`);
      });

      test("a variant that the app would not have sent is not described by the app's headers", async () => {
        const described = async (href: string, headers: Record<string, string>) => {
          const got = (await ask(after.url, href, headers)).headers;
          return [got['content-language'], got['content-location']];
        };
        expect(await described('/de/guide', { accept: 'text/markdown' })).toEqual(['de', '/de/guide.md']);
        // Middleware that matches both URLs gets a redirect in place of this answer.
        if (parts.includes('busy')) return;
        expect(await described('/guide', { ...BROWSER, 'accept-language': 'de' })).toEqual(['de', '/de/guide.html']);
      });

      test('a page and a route handler still stream', async () => {
        expect(await readUntil(after, '/tools/slow', 'Counting')).not.toContain('In stock');
        expect(await readUntil(after, '/events', 'first')).toBe('data: first\n\n');
      });
    });
  }
}
