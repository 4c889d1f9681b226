import { describe, expect, test, vi } from 'vitest';
import { frontMatter } from '../../../build/testing/app.js';
import { MAX_RENDERS } from '../../../derive/page-list.js';
import { app, page, redirect, urlset } from '../../testing/served-app.js';
import { listPages, searchPages } from '../mcp/find-pages.js';

const INDEXES = ['/llms.txt', '/llms-full.txt', '/sitemap.md'];
const SITEMAP = { 'app/sitemap.js': '' };
const ROBOTS = { 'app/robots.js': '' };

const linking = (title, ...hrefs) => page(title, { body: hrefs.map((href) => `<a href="${href}">Go</a>`).join(' ') });
const product = (name) => page(`The ${name}`, { body: `<p>Glazed ${name} from the kiln.</p>` });
const products = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`/p/${at}`, product(`mug${at}`)]));
const listed = async ({ get }, headers) =>
  (await get('/sitemap.md', headers)).text.match(/(?<=\]\()\/.*(?=\.md\))/g)?.sort() ?? [];
const found = async ({ call }, query, headers) =>
  (await searchPages(call(headers), { query })).results.map(({ path }) => path);
const later = (ms) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true });

/** A shop whose sitemap names all of `answers`. None is prerendered. */
function shop(answers, options = {}) {
  answers['/sitemap.xml'] = urlset(Object.keys(answers));
  return app(answers, { prerendered: [], files: SITEMAP, ...options });
}

/** How many pages `action` has the app render. */
async function rendersOf({ asked }, action) {
  const before = asked.length;
  await action();
  return asked.slice(before).filter((path) => path !== '/sitemap.xml').length;
}

