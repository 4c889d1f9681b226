import { ask, BROWSER } from '../support/http';
import { startNext } from '../support/process';
import { violationsOn } from './support/axe';
import { ARTICLE, expect, open, test, watchForReload } from './support/test';

const PHONE = { width: 360, height: 740 };
const MARKDOWN = { accept: 'text/markdown' };

const title = (page) => page.getByRole('heading', { level: 1 });
const results = (page) => page.locator('.results a');

async function expectSound(page) {
  expect(await violationsOn(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
}

test('the keyboard alone searches and reaches a heading, and the script loads on first use', async ({ page }) => {
  await open(page, `/en${ARTICLE}`);
  await page.waitForLoadState('networkidle');
  const reloaded = await watchForReload(page);
  const script = page.waitForResponse(async (response) => response.request().resourceType() === 'script');
  await page.keyboard.press('Control+k');
  await page.keyboard.type('akam');
  expect(await (await script).text()).toContain('/api/search');
  await expect(results(page).first()).toHaveText('Vary and caches › Caches differ');
  await expect(page.locator('.results mark').first()).toHaveText('Akamai');
  await expectSound(page);

  await page.keyboard.press('ArrowDown');
  await expect(results(page).first()).toBeFocused();
  await page.keyboard.type('ai');
  await expect(page.getByRole('searchbox')).toHaveValue('akamai');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();

  await page.keyboard.press('Meta+k');
  await page.keyboard.type('qqqq');
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText('Nothing found.');
  await page.getByRole('searchbox').fill('cloudfront');
  await expect(page.locator('.results mark').first()).toHaveText('CloudFront');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL('/en/articles/caching#caches-differ');
  await expect(page.getByRole('heading', { name: 'Caches differ' })).toBeInViewport();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(await reloaded()).toBe(false);
});

test('a result whose fragment is in the address bar already is scrolled to', async ({ page }) => {
  await page.setViewportSize(PHONE);
  for (const url of ['/en/articles/caching', '/articles/caching']) {
    await open(page, `${url}#caches-differ`);
    await page.evaluate(() => scrollTo(0, 0));
    await page.keyboard.press('Control+k');
    await page.keyboard.type('akamai');
    await results(page).first().click();
    await expect(page.getByRole('heading', { name: 'Caches differ' })).toBeInViewport();
  }
});

test('the shortcut and the keys after it count before the page has hydrated', async ({ page }) => {
  let release: () => void;
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/_next/static/**/*.js', (route) => held.then(() => route.continue()));
  await page.goto(`/en${ARTICLE}`, { waitUntil: 'commit' });
  await expect(title(page)).toBeVisible();
  await page.keyboard.press('Control+k');
  await page.keyboard.type('akamai');
  await expect(page.getByRole('searchbox')).toHaveValue('akamai');
  release!();
  await expect(results(page).first()).toHaveText('Vary and caches › Caches differ');
  await expect(page.getByRole('searchbox')).toBeFocused();
});

test('a search that fails says so, and Enter then leads to the search page', async ({ page }) => {
  await page.route('**/api/search?*', (route) => route.abort());
  await open(page, '/en');
  await page.keyboard.press('Control+k');
  await page.keyboard.type('akamai');
  await expect(page.getByRole('dialog').getByRole('status')).toContainText('The search failed');
  await page.keyboard.press('Enter');
  await expect(title(page)).toHaveText('Search: akamai');
});

for (const [tag, label, query] of [
  ['ar', 'البحث', 'صيغ'],
  ['ja', '検索', '形式'],
]) {
  test(`search works on a phone in ${tag}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize(PHONE);
    await open(page, `/${tag}/articles`);
    await page.getByRole('link', { name: label, exact: true }).click();
    await page.keyboard.insertText(query);
    await expect(results(page).first()).toHaveAttribute('href', `/${tag}/articles/five-formats`);
    await expect(page.getByRole('dialog')).toBeInViewport({ ratio: 1 });
    await expectSound(page);
    await page.goto(`/${tag}/search?q=${query}`);
    await expect(results(page).first()).toHaveAttribute('href', `/${tag}/articles/five-formats`);
    await expectSound(page);
  });
}

test('the search page answers agents in markdown and JSON, and llms.txt points to it', async ({ site }) => {
  const [, pointed] = /`(http\S+\?q=)`/.exec((await ask(site.url, '/de/llms.txt')).text)!;
  expect(pointed).toBe(`${site.url}/de/search.md?q=`);
  const german = await ask(site.url, '/de/search.md?q=akamai');
  expect(german.headers).toMatchObject({ 'content-language': 'de', 'x-robots-tag': 'noindex' });
  expect(german.text).toContain(`](${site.url}/de/articles/caching.md?md-section=`);

  const english = await ask(site.url, '/search?q=akamai', MARKDOWN);
  const section = '/en/articles/caching.md?md-section=caches-differ';
  expect(english.text).toContain(`1. [Vary and caches › Caches differ](${site.url}${section})`);
  expect((await ask(site.url, section)).text).toMatch(/\n# Vary and caches\n\n## Caches differ\n[^#]*Akamai[^#]*$/);
  expect(english.vary).toEqual(expect.arrayContaining(['accept', 'accept-language']));
  const json = await ask(site.url, '/search?q=akamai', { accept: 'application/json', 'accept-language': 'de' });
  expect(JSON.parse(json.text)).toMatchObject({ language: 'de', markdown: expect.stringContaining('Akamai') });
  expect((await ask(site.url, '/search.md')).text).toContain('?q=');
  expect((await ask(site.url, '/docs/search.md?q=etag')).headers.location).toBe('/search.md?q=etag');
  for (const query of ['%ff', '%00', '<script>x</script>', 'a&q=b', 'x'.repeat(5000)])
    expect((await ask(site.url, `/search?q=${query}`, MARKDOWN)).status, query.slice(0, 20)).toBe(200);
});

test('tabs switch by pointer and by arrows, which follow the direction of the text', async ({ page }) => {
  for (const [tag, ahead, size] of [
    ['en', 'ArrowRight', { width: 1440, height: 900 }],
    ['ar', 'ArrowLeft', PHONE],
  ] as const) {
    await page.setViewportSize(size);
    await open(page, `/${tag}`);
    const [tabs, panel] = [page.getByRole('tab'), page.getByRole('tabpanel')];
    await expect(panel).toContainText('next-negotiate init');
    await tabs.first().press(ahead);
    await expect(tabs.last()).toBeFocused();
    await expect(panel).toContainText('negotiate.config.ts');
    await expect(panel).toHaveAccessibleName((await tabs.last().textContent())!);
    await page.keyboard.press('Tab');
    await expect(panel).toBeFocused();
    await expectSound(page);
    await tabs.first().click();
    await expect(panel).toContainText('next-negotiate init');
  }
});

test("a 404 is in the URL's language, and names the nearest pages", async ({ page }) => {
  await page.setViewportSize(PHONE);
  expect((await page.goto('/ar/article/five-format'))!.status()).toBe(404);
  await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
  await expect(title(page)).toHaveText('الصفحة غير موجودة');
  await expectSound(page);
  await results(page).first().click();
  await expect(page).toHaveURL('/ar/articles/five-formats');
});

for (const hook of ['on', 'off']) {
  test(`so it is in every format, with the hook ${hook}`, async ({ site }) => {
    const server = await startNext(site.dir, { env: { NEGOTIATE_HOOK: hook } });
    try {
      for (const [href, headers, link] of [
        ['/de/artikel/cahcing', BROWSER, '"/de/articles/caching"'],
        ['/de/artikel/cahcing', MARKDOWN, `${site.url}/de/articles/caching.md`],
        ['/de/artikel/cahcing', { accept: 'text/plain' }, `${site.url}/de/articles/caching`],
        ['/de/artikel/cahcing', { accept: 'application/json' }, `"href":"${site.url}/de/articles/caching"`],
        ['/de/artikel/cahcing.md', {}, `${site.url}/de/search.md?q=`],
        ['/de/artikel/cahcing.html', BROWSER, '/de/articles/caching"'],
        ['/de/articles/cachng.html', BROWSER, 'class="not-found"'],
        ['/cahcing.jsonld', { 'accept-language': 'de' }, `${site.url}/de/articles/caching`],
      ] as const) {
        const { status, text } = await ask(server.url, href, headers);
        expect([status, text], href).toEqual([404, expect.stringContaining(link)]);
        expect(text, href).toMatch(/nicht gefunden/i);
      }
    } finally {
      await server.stop();
    }
  });
}

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false, viewport: PHONE });

  test('search is a page, and every tab can be read', async ({ page }) => {
    await page.goto('/de');
    await expect(page.getByRole('tab')).toHaveCount(0);
    for (const text of [
      'In deine App einbauen',
      'Jede Seite antwortet jetzt',
      'Neue Website anlegen',
      'Lege eine Website',
    ])
      await expect(page.locator('.tab').getByText(text)).toBeVisible();
    await page.getByRole('link', { name: 'Suche', exact: true }).click();
    await page.getByRole('searchbox').fill('akamai');
    await page.keyboard.press('Enter');
    await expect(page).toHaveURL('/de/search?q=akamai');
    await results(page).first().click();
    await expect(page).toHaveURL(/\/de\/articles\/caching#./);
  });
});
