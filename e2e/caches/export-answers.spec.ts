import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { ACCEPT_ENCODINGS, ACCEPTS } from '../../lib/export/nginx/spellings';
import { acceptMembers, codingMembers, garbage, languageMembers, SEEDED } from '../../lib/http/testing/headers';
import { ask, BROWSER, type Answer } from '../support/http';
import { attempt, startNext } from '../support/process';
import { expect, FILM, FROM_FILES, ODD_SLUGS, test, WITHHELD } from './sites';

const GUIDE = '/docs/notes/guide/';
const MARKDOWN = { accept: 'text/markdown' };
const SUFFIXES = ['.html', '.md', '.jsonld', '.json', '.txt'];

/** All of an answer that nginx and Next must agree on. */
function essence({ status, headers, text }: Answer) {
  const incidental = /^(connection|content-length|date|keep-alive|server|transfer-encoding|x-nextjs-cache)$/;
  const kept = Object.entries(headers).filter(([name]) => !incidental.test(name) && name !== FROM_FILES);
  return { status, text, headers: Object.fromEntries(kept) };
}

let origins: { nginx: string; next: string };

test.beforeAll(({ awkward, awkwardExport }) => {
  origins = { nginx: awkwardExport.url, next: awkward.url };
});

/** Asks both servers, expects one answer, and returns nginx's. */
async function askBoth(href: string, headers: Record<string, string> = {}): Promise<Answer> {
  const [ours, theirs] = await Promise.all([ask(origins.nginx, href, headers), ask(origins.next, href, headers)]);
  expect(essence(ours), `${href} with ${JSON.stringify(headers)}`).toEqual(essence(theirs));
  return ours;
}

async function expectFromFiles(href: string, headers: Record<string, string> = {}): Promise<Answer> {
  const answer = await askBoth(href, headers);
  expect(answer.headers[FROM_FILES], `${href} with ${JSON.stringify(headers)}`).toBe('1');
  return answer;
}

async function expectFromNext(href: string, headers: Record<string, string> = {}): Promise<Answer> {
  const answer = await ask(origins.nginx, href, headers);
  expect(answer.headers[FROM_FILES], `${href} with ${JSON.stringify(headers)}`).toBeUndefined();
  return answer;
}

test('njs negotiates as Node does, on seeded headers, sound and broken', async () => {
  const sendable = garbage.map((text) =>
    Buffer.from(text)
      .toString('latin1')
      .replace(/[^\t -~\x80-\xff]/g, ''),
  );
  const header = (members: typeof acceptMembers) =>
    fc.oneof({ arbitrary: members.map((list) => list.join(', ')), weight: 5 }, { arbitrary: sendable, weight: 1 });
  const requests = fc.record({
    href: fc.constantFrom(
      GUIDE,
      GUIDE,
      '/docs/abroad/',
      '/docs/strict/page/',
      '/docs/notes/guide.txt',
      '/docs/en/about/',
    ),
    headers: fc.record({
      accept: header(acceptMembers),
      'accept-language': header(languageMembers),
      'accept-encoding': header(codingMembers),
    }),
  });
  let fromFiles = 0;
  for (const { href, headers } of fc.sample(requests, SEEDED)) {
    if ((await askBoth(href, headers)).headers[FROM_FILES]) fromFiles++;
  }
  expect(fromFiles).toBeGreaterThan(SEEDED.numRuns * 0.7);
});

test('the tables of common headers agree with Node', async () => {
  for (const accept of ACCEPTS) await expectFromFiles(GUIDE, { ...BROWSER, accept });
  for (const value of ACCEPT_ENCODINGS) await expectFromFiles(GUIDE, { ...MARKDOWN, 'accept-encoding': value });
  for (const value of ['de-CH', 'pt-PT,pt;q=0.9', 'zh-TW', 'ZH-cn,zh;q=0.9', 'fr', '*', '']) {
    for (const href of [GUIDE, '/docs/abroad/']) await expectFromFiles(href, { 'accept-language': value });
  }
});

test('a long header is read to its end', async () => {
  const answer = await expectFromFiles(GUIDE, { accept: `${'image/png;q=0.1,'.repeat(700)}text/plain` });
  expect(answer.headers['content-type']).toContain('text/plain');
});