describe('what is published', () => {
  const SECRETS = {
    '/share/k7f3a9': page('Shared quince'),
    '/launch-q3': page('Launch quince'),
    '/internal/plan': page('Plan quince'),
  };
  const robots = { html: 'User-agent: *\nDisallow: /internal/\n' };

  test.each([
    ['its sitemap', { '/sitemap.xml': urlset(['/', '/about', '/internal/plan']) }, SITEMAP],
    ['links', {}, {}],
  ])('a page that the app does not publish by %s is in no index, and is never requested', async (_, more, files) => {
    const answers = {
      '/': linking('Home', '/about', '/internal/plan'),
      '/about': page('About'),
      '/robots.txt': robots,
    };
    const site = await app({ ...answers, ...SECRETS, ...more }, { files: { ...ROBOTS, ...files } });
    expect(await listed(site)).toEqual(['/about', '/index']);
    for (const path of INDEXES) expect((await site.get(path)).text, path).not.toMatch(/quince|k7f3|launch|plan\.md/i);
    for (const path of ['/share/x.md', '/launch.md', '/internal/pla.md'])
      expect(await site.missing(path), path).not.toMatch(/k7f3|launch|internal/i);
    expect(await site.missing('/abut.md')).toContain('/about.md');
    expect(await found(site, 'quince')).toEqual([]);
    expect((await listPages(site.call(), {})).pages.map(({ path }) => path)).toEqual(['/', '/about']);
    expect(site.asked.filter((path) => path in SECRETS)).toEqual([]);
  });

  test('a sitemap also decides for linked pages and sources, and the home page still names the site', async () => {
    const answers = {
      '/': linking('Acme', '/linked'),
      '/linked': page('Linked'),
      '/source': page('Source'),
      '/named': page('Named'),
      '/order': { status: 401 },
      '/sitemap.xml': {
        html: '<sitemapindex><sitemap><loc>http://unused.invalid/more.xml</loc></sitemap></sitemapindex>',
      },
      '/more.xml': urlset(['/named', '/order', '/linked?colour=red']),
    };
    const files = { ...SITEMAP, 'content/source.md': '# Source' };
    const site = await app(answers, { files, config: { contentDir: 'content' } });
    expect(await listed(site)).toEqual(['/named']);
    expect((await site.get('/llms.txt')).text).toMatch(/^# Acme\n/);
  });

  test('the sitemaps of generateSitemaps and of robots.txt are read', async () => {
    const answers = {
      '/sitemap/0.xml': urlset(['/a']),
      '/robots.txt': { html: 'Sitemap: https://example.com/pages.xml' },
      '/pages.xml': urlset(['/b']),
      '/a': page('A'),
      '/b': page('B'),
    };
    expect(await listed(await app(answers, { files: { ...SITEMAP, ...ROBOTS } }))).toEqual(['/a', '/b']);
  });

  test('links are followed through redirects and translations, but not with a query, nofollow or to a file', async () => {
    const body = `<a class="a" href='/old#top'>1</a> <a href="/cart?add=1">2</a> <a href="/out" rel="nofollow">3</a>
      <a href="https://other.test/away">4</a> <a href="/api/ping">5</a> <a href="/deep.md">6</a>
      <script>"<a href=\\"/quoted\\">"</script> <a href="/r&amp;d">7</a>`;
    const answers = {
      '/': page('Home', { body, head: '<link rel="alternate" hreflang="de" href="/de">' }),
      '/old': redirect('/new'),
      '/new': linking('New', 'https://example.com/deep'),
      '/deep': page('Deep'),
      '/r&d': page('Research'),
      '/de': page('Start', { lang: 'de' }),
    };
    const site = await app(answers, { prerendered: [], files: { 'app/api/ping/route.js': '' } });
    expect(await listed(site)).toEqual(['/de', '/deep', '/index', '/new', '/r%26d']);
    expect(site.asked.filter((path) => !(path in answers))).toEqual([]);
  });

  test('the config adds paths and leaves paths out, but does not overrule robots.txt', async () => {
    const answers = { '/': linking('Home', '/about'), '/about': page('About'), '/robots.txt': robots, ...SECRETS };
    const paths = { '/share': { listed: true }, '/internal': { listed: true }, '/about': { unlisted: true } };
    expect(await listed(await app(answers, { files: ROBOTS, config: { paths } }))).toEqual(['/index', '/share/k7f3a9']);
  });

  test.each([
    ['User-agent: GPTBot\nDisallow: /a', ['/index']],
    ['User-agent: GPTBot\nDisallow: /\n\nUser-agent: *\nAllow: /', ['/a', '/index']],
    ['\uFEFFuser-agent: *\r\nDisallow: /*a$ # drafts\r\n', ['/index']],
  ])('robots.txt binds the indexes for each crawler that may fetch them: %j', async (html, expected) => {
    const answers = { '/': linking('Home', '/a'), '/a': page('A'), '/robots.txt': { html } };
    expect(await listed(await app(answers, { files: ROBOTS }))).toEqual(expected);
  });

  test("an index on a host holds only what that host's guard lets through", async () => {
    const guard = (path, host) => (host === 'staging.test' && path === '/docs' ? { status: 401 } : undefined);
    const site = await app({ '/': linking('Home', '/docs'), '/docs': product('teapot') }, { guard });
    expect(await found(site, 'teapot')).toEqual(['/docs']);
    for (const headers of [{ host: 'staging.test' }, { host: 'staging.test', 'x-forwarded-host': 'example.com' }]) {
      for (const path of INDEXES) expect((await site.get(path, headers)).text, path).not.toMatch(/teapot/);
      expect(await found(site, 'teapot', headers)).toEqual([]);
      expect(await site.missing('/doc.md', headers)).not.toContain('/docs');
    }
    expect((await site.get('/llms-full.txt', { host: 'www.example.com' })).text).toContain('Glazed teapot');
  });

  test('there is a feed only if a page has a date', async () => {
    const answers = { '/': page('Home') };
    const { get } = await app(answers);
    expect((await get('/feed.xml')).status).toBe(404);
    answers['/'] = page('Home', { head: '<meta property="article:published_time" content="2025-03-04">' });
    expect((await get('/feed.xml')).text).toContain('<updated>2025-03-04');
  });
});

describe('text only while it is current', () => {
  test.each([5, 100])(
    'a deleted product leaves at once, on a busy server with %i of them',
    async (count) => {
      const answers = products(count);
      const site = await shop(answers);
      await Promise.all(Array.from({ length: 30 }, () => [site.get('/llms-full.txt'), found(site, 'mug3')]).flat());
      expect(await found(site, 'mug3')).toContain('/p/3');
      delete answers['/p/3'];
      expect((await site.get('/llms-full.txt')).text).not.toMatch(/mug3\b/);
      expect(await found(site, 'mug3')).not.toContain('/p/3');
    },
    30_000,
  );

  test.each([
    ['a 500', { status: 500 }],
    ['a failed Suspense boundary', page('Stock', { body: '<p>Loading stock</p><script>$RX("B:0","1289")</script>' })],
  ])('after %s a page is a link, until it is read again', async (_, failure) => {
    const answers = { '/': linking('Home', '/mug'), '/mug': product('mug') };
    const { get } = await app(answers);
    await get('/llms.txt');
    answers['/mug'] = failure;
    expect((await get('/llms.txt')).text).toContain('[The mug](/mug.md)');
    expect((await get('/llms-full.txt')).text).toMatch(
      /^(?![^]*(Glazed|Loading))[^]*lacks the text of 1 [^]*<\/mug\.md>/,
    );
    answers['/mug'] = product('jug');
    later(11_000);
    expect((await get('/llms-full.txt')).text).toContain('Glazed jug');
  });

  test('an index says so if it lacks a page that has never answered, and no cache keeps it', async () => {
    const files = {
      'content/index.md': frontMatter({ title: 'Home', date: '2025-03-04' }),
      'content/broken.md': '# B',
    };
    const answers = { '/': page('Home', { body: '<p>Text.</p>' }), '/broken': { status: 500 } };
    const { get } = await app(answers, { files, config: { contentDir: 'content' } });
    for (const path of [...INDEXES, '/sitemap.xml', '/feed.xml']) {
      const { text, headers } = await get(path);
      expect(text, path).toContain('This index is incomplete: the site has not answered for 1 of its pages.');
      expect(headers['cache-control'], path).toBe('no-store');
    }
  });

  test("another zone's style sheet is read through the app, and a page whose sheet is lost is a link", async () => {
    const styled = (href) =>
      page(href, {
        h1: 'Styled',
        head: `<link rel="stylesheet" href="${href}">`,
        body: '<p>Plain</p><p class="x">Veiled</p>',
      });
    const { get } = await app({
      '/': linking('Home', '/zone', '/lost'),
      '/zone': styled('/blog/_next/static/a.css'),
      '/blog/_next/static/a.css': { headers: { 'content-type': 'text/css' }, html: '.x{display:none}' },
      '/lost': styled('https://other.test/_next/static/b.css'),
    });
    expect((await get('/sitemap.xml')).text).toMatch(/<loc>\/lost<[^]*<loc>\/zone</);
    expect((await get('/llms-full.txt')).text).toMatch(/^(?![^]*Veiled)[^]*Plain[^]*<\/lost\.md>/);
  });
});

describe('at any size', () => {
  test('every page of a large sitemap is listed, and each request renders a bounded number', async () => {
    const site = await shop({ ...products(3000), '/shipping': page('Shipping rates'), '/': page('Shop') });
    // The list's deadline never comes, so no request of one step arrives during the next.
    vi.useFakeTimers({ toFake: ['Date'] });
    let text = '';
    const readWhole = async (path) => {
      const part = (await site.get(path)).text;
      text += part;
      for (const [, next] of part.matchAll(/\((\S*llms(-\d+)?\.txt)\)/g)) await readWhole(next);
    };
    expect(await rendersOf(site, () => readWhole('/llms.txt'))).toBeLessThanOrEqual(MAX_RENDERS);
    expect(new Set(text.match(/\/p\/\d+\.md/g)).size).toBe(3000);
    expect(text).toContain('/shipping.md');
    expect(await rendersOf(site, async () => (text = await site.missing('/q/2999.md')))).toBeLessThanOrEqual(
      MAX_RENDERS + 5,
    );
    expect(text).toContain('[The mug2999]');
    let answer;
    const search = async () => (answer = await searchPages(site.call(), { query: 'glazed' }));
    expect(await rendersOf(site, search)).toBeLessThanOrEqual(MAX_RENDERS + 10);
    expect(answer.notice).toMatch(/only part of the site: the text of \d+/);
  }, 60_000);

  test('with no sitemap, each list goes on from where the last one stopped', async () => {
    const answers = products(60);
    const site = await app({ ...answers, '/': linking('Shop', ...Object.keys(answers)) }, { prerendered: [] });
    expect((await site.get('/llms.txt')).text).toContain('has not answered for 21 of its pages');
    expect(await listed(site)).toHaveLength(61);
  });

  test('the bound holds while the app fails, and search and the 404 say so', async () => {
    const guard = (path) => (path.startsWith('/p/') ? { status: 500 } : undefined);
    const site = await shop(products(200), { guard });
    const listOften = async () => {
      for (let round = 0; round < 10; round++) expect((await listPages(site.call(), {})).pages).toHaveLength(100);
    };
    expect(await rendersOf(site, listOften)).toBeLessThanOrEqual(MAX_RENDERS);
    expect(await searchPages(site.call(), { query: 'mug' })).toMatchObject({ results: [], notice: expect.any(String) });
    expect(await site.missing('/q/7.md')).toContain('only part of the site');
  });

  test('a rate limit ends the requests of a list', async () => {
    const site = await shop(products(30), { guard: (path) => (path.startsWith('/p/') ? { status: 429 } : undefined) });
    expect(await rendersOf(site, async () => expect(await listed(site)).toHaveLength(30))).toBeLessThanOrEqual(9);
  });

  test('a page that hangs is waited for once, and fails nothing', async () => {
    const site = await shop({ ...products(2), '/slow': { hangs: true } });
    expect(await listed(site)).toEqual(['/p/0', '/p/1', '/slow']);
    expect(await found(site, 'mug1')).toContain('/p/1');
    expect((await site.get('/llms-full.txt')).text).toContain('Glazed mug0');
    expect(site.asked.filter((path) => path === '/slow')).toHaveLength(1);
  }, 20_000);

  test('a sitemap that fails gives way to its last copy, and with none nothing is listed', async () => {
    let isDown = true;
    const guard = (path) => (isDown && path === '/sitemap.xml' ? { status: 500 } : undefined);
    const site = await shop(products(1), { guard });
    expect((await site.get('/llms.txt')).status).toBe(503);
    isDown = false;
    await site.get('/llms.txt');
    isDown = true;
    expect(await listed(site)).toEqual(['/p/0']);
  });
});
