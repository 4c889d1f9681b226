import { BROWSER } from '../support/http';
import { startNext, type Running } from '../support/process';
import { REFERENCE_PAGE } from '../support/reference';
import { compareWays, PROBE, tookFastPath } from '../support/fast-path';
import { expect, test } from '../support/site';

const { path, strictPath } = REFERENCE_PAGE;

let server: Running;
const probed = { url: () => server.url, output: () => server.output() };
test.beforeAll(async ({ site }) => void (server = await startNext(site.dir, { env: PROBE })));
test.afterAll(() => server.stop());

// If this fails after an upgrade of Next, no request takes the fast path.
test("the starter's pages are answered before Next's router", async () => {
  for (const href of [path, `/de${path}.md`, '/?utm_source=x']) {
    expect(await tookFastPath(probed, href, BROWSER), href).toBe(true);
  }
});

test("Draft Mode, the router's requests and a dynamic page are left to Next", async () => {
  for (const headers of [{ cookie: '__prerender_bypass=x' }, { rsc: '1' }, { 'next-router-prefetch': '1' }]) {
    expect(await tookFastPath(probed, path, headers), JSON.stringify(headers)).toBe(false);
  }
  expect(await tookFastPath(probed, '/playground')).toBe(false);
});

test('both ways give the same responses', async ({ site }) => {
  const paths = [path, '/articles', '/index', strictPath];
  await compareWays(probed, (port, env) => startNext(site.dir, { port, env }), paths, ['/de', '/en', '/ja', '/DE']);
});
