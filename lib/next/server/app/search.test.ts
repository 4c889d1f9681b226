import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { frontMatter, makeApp, problemsOf } from '../../../build/testing/app.js';
import { validateConfig } from '../../../config/validate.js';
import { appUrlOf } from '../../testing/app-url.js';
import { fetchAnonymously } from './fetch-html.js';
import { missingReply } from './missing.js';
import { search } from './search.js';

const SOURCES = {
  'en/guides/brewing': ['Brewing [tea] <well>', 'Warm the pot.\n\n## Water\n\nSoft water, just off the boil.'],
  'de/guides/brewing': ['Tee aufgießen', 'Die Kanne wärmen.\n\n## Wasser\n\nWeiches Wasser, größere Tassen.'],
  'ja/guides/brewing': ['お茶の淹れ方', '急須を温めます。\n\n## 水\n\n軟水とキャッシュを使う。'],
  'ar/guides/brewing': ['تحضير الشاي', 'سخِّن الإبريق.'],
  'en/guides/storing': ['Storing', 'Keep a tin shut, away from water.'],
  'en/guides/teaser': ['Teaser', 'A first sip.\n\nPaywalled oolong.'],
  'en/guides/guarded': ['Guarded', 'Members get puerh.'],
  'en/guides/noindex': ['Noindex', 'Quiet sencha.'],
  'en/guides/unlisted': ['Unlisted', 'Hidden matcha.'],
  'en/guides/private': ['Private', 'Locked assam.'],
};

