import { expect, test } from '@playwright/test';
import { ask } from '../support/http';
import { describeApp, expectRefused, expectShown, formatsOf, INDEXES, linksIn, type Site } from './support';

const SITE_URL = 'http://shops.test';
const OWNER = { cookie: 'session=1' };

const MIX = {
  hosts: ['shops.test', 'bakery.shops.test', 'nobody.shops.test'],
  pages: ['/', '/hours', '/orders', '/admin', '/help/1', '/themes/linen', '/s/bakery'],
  routes: ['/sitemap.xml'],
  cookies: [OWNER.cookie],
  // Next keeps on disk the pages that it renders on demand, and other tests ask only one of the two builds for them.
  ignored: ['x-nextjs-cache'],
};

const setGoods = (site: Site, query: string) => fetch(`${site.server().url}/api/state?${query}`, { method: 'POST' });

/** Calls an MCP tool, and gives the response's text. The SDK's client cannot name a host. */
async function call(site: Site, name: string, input: object, host = 'shops.test') {
  const headers = { host, accept: 'application/json, text/event-stream', 'content-type': 'application/json' };
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: input } });
  const { status, text } = await ask(site.server().url, '/mcp', headers, 'POST', Buffer.from(body));
  expect([status, text]).toEqual([200, expect.stringContaining('structuredContent')]);
  return text;
}

describeApp('tenants by subdomain', { app: 'platform', siteUrl: SITE_URL, mix: () => MIX }, (site) => {
  const { get } = site;

  // The bakery's pages are prerendered, and the florist's are not.
  for (const tenant of ['bakery', 'florist']) {
    const host = { host: `${tenant}.shops.test` };

    test(`the ${tenant} has its own pages in five formats, and nothing in them names a host`, async () => {
      await expectShown(site, '/', `Come into the ${tenant}.`, () => host);
      await expectShown(site, '/hours', `The ${tenant} opens at six.`, () => host);
      for await (const { label, answer } of formatsOf(site, '/', () => host))
        expect(`${answer.headers.link} ${answer.text}`, label).not.toMatch(/shops\.test|\.invalid/);
      const { text, links } = await get('/index.md', host);
      expect(text).toMatch(/^canonical: \/$[^]*\]\(\/llms\.txt\)[^]*\]\(\/hours\)/m);
      expect(links).toContainEqual({ href: '/', rel: 'canonical' });
      const missing = await get('/nowhere', { ...host, accept: 'text/markdown' });
      expect([missing.status, missing.text]).toEqual([404, expect.not.stringMatching(/shops\.test|\.invalid/)]);
    });

    test(`the ${tenant}'s orders are for its owner alone`, async () => {
      await expectRefused(site, '/orders', 401, 'nine', host);
      await expectShown(site, '/orders', `The ${tenant} has nine open orders.`, () => ({ ...host, ...OWNER }));
    });

    test(`the ${tenant}'s indexes have its public pages alone`, async () => {
      for (const headers of [host, { ...host, ...OWNER }]) {
        const llms = await get('/llms.txt', headers);
        expect(llms.text).toMatch(new RegExp(`^# The ${tenant}\n`));
        expect(linksIn(llms)).toEqual(['/index.md', '/hours.md', '/llms-full.txt']);
        // The app has its own sitemap.
        for (const href of [...INDEXES.filter((each) => each !== '/sitemap.xml'), '/robots.txt']) {
          const { status, text } = await get(href, headers);
          expect([status, text], href).toEqual([200, expect.not.stringMatching(/shops\.test|admin|orders|Question/i)]);
        }
      }
    });
  }

  test('a tenant that does not exist has no index', async () => {
    expect((await get('/llms.txt', { host: 'nobody.shops.test' })).status).toBe(404);
  });

  test('any other host gets the main site, under its own origin', async () => {
    for (const host of ['shops.test', 'www.shops.test', 'forged.test']) {
      expect((await get('/index.md', { host })).text).toContain(`canonical: ${SITE_URL}/\n`);
      const { text } = await get('/llms.txt', { host });
      expect(text).toContain(`[The handbook](${SITE_URL}/docs.md)`);
      expect(text).not.toMatch(/forged|www|bakery/);
    }
  });

  test("a dynamic page that the app's sitemap names is listed, if it exists", async () => {
    const { text } = await get('/llms.txt');
    expect(text).toContain(`[The linen theme](${SITE_URL}/themes/linen.md)`);
    expect(text).not.toContain('withdrawn');
  });

  const full = async (headers?: Record<string, string>) => (await get('/llms-full.txt', headers)).text;

  test('a page that the sitemap does not name, or that robots.txt disallows, is in no index or 404', async () => {
    for (const href of ['/llms.txt', '/llms-full.txt', '/sitemap.md', '/launch.md', '/shares/k7f3a.md', '/plan.md'])
      expect((await get(href)).text, href).not.toMatch(/quince|k7f3a9|launch-q3|internal|admin/i);
    expect((await get('/doc.md')).text).toContain(`${SITE_URL}/docs.md`);
    expect((await get('/launch-q3.md')).text).toContain('A quince launch');
    expect((await get('/feed.xml')).status).toBe(404);
  });

  test('postbuild names the public pages that it left out, and how to add them', () => {
    expect(site.postbuildLog()).toMatch(/sitemap does not name it: .*\/launch-q3, \/share\/k7f3a9\n/);
    expect(site.postbuildLog()).toMatch(/robots.txt disallows it: \/internal\/plan\n[^]*listed: true/);
  });

  test("a guard on one host keeps the page out of that host's indexes", async () => {
    expect(await full()).toContain('The handbook');
    expect(await full({ host: 'staging.test' })).toMatch(/^(?![^]*handbook)[^]*Every shop gets a subdomain/);
    expect((await get('/doc.md', { host: 'staging.test' })).text).not.toContain('/docs');
    expect(await call(site, 'search', { query: 'handbook' })).toContain('/docs');
    expect(await call(site, 'search', { query: 'handbook' }, 'staging.test')).not.toContain('/docs');
  });

  test("a page with another zone's style sheet is a link", async () => {
    expect(await full()).toContain(`<${SITE_URL}/zone.md>`);
  });

  test('a page that is deleted, fails inside Suspense or hangs has no text in an index, and fails none', async () => {
    await expect.poll(full).toMatch(/Each jug is glazed[^]*Each mug is glazed[^]*Each vase is glazed/);
    await expect.poll(() => call(site, 'search', { query: 'glazed mug' })).toContain('Each mug is glazed');
    await setGoods(site, 'mug=deleted&jug=failing&vase=hanging');
    const text = await full();
    expect(text).toContain('The handbook');
    expect(text).not.toMatch(/glazed|Loading stock|goods\/mug/);
    for (const name of ['jug', 'vase']) expect(text).toContain(`<${SITE_URL}/goods/${name}.md>`);
    expect(await call(site, 'search', { query: 'glazed mug' })).not.toMatch(/is glazed|Loading stock/);
    expect((await get('/goods/jug.md')).status).toBe(500);
    await setGoods(site, '');
  });
});

