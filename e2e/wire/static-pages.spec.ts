import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { TYPES } from '../support/contract';
import { ask, BY_HANDLER, type Answer } from '../support/http';
import { startNext } from '../support/process';
import { expect, precompress, startFork, test, writeFiles, type Site } from '../support/site';

const page = (settings: string, text: string) => `${settings}
export const generateStaticParams = () => [{ locale: 'en' }, { locale: 'de' }];
export default function Page() { return <><h1>${text}</h1><p>Rendered at {Date.now()}.</p></>; }`;

const FILES = {
  '.env': 'CONTENT_DIR=few\nNEGOTIATE_HOOK=off\n',
  ...Object.fromEntries(
    ['index', 'plain', 'linked', "it's", '日本語'].flatMap((name) => [
      [`few/en/${name}.md`, `# About ${name}\n\nIn English.\n`],
      [`few/de/${name}.md`, `# Über ${name}\n\nAuf Deutsch.\n`],
    ]),
  ),
  'few/en/members.md': '# Members\n\nA guarded plum.\n',
  'few/en/copy.md': '---\ncanonical: https://first.example/copy\nnoindex: true\n---\n# A copy\n\nOf another page.\n',
  'app/[locale]/fixed/page.tsx': page('', 'A fixed page'),
  'app/[locale]/news/page.tsx': page('export const revalidate = 60;', 'A revalidating quince'),
  'app/api/draft/route.ts': `import { draftMode } from 'next/headers';
export async function GET() { (await draftMode()).enable(); return new Response(); }`,
  'next.config.ts': `import { withNegotiation } from 'next-negotiate/config';
export default withNegotiation({
  experimental: { globalNotFound: true },
  serverExternalPackages: ['gpt-tokenizer'],
  headers: async () => [{ source: '/:page(.*linked.*)', headers: [
    { key: 'Link', value: '</a.css>; rel="preload"' }, { key: 'X-Frame-Options', value: 'DENY' },
  ] }],
});`,
  // It lets an anonymous visitor in, so the page is public.
  'middleware.ts': `import { createMiddleware } from 'next-negotiate/middleware';
export default createMiddleware({
  middleware: ({ headers }) => (headers.has('x-banned') ? new Response('No', { status: 403 }) : undefined),
  matcher: ['/members', '/:locale/members'],
});`,
};

const SUFFIXES = ['md', 'json', 'jsonld', 'txt'] as const;
const STATIC = ['/plain', '/de/plain', '/linked', "/it's", `/${encodeURIComponent('日本語')}`, '/copy', '/de/fixed'];

let site: Site;
const folder = () => join(site.dir, '.next/static/negotiate');

test.beforeAll(async () => {
  test.setTimeout(600_000);
  site = await startFork('static-pages', (dir) => writeFiles(dir, FILES));
});
test.afterAll(() => site.stop());

const isFile = ({ headers }: Answer) =>
  'last-modified' in headers && String(headers['x-middleware-rewrite']).includes('/_next/static/');

/** All but the headers of the transfer, and the names of Next's router, which it adds to a handler's Vary. */
function described({ status, headers, text }: Answer) {
  const isOfTransfer =
    /^(date|etag|last-modified|accept-ranges|content-length|transfer-encoding|x-middleware-rewrite)$/;
  const kept = Object.entries(headers).filter(([name]) => !isOfTransfer.test(name));
  const vary = [...new Set(headers.vary!.split(', '))].filter((name) => !/^(rsc|next-)/.test(name));
  return { status, text, ...Object.fromEntries(kept), vary };
}

test("a public page's formats are static files, with the route handler's bytes and headers", async () => {
  for (const path of STATIC) {
    for (const suffix of SUFFIXES) {
      const accept = TYPES[suffix].split(';')[0];
      for (const [href, headers] of [
        [`${path}.${suffix}`, {}],
        [`${path}?from=feed`, { accept, 'accept-language': 'de' }],
      ] as const) {
        const [file, handled] = [
          await ask(site.url, href, headers),
          await ask(site.url, href, { ...headers, ...BY_HANDLER }),
        ];
        expect([file.status, isFile(file), isFile(handled)], href).toEqual([200, true, false]);
        expect(described(file), href).toEqual(described(handled));
      }
    }
  }
});

test('only its ETag earns a 304, and that differs by format and language', async () => {
  const { headers } = await ask(site.url, '/plain.md');
  const statusWith = async (href: string, sent: object) => (await ask(site.url, href, { ...sent })).status;
  const conditions = { 'if-none-match': headers.etag, 'if-modified-since': headers['last-modified'] };
  expect(await statusWith('/plain.md', conditions)).toBe(304);
  expect(await statusWith('/plain.txt', conditions)).toBe(200);
  expect(await statusWith('/plain.md', { ...conditions, 'accept-language': 'de' })).toBe(200);
  expect(await statusWith('/plain.md', { 'if-modified-since': headers['last-modified'] })).toBe(200);
});

test('a page that has a guard or revalidates has no file', async () => {
  for (const href of ['/members.md', '/en/news.md']) {
    const answer = await ask(site.url, href);
    expect([answer.status, isFile(answer)], href).toEqual([200, false]);
  }
  expect((await ask(site.url, '/members.md', { 'x-banned': '1' })).status).toBe(403);
  const all = readdirSync(folder()).map((name) => readFileSync(join(folder(), name), 'utf8'));
  expect(all.join()).not.toMatch(/guarded plum|revalidating quince/);
});

test('Draft Mode gets the page as it is rendered now', async () => {
  const cookie = (await ask(site.url, '/api/draft')).headers['set-cookie']![0].split(';')[0];
  const [built, draft] = [await ask(site.url, '/de/fixed.md'), await ask(site.url, '/de/fixed.md', { cookie })];
  expect([draft.status, isFile(draft)]).toEqual([200, false]);
  expect(draft.text).not.toBe(built.text);
});

test('the route handler answers on a server that lacks the files', async () => {
  const expected = described(await ask(site.url, '/plain.md'));
  renameSync(folder(), `${folder()}.away`);
  const server = await startNext(site.dir);
  try {
    expect(described(await ask(server.url, '/plain.md'))).toEqual(expected);
  } finally {
    await server.stop();
    renameSync(`${folder()}.away`, folder());
  }
});

test('postbuild, run again, says how many pages are static files', async () => {
  const names = readdirSync(folder());
  expect(await precompress(site.dir)).toMatch(/The formats of [1-9]\d+ of \d+ converted pages are static files\.\n/);
  expect(readdirSync(folder())).toEqual(names);
});
