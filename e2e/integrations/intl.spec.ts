import { expect, test } from '@playwright/test';
import { describeApp, expectRefused, expectShown, INDEXES, linksIn, type Site } from './support';

const SITE_URL = 'http://ferries.test';
const MEMBER = { cookie: 'session=1' };
const ROSTER = /crew|besatzung|roster|Dienstplan/i;

const MIX = {
  pages: ['/', '/de', '/fares', '/preise', '/en/fares', '/de/fares', '/de/preise', '/de/besatzung', '/en/nowhere'],
  cookies: [MEMBER.cookie, 'NEXT_LOCALE=de'],
  // Next tells its router which folders stand beside `[locale]`, and the route handler adds `api` to them.
  normalise: (text: string) => text.replace(/\[\\?"api\\?"\]/g, '[]'),
};

async function pagesIn({ get }: Site, href: string, headers = {}): Promise<string[]> {
  return linksIn(await get(href, headers)).filter((url) => url.endsWith('.md'));
}

describeApp('next-intl with translated pathnames', { app: 'intl', siteUrl: SITE_URL, mix: () => MIX }, (site) => {
  const { get } = site;

  test('a page comes in five formats under its translated URL', async () => {
    await expectShown(site, '/en/fares', 'Bicycles travel free.');
    await expectShown(site, '/de/preise', 'Fahrräder reisen umsonst.');
    expect((await get('/de/fares.md')).headers.location).toMatch(/\/de\/preise\.md$/);
  });

  test('a guarded page is for the crew alone', async () => {
    await expectRefused(site, '/de/besatzung', 401, 'Dienstplan');
    await expectShown(site, '/de/besatzung', 'Dienstplan', () => MEMBER);
  });

  test('each language has its own indexes, of its public pages', async () => {
    for (const headers of [{}, MEMBER]) {
      expect(await pagesIn(site, '/llms.txt', headers)).toEqual([`${SITE_URL}/en.md`, `${SITE_URL}/en/fares.md`]);
      expect(await pagesIn(site, '/de/llms.txt', headers)).toEqual([`${SITE_URL}/de.md`, `${SITE_URL}/de/preise.md`]);
      for (const href of [...INDEXES, '/de/llms.txt', '/de/llms-full.txt']) {
        const { status, text } = await get(href, headers);
        expect([status, text], href).toEqual([200, expect.not.stringMatching(ROSTER)]);
      }
    }
    expect((await get('/llms.txt')).text).toMatch(/^# Ferries\n\n## Home\n[^]*\[Fares\][^]*\[Deutsch\]/);
    expect((await get('/de/llms-full.txt')).text).toMatch(/^# Fähren\n[^]*Fahrräder reisen umsonst/);
  });

  test('translations are paired by hreflang, in the sitemap and in Link', async () => {
    const row = (await get('/sitemap.xml')).text.split('\n').find((line) => line.includes('/de/preise</loc>'));
    expect(row).toContain(`hreflang="en" href="${SITE_URL}/en/fares"`);
    const { links, text } = await get('/de/preise.md');
    expect(links).toContainEqual({ href: `${SITE_URL}/en/fares.md`, rel: 'alternate', hreflang: 'en' });
    expect(links).toContainEqual({ href: `${SITE_URL}/de/llms.txt`, rel: 'describedby' });
    expect(text).toContain(`${SITE_URL}/de/llms.txt`);
    const html = await get('/de/preise');
    expect(html.links.filter(({ hreflang }) => hreflang === 'en')).toHaveLength(1);
  });
});

describeApp(
  'next-intl with domains',
  {
    app: 'intl',
    siteUrl: SITE_URL,
    env: () => ({ INTL_DOMAINS: '1' }),
    mix: () => ({ ...MIX, hosts: ['ferries.test', 'faehren.test'] }),
  },
  (site) => {
    const german = { host: 'faehren.test' };

    test('each domain has its language in five formats', async () => {
      await expectShown(site, '/fares', 'Bicycles travel free.');
      await expectShown(site, '/', 'Boats leave hourly.');
      await expectShown(site, '/', 'Die Boote fahren stündlich.', () => german);
      await expectShown(site, '/preise', 'Fahrräder reisen umsonst.', () => german);
      expect((await site.get('/preise.md', german)).text).toMatch(/^canonical: \/preise$[^]*\]\(\/timetable\.pdf\)/m);
    });

    test('a guarded page is for the crew alone', async () => {
      await expectRefused(site, '/besatzung', 401, 'Dienstplan', german);
      await expectShown(site, '/besatzung', 'Dienstplan', () => ({ ...german, ...MEMBER }));
    });

    test("each domain's indexes have its own public pages", async () => {
      for (const headers of [{}, MEMBER]) {
        expect(await pagesIn(site, '/llms.txt', headers)).toEqual([`${SITE_URL}/index.md`, `${SITE_URL}/fares.md`]);
        expect(await pagesIn(site, '/llms.txt', { ...german, ...headers })).toEqual(['/index.md', '/preise.md']);
        for (const href of INDEXES) {
          const [main, other] = [await site.get(href, headers), await site.get(href, { ...german, ...headers })];
          expect([main.status, other.status], href).toEqual([200, 200]);
          expect(`${main.text} ${other.text}`, href).toMatch(/\/fares[^]*\/preise/);
          expect(main.text + other.text, href).not.toMatch(ROSTER);
          expect(other.text, href).not.toContain('.test');
        }
      }
    });
  },
);
