import { createRequire } from 'node:module';
import fc from 'fast-check';
import { defaultHandlers, toMarkdown } from 'mdast-util-to-markdown';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import { describe, expect, it } from 'vitest';
import { atOnce } from '../document/pace.js';
import { writeFragment } from './fragment.js';
import { writeMarkdown } from './write.js';
import { keepAddressesPlain, WRITER_OPTIONS } from './writer.js';

const parser = remark().use(remarkGfm);
const root = (node, parent, state, info) => (
  keepAddressesPlain(state),
  defaultHandlers.root(node, parent, state, info)
);
const expectAsLibrary = (tree) =>
  expect(atOnce(writeMarkdown(tree))).toBe(toMarkdown(tree, { ...WRITER_OPTIONS, handlers: { root } }));

const PIECES = [...' \n\t!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~ab1é😀', 'www', 'https', '://', '1.', 'amp', ' word '];
const words = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 }).map((all) => all.join(''));
const valued = (type) => words.map((value) => ({ type, value }));
const line = (child) => fc.array(child, { minLength: 1, maxLength: 4 });
const leaf = fc.oneof({ arbitrary: valued('text'), weight: 3 }, valued('inlineCode'));
const span = fc.oneof(
  { arbitrary: leaf, weight: 12 },
  { arbitrary: fc.record({ type: fc.constant('link'), url: words, children: line(leaf) }), weight: 3 },
  fc.constant({ type: 'link', url: 'https://a.example', children: [{ type: 'text', value: 'https://a.example' }] }),
  fc.record({ type: fc.constantFrom('strong', 'emphasis', 'delete'), children: line(leaf) }),
  valued('inlineMath'),
);
const holder = (type, more = {}) => line(span).map((children) => ({ type, ...more, children }));
const row = line(holder('tableCell')).map((children) => ({ type: 'tableRow', children }));
const block = fc.oneof(
  holder('paragraph'),
  holder('heading', { depth: 2 }),
  line(row).map((children) => ({ type: 'table', children })),
);

const LONG = {
  paragraph: 'Some *words*, a [link](https://a.example) and `code`. '.repeat(400),
  text: 'One_two 1. three \\* www\\.four. '.repeat(2000),
  task: '- [x] Done\n- [ ] ' + 'To *do* '.repeat(600),
  list: '7. An item\n   - and one in it\n'.repeat(300),
  'loose list': '- One\n\n' + '- More\n'.repeat(300),
  table: '| a | b |\n| - | -: |\n' + '| 1 \\| 2 | `x` |\n'.repeat(300),
  'table with footnotes': '| a[^a] |\n| - |\n' + '| 1[^b] |\n'.repeat(300) + '\n[^a]: One[^b]\n[^b]: Two\n',
  'page with footnotes': 'Text\n\n'.repeat(50) + 'A[^b] and[^a]\n\nText\n\nAgain[^b]\n\n[^a]: One\n[^b]: Two\n',
};

describe('markdown is written as mdast-util-to-markdown writes it', () => {
  it("for the CommonMark spec's examples", () => {
    for (const { markdown } of createRequire(import.meta.url)('commonmark-spec').tests)
      expectAsLibrary(parser.parse(markdown));
  });

  it('for any text, however much it looks like markup', () => {
    fc.assert(
      fc.property(block, (only) => void expectAsLibrary({ type: 'root', children: [only] })),
      { seed: 11, numRuns: 2000 },
    );
  });

  it.each(Object.entries(LONG))('for a long %s, in several steps', (_name, markdown) => {
    const tree = parser.parse(markdown);
    expectAsLibrary(tree);
    expect([...writeMarkdown(tree)].length).toBeGreaterThan(3);
  });
});

it.each(Object.entries(LONG))('the HTML of a long %s is as remark-html writes it in one go', (_name, markdown) => {
  const tree = parser.parse(markdown);
  const whole = remark().use(remarkHtml, { sanitize: false }).stringify(tree);
  const unlabelled = whole.replace(/<h2.*?<\/h2>\n| aria-describedby="footnote-label"/g, '');
  expect(atOnce(writeFragment(tree))).toBe(unlabelled);
});
