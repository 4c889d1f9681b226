import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeApp } from '../../../build/testing/app.js';
import { app as servedApp, page, PROSE, redirect } from '../../testing/served-app.js';
import { fileReply } from './files.js';

/** An app whose config lists every prerendered page. */
const app = (answers, { config = {}, ...rest } = {}) =>
  servedApp(answers, { ...rest, config: { ...config, paths: { '/': { listed: true }, ...config.paths } } });

const FULL = '- [llms-full.txt](/llms-full.txt)';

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

function tenantApp(config) {
  const guard = (path, host) => {
    if (!/^bakery\./.test(host) || !['/', '/hours'].includes(path)) return undefined;
    const body =
      '<p><a href="/hours">Hours</a> <a href="https://example.com/admin">Host</a></p><pre>curl https://bakery.example.com/</pre>';
    return page(path === '/' ? 'Bakery' : 'Hours', { body, route: `/s/bakery${path}`.replace(/\/$/, '') });
  };
  const files = { 'app/s/[name]/page.js': '', 'app/s/[name]/hours/page.js': '' };
  const home = page('Shops', { body: '<a href="/admin">Admin</a>' });
  return servedApp({ '/': home, '/admin': page('Admin') }, { guard, files, config: { name: 'Main', ...config } });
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

test('a tenant is found by the config and the routes, whatever its title', async () => {
  const guard = (path, host) => (path === '/' ? page(`Visit ${Math.random()}`, { h1: host }) : undefined);
  const rewrite = {
    source: '/',
    has: [{ type: 'host', value: '(?<name>.+)\\.shops\\.test' }],
    destination: '/s/:name',
  };
  const routing = { rewrites: { beforeFiles: [rewrite], afterFiles: [], fallback: [] } };
  const { get } = await servedApp({}, { guard, routing, config: { name: 'Main', origins: ['https://*.example.com'] } });
  const isMain = async (host) => (await get('/llms.txt', { host })).text.startsWith('# Main');
  for (const host of ['www.example.com', 'other.test']) expect(await isMain(host), host).toBe(true);
  for (const host of ['florist.example.com', 'florist.shops.test']) expect(await isMain(host), host).toBe(false);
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
  const reply = await fileReply(store, plan, path, { headers: { cookie: 'refresh=1' }, conditions: {} });
  expect(reply).toMatchObject({
    status: 404,
    cookies: ['refresh=2'],
    headers: { 'cache-control': 'private, no-store' },
  });
});

test("each tenant's absolute links to its own host are followed", async () => {
  const guard = (path, host) =>
    page(path === '/' ? 'Shop' : 'Hours', { body: `<a href="https://${host}/hours">Hours</a>` });
  const { get } = await servedApp({}, { guard, config: { origins: ['https://*.example.com'] } });
  for (const host of ['bakery.example.com', 'florist.example.com'])
    expect((await get('/llms.txt', { host })).text, host).toContain(`(https://${host}/hours.md)`);
});
