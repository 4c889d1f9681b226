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