describeApp(
  'a shop of 705 products',
  { app: 'platform', siteUrl: SITE_URL, env: () => ({ STOCK: '705' }), mix: () => ({ ...MIX, count: 24 }) },
  (site) => {
    const renders = () => site.server().output().split('Rendered ').length - 1;

    test('a cold llms.txt names every page after at most 50 renders, and the 404 names the nearest', async () => {
      let text = (await site.get('/llms.txt')).text;
      for (const [, part] of text.matchAll(/\(http:\/\/shops\.test(\S*llms(-\d+)?\.txt)\)/g))
        text += (await site.get(part)).text;
      expect(new Set(text.match(/\/goods\/plate-\d+\.md/g)).size).toBe(705);
      expect(text).toContain('/docs.md');
      expect(renders()).toBeLessThanOrEqual(50);
      expect((await site.get('/good/plate-704.md')).text).toContain('/goods/plate-704.md');
    });

    test('while the database is down, five lists render at most 50 pages, and search says what it lacks', async () => {
      await setGoods(site, 'all=failing');
      const before = renders();
      for (let round = 0; round < 5; round++) expect(await call(site, 'list_pages', {})).toContain('/goods/plate-');
      expect(renders() - before).toBeLessThanOrEqual(50);
      expect(await call(site, 'search', { query: 'glazed' })).toMatch(/^(?![^]*is glazed)[^]*only part of the site/);
    });
  },
);

describeApp(
  '25 requests in five seconds',
  {
    app: 'platform',
    siteUrl: SITE_URL,
    env: () => ({ RATE_LIMIT: '25' }),
    mix: () => ({ ...MIX, count: 24, isLimited: true }),
  },
  (site) => {
    const refusals = () => site.server().output().split('Refused').length - 1;

    test('every index has all 40 pages, as links if need be, and a refusal ends its requests', async () => {
      expect(linksIn(await site.get('/llms.txt')).filter((url) => url.includes('/help/'))).toHaveLength(40);
      // Only the requests that were under way when the limit was reached.
      expect(refusals()).toBeLessThanOrEqual(16);
      expect(new Set((await site.get('/llms-full.txt', OWNER)).text.match(/\/help\/\d+/g)).size).toBe(40);
      expect(refusals()).toBeGreaterThan(0);
    });

    test("a reader's requests count once each, and a reader over the limit gets 429 in every format", async () => {
      const reader = { 'x-forwarded-for': '198.51.100.7' };
      await expectShown(site, '/help/1', 'Question 1', () => ({ 'x-forwarded-for': '198.51.100.8' }));
      const burst = await Promise.all(Array.from({ length: 25 }, () => site.get('/themes/linen.md', reader)));
      expect(burst.map(({ status }) => status)).toEqual(Array(25).fill(200));
      await Promise.all(Array.from({ length: 25 }, () => site.get('/help/1.md', reader)));
      const refused = await Promise.all(
        ['html', 'md', 'jsonld', 'json', 'txt'].map((end) => site.get(`/help/1.${end}`, reader)),
      );
      for (const { status, headers } of refused) expect([status, 'retry-after' in headers]).toEqual([429, true]);
    });
  },
);
