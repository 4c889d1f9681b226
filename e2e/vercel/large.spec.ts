import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import { generate, pathOf } from '../../bench/generate.mjs';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import type { Running } from '../support/process';
import { writeFiles } from '../support/site';
import { deploy, filesOf, middlewareOf, sizeOf, type Deployment } from './support/builder';
import { startEdge } from './support/edge';
import { askHandler, forward, loadMiddleware, startFunction, type Middleware } from './support/platform';

const FILES = 10_000;
const HANDLER = 'api/negotiate/[...variant]';

/** `npm run test:vercel:full` sets it, for files of a few KB each. They take minutes to compile. */
const FULL = Boolean(process.env.FULL_TEXT);

/** Vercel's limits. */
const MAX = { routes: 2048, middleware: 1_000_000, function: 250_000_000, bufferedResponse: 4_500_000 };

/** Hashes for slugs and dates to the second: real ones compress better. */
function pageAt(index: number) {
  const hash = createHash('sha256').update(String(index)).digest();
  const date = new Date((1_500_000_000 + (hash.readUInt32BE(28) % 200_000_000)) * 1000).toISOString();
  return {
    href: `/section-${index % 20}/${hash.toString('hex', 0, 16)}`,
    text: `---\ndate: ${date}\n---\n# Page ${index}\n`,
  };
}

const pageOf = (path: string) => `import { Content, getPage } from 'next-negotiate/server';
export const dynamic = 'force-dynamic';
export default async function Page({ params }: { params: Promise<{ section: string; rest: string[] }> }) {
  const { section, rest } = await params;
  const page = (await getPage(${path}))!;
  return <article><h1>{page.meta.title}</h1><Content page={page} /></article>;
}`;

/** Prerendered pages are in no function. To spare rendering 10,000, these are dynamic and `postbuild` does not run. */
function enlarge(dir: string): void {
  for (const folder of ['app', 'content']) rmSync(path.join(dir, folder), { recursive: true });
  if (FULL) generate(path.join(dir, 'content'), FILES);
  const pages = Array.from({ length: FULL ? 0 : FILES }, (_, index) => pageAt(index));
  const manifest = JSON.parse(readFileSync(path.join(dir, 'package.json'), 'utf8'));
  writeFiles(dir, {
    'package.json': JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, postbuild: undefined } }),
    'app/layout.tsx':
      'export default ({ children }: React.PropsWithChildren) => <html><body>{children}</body></html>;\n',
    'app/[section]/[...rest]/page.tsx': pageOf("['', section, ...rest].join('/')"),
    'app/film/page.tsx': pageOf("'/film'"),
    ...Object.fromEntries(pages.map(({ href, text }) => [`content/en${href}.md`, text])),
    'content/en/film.md': '# Film\n\n[Watch](./film.mp4)\n',
    'content/en/film.mp4': randomBytes(MAX.bufferedResponse + 1),
    'negotiate.config.ts': 'export default {};\n',
    'app/api/negotiate/[...variant]/route.ts': "export { GET } from 'next-negotiate/handler';\n",
    // Vercel gives a route with settings of its own a function of its own.
    'app/api/ping/route.ts': "export const maxDuration = 7;\nexport const POST = () => new Response('pong');\n",
  });
}

let deployment: Deployment;
let middleware: Middleware;
let handler: Running;
let edge: Awaited<ReturnType<typeof startEdge>>;

test.beforeAll(async () => {
  test.setTimeout(SETUP_TIMEOUT);
  deployment = await deploy(FULL ? 'full' : 'large', { prepare: enlarge });
  middleware = loadMiddleware(middlewareOf(deployment));
  edge = await startEdge(deployment);
  handler = await startFunction(deployment.outputs[HANDLER], { NEGOTIATE_APP_URL: edge.url });
});
test.afterAll(() => Promise.all([handler?.stop(), edge?.stop()]));

const stored = (href: string, headers = {}) => askHandler(middleware, handler, href, headers);

test('10,000 files fit the limits on middleware, routes and functions, and the last of them is served', async () => {
  const output = middlewareOf(deployment);
  const sizes = {
    routes: deployment.routes.length,
    middleware: gzipSync(readFileSync(path.join(output.dir, output.entry))).length,
    function: sizeOf(deployment.outputs[HANDLER]),
  };
  console.log(sizes);
  for (const [name, size] of Object.entries(sizes)) expect(size, name).toBeLessThan(MAX[name]);

  const last = FULL ? Math.floor(FILES / 3) : FILES - 1;
  const answer = await stored(FULL ? pathOf(last) : pageAt(last).href, { accept: 'text/markdown' });
  expect(answer.text).toMatch(new RegExp(`^# .* ${last}$`, 'm'));
});

test('a function that cannot read the store has none of it', () => {
  const hasStore = (name: string) =>
    filesOf(deployment.outputs[name]).some((file) => file.startsWith('.next/server/edge/negotiate/'));
  expect([HANDLER, 'api/ping'].map(hasStore)).toEqual([true, false]);
});

test('the handler streams, so that a file may pass 4.5 MB', async () => {
  expect(deployment.outputs[HANDLER].streams).toBe(true);
  const [film] = /\/_content\/[^)]+/.exec((await stored('/film.md')).text)!;
  expect((await stored(film)).raw.length).toBe(MAX.bufferedResponse + 1);
  expect((await stored(film, { range: 'bytes=-10' })).raw.length).toBe(10);
});

test('a URL that no route takes falls back to the handler, for a 404 that names the nearest page', async () => {
  const decided = await middleware('/film-', { accept: 'application/json' });
  const fallback = deployment.routes.find(({ dest }) => dest?.startsWith('/api/negotiate/missing'))!;
  expect(decided.headers.has(`x-middleware-request-${fallback.has![0].key}`)).toBe(true);
  const answer = await forward(decided, handler, '/api/negotiate/missing');
  expect([answer.status, answer.headers['content-type']]).toEqual([404, 'application/problem+json']);
  expect(JSON.parse(answer.text).pages[0].title).toBe('Film');
  expect(answer.headers).not.toHaveProperty('vercel-cdn-cache-control');
});
