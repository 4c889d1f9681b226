import { once } from 'node:events';
import http from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { INTERNAL_HEADER, ROUTE_INFO_HEADER } from '../../../routing/plan.js';
import { createSigner } from '../../../routing/signer.js';
import { fetchAnonymously, fetchAsRequester } from './fetch-html.js';

vi.mock('next-negotiate/generated/manifest', () => ({ default: { secret: 'the secret' } }));

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

const SITE = 'https://site.invalid';
const READER = { host: 'acme.invalid', 'x-vercel-ip-country': 'FR', 'x-vercel-forwarded-for': '203.0.113.7' };
const requester = { headers: { ...READER, cookie: 'member=1' }, conditions: {} };
const DYNAMIC = { 'content-type': 'text/html', 'cache-control': 'private, no-store' };

const signedIn = ([headers]) => createSigner('the secret').verify(INTERNAL_HEADER, headers[INTERNAL_HEADER]);

/** Starts an app at `NEGOTIATE_APP_URL`, and gives the headers of the requests that it gets. */
async function startApp(headers) {
  const seen = [];
  const server = http.createServer((request, response) => {
    seen.push(request.headers);
    response.writeHead(200, headers).end('<h1>Offer</h1>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${server.address().port}`);
  return seen;
}

test("the request carries the reader's host, address and country, signed", async () => {
  const seen = await startApp({ ...DYNAMIC, [ROUTE_INFO_HEADER]: '{}' });
  expect((await fetchAsRequester(SITE, requester)('/offer')).status).toBe(200);
  expect(await signedIn(seen)).toMatchObject({ href: '/offer', reader: READER });
});

test("an anonymous request carries its tenant's host, signed, and nothing of the reader's", async () => {
  const seen = await startApp({ ...DYNAMIC, [ROUTE_INFO_HEADER]: '{}' });
  const tenant = { origin: 'https://acme.invalid', mainOrigin: SITE };
  await fetchAnonymously(tenant.origin, { ...requester, tenant })('/offer');
  const { reader: signed } = await signedIn(seen);
  expect(signed).toMatchObject({ host: 'acme.invalid', 'x-forwarded-host': 'acme.invalid' });
  expect(JSON.stringify(signed)).not.toMatch(/FR|203\.0\.113\.7/);
});

test("a page that was rendered without the reader's headers is withheld", async () => {
  await startApp(DYNAMIC);
  await expect(fetchAsRequester(SITE, requester)('/offer')).rejects.toMatchObject({ status: 502 });
});

test('a page that a cache may give anyone needs no such headers', async () => {
  await startApp({ ...DYNAMIC, 'cache-control': 's-maxage=60' });
  expect((await fetchAsRequester(SITE, requester)('/offer')).status).toBe(200);
});

test('on Vercel, a page that looks prerendered may have a dynamic part, and needs them all the same', async () => {
  vi.stubEnv('VERCEL', '1');
  await startApp({ ...DYNAMIC, 'cache-control': 'public, max-age=0', 'x-nextjs-prerender': '1' });
  await expect(fetchAsRequester(SITE, requester)('/offer')).rejects.toMatchObject({ status: 502 });
});

test("where only the site's address is known, a reader of another host does not get the site's page", async () => {
  await expect(fetchAsRequester(SITE, requester)('/offer')).rejects.toThrow('Set NEGOTIATE_APP_URL');
});

test("a Worker calls itself by its binding, with the reader's host and place", async () => {
  const fetch = vi.fn(async () => new Response('<h1>Offer</h1>', { headers: DYNAMIC }));
  const cf = { country: 'FR' };
  vi.stubGlobal(Symbol.for('__cloudflare-context__'), { env: { WORKER_SELF_REFERENCE: { fetch } }, cf });
  expect(String((await fetchAsRequester(SITE, requester)('/offer')).body)).toBe('<h1>Offer</h1>');
  expect(fetch).toHaveBeenCalledWith('https://acme.invalid/offer', expect.objectContaining({ cf, redirect: 'manual' }));
});

test.each([
  ["Vercel's noindex on the deployment's URL is dropped", true, {}, undefined],
  ["the app's own stays there", true, { robots: 'noindex' }, 'noindex'],
  ["on any other address it is the app's", false, {}, 'noindex'],
])('%s', async (_, isDeploymentUrl, info, expected) => {
  await startApp({ ...DYNAMIC, 'x-robots-tag': 'noindex', [ROUTE_INFO_HEADER]: JSON.stringify(info) });
  vi.stubEnv('VERCEL_URL', isDeploymentUrl ? new URL(process.env.NEGOTIATE_APP_URL).host : 'site-abc.invalid');
  for (const fetcher of [fetchAnonymously, fetchAsRequester])
    expect((await fetcher(SITE, requester)('/offer')).headers['x-robots-tag']).toBe(expected);
});
