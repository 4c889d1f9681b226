import { expect, test } from '@playwright/test';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { canonicalsOf, expectVary, TYPES } from '../support/contract';
import { ask, BROWSER } from '../support/http';
import type { Running } from '../support/process';
import { REFERENCE_PAGE } from '../support/reference';
import { deploy, filesOf, HOST, middlewareOf, PREVIEW_ENV, PREVIEW_HOST, type Deployment } from './support/builder';
import { startEdge } from './support/edge';
import { askHandler, loadMiddleware, rewriteOf, startFunction, type Middleware } from './support/platform';

const HANDLER = 'api/negotiate/[...variant]';
const ALL = ['accept', 'accept-language', 'accept-encoding'];
const { path, words, strictPath } = REFERENCE_PAGE;
const { html: _html, ...STORED } = TYPES;

let deployment: Deployment;
let middleware: Middleware;
let handler: Running;

test.beforeAll(async () => {
  test.setTimeout(SETUP_TIMEOUT);
  deployment = await deploy('starter', { env: PREVIEW_ENV });
  middleware = loadMiddleware(middlewareOf(deployment));
  handler = await startFunction(deployment.outputs[HANDLER]);
});
test.afterAll(() => handler?.stop());

const stored = (href: string, headers = {}) => askHandler(middleware, handler, href, headers);

/** The headers that the routes give a URL before the middleware runs. */
function routeHeaders(href: string): Record<string, string> {
  const { routes } = deployment;
  const early = routes.slice(
    0,
    routes.findIndex((route) => route.middlewarePath),
  );
  const matching = early.filter((route) => route.headers && new RegExp(route.src!).test(href));
  const filled = matching.flatMap(({ src, headers }) =>
    Object.entries(headers!).map(([name, value]) => [name, href.replace(new RegExp(src!), value)]),
  );
  return Object.fromEntries(filled);
}

test('a fresh fork builds with no settings', () => {
  expect(deployment.log).toContain('Running "npm run build"');
  expect(middlewareOf(deployment).type).toBe('EdgeFunction');
});

for (const [suffix, type] of Object.entries(STORED)) {
  test(`the handler sends ${type} from its traced files alone, for the CDN to keep and compress`, async () => {
    for (const [tag, text] of Object.entries(words)) {
      const asked = { accept: type.split(';')[0], 'accept-language': tag, 'accept-encoding': 'br, zstd, gzip' };
      const answer = await stored(path, asked);
      expect([answer.status, answer.raw.toString()]).toEqual([200, expect.stringContaining(text)]);
      expect(answer.headers).toMatchObject({
        'content-type': type,
        'content-language': tag,
        'content-location': `/${tag}${path}.${suffix}`,
        'cache-control': 'public, max-age=300',
        'vercel-cdn-cache-control': 'max-age=31536000',
      });
      expect(Object.keys(answer.headers).join()).not.toMatch(/content-encoding|set-cookie|x-negotiate/);
      expectVary(answer, ALL);
      expect(canonicalsOf(answer)).toEqual([`https://${HOST}${tag === 'en' ? '' : `/${tag}`}${path}`]);
      expect((await stored(path, { ...asked, 'if-none-match': answer.headers.etag })).status).toBe(304);
    }
  });
}

test('every page that llms.txt lists, and every index, is among the traced files', async () => {
  const listed = [...(await stored('/llms.txt')).text.matchAll(/\]\(https:\/\/starter-abc123\.example(.*?)\)/g)];
  expect(listed.length).toBeGreaterThan(3);
  for (const href of [...listed.map((match) => match[1]), '/llms-full.txt', '/sitemap.xml', '/robots.txt']) {
    expect((await stored(href)).status, href).toBe(200);
  }
});

test('a function that reads the store has the archive, the index and the prerender record', () => {
  const storeIn = (name: string) =>
    filesOf(deployment.outputs[name]).filter((file) => file.startsWith('.next/server/edge/negotiate/'));
  for (const name of [HANDLER, 'api/search', 'search', `de${path}`]) {
    expect(storeIn(name).sort(), name).toEqual([
      '.next/server/edge/negotiate/data.archive',
      expect.stringMatching(/^\.next\/server\/edge\/negotiate\/data\/index-\w+\.json$/),
      '.next/server/edge/negotiate/data/prerender-record.json',
    ]);
  }
  expect(deployment.log).toMatch(/converted ahead of time: (\d+) of \1 pages/);
});

