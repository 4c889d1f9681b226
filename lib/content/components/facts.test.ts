import { expect, it } from 'vitest';
import { build } from '../testing/page.js';

it.each([
  ['2~4 days, 30~50 €, ~~gone~~', '2\\~4 days, 30\\~50 €, ~~gone~~'],
  ['**釉薬：**透明です', '**釉薬**：透明です'],
  ['5<sup>2.5</sup> and x<sub>i</sub>', '5^(2.5) and x_i'],
  ['<ol type="a"><li>Dry</li><li>Fire</li></ol>', '- (a) Dry\n- (b) Fire'],
  [
    '<table><tr><th>A</th><th>B</th></tr><tr><td rowSpan={2}>C</td><td aria-hidden>D</td></tr><tr><td>E</td></tr></table>',
    '| A | B |\n| - | - |\n| C | |\n| C | E |',
  ],
  ['<ParamField query="cone" type="number" deprecated />', '`cone` (number, deprecated)'],
  ['<Added in="3.1.0" />', 'Added 3.1.0'],
  [
    '<Ways>\n<Fragment slot="gas">Open it.</Fragment>\n<Fragment slot="wood">Stoke it.</Fragment>\n</Ways>',
    '**gas**\n\nOpen it.\n\n**wood**\n\nStoke it.',
  ],
  ['```js del={1} ins={2}\na()\nb()\n\nc()\n```', '```diff lang="js"\n-a()\n+b()\n\n c()\n```'],
  ['```py\n# [!code ++:2]\na\nb\nc # [!code highlight]\n```', '```diff lang="py"\n+a\n+b\n c\n```'],
])('%j keeps its facts', (source, markdown) => {
  expect(build(source).markdown).toBe(markdown);
});
