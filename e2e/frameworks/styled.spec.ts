import { mkdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { read } from '../apps/support/app';
import { HOOK_OFF, served, testWiring, type Served } from '../apps/support/serving';
import { attempt, startNext } from '../support/process';
import { installInto } from './install';

const EVERYWHERE = ['Day return ~~30 €~~ 22 €', 'Call us on weekdays'];
const STYLED = ['Bicycles \\$5', '```\nbook({\n  route: "Skye",\n});\n```'];
const PANELS = ['Two bags each', '**Summer**\n\nHourly sailings', '**Winter**\n\nTwice daily'];
const SLIDES = 'Puffins nest in May\n\nSeals bask in July\n\nGeese arrive in October';

/** What each page's markdown has once. All that it must lack starts with "Unseen", or says "chrome". */
const PAGES = {
  '/mui': [...STYLED, ...PANELS, '−8 degrees', '4 Stars', 'Soup and rolls', '| Skye | 14 |'],
  '/mantine': [...STYLED, ...PANELS, '★★★⯪☆', 'Now it has three.', 'Spoken hint', '| Skye | 14 |'],
  '/antd': [
    ...PANELS,
    SLIDES,
    '★★★⯪☆',
    'Puffins',
    'Geese',
    '\\$1,205.50',
    '| Route | Fare Adult | Fare Child | Cars |\n| - | - | - | - |\n| Skye | 14 | 7 | Yes |\n| Iona | 9 | 4 | No |',
  ],
  '/shadcn': [...STYLED, ...PANELS, SLIDES, 'Sailing since', 'Spoken hint', '- No: Cabins', '| Skye | 14 | Yes |'],
  '/styled-components': STYLED,
  '/modules': STYLED,
};

function testPaywall({ get }: Served): void {
  test('a paywall made of CSS withholds, on a prerendered page and on a dynamic one', async () => {
    for (const href of ['/log.md', '/log.json', '/tides.md', '/tides.txt', '/llms-full.txt']) {
      const { text } = await get(href);
      expect(text, href).toContain('The first crossing was calm.');
      expect(text, href).not.toContain('for members');
    }
    expect((await get('/tides.md', { cookie: 'member=1' })).text).toContain('The second is for members.');
  });
}

test.describe('apps on component libraries', () => {
  const serving = served(() => installInto('styled'));
  const { get, app, url } = serving;
  const check = (href: string) =>
    attempt('npx', ['--no-install', 'next-negotiate', 'check', '--browser', '--url', url(), '--path', href], {
      cwd: app().dir,
    });
  testWiring(serving);
  testPaywall(serving);

  for (const [href, passages] of Object.entries(PAGES)) {
    test(`${href} says what the browser shows, and passes check --browser`, async () => {
      const { text } = await get(`${href}.md`);
      for (const passage of [...EVERYWHERE, ...passages]) expect.soft(text.split(passage), passage).toHaveLength(2);
      expect(text).not.toMatch(/Unseen|chrome/);
      const { code, output } = await check(href);
      expect.soft([code, output]).toEqual([0, expect.stringContaining('1 passed')]);
      expect((await get(`${href}.txt`)).text).toContain('Day return [struck out: 30 €] 22 €');
    });
  }

  test('a page that only the browser draws says so in each format, and postbuild and check name it', async () => {
    for (const suffix of ['md', 'txt', 'json', 'jsonld']) {
      const { text } = await get(`/mounted.${suffix}`);
      for (const words of ['The fleet', 'Three boats and their crews.', 'drawn by JavaScript'])
        expect(text, suffix).toContain(words);
      expect(text, suffix).not.toMatch(/launched|chrome/);
    }
    expect(read(app().dir, 'build.log')).toMatch(/only a browser draws.*\n.*: \/mounted\n.*until it has mounted/);
    expect(await check('/mounted')).toMatchObject({
      code: 1,
      output: expect.stringContaining('only the browser draws'),
    });
  });
});

test.describe('with no hook, and with the static files left to a CDN', () => {
  let restore: () => void;
  const serving = served(
    () => installInto('styled'),
    HOOK_OFF,
    ({ dir }, env) => {
      const [from, to] = ['.next/static', '.next/uploaded'].map((name) => path.join(dir, name));
      renameSync(from, to);
      // `next start` needs the folder, though a standalone server does not.
      mkdirSync(from);
      restore = () => renameSync(to, from);
      return startNext(dir, { env });
    },
  );
  test.afterAll(() => restore());
  testPaywall(serving);
});
