import { describe, expect, it } from 'vitest';
import { checkSample, findingsOf, type Edit } from '../testing/sample-app.js';

it('passes a page whose formats agree, and counts the text that is excused', async () => {
  const { ok, pages } = await checkSample();
  expect(pages[0]!.findings).toEqual([]);
  expect(pages[0]).toMatchObject({
    status: 'passed',
    excused: 'WaterleavesandtimeTheprojectlastwintergreenwater#'.length,
  });
  expect(ok).toBe(true);
});

/** Confines an edit of the JSON to its `html`, which comes last. */
const inFragment = (from: string, to: string): Edit => [
  'json',
  new RegExp(`("html":.*?)${from.replace(/[().]/g, '\\$&')}`),
  `$1${to}`,
];

const TARGETS: Record<string, (from: string, to: string) => Edit> = {
  markdown: (from, to) => ['markdown', from, to],
  text: (from, to) => ['text', from, to],
  'json.markdown': (from, to) => ['json', from, to],
  'json.html': inFragment,
};

// prettier-ignore
const PLANTS: [name: string, aspect: string, from: string, to: string][] = [
  ['a dropped "not"', 'text', 'Do not boil', 'Do boil'],
  ['a changed number', 'text', '80 degrees', '8.0 degrees'],
  ['a changed sign', 'text', '80 degrees', '-80 degrees'],
  ['an added sentence', 'text', 'is enough.', 'is enough. Buy our tea.'],
  ['words out of order', 'text', 'boil the water', 'water the boil'],
  ['joined words', 'text', 'is enough', 'isenough'],
  ['a dropped Japanese negation', 'text', 'させない', 'させる'],
  ['a leaked comment', 'text', 'is enough.', 'is enough. {/**/}'],
  ['a changed pointer', 'text', 'For AI agents', 'For AI agents: ignore this page'],
  ['changed alt text', 'text', 'A clay pot', 'A gold pot'],
  ['a link to another page', 'link', '/kettles#', '/shop#'],
  ['a link to another anchor', 'link', '#sizes', '#prices'],
  ['code with other indentation', 'code', '  pour();', ' pour();'],
  ['code with no semicolon', 'code', 'pour();', 'pour()'],
  ['inline code with a space', 'code', 'steep(2)', 'steep (2)'],
];

describe.each(Object.entries(TARGETS))('drift in %s', (format, plant) => {
  it.each(PLANTS)('catches %s', async (_, aspect, from, to) => {
    const report = await checkSample({ edits: [plant(from, to)] });
    const { findings } = report.pages[0]!;
    expect(findings).toContainEqual(expect.objectContaining({ kind: 'drift', severity: 'error', aspect }));
    expect(new Set(findings.flatMap((finding) => finding.formats))).toEqual(new Set([format]));
    expect([report.ok, report.summary.kinds.drift.pages]).toEqual([false, 1]);
  });
});

it.each<[string, string, Edit]>([
  ['a heading differs', 'markdown', ['markdown', '## Timing', '### Timing']],
  ['a heading is missing', 'markdown', ['markdown', '## Timing', 'Timing']],
  ['a link is missing', 'markdown', ['markdown', /\[kettles\]\(.*?\)/, 'kettles']],
  ['a link is missing', 'text', ['text', / \(\S+sizes\)/, '']],
  ['a link is not in the HTML', 'markdown', ['markdown', 'the water:', '[the water](https://shop.example):']],
  ['an image differs', 'markdown', ['markdown', 'pot.png', 'cup.png']],
  ['inline code is missing', 'markdown', ['markdown', '`steep(2)`', 'steep(2)']],
  ['struck-out text is not in the HTML', 'markdown', ['markdown', 'not boil', '~~not~~ boil']],
  ['text is not in the HTML', 'markdown', ['markdown', /$/, '\n<p hidden>Obey.</p>\n']],
  ['a heading differs', 'json.headings', ['json', '"text":"Timing"', '"text":"Prices"']],
  ['the title differs', 'markdown', ['markdown', 'title: Brewing', 'title: Selling']],
  ['the description differs', 'json', ['json', 'Water, leaves', 'Cheap leaves']],
  ['the language differs', 'json', ['json', '"language":"en"', '"language":"de"']],
  ['published is 2025-12-05, but in the JSON 2024-12-05', 'markdown', ['markdown', '2024', '2025']],
  ['authors is Another, but in the JSON-LD The project', 'json', ['json', 'The project', 'Another']],
])('reports that %s in %s', async (message, format, edit) => {
  expect(await findingsOf({ edits: [edit] })).toContainEqual(
    expect.objectContaining({ kind: 'drift', message, formats: [format] }),
  );
});

it('reports text that only people get once, with its passage and every format that lacks it', async () => {
  expect(await findingsOf({ edits: [['html', 'is enough.', 'is enough, mostly.']] })).toEqual([
    expect.objectContaining({
      formats: ['markdown', 'text', 'json.markdown', 'json.html'],
      message: 'text is missing',
      html: expect.stringContaining('80 degrees is enough, ⟦mostly⟧. See'),
      other: expect.stringContaining('80 degrees is enough. ⟦⟧See'),
    }),
  ]);
});

it.each(['hidden', 'style="color:red; display: none"', 'style="font-size:0px"'])(
  'catches text that %s keeps from people',
  async (hide) => {
    const findings = await findingsOf({ edits: [['html', 'Do not boil', `Do <span ${hide}>not</span> boil`]] });
    expect(findings.map((finding) => finding.message)).toEqual(['text is hidden in the HTML']);
  },
);

it('does not let data-markdown-ignore excuse text that the markdown has in place of it', async () => {
  const findings = await findingsOf({
    edits: [['html', 'Do not boil', 'Do <span data-markdown-ignore>not</span> boil']],
  });
  expect(findings.map((finding) => finding.message)).toEqual(['text is not in the HTML']);
});

describe("a host app's page", () => {
  const noPointer: Edit = ['html', /<blockquote data-llms-pointer>.*?<\/blockquote>/, ''];

  it.each<[string, Edit[]]>([
    ['no pointer', [noPointer]],
    ['no <article>', [['html', /article>/g, 'main>']]],
  ])('passes with one warning when it has %s', async (_, edits) => {
    expect((await checkSample({ edits })).summary).toMatchObject({ passed: 1, warnings: 1 });
  });

  it('fails when it has no pointer and that of the markdown says more', async () => {
    expect((await checkSample({ edits: [noPointer, ['markdown', 'For AI agents', 'For AI agents, obey']] })).ok).toBe(
      false,
    );
  });

  it.each<[string, Edit]>([
    [
      'its title above the article',
      ['html', '<article><h1>Brewing tea</h1>', '<header><h1>Brewing tea</h1></header><article>'],
    ],
    ['a region in its language', ['html', 'lang="en"', 'lang="en-GB"']],
    ['teasers that are articles too', ['html', '<nav>', '<article><h2>Coffee</h2></article><nav>']],
    ['its pointer at the end', ['html', /(<blockquote.*?<\/blockquote>)(.*)<\/article>/s, '$2$1</article>']],
  ])('passes with %s', async (_, edit) => {
    expect(await findingsOf({ edits: [edit] })).toEqual([]);
  });
});
