import { expect, test } from 'vitest';
import { sourcePages } from '../../derive/anonymous.js';
import { routeInfoOf } from '../../derive/answer.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER } from '../../routing/plan.js';
import { makeApp } from '../testing/app.js';
import { createPageFetcher, groupPages } from './page-groups.js';

const PATHS = ['/a', '/b', '/c'];
const middleware = (code, matcher = ['/:path*']) => ({
  'middleware.ts': `import { createMiddleware } from 'next-negotiate/middleware';
    ${code}
    export const config = { matcher: ${JSON.stringify(matcher)} };`,
});
const OURS = 'export default createMiddleware();';
const rule = (more) => [{ source: '/c', regex: '^/c$', ...more }];
const META = '.next/server/app/c.meta';

/** The paths for which the app is asked. Whether asked for or not, each page must get its own HTML and route. */
async function requested({ files, config = {}, rules, c, changes = {}, answer, info } = {}) {
  const manifest = { redirects: [], rewrites: [], headers: [], ...rules };
  const all = {
    ...middleware(OURS),
    ...Object.fromEntries(PATHS.map((path) => [`content${path}.md`, '# Title'])),
    ...Object.fromEntries(PATHS.map((path) => [`.next/server/app${path}.html`, path])),
  };
  const app = makeApp({ ...all, ...files }, config);
  const { index } = await app.build();
  const entry = (path) => ({ initialRevalidateSeconds: false, srcRoute: '/[slug]', dataRoute: `${path}.rsc` });
  const build = {
    root: app.root,
    dist: app.at('.next'),
    config: {},
    prerendered: { '/a': entry('/a'), '/b': entry('/b'), '/c': { ...entry('/c'), ...c } },
    routes: [{ page: '/[slug]', pattern: /^\/[^/]+$/ }],
    plainPages: {},
    routesManifest: manifest,
  };
  const asked = [];
  const fetchHtml = async (href) => {
    asked.push(href);
    const headers = {
      [ROUTE_INFO_HEADER]: encodeRouteInfo({ route: href, routed: true, mayBeGuarded: false, ...info }),
    };
    return { status: 200, headers, body: Buffer.from(href), ...answer };
  };
  const pages = sourcePages(index);
  const fetchPage = createPageFetcher(index, fetchHtml, groupPages(build, index, changes, pages));
  for (const [{ path }, got] of await Promise.all(pages.map(fetchPage)))
    if (!answer && !info) expect([String(got.body), routeInfoOf(got).route]).toEqual([path, path]);
  return asked.sort();
}

test('one request stands for the pages that Next answers alike', async () => {
  expect(await requested()).toEqual(['/a']);
});

test.each([
  [
    'the app has middleware',
    { files: middleware('export default createMiddleware({ middleware: guard, runOnce: true });') },
  ],
  ['it may have', { files: middleware('export default createMiddleware(options());') }],
  ['it wraps ours', { files: middleware('export default guard(createMiddleware());') }],
  ['it has a cache handler', { changes: { unnoticed: 'a cache handler' } }],
  ['the first is refused', { answer: { status: 403 } }],
  ['the first is not its file', { answer: { body: Buffer.from('Sign in') } }],
  ['the first may be guarded', { info: { mayBeGuarded: true } }],
  ['the first has another route', { info: { route: '/login' } }],
])('every page is requested where %s', async (_name, difference) => {
  expect(await requested(difference)).toEqual(PATHS);
});

test.each([
  ['a redirect', { rules: { redirects: rule() } }],
  ['a rewrite', { rules: { rewrites: rule() } }],
  ['a header rule', { rules: { headers: rule({ headers: [{ key: 'x-robots-tag', value: 'noindex' }] }) } }],
  ['a status', { files: { [META]: '{"status":404}' } }],
  ['headers', { files: { [META]: '{"headers":{"location":"/login"}}' } }],
  ['a postponed part', { files: { [META]: '{"postponed":"x"}' } }],
  ['newer HTML', { files: { [META]: '{"routeCache":{"key":"/again"}}', '.next/server/again.html': '' } }],
  ['a time to revalidate', { c: { initialRevalidateSeconds: 60 } }],
  ['a public file', { files: { 'public/c': '' } }],
  ['a private path', { config: { paths: { '/c': { private: true } } } }],
  ['no place in the matcher', { files: middleware(OURS, ['/(a|b)']) }],
])('a page with %s is requested itself', async (_name, difference) => {
  expect(await requested(difference)).toEqual(['/a', '/c']);
});
