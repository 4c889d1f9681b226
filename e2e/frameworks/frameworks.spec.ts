import { expect, test } from '@playwright/test';
import { cli, read } from '../apps/support/app';
import { HOOK_OFF, served, testWiring, type Served } from '../apps/support/serving';
import { run } from '../support/process';
import { APPS, type Expected } from './expected';
import { installInto } from './install';

const SUFFIXES = {
  'text/html': '.html',
  'text/markdown': '.md',
  'application/ld+json': '.jsonld',
  'application/json': '.json',
  'text/plain': '.txt',
};

/** The apps mark their navigation with "chrome" and their own markdown with "Raw route". The rest is the themes'. */
const FOREIGN = /chrome|Raw route|On this page|Copy (page|Markdown)|Edit this page|Give us feedback|\[#\w+\]/i;
const JSX = /(?<!\w)<\/?[A-Z]\w*[\s.>]|^import /m;

const bare = (href: string) => href.replace(/\/$/, '');

function testPages({ get, url }: Served, { pages, language, moved = {}, withheld = [] }: Expected): void {
  for (const [href, words] of Object.entries(pages)) {
    test(`${href} comes in five formats`, async () => {
      for (const [type, suffix] of Object.entries(SUFFIXES)) {
        const answer = await get(href, { accept: type });
        const pinned = await get((bare(href) || '/index') + suffix, { accept: 'text/markdown' });
        for (const { status, headers } of [answer, pinned]) {
          expect([status, headers['content-type']?.split(';')[0]], type).toEqual([200, type]);
        }
        if (type === 'text/html') continue;
        expect(pinned.text, type).toBe(answer.text);
        expect(answer.vary, type).toContain('accept');
        expect(answer.headers['content-language'], type).toBe(language);
        expect(answer.links.find(({ rel }) => rel === 'canonical')?.href, type).toBe(url() + href);
        expect.soft(answer.text, type).not.toMatch(FOREIGN);
        for (const secret of withheld) expect(answer.text, type).not.toContain(secret);
        if (type === 'application/ld+json') expect(answer.text).toContain('schema.org');
        else for (const each of words) expect.soft(answer.text, type).toContain(each);
        if (type.startsWith('text/')) expect.soft(answer.text, type).not.toMatch(JSX);
      }
      for (const accept of ['text/html, text/markdown;q=0.5', 'text/plain, text/html']) {
        expect((await get(href, { accept })).text, accept).toMatch(/^<!DOCTYPE html>/);
      }
    });
  }

  test('llms.txt names every page, and only URLs that answer', async () => {
    const named = [...(await get('/llms.txt')).text.matchAll(/\]\((http\S+)\)/g)].map(([, to]) => new URL(to).pathname);
    const wanted = Object.keys(pages).map((href) => `${bare(href) || '/index'}.md`);
    expect(named.filter((href) => href.endsWith('.md')).sort()).toEqual(wanted.sort());
    for (const href of named) expect((await get(href)).status, href).toBe(200);
    for (const secret of withheld) expect((await get('/llms-full.txt')).text).not.toContain(secret);
  });

  for (const [from, to] of Object.entries(moved)) {
    test(`${from} leads to ${to}`, async () => {
      expect((await get(from)).headers.location).toBe(to);
    });
  }
}

for (const [name, expected] of Object.entries(APPS)) {
  test.describe(name, () => {
    const serving = served(() => installInto(name));
    const file = (path: string) => read(serving.app().dir, path);
    testWiring(serving);
    testPages(serving, expected);

    test('init says what it found, and ends with a command that shows a page', async () => {
      expect(file('init.log')).toContain(expected.says);
      const command = file('init.log').trim().split('\n').at(-1)!.replace('http://localhost:3000', serving.url());
      expect(await run('sh', ['-c', command])).toContain(`# ${expected.pages['/'][0]}`);
    });

    test('no prerendered page is left out here', () => {
      const { routes } = JSON.parse(file('.next/prerender-manifest.json'));
      const known = [...Object.keys(expected.pages).map(bare), '/account'];
      const pages = Object.keys(routes).filter((path) => !/^\/_|\.\w+$/.test(path));
      expect(pages.filter((path) => !known.includes(bare(path)))).toEqual([]);
    });

    test('a page that shows a whole source is served from it', () => {
      const { publicPages, baselines } = JSON.parse(file('.negotiate/build/data/prerender-record.json'));
      // A page that can change has a baseline in place of an entry in `publicPages`.
      const keys = [...Object.keys(publicPages).filter((key) => publicPages[key].whole), ...Object.keys(baselines)];
      expect(keys.map((key) => key.split(' ').at(-1)).sort()).toEqual(expected.fromSource.map(bare).sort());
    });

    test("a request that rules out every coding gets a 406, and not the app's own markdown", async () => {
      const refusing = { accept: 'text/markdown', 'accept-encoding': 'identity;q=0, *;q=0' };
      expect((await serving.get(Object.keys(expected.pages).at(-1)!, refusing)).status).toBe(406);
    });

    test('check passes', async () => {
      expect(await cli(serving.app().dir, 'check')).toMatch(/\b\d+ pages?/);
    });
  });

  test.describe(`${name}, with no hook`, () => {
    testPages(
      served(() => installInto(name), HOOK_OFF),
      expected,
    );
  });
}
