import { cpSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { openBuiltStore } from '../../../lib/store/read';
import { TYPES } from '../../support/contract';
import { BROWSER } from '../../support/http';
import { once } from '../../support/once';
import { serve } from '../../support/process';
import { writeFiles } from '../../support/site';
import { buildApp, cli, type App } from './app';
import { MEMBER } from './guard';
import type { Served, Start } from './serving';

/** A status, or the words of a page that stands in its place. */
type Outcome = number | 'whole' | 'teaser' | 'login';

/** Each way in which the club withholds a source: what an anonymous visitor gets, and what a member does. */
export const ROWS: Record<string, [anonymous: Outcome, member: Outcome]> = {
  'page-redirect': [307, 'whole'],
  'page-missing': [404, 'whole'],
  'layout-redirect': [307, 'whole'],
  'server-props': [307, 'whole'],
  'streamed-redirect': [307, 'whole'],
  'streamed-missing': [404, 'whole'],
  never: [404, 404],
  teaser: ['teaser', 'whole'],
  'teaser-always': ['teaser', 'teaser'],
  'in-a-prop': ['teaser', 'teaser'],
  moved: [308, 308],
  'moved-unless': [307, 'whole'],
  rewritten: ['login', 'login'],
  'rewritten-unless': ['login', 'whole'],
  guarded: [307, 'whole'],
  masked: ['login', 'whole'],
  // It is below a withheld page, whose title its breadcrumbs would give.
  'guarded/annex': ['whole', 'whole'],
  noindex: ['whole', 'whole'],
  cookies: ['whole', 'whole'],
  open: ['whole', 'whole'],
};

/** Public pages that next.config adds headers to. */
export const WITH_HEADERS = ['themed', 'named', 'greeting'];
const LISTED = ['cookies', 'open', 'guarded/annex'];

function source(name: string): Record<string, string> {
  const base = path.posix.basename(name);
  return {
    [`${name}.md`]: `---\ntitle: Title of ${base}\ndescription: Summary of ${base}\ndate: 2025-03-04\n---\n
Opening of ${base}.\n\nThe secret of ${base} is "well" **kept**.\n\n![A plan](./${base}.svg)\n`,
    [`${name}.svg`]: `<svg xmlns="http://www.w3.org/2000/svg"><text>The secret of ${base}</text></svg>`,
  };
}

function addContent(dir: string): void {
  const names = [...Object.keys(ROWS), ...WITH_HEADERS].map((name) => `docs/${name}`).concat('orphan');
  for (const name of names) writeFiles(path.join(dir, 'content'), source(name));
}

export function buildClub(): Promise<App> {
  const config = { settings: 'listings: true,' };
  return buildApp({ name: 'club', set: 'next16', config, mcp: true, prepare: addContent });
}

function ship(dir: string, to: string): void {
  cpSync(path.join(dir, '.next/standalone'), to, { recursive: true, verbatimSymlinks: true });
  cpSync(path.join(dir, '.next/static'), path.join(to, '.next/static'), { recursive: true });
}

/** The standalone folder as a bare `next build` leaves it, and as `postbuild` then does, with what that printed. */
export async function shipClub({ dir }: App): Promise<{ bare: string; recorded: string }> {
  const bare = await once('club-bare', async (to) => ship(dir, to));
  const recorded = await once('club-recorded', async (to) => {
    writeFiles(dir, { 'postbuild.log': await cli(dir, 'postbuild') });
    ship(dir, to);
  });
  return { bare, recorded };
}

export function startClub(which: 'bare' | 'recorded'): Start {
  return async (app, env) => {
    const all = { ...env, PORT: String(app.port), HOSTNAME: '0.0.0.0' };
    return serve(process.execPath, ['server.js'], app.port, { cwd: (await shipClub(app))[which], env: all });
  };
}

/** Every way to ask for a format other than HTML: the URL, the headers, and the suffix that a redirect keeps. */
function spellings(href: string): [string, Record<string, string>, string][] {
  const { html: _html, ...made } = TYPES;
  return [
    ...Object.entries(made).flatMap(([suffix, accept]): ReturnType<typeof spellings> => [
      [href, { accept }, ''],
      [`${href}.${suffix}`, {}, `.${suffix}`],
    ]),
    ...['.mdx', '.html.md', '/.md', '/index.md', '/index.html.md'].map((ending): ReturnType<typeof spellings>[0] => [
      href + ending,
      {},
      '.md',
    ]),
    [`${href}.md?a=1`, {}, '.md'],
  ];
}

async function expectOutcome(
  { get }: Pick<Served, 'get'>,
  name: string,
  outcome: Outcome,
  who: Record<string, string>,
) {
  const base = path.posix.basename(name);
  const differs = ROWS[name][0] !== ROWS[name][1];
  for (const [href, headers, suffix] of spellings(`/docs/${name}`)) {
    const { status, text, headers: got } = await get(href, { ...headers, ...who });
    const asked = `${href} ${JSON.stringify({ ...headers, ...who })}`;
    expect(status, asked).toBe(typeof outcome === 'number' ? outcome : 200);
    if (outcome !== 'whole') expect(text, asked).not.toMatch(/The secret|Summary of|\.svg/);
    if (typeof outcome === 'number' || outcome === 'login') expect(text, asked).not.toMatch(/Title of|Opening of/);
    if (outcome === 307 || outcome === 308) {
      expect(new URL(got.location!, 'http://x').pathname, asked).toBe(
        (name === 'moved' ? '/docs/open' : '/login') + suffix,
      );
    }
    if (typeof outcome === 'number') continue;
    const words = { whole: `The secret of ${base}`, teaser: `Opening of ${base}`, login: 'Sign in' }[outcome];
    if (!got['content-type']!.includes('ld+json')) expect(text, asked).toContain(words);
    if (differs && who.cookie) expect(got['cache-control'], asked).toMatch(/\bprivate\b/);
    expect(got['x-robots-tag'], asked).toBe(name === 'noindex' ? 'noindex' : undefined);
    if (name === 'guarded/annex') expect(text, asked).not.toContain('Title of guarded');
  }
}

/** The rule for who reads what, through any server or cache that stands for the club. */
export function testAccess(site: Pick<Served, 'get' | 'app'>, { isBare = false } = {}): void {
  const { get } = site;
  for (const [name, [anonymous, member]] of Object.entries(ROWS)) {
    test(`${name}: a member gets ${member}, and then an anonymous visitor ${anonymous}`, async () => {
      await expectOutcome(site, name, member, MEMBER);
      await expectOutcome(site, name, anonymous, {});
      expect((await get(`/docs/${name}.variants`)).status).toBe(typeof anonymous === 'number' ? anonymous : 300);
      // The app's own HTML has these two in a script: Next renders a page whatever its layout does.
      if (anonymous === 'whole' || name === 'in-a-prop' || name === 'layout-redirect') return;
      for (const ending of ['', '.html', '.variants']) {
        await get(`/docs/${name}${ending}`, { ...BROWSER, ...MEMBER });
        const { text } = await get(`/docs/${name}${ending}`, BROWSER);
        expect(text, ending).not.toContain('The secret');
      }
    });
  }

  // Next matches routes and rules before it decodes, so such a URL may reach another route than the plain one.
  test('a percent-encoded URL gives as markdown what it gives as HTML', async () => {
    for (const href of [...Object.keys(ROWS).map((name) => `/docs/${name}`), '/orphan', '/vault']) {
      const encoded = href.replace(/.$/, (last) => `%${last.charCodeAt(0).toString(16)}`);
      for (const who of [MEMBER, {}]) {
        const html = await get(encoded, { ...BROWSER, ...who });
        const markdown = await get(`${encoded}.md`, who);
        if (!html.text.includes('The secret')) expect(markdown.text, encoded).not.toContain('The secret');
        // A streamed page has sent 200 before it redirects.
        if (!href.includes('streamed')) expect(markdown.status, encoded).toBe(html.status);
      }
    }
  });

  test('a page that shows its whole text is served from its source', async () => {
    for (const name of ['open', 'cookies']) {
      const { text } = await get(`/docs/${name}.md`);
      expect([text.includes(`description: Summary of ${name}`), text.includes('By the club')]).toEqual([true, false]);
    }
  });

  test('a source with no route, and a guarded page with no source', async () => {
    for (const [href, headers] of spellings('/orphan')) expect((await get(href, headers)).status, href).toBe(404);
    for (const [href, headers] of spellings('/vault')) {
      const member = await get(href, { ...headers, ...MEMBER });
      expect([member.text, member.headers['cache-control']], href).toEqual([
        expect.stringContaining('The secret of vault'),
        expect.stringContaining('private'),
      ]);
      expect((await get(href, headers)).status, href).toBe(307);
    }
  });

  test('indexes, feeds and listings hold what an anonymous visitor gets, whoever asks', async () => {
    const refused = Object.keys(ROWS).filter((name) => typeof ROWS[name][0] === 'number');
    const gone = new RegExp(`/(${[...refused, 'noindex', 'orphan', 'vault'].join('|')})(?![\\w/-])`);
    const listings = ['md', 'json', 'txt'].map((suffix) => `/docs.${suffix}`);
    for (const href of ['/llms.txt', '/llms-full.txt', '/sitemap.xml', '/sitemap.md', '/feed.xml', ...listings]) {
      for (const who of [MEMBER, {}]) {
        const { text } = await get(href, who);
        const told = [...text.matchAll(/(?:secret|Summary) of ([\w-]+)/g)].map(([, name]) => name);
        expect(
          told.filter((name) => ![...LISTED, 'annex', ...WITH_HEADERS].includes(name)),
          href,
        ).toEqual([]);
        expect(text, href).not.toMatch(gone);
        // Until `postbuild` has asked the middleware, a listing is empty.
        for (const name of isBare && listings.includes(href) ? [] : LISTED)
          expect(text, href).toContain(href === '/docs.txt' ? path.posix.basename(name) : `/docs/${name}`);
      }
    }
    expect((await get('/llms-full.txt')).text).toMatch(/Opening of teaser\.\s+Join to read on/);
  });

  test('a file beside a source goes only to those who get its page', async () => {
    const hrefs = Object.keys((await openBuiltStore(site.app().dir)).index.files);
    for (const [name, [anonymous, member]] of Object.entries({ ...ROWS, orphan: [404, 404] })) {
      const href = hrefs.find((each) => each.endsWith(`/${path.posix.basename(name)}.svg`))!;
      const [first, second] = [await get(href, MEMBER), await get(href)];
      expect([first.status, second.status], name).toEqual(
        [member, anonymous].map((each) => (each === 'whole' ? 200 : 404)),
      );
      if (first.status !== second.status) expect(first.headers['cache-control'], name).toContain('private');
    }
  });
}
