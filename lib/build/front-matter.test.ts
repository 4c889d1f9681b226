import { describe, expect, test } from 'vitest';
import { decide } from '../http/decide.js';
import { headersFor } from '../http/headers.js';
import { noticeFor } from '../http/notice.js';
import { resolveTarget } from '../http/target.js';
import { headerRules } from '../next/config/header-rules.js';
import { frontMatter, makeApp } from './testing/app.js';

const INDEXES = ['/llms.txt', '/llms-full.txt', '/sitemap.xml', '/feed.xml'];
const OWN_PAGE = { 'app/[slug]/page.tsx': 'export default () => null;' };

function answer(site, url) {
  const decision = decide(site, resolveTarget(site, url), { method: 'GET' });
  return { headers: headersFor(site, decision), notice: noticeFor(site, decision, '?q=1') };
}

async function built(fields, more = {}, config = {}) {
  const files = {
    'content/notes/tide.md': frontMatter({ title: 'Ebb', ...fields, date: fields.date ?? '2024-01-02' }),
    'content/notes/b.md': frontMatter({ title: 'B', date: '2024-01-01' }),
    ...more,
  };
  const app = makeApp(files, { listings: true, ...config });
  const store = await app.build();
  const naming = async () => {
    const texts = await Promise.all([...INDEXES.map(store.file), store.markdown('/notes')]);
    return [...INDEXES, 'listing'].filter((_, at) => texts[at].includes('tide'));
  };
  const jsonLd = async () =>
    JSON.parse(String(await store.body(store.page('/notes/tide').bodies.jsonld.hash, 'identity')));
  return { ...store, naming, jsonLd, warnings: app.logged.filter((line) => line.startsWith('Warning')).join('\n') };
}

describe('unlisted', () => {
  test.each([
    [{ unlisted: true }, undefined],
    [{ hidden: 'yes' }, undefined],
    [{ sitemap: false }, undefined],
    [{ sitemap: { disable: true } }, undefined],
    [{ sitemap_exclude: true }, undefined],
    [{ noIndex: true }, 'noindex'],
    [{ robots: 'NOINDEX, follow' }, 'noindex'],
    [{ robots: { index: false } }, 'noindex'],
    [{ seo: { noindex: true } }, 'noindex'],
    [{ seo: { robots: ['noindex'] } }, 'noindex'],
  ])('%j', async (fields, robots) => {
    const store = await built(fields);
    expect(await store.naming()).toEqual([]);
    for (const url of ['/notes/tide', '/notes/tide.md']) {
      const { headers } = answer(store.site, url);
      expect([headers['cache-control'], headers['x-robots-tag']]).toEqual(['public, max-age=300', robots]);
    }
  });

  test('values that ask for nothing', async () => {
    const store = await built({ hidden: false, sitemap: { priority: 0.5 }, robots: 'nofollow' });
    expect(await store.naming()).toEqual([...INDEXES, 'listing']);
  });

  test('one translation alone, and an image that stays public', async () => {
    const { file, index } = await makeApp(
      {
        'content/en/a.md': '# A',
        'content/de/a.md': frontMatter({ unlisted: true }, '![](a.png)'),
        'content/de/a.png': 'x',
      },
      {},
    ).build();
    expect(await file('/sitemap.xml')).toContain('<loc>https://example.com/a</loc>');
    expect(await file('/sitemap.xml')).not.toContain('/de/a');
    expect(Object.entries(index.files).find(([path]) => path.endsWith('a.png'))[1].private).toBeUndefined();
  });

  test('a date to come is left out of the feed alone', async () => {
    expect(await (await built({ date: '2999-01-01' })).naming()).toEqual([
      '/llms.txt',
      '/llms-full.txt',
      '/sitemap.xml',
      'listing',
    ]);
  });
});