test('odd names, the home page and assets come from files', async () => {
  for (const slug of ODD_SLUGS) {
    const href = `/docs/${slug.split('/').map(encodeURIComponent).join('/')}`;
    for (const suffix of SUFFIXES) await (suffix === '.md' ? askBoth : expectFromFiles)(href + suffix, BROWSER);
    const { links } = await expectFromFiles(`${href}.md`);
    await expectFromFiles(new URL(links[0].href).pathname, MARKDOWN);
  }
  for (const href of ['/docs/', '/docs/de/notes/guide/?utm_source=x', '/docs/index.txt', '/docs/hinted/']) {
    await expectFromFiles(href, BROWSER);
  }
  await expectFromFiles('/docs/index.md', MARKDOWN);
  const image = /\/docs\/_content\/[^)]+/.exec((await askBoth(GUIDE, MARKDOWN)).text)![0];
  expect((await expectFromFiles(image, BROWSER)).headers['content-type']).toBe('image/png');
});

test("the app's own headers are on the URLs that it put them on", async () => {
  const german = await expectFromFiles('/docs/de/notes/guide/', BROWSER);
  expect(german.headers['content-security-policy']).toBe("frame-ancestors 'none'");
  expect(german.headers['x-price']).toContain('$5 "net"');
  expect((await expectFromFiles(GUIDE, { 'accept-language': 'de' })).headers['x-price']).toBeUndefined();
});

test('conditional requests are decided from the content, not the files', async () => {
  const { etag, 'last-modified': modified } = (await expectFromFiles(GUIDE, MARKDOWN)).headers;
  expect(modified).toBeUndefined();
  const statusFor = async (headers: object) => (await expectFromFiles(GUIDE, { ...MARKDOWN, ...headers })).status;
  expect(await statusFor({ 'if-modified-since': 'Sun, 06 Nov 2094 08:49:37 GMT' })).toBe(200);
  expect(await statusFor({ 'if-none-match': '"other"' })).toBe(200);
  expect((await ask(origins.nginx, GUIDE, { 'if-none-match': '*' })).headers['content-length']).toBeUndefined();
  for (const tag of ['*', etag, etag!.slice(2)]) expect(await statusFor({ 'if-none-match': tag })).toBe(304);
});

test('a large file comes whole or in ranges: from nginx, and from Next with and without the hook', async ({
  awkward,
}) => {
  const href = /\/docs\/_content\/[^)]+\.mp4/.exec((await askBoth(GUIDE, MARKDOWN)).text)![0];
  const { etag } = (await expectFromFiles(href, BROWSER)).headers;
  expect((await expectFromFiles(href, { ...BROWSER, 'if-none-match': etag! })).status).toBe(304);
  const bare = await startNext(awkward.dir, { env: { NEGOTIATE_HOOK: 'off' } });
  try {
    for (const origin of [origins.nginx, origins.next, bare.url]) {
      expect((await ask(origin, href, BROWSER)).raw.equals(FILM)).toBe(true);
      // Safari starts with the first.
      for (const [start, last] of [
        [0, 1],
        [1_000_001, 2_000_000],
      ]) {
        const part = await ask(origin, href, { ...BROWSER, range: `bytes=${start}-${last}`, 'if-range': etag! });
        expect([part.status, part.headers['content-range']]).toEqual([206, `bytes ${start}-${last}/${FILM.length}`]);
        expect(part.raw.equals(FILM.subarray(start, last + 1))).toBe(true);
      }
      expect((await ask(origin, href, { range: `bytes=${FILM.length}-` })).status).toBe(416);
      for (const [closed, cookie] of [
        ['/docs/private/plan.md', ''],
        ['/docs/members.md', 'member=1'],
      ]) {
        const { status, headers } = await ask(origin, closed, { origin: 'https://reader.example', cookie });
        expect([status, headers['access-control-allow-origin']], closed).toEqual([200, undefined]);
      }
    }
  } finally {
    await bare.stop();
  }
});

