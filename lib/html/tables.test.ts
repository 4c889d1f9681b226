import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../check/browser/launch.js';
import { markdownOf } from './testing/read.js';

const HIDING = ['hidden', 'style="display:none"', 'style="visibility:hidden"', 'aria-hidden="true"'];
const hiding = fc.oneof({ arbitrary: fc.constant(''), weight: 5 }, fc.constantFrom(...HIDING));
const cell = fc.record({ wide: fc.constantFrom(1, 1, 1, 2, 3, 0), high: fc.constantFrom(1, 1, 1, 2, 3, 0), hiding });
const row = fc.record({ cells: fc.array(cell, { minLength: 1, maxLength: 4 }), hiding });
const groups = fc.array(fc.array(row, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 2 });
const COLUMNS = 24;

/** The header gives each column a width, so that none is drawn together with the next. */
function tableOf(all, index) {
  let count = 0;
  const td = ({ wide, high, hiding }) => `<td colspan="${wide}" rowspan="${high}" ${hiding}>c${count++}</td>`;
  const tr = ({ cells, hiding }) => `<tr ${hiding}>${cells.map(td).join('')}</tr>`;
  const head = Array.from({ length: COLUMNS }, (_, x) => `<th>h${x}</th>`).join('');
  return `<table id="t${index}"><thead><tr>${head}</tr></thead>${all.map((rows) => `<tbody>${rows.map(tr).join('')}</tbody>`).join('')}</table>`;
}

/** Runs in the page: for each row that has a cell to read, the texts of the cells that are drawn over each of its slots. */
function drawnCells(table) {
  const isRead = (each) => each.checkVisibility({ visibilityProperty: true }) && !each.closest('[aria-hidden]');
  const cells = [...table.querySelectorAll('td')].map((each) => [
    isRead(each) ? each.textContent : '',
    each.getBoundingClientRect(),
  ]);
  const middles = [...table.tHead.rows[0].cells]
    .map((each) => each.getBoundingClientRect())
    .map(({ x, width }) => x + width / 2);
  return [...table.querySelectorAll('tbody tr')]
    .filter((each) => [...each.cells].some(isRead))
    .map((each) => each.getBoundingClientRect())
    .map(({ y, height }) =>
      middles.map((x) =>
        cells
          .filter(([, box]) => box.left < x && x < box.right && box.top < y + height / 2 && y + height / 2 < box.bottom)
          .map(([text]) => text),
      ),
    );
}

test('generated tables with spans and hidden cells have each value where Chromium draws it', async () => {
  const browser = await launchBrowser(process.cwd());
  onTestFinished(() => browser.close());
  const tables = fc.sample(groups, { seed: 7, numRuns: 300 }).map(tableOf);
  const page = await browser.newPage();
  await page.setContent(`<!doctype html><style>tr { height: 30px }</style>${tables.join('')}`);
  const drawn = await page.evaluate(`[...document.querySelectorAll('table')].map(${drawnCells})`);
  let compared = 0;
  for (const [at, html] of tables.entries()) {
    const lines = (await markdownOf(`<main><h1>T</h1>${html}</main>`)).trim().split('\n').slice(4);
    expect(lines.length, html).toBe(drawn[at].length);
    lines.forEach((line, y) => {
      const values = line
        .split('|')
        .slice(1, -1)
        .map((each) => each.trim());
      drawn[at][y].forEach((texts, x) => {
        // Cells that overlap are an error in the markup, and then either will do.
        if (texts.length > 0) compared++;
        expect(texts.length > 0 ? texts : [''], `${x}, ${y} of ${html}`).toContain(values[x] ?? '');
      });
    });
  }
  expect(compared).toBeGreaterThan(2000);
}, 60_000);
