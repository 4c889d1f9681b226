import { once } from 'node:events';
import http from 'node:http';
import { json } from 'node:stream/consumers';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import manifest from 'next-negotiate/generated/manifest';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeApp } from '../../../build/testing/app.js';
import { setCallback } from '../../../routing/report.js';
import { appUrlOf } from '../../testing/app-url.js';
import { apiHandler } from './index.js';

test('as an API route, it serves the official client and reports the call', async () => {
  Object.assign(manifest, (await makeApp({ 'content/a.md': '# A' }, {}).build()).manifest);
  const server = http.createServer(async (request, response) => {
    if (appUrlOf(request) === '/a')
      return response.setHeader('content-type', 'text/markdown').end(request.headers.cookie);
    await apiHandler(Object.assign(request, { body: await json(request).catch(() => '') }), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  vi.stubEnv('NEGOTIATE_APP_URL', origin);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close().closeAllConnections();
  });
  const events = [];
  setCallback((event) => void events.push(event));

  const client = new Client({ name: 'test', version: '1.0.0' });
  const requestInit = { headers: { cookie: 'member=1' } };
  await client.connect(new StreamableHTTPClientTransport(new URL(`${origin}/api/mcp`), { requestInit }));
  const { content } = await client.callTool({ name: 'get_page', arguments: { path: '/a' } });
  expect(content).toEqual([{ type: 'text', text: 'member=1' }]);
  expect(events.at(-1)).toMatchObject({ url: 'https://example.com/api/mcp', calls: [{ tool: 'get_page' }] });
});
