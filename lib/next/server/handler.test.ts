import { once } from 'node:events';
import http from 'node:http';
import manifest from 'next-negotiate/generated/manifest';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeApp } from '../../build/testing/app.js';
import { PLAN_HEADER } from '../../routing/plan.js';
import { createSigner } from '../../routing/signer.js';
import { setCallback } from '../../routing/report.js';
import { request } from '../../system/client.js';
import { apiHandler } from './handler.js';

test("the handler reports a reader's request, with none of our own headers", async () => {
  Object.assign(manifest, (await makeApp({ 'content/a.md': '# A' }, {}).build()).manifest);
  const { sign } = createSigner('a secret');
  const handled = [];
  const server = http.createServer((incoming, response) => handled.push(apiHandler(incoming, response)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const onResponse = vi.fn();
  setCallback(onResponse);

  const subject = { kind: 'file', path: '/robots.txt' };
  const plan = { subject, headers: {}, codings: ['identity'], version: manifest.version, href: '/robots.txt?a' };
  const headers = { [PLAN_HEADER]: await sign(PLAN_HEADER, plan), 'user-agent': 'Agent' };
  const url = `http://127.0.0.1:${server.address().port}/api/negotiate/file/robots.txt`;
  const { body } = await request(url, { headers });
  await request(url, { headers: { ...headers, [PLAN_HEADER]: await sign(PLAN_HEADER, { ...plan, isOurs: true }) } });
  await Promise.all(handled);
  expect(onResponse.mock.calls).toMatchObject([
    [{ kind: 'index', url: 'https://example.com/robots.txt?a', format: 'text', status: 200, bytes: body.length }],
  ]);
  expect(JSON.stringify(onResponse.mock.calls)).toContain('Agent');
  expect(JSON.stringify(onResponse.mock.calls)).not.toContain(PLAN_HEADER);
});

test('when 100 readers hang up, the requests to the app that were made for them end too', async () => {
  Object.assign(manifest, (await makeApp({ 'content/a.md': '# A' }, {}).build()).manifest);
  setCallback(() => {});
  const open = new Set();
  const app = http.createServer(({ socket }) => open.add(socket.once('close', () => open.delete(socket))));
  const server = http.createServer(apiHandler);
  for (const each of [app, server]) {
    await once(each.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => each.close().closeAllConnections());
  }
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${app.address().port}`);
  onTestFinished(() => vi.unstubAllEnvs());

  const subject = { kind: 'variant', path: '/a', locale: 'en', format: 'markdown', href: '/a', suffix: '.md' };
  const plan = {
    subject,
    headers: {},
    codings: ['identity'],
    version: manifest.version,
    href: '/a.md',
    mayBeGuarded: true,
  };
  const headers = { [PLAN_HEADER]: await createSigner('a secret').sign(PLAN_HEADER, plan) };
  const readers = Array.from({ length: 100 }, () =>
    http.get(`http://127.0.0.1:${server.address().port}/`, { headers, agent: false }).on('error', () => {}),
  );
  await expect.poll(() => open.size, { timeout: 20_000 }).toBe(100);
  for (const reader of readers) reader.destroy();
  await expect.poll(() => open.size, { timeout: 20_000 }).toBe(0);
});