test('a browser that has the dictionary gets its coding from a file', async () => {
  const { links } = await askBoth(GUIDE, BROWSER);
  const dictionary = await ask(origins.nginx, links.find(({ rel }) => rel === 'compression-dictionary')!.href);
  expect(dictionary.headers['use-as-dictionary']).toContain('match="/docs{/*}?"');
  expect(dictionary.text).not.toMatch(new RegExp(`${WITHHELD}|>(watched|greeted|traced)<`));
  const id = `:${createHash('sha256').update(dictionary.raw).digest('base64')}:`;
  const having = { ...BROWSER, 'accept-encoding': 'gzip, deflate, br, zstd, dcb, dcz', 'available-dictionary': id };
  for (const href of [GUIDE, '/docs/de/notes/guide/', '/docs/notes/guide.html']) {
    const { headers } = await expectFromFiles(href, { ...having, 'sec-fetch-mode': 'navigate' });
    expect(headers['content-encoding']).toMatch(/^dc[bz]$/);
    expect((await expectFromFiles(href, { ...having, 'if-none-match': headers.etag! })).status).toBe(304);
  }
  expect((await expectFromFiles(GUIDE, { ...having, ...MARKDOWN })).headers['content-encoding']).toBe('br');
  await expectFromFiles('/docs/en/about/', having);
  const others: Record<string, string>[] = [
    { 'available-dictionary': id.toLowerCase() },
    { 'accept-encoding': 'br, dcz;q=0' },
    { 'sec-fetch-mode': 'no-cors', 'sec-fetch-site': 'cross-site' },
  ];
  for (const other of others) {
    expect((await askBoth(GUIDE, { ...having, ...other })).headers['content-encoding']).toBe('br');
  }
});

test('a page with no source comes from files, but for a query and the URLs that the app has taken', async () => {
  for (const accept of ACCEPTS.slice(0, 20)) await expectFromFiles('/docs/en/about/', { ...BROWSER, accept });
  expect((await expectFromFiles('/docs/de/about.md')).text).toContain('This page has no source.');
  expect((await expectFromNext('/docs/de/about.txt')).text).toBe('From the public folder');
  expect((await expectFromNext('/docs/en/about.md?a=1')).headers['content-location']).toBe('/docs/en/about.md?a=1');
});

test('audit passes through nginx, on a page with a source and on one without', async ({ awkward }) => {
  for (const href of ['/docs/default/', '/docs/en/about/']) {
    const { code, output } = await attempt(process.execPath, ['dist/cli/main.js', 'audit', origins.nginx + href], {
      cwd: awkward.dir,
    });
    expect([code, output]).toEqual([0, expect.stringMatching(/pass +dictionary +dc[bz] in/)]);
  }
});

test('a page that shows part of its source is exported as it is shown, and a moved source redirects', async () => {
  for (const suffix of SUFFIXES) {
    expect((await expectFromFiles(`/docs/teaser${suffix}`)).text).not.toContain(WITHHELD);
  }
  expect((await expectFromFiles('/docs/teaser/', MARKDOWN)).text).toContain('Subscribe to read on.');
  const { status, headers } = await expectFromNext('/docs/moved.md');
  expect([status, headers.location]).toEqual([308, '/docs/en/journal.md']);
  expect((await expectFromFiles(headers.location!)).text).toContain('Some text.');
});

test('a missing .br falls back to gzip, and a missing file to Next', async ({ awkwardExport }) => {
  const file = path.join(awkwardExport.out, 'files/en/notes/guide.md');
  const codingFor = async (value: string) => {
    const { headers, text } = await ask(origins.nginx, GUIDE, { ...MARKDOWN, 'accept-encoding': value });
    expect(text).toContain('# The guide');
    return [headers['content-encoding'], headers[FROM_FILES]];
  };
  renameSync(`${file}.br`, `${file}.away`);
  try {
    expect(await codingFor('br, gzip')).toEqual(['gzip', '1']);
    expect(await codingFor('br')).toEqual([undefined, '1']);
    expect(await codingFor('br, identity;q=0')).toEqual(['br', undefined]);
  } finally {
    renameSync(`${file}.away`, `${file}.br`);
  }
});