describe('canonical', () => {
  test.each([
    [{ canonical: 'https://other.test/é' }, 'https://other.test/%C3%A9'],
    [{ canonical_url: '/notes/b' }, 'https://example.com/notes/b'],
    [{ alternates: { canonical: '/b' } }, 'https://example.com/b'],
  ])('%j', async (fields, url) => {
    const store = await built(fields);
    expect(await store.markdown('/notes/tide')).toContain(`canonical: ${url}\n`);
    expect((await store.jsonLd()).url).toBe(url);
    expect(answer(store.site, '/notes/tide.txt').headers.link).toContain(`<${url}>; rel="canonical"`);
    const rule = headerRules(store.site).find(({ source }) => source.includes('tide'));
    expect(JSON.stringify(rule.headers)).not.toContain('canonical');
    expect(await store.naming()).not.toContain('/sitemap.xml');
  });

  test.each([
    ['https://example.com/notes/tide/', ''],
    ['javascript:go()', 'tide.md:3: `canonical` is not a URL'],
  ])('%s changes nothing', async (canonical, warning) => {
    const store = await built({ canonical });
    expect(await store.naming()).toContain('/sitemap.xml');
    expect(store.warnings).toEqual(warning && expect.stringContaining(warning));
  });
});

describe('images and authors', () => {
  test.each([
    [{ image: '/a b.png' }, ['https://example.com/a%20b.png']],
    [{ images: ['https://cdn.test/a', '/b.png'] }, ['https://cdn.test/a', 'https://example.com/b.png']],
    [{ images: [], ogImage: { url: '/b.png' } }, ['https://example.com/b.png']],
    [
      { cover: { image: './sea.png', alt: 'Sea' } },
      [expect.stringMatching(/^https:\/\/example.com\/_content\/\w+\/sea.png$/)],
    ],
  ])('%j', async (fields, urls) => {
    const store = await built(fields, { 'content/notes/sea.png': 'x' });
    expect((await store.jsonLd()).image).toEqual(urls);
    expect(store.page('/notes/tide').meta.images.map(({ url }) => url)).toEqual(urls);
    expect(Object.keys(store.index.files).some((path) => path.endsWith('sea.png'))).toBe('cover' in fields);
  });

  test('an image that is not there', async () => {
    const store = await built({ coverImage: 'gone.png' });
    expect((await store.jsonLd()).image).toBeUndefined();
    expect(store.warnings).toContain('There is no file "gone.png"');
  });

  test('an author keeps a URL and a type, and nothing else', async () => {
    const authors = [{ name: 'Harbour', type: 'Organization', url: '/about', email: 'x@example.com' }, 'Pilot'];
    expect((await (await built({ authors })).jsonLd()).author).toEqual([
      { '@type': 'Organization', name: 'Harbour', url: 'https://example.com/about' },
      { '@type': 'Person', name: 'Pilot' },
    ]);
  });
});

describe('slug', () => {
  test.each([
    ['ebb', '/notes/ebb'],
    ['notes/ebb/', '/notes/ebb'],
    ['/sea/ebb', '/sea/ebb'],
    [2024, '/notes/2024'],
  ])('%s', async (slug, path) => {
    const store = await built({ slug }, { 'content/notes/b.md': '[a](./tide.md) [b](/notes/tide#x)' });
    expect(await store.markdown(path)).toContain(`canonical: https://example.com${path}\n`);
    expect(await store.markdown('/notes/b')).toContain(
      `[a](https://example.com${path}) [b](https://example.com${path}#x)`,
    );
    expect(await store.naming()).toEqual([]);
    for (const suffix of ['', '.md', '.json'])
      expect(answer(store.site, `/notes/tide${suffix}`).notice).toMatchObject({
        status: 308,
        headers: { location: `${path}${suffix}?q=1` },
      });
  });

  test('translations stay one page', async () => {
    const app = makeApp(
      {
        'content/en/a.md': frontMatter({ slug: 'tide' }),
        'content/de/a.md': frontMatter({ slug: 'flut' }),
        'content/fr/a.md': '# A',
      },
      {},
    );
    const { site } = await app.build();
    expect(Object.keys(site.pages['/tide'])).toEqual(['en', 'de', 'fr']);
    for (const url of ['/de/a.md', '/de/flut.md'])
      expect(answer(site, url).notice.headers.location).toBe('/de/tide.md?q=1');
    expect(app.logged.join()).toContain('de/a.md:2: `slug` only redirects to /tide');
  });

  test.each([
    ['b', {}, {}, "is another page's path"],
    ['x.json', {}, {}, 'ends in .json'],
    ['../up', {}, {}, 'dot segment'],
    ['/open', {}, { paths: { '/notes': { private: true } } }, 'is not private'],
    ['ebb', { 'app/notes/tide/page.tsx': "import { getPage } from 'next-negotiate/server';" }, {}, "the app's route"],
  ])('%s cannot be followed', async (slug, files, config, reason) => {
    const store = await built({ slug }, files, config);
    expect(store.site.pages['/notes/tide']).toBeDefined();
    expect(store.warnings).toMatch(new RegExp(`tide.md:3: \`slug\` is not used: .*${reason}`));
  });

  test('an app that renders its sources keeps its URLs', async () => {
    const store = await built({ slug: 'ebb' }, OWN_PAGE);
    expect([store.site.moved, store.page('/notes/tide').meta.slug]).toEqual([undefined, 'ebb']);
  });
});

