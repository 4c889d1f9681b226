import { expect, test } from '@playwright/test';
import { TYPES } from '../../support/contract';
import { BROWSER } from '../../support/http';
import { FIXTURES, read } from './app';
import type { Served } from './serving';

export const MEMBER = { cookie: 'session=member' };

/** In both languages of /secret, and nowhere else. */
const SECRET = /cardamom|House blend|Hausmischung/;

const SUFFIXES = ['', '.variants', ...Object.keys(TYPES).map((suffix) => `.${suffix}`)];

const VARIANTS = ['', '/en', '/de'].flatMap((prefix) => SUFFIXES.map((suffix) => `${prefix}/secret${suffix}`));

const SPELLINGS = [
  ...[
    '/%73ecret',
    '/%73ecret.md',
    '/secret%2Emd',
    '/secret.%6Dd',
    '/%64e/%73ecret.json',
    '/de/%73ecret',
    '/%64e/secret',
  ],
  ...[
    '/%2573ecret.md',
    '/en/%2573ecret',
    '/en/%2Fsecret',
    '/de/secret%2F',
    '/%2573ecret',
    '/de%2Fsecret',
    '/de%2Fsecret.md',
    '/%2Fsecret',
    '/secret%00.md',
    '/secret%20',
  ],
  ...['/DE/secret.md', '/De/secret', '/SECRET', '/SECRET.md', '/secret/', '/secret.md/', '/secret/index.md'],
  ...['//secret.md', '/de//secret', '/./secret.md', '/notes/../secret.md', '/notes/%2e%2e/de/secret', '/en/de/secret'],
];

function internalRoutes(buildId: string): string[] {
  const pages = ['/secret', '/en/secret', '/de/secret'];
  return [
    ...pages.flatMap((page) => [
      `${page}.rsc`,
      `${page}.prefetch.rsc`,
      `${page}.segments/_full.segment.rsc`,
      `/_next/data/${buildId}${page}.json`,
      `/_next/data/${buildId}${page}.md.json`,
      `/_next/image?url=${page}.md&w=640&q=75`,
      `/_next/static/..${page}`,
      `/_next/static/%2e%2e/%2e%2e${page}.md`,
    ]),
    ...['', '/de'].flatMap((prefix) => [
      `${prefix}/api/negotiate/open-open/en/secret/index.md`,
      `${prefix}/api/%6Eegotiate/pinned-pinned/de/secret/index.json`,
    ]),
  ];
}

const ROUTER: Record<string, string>[] = [
  { rsc: '1' },
  { rsc: '1', 'next-router-prefetch': '1' },
  { 'x-nextjs-data': '1' },
  { accept: 'text/x-component' },
];

export interface Guard {
  /** The app's fixture, its middleware's file there, and where `init` moved that. */
  files: [fixture: string, before: string, after: string];
  /** The status with which it turns an anonymous visitor away. */
  status: number;
}

/** The tests for an app whose own middleware guards /secret, and whose config marks that path private. */
export function testGuard({ app, get }: Served, { files: [fixture, before, after], status }: Guard): void {
  /** Follows redirects within the site, and expects the page's text at no step. */
  async function expectHidden(href: string, headers: Record<string, string>, method = 'GET', hops = 4) {
    const answer = await get(href, headers, method);
    const asked = `${method} ${href} with ${JSON.stringify(headers)}`;
    expect(answer.text, asked).not.toMatch(SECRET);
    expect(answer.status, asked).toBeLessThan(500);
    const next = answer.headers.location?.replace(/^http:\/\/[^/]+/, '');
    if (next && hops > 0) await expectHidden(next, headers, method, hops - 1);
  }

  test("the guard's file is unchanged", () => {
    expect(read(app().dir, after)).toBe(read(FIXTURES, `${fixture}/${before}`));
  });

  test('the guard answers for every variant', async () => {
    for (const href of VARIANTS) {
      for (const headers of [BROWSER, { accept: 'text/markdown', 'accept-language': 'de' }]) {
        const answer = await get(href, headers);
        expect(answer.status, href).toBe(status);
        expect(answer.text + JSON.stringify(answer.links), href).not.toMatch(/cardamom|secret/);
        expect((await get(href, headers, 'HEAD')).status, href).toBe(status);
      }
    }
  });

  test('no other spelling, router request or internal route shows the page', async () => {
    const hrefs = [...VARIANTS, ...SPELLINGS, ...internalRoutes(read(app().dir, '.next/BUILD_ID'))];
    for (const href of hrefs) {
      for (const headers of [BROWSER, { accept: 'text/markdown' }, ...ROUTER]) await expectHidden(href, headers);
    }
    for (const href of VARIANTS) await expectHidden(href, {}, 'POST');
  });

  test('a member gets every variant, and no cache may keep one', async () => {
    for (const href of VARIANTS) {
      const answer = await get(href, MEMBER);
      expect(answer.status, href).toBe(href.endsWith('.variants') ? 300 : 200);
      if (answer.status === 200) expect(answer.text, href).toMatch(SECRET);
      expect(answer.headers['cache-control'], href).toMatch(/private.*no-store/);
    }
  });

  test('the private page is in no index', async () => {
    for (const href of ['/llms.txt', '/llms-full.txt', '/de/llms-full.txt', '/sitemap.xml', '/feed.xml']) {
      const { text } = await get(href, MEMBER);
      expect(text, href).toContain('/notes/tea');
      expect(text, href).not.toMatch(/secret|cardamom/);
    }
  });
}
