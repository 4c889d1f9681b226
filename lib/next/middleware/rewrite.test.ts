import { NextResponse } from 'next/server.js';
import { expect, test } from 'vitest';
import { NO_ROUTES } from '../../routing/route-table.js';
import { middlewareWith } from '../testing/middleware.js';

const routes = { ...NO_ROUTES, appPages: true, pages: ['/[locale]/fares'], handlers: ['/own/llms.txt'] };
const askWith = (middleware, site = {}) => middlewareWith({ middleware, runOnce: true }, site, undefined, routes);
const rewriteTo = (request, path) => NextResponse.rewrite(new URL(path, request.url));

test('a rewrite to the same URL lets an index through, and leaves the language to negotiation', async () => {
  const ask = askWith((request) => NextResponse.rewrite(request.url));
  expect((await ask('/llms.txt')).plan.subject).toEqual({ kind: 'file', path: '/llms.txt' });
  expect((await ask('/a.md', { 'accept-language': 'de' })).headers.location).toBe('https://host.test/de/a.md');
});

test('a rewrite that adds a prefix lets an index through, unless the app has one there', async () => {
  const subjectAfter = async (path) =>
    (await askWith((request) => rewriteTo(request, path))('/llms.txt')).plan?.subject;
  expect(await subjectAfter('/s/bakery/llms.txt')).toEqual({ kind: 'file', path: '/llms.txt' });
  expect(await subjectAfter('/own/llms.txt')).toBeUndefined();
  expect(await subjectAfter('/login')).toBeUndefined();
});

test("a request for a format is not shown to the app's middleware as a navigation, unless it was one", async () => {
  const seen = [];
  const ask = askWith(({ headers }) => void seen.push(`${headers.get('accept')} ${headers.get('sec-fetch-dest')}`));
  await ask('/a', { accept: 'text/markdown' });
  await ask('/en/fares.md');
  await ask('/en/fares.md', { 'sec-fetch-dest': 'document' });
  expect(seen).toEqual(['text/html empty', 'text/html empty', 'text/html document']);
});

test('a translated URL keeps its suffix in a redirect, and its refusal in every format', async () => {
  const ask = askWith(
    ({ nextUrl: { pathname }, url }) => {
      if (pathname === '/fr/fares') return NextResponse.redirect(new URL('/fr/tarifs', url));
      if (pathname === '/fr/equipage') return new Response(null, { status: 401 });
    },
    { localeRoutes: 'always' },
  );
  expect((await ask('/fr/fares.md')).headers.location).toBe('https://host.test/fr/tarifs.md');
  for (const suffix of ['md', 'html', 'json']) expect((await ask(`/fr/equipage.${suffix}`)).status, suffix).toBe(401);
});
