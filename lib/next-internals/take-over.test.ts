import { once } from 'node:events';
import http from 'node:http';
import { afterEach, expect, test, vi } from 'vitest';
import { takeOver } from './take-over.js';

afterEach(() => vi.unstubAllEnvs());

function requestListener(_request, response) {
  response.end('long');
}

async function waysOf(listeners, isNexts) {
  const server = http.createServer();
  for (const listener of listeners) server.on('request', listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  if (isNexts) vi.stubEnv('__NEXT_PRIVATE_ORIGIN', origin);
  takeOver(server, (request, response, next) => (request.url === '/short' ? response.end('short') : next()));
  const texts = await Promise.all(['/short', '/other'].map(async (href) => (await fetch(origin + href)).text()));
  server.close().closeAllConnections();
  return texts;
}

test("Next's own server is taken over, and still gets what is not answered", async () => {
  expect(await waysOf([requestListener], true)).toEqual(['short', 'long']);
});

test.each([
  ['a custom server', [requestListener], false],
  ['a server with a second listener', [requestListener, () => {}], true],
  ['a listener that is not known', [(...args) => requestListener(...args)], true],
])('%s is left alone', async (_name, listeners, isNexts) => {
  expect(await waysOf(listeners, isNexts)).toEqual(['long', 'long']);
});