function pageOf([title, body], head = '') {
  const blocks = body
    .split('\n\n')
    .map((block) => block.replace(/^## (.*)/, '<h2>$1</h2>').replace(/^[^<].*/, '<p>$&</p>'));
  const name = title.replace('<', '&lt;');
  return `<html><head><title>${name}</title>${head}</head><body><main><h1>${name}</h1>${blocks.join('')}</main></body></html>`;
}

/** A store of `SOURCES`, and an app that withholds some of them. `shown` is by path, and a number is a status. */
async function site() {
  const files = Object.entries(SOURCES).map(([name, [title, body]]) => [
    `content/${name}.md`,
    frontMatter({ title, ...(name.endsWith('unlisted') && { unlisted: true }) }, body),
  ]);
  const config = { appPages: true, search: '/search', paths: { '/guides/private': { private: true } } };
  const store = await makeApp(Object.fromEntries(files), config).build();
  const shown = {
    ...Object.fromEntries(
      Object.entries(SOURCES).map(([name, page]) => [`/${name.replace(/^en\//, '')}`, pageOf(page)]),
    ),
    '/guides/teaser': pageOf(['Teaser', 'A first sip.']),
    '/guides/guarded': 403,
    '/guides/noindex': pageOf(SOURCES['en/guides/noindex'], '<meta name="robots" content="noindex">'),
  };
  const asked = [];
  const server = http.createServer((request, response) => {
    const [url, { headers }] = [appUrlOf(request), request];
    asked.push({ url, cookie: headers.cookie });
    const page = shown[url] ?? 404;
    if (typeof page === 'number') response.writeHead(page).end();
    else response.writeHead(200, { 'content-type': 'text/html' }).end(page);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  const requester = (headers = {}) => ({ headers: { cookie: 'member=1', ...headers }, conditions: {} });
  const hits = (query, locale = 'en') =>
    search(store, fetchAnonymously(store.site.origin, requester()), query, locale, 10);
  const find = async (query, locale) =>
    (await hits(query, locale)).map(({ anonymous }) => `${anonymous.page.locale} ${anonymous.page.path}`);
  const missing = async (path, format, headers) => {
    const reply = await missingReply(store, requester(headers), path, format);
    return { ...reply, text: String(reply.body) };
  };
  return { store, shown, asked, hits, find, missing };
}

test("search finds a teaser's own words, and nothing that an anonymous visitor does not get", async () => {
  const { find, hits, asked } = await site();
  expect((await hits('sip'))[0].excerpt.map(({ text }) => text).join('')).toBe('A first sip.');
  for (const word of ['oolong', 'puerh', 'guarded', 'sencha', 'matcha', 'assam', 'agents'])
    expect(await find(word), word).toEqual([]);
  expect(asked.filter(({ cookie }) => cookie)).toEqual([]);
});

test('a page that is withdrawn or cut after it was indexed is not found, and new text soon is', async () => {
  const { find, shown } = await site();
  expect(await find('water')).toEqual(['en /guides/brewing', 'en /guides/storing']);
  shown['/guides/brewing'] = 401;
  shown['/guides/storing'] = pageOf(['Storing', 'Use a caddy.']);
  expect(await find('water')).toEqual([]);
  vi.setSystemTime(Date.now() + 3_600_000);
  expect(await find('caddy')).toEqual(['en /guides/storing']);
  expect(await find('pot')).toEqual([]);
});

test('a page is found by its H1, where its title says something else', async () => {
  const { find, shown } = await site();
  shown['/guides/teaser'] = pageOf(['Teaser', 'A first sip.']).replace('<h1>Teaser', '<h1>Darjeeling');
  expect(await find('darjeeling')).toEqual(['en /guides/teaser']);
});

test('a result leads to the heading, and marks the words', async () => {
  const { hits } = await site();
  expect((await hits('soft boi'))[0]).toMatchObject({
    id: 'water',
    heading: 'Water',
    excerpt: [
      { text: 'Soft', match: true },
      { text: ' water, just off the ', match: false },
      { text: 'boil', match: true },
      { text: '.', match: false },
    ],
  });
  expect((await hits('brewing'))[0].heading).toBeUndefined();
  expect((await hits('キャッシュ', 'ja'))[0].excerpt.filter(({ match }) => match)).toEqual([
    { text: 'キャッシュ', match: true },
  ]);
});

test('every language is searched in its own spelling, and then the pages that lack it', async () => {
  const { find } = await site();
  const queries = {
    de: ['GROSSERE', 'wärm', 'Weichs'],
    ja: ['急須', '軟水', 'ｷｬｯｼｭ', '茶', '方'],
    ar: ['ابريق', 'سخن', 'شاي'],
  };
  for (const [tag, words] of Object.entries(queries))
    for (const word of words) expect(await find(word, tag), word).toEqual([`${tag} /guides/brewing`]);
  expect(await find('tin', 'de')).toEqual(['en /guides/storing']);
  expect(await find('boil', 'de')).toEqual([]);
  expect(await find('how to keep a tin shut')).toEqual(['en /guides/storing']);
  for (const query of ['', ' ', '*', '\ud800', '__proto__', 'constructor', 'x'.repeat(100_000)])
    expect(await find(query)).toEqual([]);
});

test("a 404 is in the URL's language, and names the nearest pages, llms.txt and the search page", async () => {
  const { missing } = await site();
  const german = await missing('/de/guides/brewnig.md', 'markdown');
  expect(german.headers).toMatchObject({ 'content-language': 'de', vary: 'Accept' });
  expect(german.text).toMatch(/^# 404 Nicht gefunden\n/);
  expect(german.text).toContain('Ähnliche Seiten\n\n- [Tee aufgießen](<https://example.com/de/guides/brewing.md>)\n');
  expect(german.text).toContain('`https://example.com/de/search.md?q=`');
  expect(JSON.parse((await missing('/docs/brewing', 'problem')).text)).toMatchObject({
    status: 404,
    pages: [{ title: 'Brewing [tea] <well>', href: 'https://example.com/en/guides/brewing' }],
    index: 'https://example.com/llms.txt',
    search: 'https://example.com/search.json?q=',
  });
  expect((await missing('/brew', 'markdown')).text).toContain('[Brewing \\[tea\\] \\<well>]');
  expect((await missing('/brew', 'html')).text).toContain('>Brewing [tea] &#60;well&#62;</a>');
  const negotiated = await missing('/brew', 'html', { 'accept-language': 'ar' });
  expect(negotiated.headers.vary).toBe('Accept, Accept-Language');
  expect(negotiated.text).toContain('<html lang="ar" dir="rtl">');
});

test('a 404 names no page that the indexes may not hold, and our own asks for none', async () => {
  const { missing, asked } = await site();
  await missing('', 'html');
  expect(asked).toEqual([]);
  for (const name of ['guarded', 'noindex', 'unlisted', 'private'])
    expect((await missing(`/guides/${name}x`, 'problem')).text.toLowerCase()).not.toContain(name);
  for (const path of ['', '/', '/%ff', `/${'a/'.repeat(4000)}`])
    expect((await missing(path, 'problem')).status).toBe(404);
});

test("each language's llms.txt points to its search page", async () => {
  const { store } = await site();
  expect(await store.file('/llms.txt')).toContain('this URL: `https://example.com/search.md?q=`\n');
  expect(await store.file('/de/llms.txt')).toContain('`https://example.com/de/search.md?q=`\n');
  const messageFor = async (config) =>
    (await problemsOf(() => validateConfig(config, { file: 'c.ts', text: '' })))[0].message;
  expect(await messageFor({ search: '/search?q=' })).toContain('search cannot be');
});
