import { expect, test } from '@playwright/test';
import { violationsOn } from '../../site/support/axe';
import { connect } from '../../support/mcp';
import { ROWS } from './club';
import { MEMBER } from './guard';
import type { Served } from './serving';

export function testMcp({ url, get }: Served): void {
  for (const [name, who] of Object.entries({ 'a member': MEMBER, 'an anonymous caller': {} })) {
    test(`over MCP, ${name} gets what each page's URL gives, and finds what the indexes hold`, async () => {
      const tools = await connect(`${url()}/mcp`, who);
      for (const path of [...Object.keys(ROWS).map((row) => `/docs/${row}`), '/vault', '/about', '/orphan']) {
        const { status, text } = await get(path, { accept: 'text/markdown', ...who });
        const result = await tools('get_page', { path });
        if (status === 200) expect([result.isError, result.text], path).toEqual([false, text]);
        else expect([result.isError, result.text], path).toEqual([true, expect.stringContaining(`answered ${status}`)]);
        if (status !== 200) expect(result.text, path).not.toContain('The secret');
      }
      expect((await tools('get_page', { path: '/vault' })).text.includes('The secret')).toBe(who === MEMBER);

      const full = (await get('/llms-full.txt')).text;
      const indexed = [...full.matchAll(/^<http:\/\/[^/]+(.*)>$/gm)].map(([, path]) => path);
      expect((await tools('list_pages')).pages.map(({ path }) => path)).toEqual(indexed.sort());
      const { results } = await tools('search', { query: 'secret' });
      expect(results.map(({ path }) => path)).toContain('/docs/open');
      for (const { excerpt } of results) expect(full).toContain(/secret of [\w-]+/.exec(excerpt)![0]);
    });
  }

  test('get_page does not reach a route handler, even by a rewrite from the URL of a page', async () => {
    const calls = async () => Number((await get('/docs/calls')).text.slice(2));
    const [before, tools] = [await calls(), await connect(`${url()}/mcp`)];
    for (const path of ['/api/calls', '/docs/calls', '/docs/calls.md'])
      expect((await tools('get_page', { path })).isError, path).toBe(true);
    expect(await calls()).toBe(before + 1);
  });
}

/** The club's root layout has `<PageActions />`, with no props. */
export function testPageActions({ url, get }: Served): void {
  test('the actions in a layout copy any page, and offer only a public one to an assistant', async ({
    page,
    context,
  }) => {
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await context.addCookies([{ name: 'session', value: 'member', url: url() }]);
    const pages = {
      '/about': true,
      '/docs/cookies': true,
      '/vault': false,
      '/docs/masked': false,
      '/docs/teaser': false,
    };
    for (const [path, isPublic] of Object.entries(pages)) {
      await page.goto(url() + path, { waitUntil: 'networkidle' });
      const button = page.getByRole('button', { name: 'Copy as markdown' });
      await expect(button).toBeEnabled();
      await button.press('Space');
      await expect(page.getByRole('status')).toHaveText('Copied');
      const { text } = await get(`${path}.md`, MEMBER);
      expect([await page.evaluate(() => navigator.clipboard.readText()), text.includes('Copy as')]).toEqual([
        text,
        false,
      ]);
      await expect(page.getByRole('link', { name: /^Open in/ }), path).toHaveCount(isPublic ? 2 : 0);
    }
  });

  test('they follow a navigation, and add no fault that axe finds', async ({ page, context }) => {
    await context.addCookies([{ name: 'session', value: 'member', url: url() }]);
    await page.goto(`${url()}/about`);
    const link = page.getByRole('link', { name: 'Open in Claude' });
    await expect(link).toHaveAttribute('href', new RegExp(encodeURIComponent(`${url()}/about.md`)));
    expect((await violationsOn(page)).filter((fault) => /<(a|button|div|span)\b/.test(fault))).toEqual([]);
    const go = (path: string) => page.evaluate((to) => window['next'].router.push(to), path);
    await go('/docs/open');
    await expect(link).toHaveAttribute('href', /docs%2Fopen\.md/);
    await go('/vault');
    await expect(link).toHaveCount(0);
  });
}
