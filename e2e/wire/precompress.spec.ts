import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testContract } from '../support/contract';
import { ask, BROWSER, isPacked, type Answer } from '../support/http';
import { attempt, startNext, type Running } from '../support/process';
import { expect, postbuild, startFork, test, writeFiles, type Site } from '../support/site';

const page = (settings: string, text: string) => `${settings}
export const generateStaticParams = () => [{ locale: 'en' }, { locale: 'de' }];
export default function Page() { return <p>${text} {Date.now()}</p>; }`;

const FILES = {
  '.env': 'CONTENT_DIR=pages-of-all-kinds\n',
  ...Object.fromEntries(
    ['index', 'plain', 'live', 'news', 'moved', 'members', 'v1.2', '日本語'].flatMap((name) => [
      [`pages-of-all-kinds/en/${name}.md`, `# About ${name}\n\nIn English.\n`],
      [`pages-of-all-kinds/de/${name}.md`, `# Über ${name}\n\nAuf Deutsch.\n`],
    ]),
  ),
  'app/[locale]/live/page.tsx': page("export const dynamic = 'force-dynamic';", 'Live at'),
  'app/[locale]/news/page.tsx': page('export const revalidate = 60;', 'News at'),
  'app/api/draft/route.ts': `import { draftMode } from 'next/headers';
export async function GET() { (await draftMode()).enable(); return new Response(); }`,
  'next.config.ts': `import { withNegotiation } from 'next-negotiate/config';
export default withNegotiation({
  experimental: { globalNotFound: true },
  serverExternalPackages: ['gpt-tokenizer'],
  rewrites: async () => ({ beforeFiles: [{ source: '/de/moved', destination: '/de/plain' }], afterFiles: [], fallback: [] }),
  headers: async () => [{ source: '/:locale(de)?/v1.2', headers: [
    { key: 'Vary', value: 'X-Theme' }, { key: 'Link', value: '</a.css>; rel="preload"' },
    { key: 'Cache-Control', value: 'public, max-age=7' }, { key: 'X-Frame-Options', value: 'DENY' },
  ] }],
});`,
  // The guard is outside the library's sight, as a wrapper's would be.
  'middleware.ts': `import { createMiddleware } from 'next-negotiate/middleware';
const negotiate = createMiddleware();
export default async function middleware(...[request, event]: Parameters<typeof negotiate>) {
  if (!request.nextUrl.pathname.includes('members')) return negotiate(request, event);
  if (!request.cookies.has('member')) return new Response('Members only', { status: 401 });
  const response = await negotiate(request, event);
  response.headers.set('set-cookie', 'seen=1');
  return response;
}`,
};

let site: Site;
const packFile = () => join(site.dir, '.next/server/edge/negotiate/html.pack');

test.beforeAll(async () => {
  test.setTimeout(600_000);
  site = await startFork('precompress', (dir) => writeFiles(dir, FILES));
});
test.afterAll(() => site.stop());

/** Starts a server while `change` holds. A server reads the pack as it starts. */
async function startWith(change: (file: string, away: string) => void): Promise<Running> {
  const away = `${packFile()}.away`;
  renameSync(packFile(), away);
  try {
    change(packFile(), away);
    const server = await startNext(site.dir);
    await ask(server.url, '/');
    return server;
  } finally {
    renameSync(away, packFile());
  }
}

test('the command says which pages stay with Next, and why', async () => {
  const output = await postbuild(site.dir);
  expect(output).toMatch(/ahead of time: 0 of[^]*the middleware file does more than export/);
  expect(output).toContain('Precompressed the HTML of 10 pages.');
  // A fork that adds a guard to its middleware's file needs to touch no setting.
  expect(output).toContain("Answered before Next's router: 0 of");
});

test('a guard around our middleware covers every format and index', async () => {
  for (const href of ['/members.md', '/de/members.json']) {
    expect((await ask(site.url, href)).status).toBe(401);
    expect((await ask(site.url, href, { cookie: 'member=1' })).headers['cache-control']).toContain('private');
  }
  const { text } = await ask(site.url, '/llms-full.txt');
  expect([text.includes('About plain'), text.includes('About members')]).toEqual([true, false]);
});