test('the preview links to itself, and only the canonical names production', async () => {
  const { text, headers } = await stored(`${path}.md`);
  expect(text).toContain(`](https://${PREVIEW_HOST}/articles/`);
  for (const each of [text, String(headers.link)])
    expect(each.match(/https:\/\/starter\.example[^\s>]*/g)).toEqual([`https://${HOST}${path}`]);
});

test('pages with no source negotiate: the handler asks the function that renders them', async () => {
  const edge = await startEdge(deployment);
  try {
    // With a page to try, the playground would send a request to the deployment's public address.
    const playground = await ask(edge.url, '/playground?lang=de&page=/none', { accept: 'text/markdown' });
    expect([playground.status, playground.text]).toEqual([200, expect.stringContaining('\n# Spielwiese\n')]);
    expect(playground.headers['cache-control']).toContain('no-store');
    expect(playground.headers['vercel-cdn-cache-control']).toBe('no-store');
    const found = await ask(edge.url, '/de/search.json?q=akamai');
    expect(JSON.parse(found.text).markdown).toContain(`https://${PREVIEW_HOST}/de/articles/caching#`);
    for (const headers of [BROWSER, { accept: 'text/markdown' }]) {
      const missing = await ask(edge.url, '/de/artikel/cahcing', headers);
      expect([missing.status, missing.text]).toEqual([404, expect.stringContaining('/de/articles/caching')]);
    }
  } finally {
    await edge.stop();
  }
});

test('each variant has a path of its own behind the middleware, which leads to the handler', async () => {
  const asks = Object.values(STORED).flatMap((accept) =>
    Object.keys(words).map((tag) => middleware(path, { accept, 'accept-language': tag })),
  );
  const rewrites = (await Promise.all(asks)).map(rewriteOf);
  expect(new Set(rewrites).size).toBe(asks.length);
  const route = deployment.routes.find(({ dest }) => dest?.startsWith(`/${HANDLER}?`))!;
  for (const rewrite of rewrites) expect(rewrite).toMatch(new RegExp(route.src!));
});

test('HTML goes to a prerendered page in the chosen language', async () => {
  for (const tag of Object.keys(words)) {
    const decided = await middleware(path, { ...BROWSER, 'accept-language': tag });
    expect(deployment.outputs[rewriteOf(decided)!.slice(1)].type).toBe('Prerender');
    expect(decided.headers.get('content-language')).toBe(tag);
    expect(decided.headers.get('vary')?.toLowerCase()).toBe(ALL.join(', '));
    expect(decided.headers.get('link')).toContain('rel="canonical"');
    expect(decided.headers.get('cache-control')).toBeNull();
  }
});

test('the routes say Vary and the canonical Link, on pages alone', () => {
  const markdown = (href: string) => `<${href}.md>; rel="alternate"; type="text/markdown"`;
  expect(routeHeaders(path)).toEqual({ Vary: 'Accept, Accept-Language, Accept-Encoding', Link: markdown(path) });
  expect(routeHeaders(`/de${path}`)).toEqual({
    Vary: 'Accept, Accept-Encoding',
    Link: `<https://${HOST}/de${path}>; rel="canonical", ${markdown(`/de${path}`)}`,
  });
  expect(routeHeaders('/api/search')).toEqual({});
});

// docs/guides/deploy.md rests on this. If it fails, the builder has changed for the better.
test("the builder gives a prerendered page Next's Vary, and no more", () => {
  expect(deployment.outputs[`de${path}`].initialHeaders!.vary).toMatch(/^rsc(, next-[\w-]+)+$/);
});

test("the handler lists a page's variants, and the middleware answers 406 itself", async () => {
  expect((await stored(`${path}.variants`)).status).toBe(300);
  expect((await middleware(strictPath, { accept: 'image/png' })).status).toBe(406);
});

test("the handler, and a page's router files, are not to be had by name", async () => {
  const internal = rewriteOf(await middleware(`${path}.md`))!;
  expect((await middleware(internal)).status).toBe(404);
  expect((await ask(handler.url, internal)).status).toBe(404);
  const segments = Object.keys(deployment.outputs).filter((name) => name.startsWith(`de${path}.segments/`));
  expect(segments.length).toBeGreaterThan(0);
  for (const name of segments) expect((await middleware(`/${name}`)).status, name).toBe(404);
});
