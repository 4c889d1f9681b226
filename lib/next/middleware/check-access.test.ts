import { NextResponse } from 'next/server.js';
import { expect, test, vi } from 'vitest';
import { NO_ROUTES } from '../../routing/route-table.js';
import { countingRuns, ownRequest } from '../testing/middleware.js';

const GERMAN = { 'accept-language': 'de' };
const refuse = () => new Response(null, { status: 401 });

test.each(['/de/a', '/de/%61'])('it runs once for %s', async (href) => {
  expect((await countingRuns(() => {})(href)).runs).toEqual(['/de/a']);
});

test('a matcher that names one URL of a page covers the others', async () => {
  for (const [matcher, href] of [
    ['/secret', '/de/secret'],
    ['/de/secret', '/secret'],
  ]) {
    const { status, runs } = await countingRuns(refuse, { matcher })(href, GERMAN);
    expect([status, runs]).toEqual([401, [matcher]]);
  }
});

test("no negotiated language leads past a guard on that language's route", async () => {
  const guard = (prefix) => (request) => (request.nextUrl.pathname.startsWith(prefix) ? refuse() : undefined);
  const german = await countingRuns(guard('/de'))('/a', GERMAN);
  expect([german.status, german.headers.location, german.runs]).toEqual([307, 'https://host.test/de/a', ['/a']]);
  expect((await countingRuns(guard('/en'), { site: { localeRoutes: 'always' } })('/a')).status).toBe(401);
});

test("the app's redirect out of a language is not undone", async () => {
  const ask = countingRuns(({ nextUrl, url }) =>
    nextUrl.pathname === '/de/a' ? NextResponse.redirect(new URL('/a', url)) : undefined,
  );
  expect((await ask('/de/a', GERMAN)).headers.location).toBe('https://host.test/en/a');
  expect((await ask('/en/a', GERMAN)).rewrite).toBe('/a');
  expect((await ask('/de/a')).headers.location).toBe('https://host.test/a');
});

test('a rewrite to a translation gives the headers of that language', async () => {
  const { rewrite, headers } = await countingRuns(({ url }) => NextResponse.rewrite(new URL('/de/a', url)))('/a');
  expect([rewrite, headers['content-language']]).toEqual(['/de/a', 'de']);
});

test('an anonymous request for an index is checked under every URL of the page', async () => {
  const ask = countingRuns(({ nextUrl }) => (nextUrl.pathname === '/secret' ? refuse() : undefined));
  expect((await ask('/de/secret', await ownRequest('/de/secret', { asks: 'anonymous' }))).status).toBe(401);
});

test('another spelling of the route is left to Next, which may have no page there', async () => {
  expect((await countingRuns(() => {})('/de/%61')).rewrite).toBeUndefined();
});

test("a fault of ours gives the app's own answer, and so opens no guard", async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const guard = (request) => (request.nextUrl.pathname === '/secret' ? refuse() : undefined);
  const ask = countingRuns(guard, { site: { rules: null }, routes: NO_ROUTES });
  const [open, secret] = [await ask('/a'), await ask('/secret')];
  expect([open.headers['x-middleware-next'], open.runs, secret.status]).toEqual(['1', ['/a'], 401]);
  expect(logged).toHaveBeenCalledTimes(2);
  logged.mockRestore();
});
