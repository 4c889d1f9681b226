import { ARTICLE, expect, open, test, watchForReload } from './support/test';

const title = (page) => page.getByRole('heading', { level: 1 });
const sidebarLink = (page, name) => page.locator('.sidebar').getByRole('link', { name });

test('links, Back and Forward navigate without a reload', async ({ page }) => {
  await open(page, '/');
  const reloaded = await watchForReload(page);
  await page.getByRole('link', { name: 'Read how it works' }).click();
  await expect(title(page)).toHaveText('How negotiation works');
  await page.locator('article').getByRole('link', { name: 'strict path' }).click();
  await expect(page).toHaveURL('/en/strict/not-acceptable');
  await expect(title(page)).toHaveText('406 Not Acceptable');
  await page.goBack();
  await expect(title(page)).toHaveText('How negotiation works');
  await page.goBack();
  await expect(title(page)).toHaveText('One URL for people, agents and apps');
  await page.goForward();
  await expect(page).toHaveTitle('How negotiation works · next-negotiate');
  expect(await reloaded()).toBe(false);
});

test('a prefetched page opens with the network down', async ({ page, context }) => {
  const types = new Set();
  page.on('response', (response) => {
    if (response.request().headers()['next-router-prefetch']) types.add(response.headers()['content-type']);
  });
  await open(page, ARTICLE);
  await sidebarLink(page, '406 Not Acceptable').hover();
  await page.waitForLoadState('networkidle');
  expect([...types]).toEqual(['text/x-component']);
  await context.setOffline(true);
  await sidebarLink(page, '406 Not Acceptable').click();
  await expect(title(page)).toHaveText('406 Not Acceptable');
});

test("the browser's cache keeps markdown and HTML of one URL apart", async ({ page }) => {
  const fetchMarkdown = () =>
    page.evaluate(async (url) => (await fetch(url, { headers: { accept: 'text/markdown' } })).text(), ARTICLE);
  await page.goto('/');
  expect(await fetchMarkdown()).toContain('\n# How negotiation works\n');
  await page.goto(ARTICLE);
  await expect(title(page)).toHaveText('How negotiation works');
  expect(await fetchMarkdown()).toContain('\n# How negotiation works\n');
  await page.goto('/');
  await page.goBack();
  await expect(title(page)).toHaveText('How negotiation works');
});

test('a client component works, reached by a link', async ({ page }) => {
  await open(page, ARTICLE);
  await sidebarLink(page, 'Weights and ties').click();
  await expect(page.locator('output')).toHaveText('The server sends text/markdown');
  await page.getByRole('slider', { name: 'text/markdown' }).press('Home');
  await expect(page.locator('output')).toHaveText('The server sends text/html');
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(`JavaScript ${javaScriptEnabled ? 'on' : 'off'}`, () => {
    test.use({ javaScriptEnabled, locale: 'de-DE' });
    const visit = (page, url) => (javaScriptEnabled ? open(page, url) : page.goto(url));

    test('a Server Action runs on a strict page', async ({ page }) => {
      await visit(page, '/en/strict/not-acceptable');
      const posted = page.waitForRequest((request) => request.method() === 'POST');
      await page.getByRole('button', { name: 'Ask the server' }).click();
      expect((await posted).headers().accept === 'text/x-component').toBe(javaScriptEnabled);
      await expect(page.locator('output')).toHaveText('406 Not Acceptable');
      await page.getByRole('textbox').fill('application/json');
      await page.getByRole('textbox').press('Enter');
      await expect(page.locator('output')).toHaveText('200 OK, application/json');
    });

    test('a German browser chooses English and stays in it', async ({ page, context }) => {
      await visit(page, ARTICLE);
      await expect(title(page)).toHaveText('So funktioniert die Aushandlung');
      await page.getByRole('button', { name: 'Sprache' }).click();
      await page.getByRole('link', { name: 'English' }).click();
      await page.locator('article').getByRole('link', { name: 'Weights and ties' }).click();
      await expect(title(page)).toHaveText('Weights and ties');
      await page.reload();
      await sidebarLink(page, 'Vary and caches').click();
      await expect(title(page)).toHaveText('Vary and caches');
      await page.getByRole('link', { name: 'Playground' }).click();
      await expect(title(page)).toHaveText('Playground');
      await page.locator('.brand').click();
      await expect(title(page)).toHaveText('One URL for people, agents and apps');
      expect(await context.cookies()).toEqual([]);
    });

    test('a narrow screen has a menu and a table of contents', async ({ page }) => {
      await page.setViewportSize({ width: 360, height: 740 });
      await visit(page, `/en${ARTICLE}`);
      await page.getByRole('button', { name: 'Menu' }).click();
      await sidebarLink(page, 'Vary and caches').click();
      await expect(title(page)).toHaveText('Vary and caches');
      await expect(page.locator('.sidebar')).toBeHidden();
      await page.getByRole('button', { name: 'On this page' }).click();
      await page.getByRole('link', { name: 'Caches differ' }).click();
      await expect(page.getByRole('heading', { name: 'Caches differ' })).toBeInViewport();
    });
  });
}
