import { ask, BROWSER } from '../support/http';
import { violationsOn } from './support/axe';
import { expect, open, test } from './support/test';

const UNTRANSLATED = '/articles/compression';

for (const [width, tag, javaScriptEnabled, notice, menu, languages] of [
  [1440, 'de', true, 'auf Englisch', 'Menü', 'Sprache'],
  [375, 'ar', true, 'الإنجليزية', 'القائمة', 'اللغة'],
  [375, 'ja', false, '英語', 'メニュー', '言語'],
] as const) {
  test.describe(`a reader of ${tag} at ${width} px, JavaScript ${javaScriptEnabled ? 'on' : 'off'}`, () => {
    test.use({ viewport: { width, height: 800 }, javaScriptEnabled });

    test('reads an English page within their own interface, and goes on in their language', async ({ page, site }) => {
      async function follow(href: string): Promise<void> {
        if (width < 960) await page.getByRole('button', { name: menu }).click();
        await page.locator(`.sidebar a[href="${href}"]`).click();
        await expect(page).toHaveURL(href);
      }
      await page.goto(`/${tag}/articles/five-formats`);
      await follow(`/-/${tag}/en${UNTRANSLATED}`);
      await expect(page.locator('h1')).toHaveText('Compression');
      await expect(page.locator('.untranslated')).toContainText(notice);
      await expect(page.locator('html')).toHaveAttribute('lang', 'en');
      await expect(page.locator('link[rel=canonical]')).toHaveAttribute('href', site.url + UNTRANSLATED);
      await expect(page.locator('.header')).toHaveCSS('direction', tag === 'ar' ? 'rtl' : 'ltr');
      await expect(page.locator('article')).toHaveCSS('direction', 'ltr');
      if (javaScriptEnabled) expect(await violationsOn(page)).toEqual([]);

      await page.getByRole('button', { name: languages }).click();
      await expect(page.locator('.language-menu a')).toHaveCount(4);
      await page.keyboard.press('Escape');
      await follow(`/-/${tag}/en/strict/not-acceptable`);
      await expect(page.locator('h1')).toHaveText('406 Not Acceptable');
      await follow(`/${tag}/articles/five-formats`);
      await expect(page.locator('html')).toHaveAttribute('lang', tag);
      await expect(page.locator('.untranslated')).toHaveCount(0);
      expect(await page.context().cookies()).toEqual([]);
    });
  });
}

test("a link in the text to an untranslated page keeps the reader's language", async ({ page }) => {
  await open(page, '/de');
  await page.getByRole('link', { name: 'Loslegen' }).click();
  await expect(page).toHaveURL('/-/de/en/docs');
  await expect(page.locator('.untranslated')).toBeVisible();
});

test.describe('a German browser', () => {
  test.use({ locale: 'de-CH' });

  test('gets its own interface at a URL that names no language, and can still choose English', async ({ page }) => {
    await page.goto(`/de${UNTRANSLATED}`, { waitUntil: 'commit' });
    await expect(page).toHaveURL(`/-/de/en${UNTRANSLATED}`);
    await expect(page.locator('.neighbours .previous a')).toHaveAttribute('href', '/de/articles/caching');
    await open(page, `/en${UNTRANSLATED}`);
    await expect(page.getByRole('button', { name: 'Language' })).toBeVisible();
    await expect(page).toHaveURL(`/en${UNTRANSLATED}`);
  });
});

test('on the wire that page is English, in HTML and in markdown, and is in no index', async ({ site }) => {
  for (const headers of [BROWSER, { accept: 'text/markdown' }]) {
    const answer = await ask(site.url, `/-/de/en${UNTRANSLATED}`, { ...headers, 'accept-language': 'de' });
    expect([answer.status, answer.headers['content-language']]).toEqual([200, 'en']);
    expect(answer.text).toMatch(new RegExp(`canonical(" href=|: )"?${site.url}${UNTRANSLATED}`));
  }
  for (const index of ['/llms.txt', '/de/llms.txt', '/sitemap.xml'])
    expect((await ask(site.url, index)).text).not.toContain('/-/');
});