test('nothing private or guarded is in the export, in any format', async ({ awkwardExport: { out, report } }) => {
  const names = readdirSync(out, { recursive: true, encoding: 'utf8' });
  expect(names).toContain('files/en/notes/guide.html.gz');
  const withheld = /private|secret|badge|members|office|account/;
  expect(names.filter((name) => withheld.test(name))).toEqual([]);
  const texts = names.filter((name) => /\.(txt|md|html|xml|svg)$/.test(name));
  expect(texts.filter((name) => readFileSync(path.join(out, name), 'utf8').includes(WITHHELD))).toEqual([]);
  expect(readFileSync(path.join(out, 'tables.conf'), 'utf8')).not.toMatch(withheld);
  expect(report).toMatch(/\/members: the app decides it for each request/);
  expect((await expectFromNext('/docs/llms-full.txt')).text).not.toContain(WITHHELD);
  const member = { cookie: 'member=1' };
  const badge = /\/docs\/_content\/[^)]+/.exec((await expectFromNext('/docs/de/members.md', member)).text)![0];
  expect([(await expectFromNext(badge)).status, (await expectFromNext(badge, member)).status]).toEqual([404, 200]);

  for (const href of [
    '/docs/members/',
    '/docs/de/members/',
    ...SUFFIXES.map((suffix) => `/docs/de/members${suffix}`),
  ]) {
    expect((await expectFromNext(href)).status).toBe(401);
    expect((await expectFromNext(href, { cookie: 'member=1' })).status).toBe(200);
  }
  expect((await expectFromNext('/docs/private/plan.md')).headers['cache-control']).toBe('private, no-store');
});

test('pages that change, and names that nginx cannot tell apart, stay with Next', async ({ awkwardExport }) => {
  expect(awkwardExport.report).toMatch(/\/news: the app decides it for each request/);
  expect(awkwardExport.report).toMatch(/\/sitemap.xml: it follows pages that the app decides/);
  for (const name of ['news', 'greeted', 'traced']) expect((await expectFromNext(`/docs/${name}/`)).status).toBe(200);
  for (const name of ['API', 'api']) expect((await askBoth(`/docs/${name}.md`)).text).toContain(`# ${name}\n`);
  expect((await expectFromNext('/docs/shadowed.txt')).text).toBe('From the public folder');
});

test("the app's middleware and conditional rules see each request that they match", async () => {
  expect((await expectFromNext('/docs/watched.md')).status).toBe(200);
  expect((await expectFromNext('/docs/ruled.json', { 'x-old': '1' })).status).toBe(307);
  expect((await expectFromNext('/docs/watched.md', { cookie: 'banned=1' })).status).toBe(401);
  expect((await expectFromNext('/docs/watched.md?banned')).status).toBe(401);
  await expectFromFiles(GUIDE, { cookie: 'analytics=1' });
  await expectFromNext(GUIDE, { cookie: '__prerender_bypass=1' });
});

test('no other spelling of a URL reaches a file', async () => {
  const hrefs = [
    ...['/docs/NOTES/guide/', '/docs/notes/guide', '/notes/guide/', '/docs//notes/guide/', '/docs/notes%2Fguide/'],
    ...['/docs/notes/guide.md.br', '/docs/en/notes/guide.md.gz', '/docs/%', '/docs/notes/guide.md%00'],
    ...['/docs/../nginx.conf', '/docs/%2e%2e/tables.conf', '/../../etc/passwd', '/files/en/notes/guide.md'],
    ...[
      '/.negotiate/file',
      '/.negotiate/brotli',
      '/.negotiate/unchanged',
      `/docs/${'x'.repeat(9000)}/`,
      `/docs/${'x'.repeat(7000)}`,
    ],
  ];
  for (const href of hrefs) {
    const { status } = await expectFromNext(href, BROWSER);
    expect([308, 400, 404], `${href} gave ${status}`).toContain(status);
  }
  // A browser gets Next's own 500 for this one.
  expect((await expectFromNext('/docs/%E6%97/', MARKDOWN)).status).toBe(404);
});

test('navigation, prefetch and a Server Action work in Chromium', async ({ page }) => {
  const prefetch = page.waitForResponse((response) => 'next-router-prefetch' in response.request().headers());
  const first = await page.goto(`${origins.nginx}/docs/`);
  expect(first!.headers()[FROM_FILES]).toBe('1');
  expect((await prefetch).headers()['content-type']).toBe('text/x-component');
  await page.evaluate(() => Object.assign(window, { sameDocument: true }));

  await page.getByRole('link', { name: 'To the guide' }).click();
  await expect(page.getByRole('heading')).toHaveText('The guide');
  await page.getByRole('textbox').fill('tea');
  await page.getByRole('button').click();
  await expect(page).toHaveURL(/\/docs\/strict\/page\/?\?for=tea/);
  await page.goBack();
  await expect(page.getByRole('heading')).toHaveText('The guide');
  expect(await page.evaluate(() => 'sameDocument' in window)).toBe(true);
});