describe('a source that cannot be compiled', () => {
  const files = {
    'content/syntax.mdx': '# A\n\n<Open>',
    'content/late.mdx': frontMatter({ title: 'Late' }, '<Open>'),
    'content/date.md': frontMatter({ date: '01/02/2024' }),
    'content/index.mdx': '# Home\n\n<PageList />',
    'content/good.md': '# Good',
  };

  test('is left to an app that renders it, in every build', async () => {
    const app = makeApp({ ...files, ...OWN_PAGE }, { appPages: true });
    for (const round of [1, 2]) {
      const store = await app.build();
      expect(Object.keys(store.site.pages)).toEqual(['/', '/good']);
      expect(await store.markdown('/')).not.toContain('Late');
      const warned = app.logged.filter((line) => line.includes("made from the app's HTML"));
      expect(warned).toHaveLength(3 * round);
      expect(warned[2]).toMatch(/^Warning: content\/syntax.mdx:3: /);
    }
  });

  test('stops the build of an app that takes its text from us', async () => {
    const ours = { 'ui/post.tsx': "import { Content } from 'next-negotiate/server';" };
    expect(await makeApp({ ...files, ...OWN_PAGE, ...ours }, {}).problems()).toHaveLength(3);
  });
});

test('footnotes are numbered through llms-full.txt, but not in code', async () => {
  const code = '`[^1]` \\[^1] $[^1]$\n\n- a\n  ````\n  ```\n  [^1]\n  ````';
  const app = makeApp(
    {
      'content/a.md': '# A\n\nOne.[^x]\n\n[^x]: First.',
      'content/b.md': `# B\n\n${code}\n\nTwo.[^x]\n\n[^x]: Second.`,
    },
    {},
  );
  const full = await (await app.build()).file('/llms-full.txt');
  expect(full).toContain('One.[^1]\n\n[^1]: First.');
  expect(full).toContain(`${code}\n\nTwo.[^2]\n\n[^2]: Second.`);
});

describe('timeZone', () => {
  test.each([
    ['Europe/Berlin', '2024-12-05', '2024-12-05T00:00:00+01:00'],
    ['Europe/Berlin', '2024-07-05', '2024-07-05T00:00:00+02:00'],
    ['Europe/Berlin', '2024-03-31', '2024-03-31T00:00:00+01:00'],
    ['Pacific/Kiritimati', '2024-01-01', '2024-01-01T00:00:00+14:00'],
    ['America/St_Johns', '2024-12-31 23:30', '2024-12-31T23:30:00-03:30'],
    ['Asia/Tokyo', '2024-12-05T23:30-05:00', '2024-12-05T23:30:00-05:00'],
    ['UTC', '2024-12-05', '2024-12-05T00:00:00+00:00'],
    [undefined, '2024-12-05', '2024-12-05'],
  ])('%s makes %s %s in the JSON-LD, on the day that was written', async (timeZone, date, expected) => {
    const store = await built({ date, lastmod: date }, {}, { timeZone });
    expect(await store.jsonLd()).toMatchObject({ datePublished: expected, dateModified: expected });
    expect(store.page('/notes/tide').meta.published).toBe(date.length === 10 ? date : expected);
    if (timeZone) expect(await store.file('/feed.xml')).toContain(`<published>${expected}<`);
  });

  test('a name that is no zone is refused', async () => {
    const [problem] = await makeApp({ 'negotiate.config.mjs': "export default { timeZone: 'Berlin' };" }).problems();
    expect(problem.fix).toContain('"Europe/Berlin"');
  });
});
