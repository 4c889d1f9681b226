import { describe, expect, it } from 'vitest';
import { checkSample, findingsOf, type Edit, type Setup } from '../testing/sample-app.js';
import { CANONICAL } from '../testing/sample-page.js';

const summaries = async (setup: Setup) => (await findingsOf(setup)).map(({ kind, message }) => `${kind}: ${message}`);

describe('JSON-LD', () => {
  const inBoth = (from: string, to: string): Edit[] => [
    ['jsonld', from, to],
    ['html', from, to],
  ];

  it.each<[string, Edit[]]>([
    ['@type is "WebPage", but the page has the type Article', inBoth('"@type":"Article"', '"@type":"WebPage"')],
    ['@type is "Artikel", which is no schema.org type', inBoth('"@type":"Article"', '"@type":"Artikel"')],
    ['@context is not https://schema.org', inBoth('https://schema.org', 'https://example.org')],
    ['breadcrumb is not a property of Article', inBoth('"headline"', '"breadcrumb":"Start","headline"')],
    ['headline is missing', inBoth('"headline"', '"name"')],
    ['author must be Organization or Person, not "Place"', inBoth('"Organization"', '"Place"')],
    ['datePublished must be Date or DateTime, not "2024-02-30"', inBoth('"2024-12-05"', '"2024-02-30"')],
    ['headline is "Cheap tea", which the page does not show', inBoth('"headline":"Brewing', '"headline":"Cheap')],
    ['author.name is "The project", which the page does not show', [['html', 'The project <time', '<time']]],
    [
      'author.name is "The project", which the page does not show',
      [['html', 'The project <time', '<i hidden>The project</i><time']],
    ],
    [
      'datePublished is "2024-12-05", which the page does not show',
      [['html', 'datetime="2024-12-05"', 'datetime="2024-12-06"']],
    ],
    ['keywords is "green", which the page does not show', [['html', '<span>green</span>', '<span>greenish</span>']]],
    ['inLanguage is "de", which the page does not show', inBoth('"inLanguage":"en"', '"inLanguage":"de"')],
    ['award is "Best tea", which the page does not show', inBoth('"headline"', '"award":"Best tea","headline"')],
    [
      'mainEntityOfPage.breadcrumb.itemListElement.name is "Start", which the page does not show',
      [['html', />Start</, '>Up<']],
    ],
    ['the page embeds other JSON-LD than is served', [['html', '"position":1', '"position":2']]],
  ])('reports: %s', async (message, edits) => {
    expect(await summaries({ edits })).toContain(`jsonld: ${message}`);
  });

  it.each(['December 5, 2024', '5 Dec 2024', '2024-12-05'])('takes "%s" for a date that is shown', async (written) => {
    expect(await summaries({ edits: [['html', /<time.*?<\/time>/, written]] })).toEqual([]);
  });

  it('only warns of a description that is in a meta tag alone', async () => {
    const report = await checkSample({ edits: [['html', '<p>Water, leaves and time.</p>', '']] });
    expect(report.summary).toMatchObject({ passed: 1, warnings: 1 });
  });
});

describe('the canonical', () => {
  const other = 'https://tea.example/other';

  it.each<[string, Setup]>([
    [`the front matter names ${other}`, { edits: [['markdown', CANONICAL, other]] }],
    [`the JSON names ${other}`, { edits: [['json', CANONICAL, other]] }],
    [
      `the JSON-LD's url names ${other}`,
      { edits: ['html', 'jsonld'].map((format) => [format, `"url":"${CANONICAL}`, `"url":"${other}`]) },
    ],
    [`<link rel="canonical"> names ${other}`, { edits: [['html', CANONICAL, other]] }],
    ['<link rel="canonical"> names no canonical', { edits: [['html', 'rel="canonical"', '']] }],
    ['the Link header names /brewing', { link: { text: '</brewing>; rel="canonical"' } }],
    [
      `the Link header names ${CANONICAL} and ${other}`,
      { link: { html: `<${CANONICAL}>; rel=canonical, <${other}>; REL="Canonical"` } },
    ],
  ])('reports that %s', async (message, setup) => {
    expect(await summaries(setup)).toContain(`canonical: ${message}; it is ${CANONICAL}`);
  });
});

describe('internal links', () => {
  const linkTo = (href: string): Edit[] => [['html', 'The project <time', `<a href="${href}">The project</a> <time`]];

  it.each([
    ['/gone', 'answers 404'],
    ['https://tea.example/gone', 'answers 404'],
    ['#nowhere', 'names no element of its page'],
    ['/en/kettles#prices', 'names no element of its page'],
    ['/loop', 'redirects without end'],
    ['http://[', 'is not a URL'],
  ])('reports that %s %s, apart from drift', async (href, fault) => {
    const before: Setup['before'] = ({ url }, response) =>
      url === '/loop' && response.writeHead(302, { location: url }).end();
    const { summary, pages } = await checkSample({ edits: linkTo(href), before });
    expect(pages[0]!.findings.map((finding) => finding.message)).toEqual([`${href} ${fault}`]);
    expect(summary.kinds).toMatchObject({ 'broken-link': { pages: 1, findings: 1 }, drift: { pages: 0, findings: 0 } });
  });

  it.each([
    '#timing',
    '#top',
    'brewing#:~:text=tea',
    'kettles#sizes',
    'https://elsewhere.example/gone',
    'mailto:a@tea.example',
  ])('accepts %s', async (href) => expect(await summaries({ edits: linkTo(href) })).toEqual([]));

  it('does not download a file to know that it is there', async () => {
    const endless: Setup['before'] = ({ url }, response) => url === '/film.mp4' && response.writeHead(200).write('x');
    expect(await summaries({ edits: linkTo('/film.mp4'), before: endless })).toEqual([]);
  });

  it("reports a heading id of the JSON's that the page lacks", async () => {
    expect(await summaries({ edits: [['json', '"id":"timing"', '"id":"time"']] })).toEqual([
      'broken-link: the page has no element with the id "time"',
    ]);
  });
});

describe('a page that is not served', () => {
  const guard =
    (status: number, only = ''): Setup['before'] =>
    ({ headers }, response) =>
      !headers.cookie &&
      headers.accept?.startsWith(only) &&
      response.writeHead(status, status === 307 ? { location: '/login' } : {}).end();

  it.each([401, 403, 404, 307])('is skipped, and not passed, when a guard answers %i', async (status) => {
    expect(await checkSample({ before: guard(status) })).toMatchObject({
      ok: false,
      summary: { skipped: 1, passed: 0 },
    });
    expect(await checkSample({ before: guard(status), headers: { cookie: 'a=b' } })).toMatchObject({ ok: true });
  });

  it('fails when a guard stops the HTML and lets the markdown through', async () => {
    expect(await summaries({ before: guard(401, 'text/html') })).toEqual(['unavailable: the server answered 401']);
  });

  it('fails when one format is missing or is no JSON', async () => {
    expect(await summaries({ before: guard(500, 'text/plain') })).toEqual(['unavailable: the server answered 500']);
    expect(await summaries({ edits: [['json', /}$/, '']] })).toEqual(['unavailable: the body is not a JSON object']);
  });
});
