import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { zstdCompress } from '../../system/zstd.js';
import { listen } from '../testing/listen.js';
import { negotiatingSite } from '../testing/negotiating-site.js';
import { decodeBody } from './decode.js';
import { audit, type AuditReport } from './index.js';

const messagesOf = (report: AuditReport) =>
  report.checks.flatMap((check) => check.problems.map((one) => one.message)).join('\n');

it('reports a redirect to another origin, and sends nothing there', async () => {
  let strays = 0;
  const elsewhere = await listen((_, response) => response.end(String(strays++)));
  const moved = await listen((_, response) => response.writeHead(308, { location: `${elsewhere}/x` }).end());
  await expect(audit(new URL(moved))).rejects.toThrow(`308 to ${elsewhere}/x (not followed)`);

  const site = negotiatingSite();
  const partly = await listen((request, response) =>
    request.headers.accept === 'text/markdown'
      ? response.writeHead(302, { location: elsewhere }).end()
      : site(request, response),
  );
  expect(messagesOf(await audit(new URL(partly)))).toContain(`302 to ${elsewhere} (not followed)`);
  expect(strays).toBe(0);
});

it('follows a redirect within the origin, but not for ever', async () => {
  const site = negotiatingSite();
  const origin = await listen((request, response) => {
    const location = { '/old': '/brewing', '/loop': '/loop' }[request.url!];
    return location ? response.writeHead(301, { location }).end() : site(request, response);
  });
  expect(await audit(new URL(`${origin}/old`))).toMatchObject({ ok: true, url: `${origin}/brewing` });
  await expect(audit(new URL(`${origin}/loop`))).rejects.toThrow('redirects more than 5 times');
});

it('cannot run on an error page, unless --header opens it', async () => {
  const site = negotiatingSite();
  const origin = await listen((request, response) =>
    request.headers.cookie ? site(request, response) : response.writeHead(401).end(),
  );
  await expect(audit(new URL(origin))).rejects.toThrow(/status 401.*--header/);
  expect((await audit(new URL(origin), { cookie: 'a=b' })).ok).toBe(true);
});

it('counts its requests truly, and stops at its limit', async () => {
  let received = 0;
  const site = negotiatingSite();
  const url = new URL(await listen((request, response) => (received++, site(request, response))));
  expect((await audit(url)).requests).toBe(received);
  received = 0;
  const cut = await audit(url, {}, { maxRequests: 20 });
  expect([received, cut.ok]).toEqual([20, false]);
  expect(messagesOf(cut)).toContain('the 20 requests are used up');
});

it('gives up on a body that never ends', async () => {
  const origin = await listen((_, response) => response.writeHead(200).write('<p>'));
  await expect(audit(new URL(origin), {}, { timeoutMs: 50 })).rejects.toThrow('no whole answer within 0.05 s');
});

it('stops asking a server that has stopped answering', async () => {
  const site = negotiatingSite();
  const origin = await listen((request, response) =>
    request.headers.accept?.includes('xhtml') ? site(request, response) : request.socket.destroy(),
  );
  expect(await audit(new URL(origin))).toMatchObject({ ok: false, requests: 4 });
});

it('refuses a body over the limit, before or after decoding', async () => {
  const big = Buffer.alloc(100_000, 'a');
  const origin = await listen((_, response) => response.end(big));
  await expect(audit(new URL(origin), {}, { maxBytes: 1000 })).rejects.toThrow('larger than 1000 bytes');
  await expect(decodeBody(gzipSync(big), 'gzip', '', 1000)).rejects.toThrow('more than 1000 bytes');
  const packed = Buffer.from(await zstdCompress(big, 3));
  await expect(decodeBody(packed, 'zstd', '', 1000)).rejects.toThrow('more than 1000 bytes');
  expect(await decodeBody(packed, 'zstd', '', big.length)).toBe(String(big));
});

it('says so when a page is nested too deeply to read', async () => {
  const origin = await listen((_, response) =>
    response.setHeader('content-type', 'text/html').end('<span>'.repeat(20_000)),
  );
  await expect(audit(new URL(origin))).rejects.toThrow('past the depth limit');
});

it('keeps what a check had found before one of its requests failed', async () => {
  const site = negotiatingSite({ types: ['text/html'] });
  const origin = await listen((request, response) =>
    request.headers.accept === undefined ? request.socket.destroy() : site(request, response),
  );
  expect(messagesOf(await audit(new URL(origin)))).toMatch(/text\/markdown` got text\/html\nit could not finish/);
});
