import { ask } from '../support/http';
import { violationsOn } from './support/axe';
import { ARTICLE, expect, open, test } from './support/test';

const PAGES = ['/', ARTICLE, '/playground', '/ar/articles/five-formats', '/ja/articles', '/no-such-page'];
const WIDGETS = ['/de/articles/weights', '/strict/not-acceptable'];

const [LIGHT, DARK] = ['rgb(255, 255, 255)', 'rgb(13, 14, 18)'];

for (const [colorScheme, width, urls] of [
  ['light', 1440, [...PAGES, ...WIDGETS]],
  ['dark', 1440, PAGES.slice(0, 3)],
  ['dark', 360, PAGES.slice(0, 3)],
] as const) {
  test(`axe finds nothing in the ${colorScheme} theme at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    for (const url of urls) {
      await page.goto(url);
      await expect(page.locator('body')).toHaveCSS('background-color', colorScheme === 'dark' ? DARK : LIGHT);
      expect.soft(await violationsOn(page)).toEqual([]);
    }
  });
}

test('no page is wider than 360 px, and each has one H1', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const url of [...PAGES, ...WIDGETS, '/playground?lang=ar&client=Chrome']) {
    await page.goto(url);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), url).toBe(360);
    await expect(page.locator('h1')).toHaveCount(1);
  }
});

test('a chosen theme lasts through a change of language, and is set before React loads', async ({ page }) => {
  await open(page, `/de${ARTICLE}`);
  await page.getByRole('button', { name: 'Zwischen hell und dunkel wechseln' }).click();
  await expect(page.locator('body')).toHaveCSS('background-color', DARK);
  await page.locator('article').getByRole('link', { name: 'Compression' }).click();
  await expect(page.locator('html')).toHaveAttribute('lang', 'en');
  await expect(page.locator('body')).toHaveCSS('background-color', DARK);
  await page.route('**/*.js', (route) => route.abort());
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', DARK);
});

test('the keyboard reaches the text, and the language menu', async ({ page }) => {
  await open(page, ARTICLE);
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'Skip to content' })).toBeInViewport();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'Home' })).toBeFocused();
  await page.getByRole('button', { name: 'Language' }).press('Enter');
  await expect(page.getByRole('link', { name: 'English' })).toBeFocused();
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(page).toHaveURL(`/de${ARTICLE}`);
});

test('the buttons copy the markdown and the code', async ({ page, context, site }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await open(page, `/de${ARTICLE}`);
  await page.getByRole('button', { name: 'Als Markdown kopieren' }).click();
  const markdown = (await ask(site.url, `/de${ARTICLE}.md`)).text;
  await expect.poll(clipboard).toBe(markdown);
  await page.getByRole('button', { name: 'Code kopieren' }).first().click();
  await expect.poll(clipboard).toBe(/```http\n([^`]*)\n```/.exec(markdown)![1]);
});

test("the page's actions work by keyboard, hand an assistant its markdown, and are in no format", async ({
  page,
  context,
  site,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, ARTICLE);
  const button = page.getByRole('button', { name: 'Copy as markdown' });
  await expect(button).toBeEnabled();
  await button.press('Enter');
  await expect(page.getByRole('status').first()).toHaveText('Copied');
  for (const [name, suffix] of Object.entries({ 'Open in ChatGPT': '', 'Open in Claude': '.md' })) {
    await page.keyboard.press('Tab');
    const link = page.getByRole('link', { name });
    await expect(link).toBeFocused();
    expect(new URL((await link.getAttribute('href'))!).searchParams.get('q')).toContain(
      `${site.url}/en${ARTICLE}${suffix} `,
    );
  }
  expect(await violationsOn(page)).toEqual([]);
  for (const suffix of ['md', 'json', 'txt'])
    expect((await ask(site.url, `${ARTICLE}.${suffix}`)).text).not.toMatch(/Copy as|Open in/);
});

test('a failed copy says so', async ({ page }) => {
  await open(page, ARTICLE);
  await page.route('**/*.md', (route) => route.fulfill({ status: 503 }));
  await page.getByRole('button', { name: 'Copy as markdown' }).click();
  await expect(page.getByRole('status').first()).toHaveText('Could not copy');
  expect((await page.getByRole('status').first().boundingBox())!.width).toBeGreaterThan(50);
});

test('on a phone the buttons are 44 px, and focus stays in the open menu', async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 740 });
  await open(page, ARTICLE);
  for (const button of await page.locator('.header-row > .icon-button').all()) {
    const { width, height } = (await button.boundingBox())!;
    expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
  }
  await page.getByRole('button', { name: 'Menu' }).press('Enter');
  await expect(page.locator('.sidebar [aria-current=page]')).toBeFocused();
  for (const key of [...Array(16).fill('Tab'), ...Array(16).fill('Shift+Tab')]) {
    await page.keyboard.press(key);
    expect(await page.locator('.sidebar :focus').count()).toBe(1);
  }
});

test('the table of contents follows the reader', async ({ page }) => {
  await open(page, ARTICLE);
  await page.locator('.contents').getByRole('link', { name: 'The language' }).click();
  await expect(page.locator('.contents [aria-current]')).toHaveText('The language');
});

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('an article has its facts, coloured code and formats, and no dead button', async ({ page, site }) => {
    await page.goto(ARTICLE);
    await expect(page.locator('article')).toHaveCount(1);
    await expect(page.locator('time')).toHaveAttribute('datetime', '2026-12-21');
    await expect(page.getByRole('link', { name: 'llms.txt' }).first()).toBeInViewport();
    await expect(page.locator('.language-ts .keyword').first()).toHaveText('import');
    await expect(page.getByRole('button', { name: /Copy|Switch/ })).toHaveCount(0);
    const links = await page.locator('.formats a').all();
    expect(links).toHaveLength(4);
    for (const link of links) {
      const { headers } = await ask(site.url, (await link.getAttribute('href'))!);
      expect(headers['content-type']).toContain(await link.getAttribute('type'));
    }
  });

  test('Arabic runs from right to left, in its own words, and its code does not', async ({ page }) => {
    await page.goto('/ar/articles/five-formats');
    await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
    await expect(page.locator('pre').first()).toHaveCSS('direction', 'ltr');
    const contents = page.getByRole('navigation', { name: 'في هذه الصفحة' });
    expect((await contents.boundingBox())!.x).toBeLessThan((await page.locator('main').boundingBox())!.x);
  });

  for (const [url, title, label, home] of [
    ['/no-such-page', 'Page not found', 'Go to the home page', '/en'],
    ['/de/articles/no-such-page', 'Seite nicht gefunden', 'Zur Startseite', '/de'],
    ['/articles/client-hints', 'Page not found', 'Go to the home page', '/en'],
  ]) {
    test(`${url} is a 404 with a way home`, async ({ page }) => {
      expect((await page.goto(url))!.status()).toBe(404);
      await expect(page.locator('h1')).toHaveText(title);
      await page.getByRole('link', { name: label }).click();
      await expect(page).toHaveURL(home);
    });
  }
});