test('those pages are still as Next makes them', async () => {
  const get = (href: string) => ask(site.url, href, BROWSER);
  expect((await get('/live')).text).not.toBe((await get('/live')).text);
  expect((await get('/news')).headers['cache-control']).toContain('s-maxage=60');
  expect((await get('/de/moved')).text).toContain('Über plain');
});

test('the middleware runs for every request, however often the page was sent', async () => {
  const member = await ask(site.url, '/members', { ...BROWSER, cookie: 'member=1' });
  expect([isPacked(member), member.headers['set-cookie']]).toEqual([true, ['seen=1']]);
  const anonymous = await ask(site.url, '/members', BROWSER);
  expect([anonymous.status, anonymous.text]).toEqual([401, 'Members only']);
});

test('Draft Mode gets a page that Next has just rendered', async () => {
  const cookie = (await ask(site.url, '/api/draft')).headers['set-cookie']![0]!.split(';')[0]!;
  const answer = await ask(site.url, '/plain', { ...BROWSER, cookie });
  expect([answer.status, isPacked(answer)]).toEqual([200, false]);
  expect(answer.headers['cache-control']).toContain('no-store');
});

test.describe('with no pack', () => {
  let server: Running;
  test.beforeAll(async () => void (server = await startWith(() => {})));
  test.afterAll(() => server.stop());

  const words = { en: 'About plain', de: 'Über plain' };
  testContract({ url: () => server.url, origin: () => site.url, path: '/plain', words });

  const essence = ({ status, text, headers }: Answer) => ({
    status,
    text,
    // Next sends this one twice.
    headers: { ...headers, 'x-nextjs-prerender': '', date: '', etag: '', 'content-length': '' },
  });

  for (const href of ['/', '/de', '/plain?a=1', '/v1.2', '/de/v1.2', encodeURI('/de/日本語')]) {
    test(`${href} has the same bytes and headers as with one`, async () => {
      for (const coding of ['br', 'zstd', 'gzip', 'deflate', 'identity']) {
        const asked = { ...BROWSER, 'accept-encoding': coding };
        const [packed, rendered] = [await ask(site.url, href, asked), await ask(server.url, href, asked)];
        expect([isPacked(packed), isPacked(rendered)]).toEqual([true, false]);
        expect(essence(packed)).toEqual(essence(rendered));
        if (coding === 'br') expect(packed.raw.length).toBeLessThan(rendered.raw.length);
      }
    });
  }
});

const SPOILED = {
  'cut short': (bytes: Buffer) => bytes.subarray(0, bytes.length / 2),
  empty: () => '',
  'from another build': (bytes: Buffer) =>
    bytes.fill('?', bytes.indexOf('"buildId":"') + 11, bytes.indexOf('"buildId":"') + 12),
};

for (const [name, spoil] of Object.entries(SPOILED)) {
  test(`a pack that is ${name} is reported and left unused`, async () => {
    const server = await startWith((file, away) => writeFileSync(file, spoil(readFileSync(away))));
    const answer = await ask(server.url, '/plain', BROWSER).finally(server.stop);
    expect([answer.status, isPacked(answer)]).toEqual([200, false]);
    expect(server.output()).toMatch(/html\.pack is not used: .*Run `next-negotiate postbuild`/s);
  });
}

test('the command asks for a build where there is none, and leaves HTML to Vercel', async () => {
  const cli = (args: string[], env = {}) =>
    attempt(process.execPath, ['dist/cli/main.js', 'postbuild', ...args], { cwd: site.dir, env });
  expect(await cli(['--dist-dir', 'out'])).toEqual({ code: 2, output: expect.stringContaining('Run `next build`') });
  expect(await cli([], { VERCEL: '1' })).toEqual({
    code: 0,
    output: expect.stringContaining('Vercel'),
  });
});
