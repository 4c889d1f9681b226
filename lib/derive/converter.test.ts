import v8 from 'node:v8';
import vm from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeApp } from '../build/testing/app.js';
import * as html from '../html/index.js';
import { PageConverter } from './converter.js';

vi.mock('../html/index.js', { spy: true });

const PAGE = { path: '/table' };

function answerOf(lot, rows = 3, head = '') {
  const row = (at) => `<tr><th>Board ${at}</th><td><a href="#b${at}">${lot}-${at}</a></td><td><em>dry</em></td></tr>`;
  const table = `<table>${Array.from({ length: rows }, (_, at) => row(at)).join('')}</table>`;
  const body = Buffer.from(
    `<html><head>${head}</head><body><main><h1>The timber of lot ${lot}</h1>${table}</main></body></html>`,
  );
  return { status: 200, headers: { 'content-type': 'text/html', 'cache-control': 'no-store' }, body };
}

async function converting() {
  const converter = new PageConverter(await makeApp({}, { contentDir: false }).build(), {});
  html.parseHtml.mockClear();
  const textOf = async (answer, options = {}, format = 'markdown') => {
    const { variants } = await converter.of(PAGE, answer, { formats: [format], ...options });
    return String((await variants.body(format)).bytes);
  };
  return { converter, textOf };
}

test('one content is converted once, whatever the query, and each reader gets their own in its URLs', async () => {
  const { textOf } = await converting();
  for (let at = 0; at < 66; at++) {
    const text = await textOf(answerOf('A'), { search: `?utm=${at}&a=b` });
    expect(text).toContain(`(https://example.com/table?utm=${at}&a=b#b1)`);
  }
  expect(html.parseHtml).toHaveBeenCalledOnce();
});

test.each(['markdown', 'json', 'jsonld', 'text'])(
  'the %s is what a conversion for that very query gives',
  async (format) => {
    const { textOf } = await converting();
    // A query that ends like this is not one that the formats leave unescaped.
    const [shared, own] = [
      await textOf(answerOf('A'), { search: '?q=a_b' }, format),
      await textOf(answerOf('A'), { search: '?q=a_b-' }, format),
    ];
    expect(shared).toBe(own.replaceAll('?q=a_b-', '?q=a_b'));
  },
);

test('what is kept of a page is about the size of its formats, and holds none of its trees', async () => {
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc');
  const heapUsed = () => (html.parseHtml.mockClear(), vi.clearAllMocks(), collect(), process.memoryUsage().heapUsed);
  const { textOf } = await converting();
  await textOf(answerOf('first', 1000));
  const before = heapUsed();
  let bytes = 0;
  for (let lot = 0; lot < 20; lot++) bytes += (await textOf(answerOf(lot, 1000))).length;
  expect(heapUsed() - before).toBeLessThan(2 * bytes);
});

test('a hang-up ends the conversion, and the next reader still gets the page', async () => {
  const { converter, textOf } = await converting();
  const controller = new AbortController();
  html.readDocument.mockClear();
  const gone = converter.of(PAGE, answerOf('A'), { signal: controller.signal });
  const other = textOf(answerOf('A'));
  controller.abort();
  await expect(gone).rejects.toThrow('aborted');
  expect(await other).toContain('The timber of lot A');
  expect(html.readDocument).toHaveBeenCalledOnce();
});

test('other work gets turns while a large style sheet is read, and the sheet still holds', async () => {
  const { textOf } = await converting();
  const rules = Array.from({ length: 20_000 }, (_, at) => `.a${at} > .b:not(.c) { display: none }`);
  // Each look at the clock takes a millisecond, so that the machine's speed decides nothing.
  let [now, turns, running] = [0, 0, true];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  onTestFinished(() => clock.mockRestore());
  const count = () => running && (turns++, setImmediate(count));
  count();
  const text = await textOf(answerOf('A', 3, `<style>@layer base { ${rules.join('')} em { display: none } }</style>`));
  running = false;
  expect([turns > 1000, text.includes('Board 2'), text.includes('dry')]).toEqual([true, true, false]);
});
