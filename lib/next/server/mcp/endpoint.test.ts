import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeApp } from '../../../build/testing/app.js';
import { appUrlOf } from '../../testing/app-url.js';
import { answerMcp } from './endpoint.js';

const LONG = Array.from({ length: 30 }, (_, n) => `## Step ${n}\n\n${'Stir. '.repeat(300)}\n\n`).join('');

/** An app with `pages` content files, whose server notes each URL that it is asked for. */
async function site(pages = 0) {
  const content = Array.from({ length: pages }, (_, n) => [`content/p/${n}.md`, `# Page ${n}\n\nText.`]);
  const routes = ['app/[...slug]/page.js', 'app/api/reset/route.js', 'pages/api/old.js', 'public/a.txt'];
  const files = Object.fromEntries([...content, ...routes.map((name) => [name, ''])]);
  const prerendered = content.map((_, n) => [`/p/${n}`, { initialRevalidateSeconds: false }]);
  files['.next/prerender-manifest.json'] = JSON.stringify({ routes: Object.fromEntries(prerendered) });
  const store = await makeApp(files, { mcpOrigins: ['https://agent.example'] }).build();
  const [asked, statuses, challenges] = [[], {}, {}];
  const server = http.createServer((request, response) => {
    const [url, { headers }] = [appUrlOf(request), request];
    asked.push(url);
    const isHtml = headers.accept.startsWith('text/html');
    if (challenges[url]) response.setHeader('www-authenticate', challenges[url]);
    response.writeHead(statuses[url] ?? 200, { 'content-type': headers.accept, 'set-cookie': 'token=2' });
    response.end(isHtml ? `<main><h1>Page ${url.slice(3)}</h1><p>Text.</p></main>` : LONG);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close().closeAllConnections();
  });
  const post = (body, more = {}) => {
    const headers = { 'content-type': 'application/json', accept: 'application/json, text/event-stream', ...more };
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const request = new Request('https://example.com/mcp', { method: 'POST', headers, body: text });
    return answerMcp(request, {
      store,
      requester: { headers, conditions: {}, token: 'token' },
      cookies: [],
      event: {},
    });
  };
  const call = async (name, input) => {
    const response = await post({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: input } });
    const { result } = JSON.parse(/^data: (.*)/m.exec(await response.text())[1]);
    return {
      ...result,
      ...result.structuredContent,
      ...result._meta,
      status: response.status,
      headers: response.headers,
    };
  };
  return { post, call, asked, statuses, challenges };
}

const PING = { jsonrpc: '2.0', id: 1, method: 'ping' };

test('only the site, the two connectors and those in the config are an allowed Origin, whatever Host says', async () => {
  const { post } = await site();
  const statusFor = async (origin) => (await post(PING, { origin, host: 'other.example' })).status;
  for (const origin of ['https://example.com', 'https://claude.ai', 'https://chatgpt.com', 'https://agent.example']) {
    const { status, headers } = await post(PING, { origin });
    expect([status, headers.get('access-control-allow-origin')], origin).toEqual([200, null]);
  }
  for (const origin of ['https://other.example', 'http://example.com', 'http://localhost:3000', 'null', ''])
    expect(await statusFor(origin), origin).toBe(403);
});

test('input is bounded', async () => {
  const { post, call, asked } = await site();
  expect((await post({ ...PING, params: { text: 'a'.repeat(70_000) } })).status).toBe(413);
  expect((await post(Array(11).fill(PING))).status).toBe(400);
  expect((await post('{')).status).toBe(400);
  expect((await post(PING, { 'content-type': 'text/plain' })).status).toBe(415);
  for (const [name, input] of [
    ['search', { query: 'a'.repeat(1001) }],
    ['get_page', { path: '/a'.repeat(1001) }],
    ['get_page', { path: '/a', language: 'en\r\nx: y' }],
    ['get_page', {}],
  ])
    expect((await call(name, input)).isError).toBe(true);
  expect(asked).toEqual([]);
});

test('get_page sends no request for another host, or for a route that is not a page', async () => {
  const { call, asked } = await site();
  const hosts = [
    'https://other.example/a',
    '//other.example',
    '/\\other.example',
    'https://example.com:1/',
    'file:///a',
  ];
  const routes = [
    '/api/reset',
    '/api/old/',
    '/a/../api/reset',
    '/%61pi/reset',
    '/api%2Freset',
    '/api//reset',
    '/a.txt',
  ];
  for (const path of [...hosts, ...routes, '/_next/image?url=/a.png', '/api/negotiate/a', '/llms.txt', '/%'])
    expect((await call('get_page', { path })).isError, path).toBe(true);
  expect(asked).toEqual([]);
  await call('get_page', { path: 'https://example.com/a/?b=1#c' });
  expect(asked).toEqual(['/a?b=1&md-section=c']);
});

test("a long page comes whole, in parts that start at headings, and with the page's cookies", async () => {
  const { call } = await site();
  const parts = [await call('get_page', { path: '/long' })];
  while (parts.at(-1).nextCursor)
    parts.push(await call('get_page', { path: '/long', cursor: parts.at(-1).nextCursor }));
  expect(parts.map(({ content }) => content[0].text.slice(0, 7))).toEqual(Array(3).fill('## Step'));
  expect(parts.map(({ content }) => content[0].text).join('')).toBe(LONG);
  expect(JSON.stringify(parts[0]).split('## Step 0')).toHaveLength(2);
  expect([parts[0].headers.get('set-cookie'), parts[0].headers.get('cache-control')]).toEqual([
    'token=2',
    'private, no-store',
  ]);
  expect((await call('get_page', { path: '/long', cursor: '1.0' })).content[0].text).toContain('may have changed');
  expect((await call('get_page', { path: '/long', section: 'None' })).content[0].text).toContain('- Step 29');
});

test.each([
  [401, undefined, 401, 'Bearer'],
  [401, 'Bearer resource_metadata="https://example.com/m"', 401, 'Bearer resource_metadata="https://example.com/m"'],
  [401, 'Basic realm="a"', 401, 'Bearer, Basic realm="a"'],
  [403, 'Bearer error="insufficient_scope"', 403, 'Bearer error="insufficient_scope"'],
  [403, undefined, 200, null],
])("a page's %i with the challenge %s reaches the client as %i with %s", async (status, challenge, ...expected) => {
  const { call, statuses, challenges } = await site();
  [statuses['/a'], challenges['/a']] = [status, challenge];
  const result = await call('get_page', { path: '/a' });
  expect([result.isError, result.status, result.headers.get('www-authenticate')]).toEqual([true, ...expected]);
});

test('list_pages comes in parts, without the pages that the app withholds', async () => {
  const { call, statuses } = await site(120);
  statuses['/p/99'] = 403;
  const first = await call('list_pages', { under: 'p/' });
  const second = await call('list_pages', { under: '/p', cursor: first.nextCursor });
  const paths = new Set([...first.pages, ...second.pages].map(({ path }) => path));
  expect([first.pages.length, paths.size, paths.has('/p/99'), second.nextCursor]).toEqual([100, 119, false, undefined]);
  expect((await call('list_pages', { under: '/p/1' })).pages).toMatchObject([
    { path: '/p/1', title: 'Page 1', language: 'en' },
  ]);
});

test('list_pages never passes a shortened list off as whole', async () => {
  const { call, statuses } = await site(2);
  statuses['/p/1'] = 500;
  expect((await call('list_pages', {})).notice).toContain('incomplete');
});
