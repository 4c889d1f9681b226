import { NextResponse } from 'next/server.js';
import { expect, test, vi } from 'vitest';
import { NO_ROUTES } from '../../routing/route-table.js';
import { countingRuns, HOOKED, tokens } from '../testing/middleware.js';

const GERMAN = { 'accept-language': 'de' };
const refuse = () => new Response(null, { status: 401 });

test.each(['/de/a', '/de/a.md', '/de/a.html', '/de/%61.json'])('it runs once for %s', async (href) => {
  expect((await countingRuns(() => {})(href, HOOKED)).runs).toEqual(['/de/a']);
});

test('a matcher that names one URL of a page covers the others', async () => {
  for (const [matcher, href] of [
    ['/secret', '/de/secret.md'],
    ['/de/secret', '/secret.md'],
  ]) {
    const { status, runs } = await countingRuns(refuse, { matcher })(href, GERMAN);
    expect([status, runs]).toEqual([401, [matcher]]);
  }
});

test("no negotiated language leads past a guard on that language's route", async () => {
  const guard = (prefix) => (request) => (request.nextUrl.pathname.startsWith(prefix) ? refuse() : undefined);
  const german = await countingRuns(guard('/de'))('/a.md', GERMAN);
  expect([german.status, german.headers.location, german.runs]).toEqual([307, 'https://host.test/de/a.md', ['/a']]);
  expect((await countingRuns(guard('/en'), { site: { localeRoutes: 'always' } })('/a.md')).status).toBe(401);
});

test("the app's redirect out of a language is not undone", async () => {
  const ask = countingRuns(({ nextUrl, url }) =>
    nextUrl.pathname === '/de/a' ? NextResponse.redirect(new URL('/a', url)) : undefined,
  );
  expect((await ask('/de/a', GERMAN)).headers.location).toBe('https://host.test/en/a');
  expect((await ask('/en/a', GERMAN)).rewrite).toBe('/a');
  expect((await ask('/de/a')).headers.location).toBe('https://host.test/a');
});

test('every format follows a rewrite to a translation, and the HTML is fetched with no second run', async () => {
  const ask = countingRuns(({ url }) => NextResponse.rewrite(new URL('/de/a', url)));
  const { plan } = await ask('/a.md', HOOKED);
  expect(plan.subject).toMatchObject({ locale: 'de', href: '/a' });
  const internal = { 'x-negotiate-internal': tokens.hook, 'x-negotiate-middleware': plan.subject.middlewareResult };
  const { rewrite, runs, headers } = await ask('/a', internal);
  expect([rewrite, runs, headers['x-middleware-override-headers']]).toEqual([
    '/de/a',
    [],
    'accept,x-negotiate-internal',
  ]);
  expect((await ask('/secret', internal)).runs).not.toEqual([]);
});

test('a missing .html file is one run, unless a prefix could make a page of it', async () => {
  const addsLocale = ({ nextUrl: { pathname }, url }) =>
    pathname.includes('.') ? undefined : NextResponse.rewrite(new URL(`/en${pathname}`, url));
  const ask = (page) =>
    countingRuns(addsLocale, { routes: { ...NO_ROUTES, appPages: true, pages: [page] } })('/x.html', HOOKED);
  expect((await ask('/tools/[name]')).runs).toEqual(['/x.html']);
  for (const page of ['/[locale]/x', '/[locale]/[slug]', '/en/x'])
    expect((await ask(page)).plan.subject, page).toMatchObject({ kind: 'derived', path: '/x' });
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
