import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeApp } from '../../../build/testing/app.js';
import { ROUTE_INFO_HEADER } from '../../../routing/plan.js';
import { appUrlOf } from '../../testing/app-url.js';
import { fetchAnonymously } from './fetch-html.js';
import { fileReply } from './files.js';
import { missingReply } from './missing.js';
import { search } from './search.js';

const PROSE = 'Words that make this page worth reading. '.repeat(12);

function page(title, { lang = 'en', head = '', h1 = title, body = `<p>${PROSE}</p>`, route = undefined } = {}) {
  const html = `<html lang="${lang}"><head><title>${title}</title>${head}</head><body><main><h1>${h1}</h1>${body}</main></body></html>`;
  return { html, route };
}

const redirect = (location) => ({ status: 307, headers: { location } });
const urlset = (paths) => ({
  html: `<urlset>${paths.map((path) => `<url><loc>https://example.com${path}</loc></url>`).join('')}</urlset>`,
});

/** An app with no sources that gives `answers`, by path. `guard` stands before them. */
async function app(answers, { prerendered = Object.keys(answers), config = {}, files = {}, guard = () => {} } = {}) {
  const routes = Object.fromEntries(prerendered.map((path) => [path, {}]));
  const built = { 'app/[[...all]]/page.js': '', '.next/prerender-manifest.json': JSON.stringify({ routes }), ...files };
  const store = await makeApp(built, { appPages: true, contentDir: false, ...config }).build();
  const asked = [];
  const server = http.createServer((request, response) => {
    const [path, { host }] = [decodeURI(appUrlOf(request)), request.headers];
    asked.push(path);
    const { status = 200, headers, html, route = path } = guard(path, host) ?? answers[path] ?? { status: 404 };
    const info = status === 200 && { [ROUTE_INFO_HEADER]: encodeURIComponent(JSON.stringify({ route })) };
    response.writeHead(status, { 'content-type': 'text/html', ...info, ...headers }).end(html);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${server.address().port}`);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  const requester = { headers: {}, conditions: {}, token: 'token' };
  const get = async (path, headers = {}) => {
    const plan = { headers: { 'cache-control': 'public, max-age=300' }, codings: ['identity'], error: 'markdown' };
    const reply = await fileReply(store, plan, path, { ...requester, headers });
    return { ...reply, text: String(reply.body).replaceAll('https://example.com', '') };
  };
  const links = async (path) => (await get(path)).text.match(/^(#+ .*|> .*|- \[.*)/gm);
  return { store, requester, asked, get, links };
}

const FULL = '- [llms-full.txt](/llms-full.txt)';
const numbered = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`/p${at}`, page(`P${at}`)]));

test('the name is that of the page that / leads to, and no summary is made up', async () => {
  const { links } = await app({ '/': redirect('/docs'), '/docs': page('Acme Docs'), '/faq': page('Questions') });
  expect((await links('/llms.txt')).slice(0, 2)).toEqual(['# Acme Docs', '## Home']);
});

test("titles lose the site's suffix, and the H1 tells apart those that are the same", async () => {
  const head = '<meta name="description" content="Anvils.">';
  const { links } = await app({
    '/': page('Home | Acme', { head }),
    '/about': page('About - us | Acme', { head }),
    '/jobs': page('Acme', { h1: 'Work with us' }),
    '/one': page('Blog | Acme', { h1: 'First post' }),
    '/two': page('Blog | Acme', { h1: 'Second post' }),
  });
  expect(await links('/llms.txt')).toEqual([
    '# Acme',
    '> Anvils.',
    '## Home',
    '- [Home](/index.md): Anvils.',
    '- [About - us](/about.md)',
    '- [Work with us](/jobs.md)',
    '- [First post](/one.md)',
    '- [Second post](/two.md)',
    '## Optional',
    FULL,
  ]);
});

test('a page that is only a form is optional, and the config leaves paths out in every language', async () => {
  const form = '<form><label>Your address <input type="email"></label><button>Go on</button></form>';
  const answers = {
    '/join': page('Join', { body: `<p>It is free.</p>${form}` }),
    '/sign-in': page('Sign in', { body: '' }),
    '/news': page('News', { body: `<p>${PROSE}</p>${form}` }),
    '/short': page('Short', { body: `<p>Brief.</p><footer>${form}</footer>` }),
    '/docs/error': page('Errors'),
    '/thanks': page('Thanks'),
    '/de/thanks': page('Danke', { lang: 'de' }),
  };
  const { get } = await app(answers, { config: { paths: { '/thanks': { unlisted: true } } } });
  const [content, optional] = (await get('/llms.txt')).text.split('## Optional');
  expect(content.match(/(?<=\[)[\w ]+/g)).toEqual(['News', 'Short', 'Errors']);
  expect(optional.match(/(?<=\[)[\w -]+/g)).toEqual(['Join', 'Sign in', 'llms-full']);
  expect((await get('/sitemap.xml')).text).not.toContain('thanks');
});

test("the app's languages have indexes of their own, and pages are paired by route or by hreflang", async () => {
  const head = '<link rel="alternate" hreflang="en" href="/en/hello"><link rel="canonical" href="/de/hallo">';
  const answers = {
    '/': redirect('/en'),
    '/en': page('Ferries'),
    '/de': page('Fähren', { lang: 'de' }),
    '/en/fares': page('Fares'),
    '/de/fares': redirect('/de/größen'),
    '/en/hello': page('Hello'),
    '/de/hallo': page('Hallo', { lang: 'de', head }),
    '/de/impressum': page('Impressum', { lang: 'de' }),
    '/de/konto': redirect('/de'),
  };
  const translated = { '/de/größen': page('Preise', { lang: 'de', route: '/de/fares' }) };
  const { get, links } = await app({ ...answers, ...translated }, { prerendered: Object.keys(answers) });
  expect((await links('/llms.txt')).filter((line) => line[0] === '-')).toEqual([
    '- [Ferries](/en.md)',
    '- [Fares](/en/fares.md)',
    '- [Hello](/en/hello.md)',
    '- [Deutsch](/de/llms.txt)',
    FULL,
  ]);
  expect((await links('/de/llms.txt')).slice(0, 6)).toEqual([
    '# Fähren',
    '## Startseite',
    '- [Fähren](/de.md)',
    '- [Preise](/de/gr%C3%B6%C3%9Fen.md)',
    '- [Hallo](/de/hallo.md)',
    '- [Impressum](/de/impressum.md)',
  ]);
  const rows = (await get('/sitemap.xml')).text.match(/<url>.*/g).map((row) => row.match(/(?<=loc>|href=")\/[^<"]*/g));
  expect(rows).toContainEqual(['/en/fares', '/en/fares', '/de/gr%C3%B6%C3%9Fen', '/en/fares']);
  expect(rows).toContainEqual(['/de/hallo', '/en/hello', '/de/hallo', '/en/hello']);
  expect(rows).toContainEqual(['/de/impressum']);
  expect((await get('/de/llms-full.txt')).text).toContain('# Hallo\n\n</de/hallo>');
  expect((await get('/fr/llms.txt')).headers.location).toBe('/llms.txt');
});

test('an app that lacks the default language has its pages in /llms.txt', async () => {
  const { links } = await app({ '/': page('Brot', { lang: 'de' }) });
  expect(await links('/llms.txt')).toContain('- [Brot](/index.md)');
});

test("pages that only the app's sitemap names are listed if anyone may read them, up to 500", async () => {
  const products = numbered(510);
  const answers = {
    ...products,
    '/sitemap.xml': {
      html: '<sitemapindex><sitemap><loc>http://unused.invalid/more.xml</loc></sitemap></sitemapindex>',
    },
    '/more.xml': urlset(['/order', '/p0?colour=red', ...Object.keys(products)]),
    '/order': { status: 401 },
  };
  const { links } = await app(answers, { prerendered: [], files: { 'app/sitemap.js': '' } });
  const listed = (await links('/llms.txt')).filter((line) => line.endsWith('.md)'));
  expect(listed).toHaveLength(499);
  expect(listed.join()).not.toMatch(/order|colour/);
}, 60_000);

test('a rate limit is waited out, for as long as Retry-After says', async () => {
  const times = [];
  let resumeAt;
  const guard = () => {
    if (times.push(Date.now()) === 26) resumeAt = Date.now() + 2000;
    if (Date.now() < resumeAt) return { status: 429, headers: { 'retry-after': '2' } };
  };
  const { get } = await app(numbered(40), { guard });
  expect((await get('/llms.txt')).text.match(/\.md\)/g)).toHaveLength(40);
  // Only the requests that were already under way meet the limit.
  expect(times.slice(25).filter((time) => time < resumeAt).length).toBeLessThanOrEqual(8);
}, 30_000);

test('a longer limit gives 503, and the next try goes on from where this one stopped', async () => {
  let allowed = 25;
  const guard = () => (allowed-- > 0 ? undefined : { status: 429, headers: { 'retry-after': '60' } });
  const { get, asked } = await app(numbered(40), { guard });
  const refused = await get('/sitemap.xml');
  expect([refused.status, refused.headers['cache-control']]).toEqual([503, 'no-store']);
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(30);
  const before = asked.length;
  expect((await get('/llms.txt')).status).toBe(503);
  expect(asked).toHaveLength(before);
  allowed = 25;
  vi.setSystemTime(Date.now() + 61_000);
  expect((await get('/llms.txt')).text.match(/\.md\)/g)).toHaveLength(40);
});

test('a public page that fails stays listed for five minutes, and then the indexes answer 503', async () => {
  const answers = numbered(2);
  const { get } = await app(answers);
  await get('/llms.txt');
  answers['/p1'] = { status: 500 };
  expect((await get('/llms.txt')).text).toContain('/p1.md');
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 301_000, shouldAdvanceTime: true });
  expect((await get('/llms.txt')).status).toBe(503);
});

/** An app of two pages, whose indexes take `ms` to make. `retitle` changes a page, and gives the title in the next index. */
async function slowApp(ms) {
  const answers = numbered(2);
  vi.setSystemTime(Date.now());
  const guard = (path) => void (path === '/p0' && vi.setSystemTime(Date.now() + ms));
  const { get } = await app(answers, { guard });
  return async (title) => {
    answers['/p1'] = page(title);
    return /\[(\w+)\]\(\/p1\.md/.exec((await get('/llms.txt')).text)[1];
  };
}

test('a few slow indexes, as on a cold or busy server, do not keep old text in the next one', async () => {
  const retitle = await slowApp(4000);
  for (const title of ['One', 'Two', 'Three', 'Four']) expect(await retitle(title)).toBe(title);
  expect(await retitle('Five')).toBe('Four');
  vi.setSystemTime(Date.now() + 21_000);
  expect(await retitle('Five')).toBe('Five');
});

test.each([1000, 4000, 60_000])('indexes that take %i ms get a twentieth of the time, or five minutes', async (ms) => {
  const retitle = await slowApp(ms);
  const madeAt = [];
  for (let round = 0; madeAt.length < 20; round++) {
    if ((await retitle(`T${round}`)) === `T${round}`) madeAt.push(Date.now());
    else vi.setSystemTime(Date.now() + 1000);
  }
  expect(madeAt.at(-1) - madeAt.at(-2)).toBe(ms + Math.min(ms * 20, 300_000));
});

test('an index says so if it lacks a page that has never rendered, and no cache keeps it', async () => {
  const { get } = await app({ ...numbered(2), '/broken': { status: 500 } });
  for (const path of ['/llms.txt', '/llms-full.txt', '/sitemap.xml', '/sitemap.md', '/feed.xml']) {
    const { text, headers } = await get(path);
    expect(text, path).toContain('This index is incomplete: the site failed to render 1 of its pages.');
    expect(headers['cache-control'], path).toBe('no-store');
  }
});

test('indexes, searches and 404s do not multiply into requests to the app', async () => {
  const { store, requester, get, asked } = await app(numbered(40));
  vi.setSystemTime(Date.now());
  for (let round = 0; round < 50; round++) {
    await Promise.all([get('/llms.txt'), get('/sitemap.xml'), missingReply(store, requester, '/p1x', 'markdown')]);
    expect(await search(store, fetchAnonymously(store.site.origin, requester), 'worth', 'en', 10)).toHaveLength(10);
  }
  expect(asked.length).toBeLessThan(80);
}, 30_000);

function tenantApp(config) {
  const guard = (path, host) => {
    if (!/^bakery\./.test(host) || !['/', '/hours'].includes(path)) return undefined;
    const body =
      '<p><a href="/hours">Hours</a> <a href="https://example.com/admin">Host</a></p><pre>curl https://bakery.example.com/</pre>';
    return page(path === '/' ? 'Bakery' : 'Hours', { body, route: `/s/bakery${path}`.replace(/\/$/, '') });
  };
  const files = { 'app/s/[name]/page.js': '', 'app/s/[name]/hours/page.js': '' };
  return app({ '/': page('Shops'), '/admin': page('Admin') }, { guard, files, config: { name: 'Main', ...config } });
}

test("a tenant's indexes have its own pages, under relative links, and its text is left as it is", async () => {
  const { get } = await tenantApp();
  const host = 'bakery.example.com';
  expect((await get('/llms.txt', { host })).text).toBe(
    `# Bakery\n\n## Home\n\n- [Bakery](/index.md)\n- [Hours](/hours.md)\n\n## Optional\n\n${FULL}\n`,
  );
  const full = String((await get('/llms-full.txt', { host })).body);
  for (const part of [
    '[/hours](</hours>)',
    '[Hours](/hours) [Host](https://example.com/admin)',
    `curl https://${host}/`,
  ])
    expect(full).toContain(part);
  expect((await get('/llms.txt', { host: 'forged.test' })).text).toMatch(/^# Main\n[^]*\(\/admin\.md\)/);
  const forwarded = await get('/llms.txt', { host: 'example.com', 'x-forwarded-host': host });
  expect(forwarded.headers['cache-control']).toBe('private, no-store');
});

test('a host is written into a link only if `origins` has it or a pattern for it', async () => {
  const { get } = await tenantApp({ origins: ['https://*.example.com', 'http://Bakery.test:8080/'] });
  const origins = {
    'bakery.example.com': 'https://bakery.example.com',
    'BAKERY.example.com:443': 'https://bakery.example.com',
    'bakery.test:8080': 'http://bakery.test:8080',
    'bakery.test': '',
    'bakery.example.com:8080': '',
    'bakery.other.example.com': '',
    'bakery.example.com.other.test': '',
  };
  for (const [host, origin] of Object.entries(origins))
    expect((await get('/sitemap.xml', { host })).text, host).toContain(`<loc>${origin}/hours</loc>`);
});

test("a token that the app rotates while it is asked about a guarded page's file reaches the reader", async () => {
  const files = { 'content/a.md': '# A\n\n![Plan](./a.svg)', 'content/a.svg': '<svg/>' };
  const store = await makeApp(files, {}).build();
  const server = http.createServer(({ headers }, response) =>
    response.writeHead(401, headers.cookie === 'refresh=1' ? { 'set-cookie': 'refresh=2' } : {}).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close().closeAllConnections();
  });
  const path = Object.keys(store.index.files).find((each) => each.endsWith('.svg'));
  const plan = { headers: {}, codings: ['identity'], error: 'markdown' };
  const reply = await fileReply(store, plan, path, { headers: { cookie: 'refresh=1' }, conditions: {}, token: 't' });
  expect(reply).toMatchObject({
    status: 404,
    cookies: ['refresh=2'],
    headers: { 'cache-control': 'private, no-store' },
  });
});
