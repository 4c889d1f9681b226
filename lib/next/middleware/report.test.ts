import { setTimeout as sleep } from 'node:timers/promises';
import { NextResponse } from 'next/server.js';
import { expect, test, vi } from 'vitest';
import { setCallback } from '../../routing/report.js';
import { NO_ROUTES } from '../../routing/route-table.js';
import { middlewareWith, ownRequest } from '../testing/middleware.js';

const ROUTES = { ...NO_ROUTES, pages: ['/[...slug]'], handlers: ['/api/reset'] };
const MARKDOWN = { accept: 'text/markdown' };

function middleware({ nextUrl, url }) {
  if (nextUrl.pathname === '/secret') return new Response(null, { status: 401 });
  if (nextUrl.pathname === '/reset') return NextResponse.rewrite(new URL('/api/reset', url));
  if (nextUrl.pathname === '/proxied') return NextResponse.rewrite('https://other.example/');
}

const ask = middlewareWith({ middleware }, {}, undefined, ROUTES);

async function eventsOf(href, headers) {
  const events = [];
  setCallback((event) => void events.push(event));
  await ask(href, headers);
  expect(events).toEqual([]);
  await sleep(5);
  return events;
}

test('with no hook, the middleware reports what does not go on to the handler', async () => {
  expect(await eventsOf('/secret?a', { cookie: 'a=1' })).toMatchObject([
    { url: expect.stringMatching(/\/secret\?a$/), status: 401, bytes: 0, headers: { cookie: 'a=1' } },
  ]);
  const [html] = await eventsOf('/de/a');
  expect([html.format, html.language, html.status]).toEqual(['html', 'de', undefined]);
  expect(await eventsOf('/a.md')).toEqual([]);
  expect((await ask('/a.md?b')).plan.href).toBe('/a.md?b');
});

test("it leaves out the hook's requests, our own, and those for a handler", async () => {
  expect(await eventsOf('/secret', await ownRequest('/secret'))).toEqual([]);
  expect(await eventsOf('/reset')).toEqual([]);
  vi.stubEnv('NEGOTIATE_HOOKED', 'custom');
  expect(await eventsOf('/secret').finally(vi.unstubAllEnvs)).toEqual([]);
});

test.each(['/reset', '/proxied'])("an MCP tool's request for %s is not rewritten to what is no page", async (href) => {
  const { plan } = await ask(href, { ...(await ownRequest(href, { asks: 'markdown', pagesOnly: true })), ...MARKDOWN });
  expect(plan.isOurs).toBe(true);
  expect((await ask(href, await ownRequest(href))).rewrite).toBeDefined();
  expect(await ask(href, await ownRequest(href, { pagesOnly: true }))).toMatchObject({
    status: 404,
    rewrite: undefined,
  });
});
