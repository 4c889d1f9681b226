import { NextResponse } from 'next/server.js';
import { describe, expect, test } from 'vitest';
import { NO_ROUTES } from '../../routing/route-table.js';
import { countingRuns, HOOKED } from '../testing/middleware.js';

function middleware({ nextUrl: { pathname }, url }) {
  if (pathname === '/mine' || pathname === '/theirs') return NextResponse.rewrite(new URL('/account', url));
  if (pathname.startsWith('/theirs.')) return new Response(null, { status: 403 });
}

describe.each(['/account', '/account /tools/[name]'])('with the routes %s', (names) => {
  const routes = { ...NO_ROUTES, appPages: true, pages: names.split(' ') };
  const ask = (href, runOnce) => countingRuns(middleware, { routes, runOnce })(href, HOOKED);

  test.each([true, false])('a page that exists only as a rewrite has its suffix URLs, runOnce: %s', async (runOnce) => {
    for (const suffix of ['.md', '.jsonld', '.json', '.txt', ...(runOnce ? [] : ['.html'])])
      expect((await ask(`/mine${suffix}`, runOnce)).plan?.subject, suffix).toMatchObject({ path: '/mine', suffix });
  });

  test('its markdown takes one run', async () => {
    expect((await ask('/mine.md', true)).runs).toEqual(['/mine']);
  });

  test("without runOnce, the middleware's own answer for a suffix URL stands", async () => {
    for (const href of ['/theirs.md', '/theirs.jsonld', '/theirs.json'])
      expect(await ask(href, false), href).toMatchObject({ status: 403, runs: [href] });
  });
});
