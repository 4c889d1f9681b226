import fc from 'fast-check';
import { remark } from 'remark';
import remarkMath from 'remark-math';
import { visit } from 'unist-util-visit';
import { expect, test } from 'vitest';
import { outlineOf, splitIntoParts } from './markdown-parts.js';

const processor = remark().use(remarkMath);
const words = fc.array(fc.constantFrom('a', ' ', '\n', '\n\n', '# ', '```', '~~~', '$$', '😀'), { minLength: 1 });
const text = words.map((all) => all.join(''));
const phrasing = text.map((value) => [{ type: 'text', value: `a${value.replaceAll('\n', ' ')}a` }]);
const leaf = fc.oneof(
  fc.record({ type: fc.constantFrom('code', 'math'), value: text }),
  fc.record({ type: fc.constant('paragraph'), children: phrasing }),
  fc.record({ type: fc.constant('heading'), depth: fc.integer({ min: 1, max: 6 }), children: phrasing }),
);
const quote = leaf.map((child) => ({ type: 'blockquote', children: [child] }));
const list = fc
  .oneof(leaf, quote)
  .map((child) => ({ type: 'list', children: [{ type: 'listItem', children: [child] }] }));
const markdown = fc
  .array(fc.oneof(leaf, quote, list))
  .map((children) => processor.stringify({ type: 'root', children }));

test('it finds the headings that a markdown parser does, and its parts are bounded and lose nothing', () => {
  const holds = (page) => {
    const starts = [];
    visit(
      processor.parse(page),
      'heading',
      ({ position: { start } }) => void starts.push(start.offset - start.column + 1),
    );
    expect(outlineOf(page).headings.map(({ offset }) => offset)).toEqual(starts);
    const parts = splitIntoParts(page, 40);
    expect(parts.join('')).toBe(page);
    expect(parts.filter((part) => part.length > 40 || !part.isWellFormed())).toEqual([]);
  };
  fc.assert(fc.property(markdown, holds), { seed: 1, numRuns: 300 });
});

const PAGE = `---\ntitle: x\n---\n\n# Tea\n\n## Use \`a_b\` [now](https://example.com/x)\n\nOne.\n\n### Heat\n\nTwo.\n\n## Pots\n\n\`\`\`sh\n# Cups\n\`\`\`\n\n### Heat\n\nThree.\n`;

test('parts end at headings', () => {
  expect(splitIntoParts(PAGE, 70).map((part) => part.split('\n')[0].slice(0, 8))).toEqual([
    '---',
    '## Use `',
    '## Pots',
  ]);
});
