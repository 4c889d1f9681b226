import { afterEach, describe, expect, it, vi } from 'vitest';
import { renderFormat } from '../formats/index.js';
import { HtmlLimitError, MAX_HTML_BYTES, parseHtml, readDocument } from './index.js';
import { MAX_DEPTH, MAX_ELEMENTS } from './limits.js';
import { documentOf, FRAME } from './testing/read.js';

/** Makes every look at the clock find it `step` ms later, so that no test depends on the machine's speed. */
function hurryClock(step: number): void {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += step));
}

/** What work comes to, and how many turns the event loop got meanwhile. */
async function withTurns<Result>(work: () => Promise<Result>): Promise<[Result, number]> {
  let turns = 0;
  let timer = setImmediate(function turn() {
    turns++;
    timer = setImmediate(turn);
  });
  const result = await work();
  clearImmediate(timer);
  return [result, turns];
}

afterEach(() => void vi.restoreAllMocks());

it.each([
  ['size limit of 8 MiB', 'é'.repeat(MAX_HTML_BYTES / 2 + 1)],
  ['depth limit of 512 elements', '<div>'.repeat(100_000)],
  ['limit of 250000 elements', '<br>'.repeat(MAX_ELEMENTS + 1)],
  ['limit of 250000 elements', `<table>${'<tr><td colspan=1000 rowspan=50>x'.repeat(50)}`],
])('HTML past the %s gets an error that says so', async (limit, html) => {
  await expect(documentOf(html)).rejects.toEqual(new HtmlLimitError(`The page's HTML is past the ${limit}.`));
});

it('work past the time limit is given up', async () => {
  hurryClock(1000);
  await expect(documentOf('<p>Text</p>'.repeat(20_000))).rejects.toThrow('time limit of 5 s');
});

it.each([
  '<div>',
  '<blockquote>',
  '<ul><li>',
  '<em><b>',
  '<table><tbody><tr><td>',
  '<details><summary>',
  '<math><mrow>',
])('%s nested to the depth limit is read and written', async (open) => {
  const document = await documentOf(open.repeat(Math.floor(MAX_DEPTH / (open.split('<').length - 1))) + 'leaf');
  for (const format of ['markdown', 'json', 'text'] as const)
    expect(await renderFormat(document, format)).toContain('leaf');
});

describe.each([
  ['paragraphs', '<p>Some <b>words</b> of text.</p>'.repeat(3000)],
  ['list items', `<ol>${'<li>Some <b>words</b> of text.</li>'.repeat(3000)}</ol>`],
  ['table rows', `<table>${'<tr><td>Some</td><td>words</td></tr>'.repeat(3000)}</table>`],
])('a page of many %s', (_name, html) => {
  it('lets other requests have turns while it is parsed, read and written', async () => {
    hurryClock(10);
    const [tree, parsing] = await withTurns(() => parseHtml(html));
    const [document, reading] = await withTurns(() => readDocument(tree, FRAME, {}));
    const turns = [parsing, reading];
    for (const format of ['markdown', 'json', 'text'] as const)
      turns.push((await withTurns(() => renderFormat(document, format)))[1]);
    expect(Math.min(...turns)).toBeGreaterThan(4);
  });
});

it('a short conversion never waits', async () => {
  hurryClock(0.01);
  expect((await withTurns(async () => renderFormat(await documentOf('<p>Text</p>'), 'json')))[1]).toBe(0);
});
