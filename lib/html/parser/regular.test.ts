import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BLOCK_TAGS, LINE_TAGS, OTHER_TAGS, VOID_TAGS } from '../../document/nodes.js';
import { atOnce } from '../../document/pace.js';
import { markdownOf } from '../testing/read.js';
import { parseAny } from './any.js';
import { parseRegular } from './regular.js';

const pageOf = (body) => `<!DOCTYPE html><html><head></head><body>${body}</body></html>`;

/** A browser takes the content of a `<noscript>` as text, and none of it is shown. */
function shapeOf({ type, tagName, properties, children, value }) {
  if (type !== 'element') return value;
  return [tagName, properties, tagName === 'noscript' ? [] : children.map(shapeOf).filter(Boolean)];
}

const ALL = [
  ...BLOCK_TAGS,
  ...LINE_TAGS,
  ...OTHER_TAGS,
  ...VOID_TAGS,
  ...'g mi mtext desc foreignObject nobr xmp x-y'.split(' '),
];
const COMMON = 'p div a b li ul dd dl h1 h2 button form span svg path'.split(' ');
const name = fc.oneof(fc.constantFrom(...ALL), fc.constantFrom(...COMMON));
const attributes = fc.constantFrom('', '', ' id="a>b" ID=c', " title='&amp;&copy=1'", ' viewBox="0" hidden', '/');
const stray = fc.oneof(
  fc.constantFrom(
    '<![CDATA[ x >',
    ']]>',
    '<?x>',
    '<!-->',
    '<!--',
    '--!>',
    '<',
    '</',
    '</ p>',
    '\0',
    '<!doctype a>',
    '<a b="',
  ),
  name.map((each) => `<${each}>`),
  name.map((each) => `</${each}>`),
);
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(tie('node'), { maxLength: 3 }).map((all) => all.join('')),
  node: fc.oneof(
    { maxDepth: 4 },
    {
      arbitrary: fc.constantFrom('tea', '\n', ' a ', '&lt;&notit;&#x27;', '<!--$-->', '<!-- </p> -->', '1 < 2'),
      weight: 8,
    },
    {
      arbitrary: fc
        .tuple(name, attributes, tie('nodes'))
        .map(([tag, rest, inner]) => (VOID_TAGS.has(tag) ? `<${tag}${rest}>` : `<${tag}${rest}>${inner}</${tag}>`)),
      weight: 16,
    },
    tie('nodes').map((inner) => `<table><tbody><tr><td>${inner}</td></tr></tbody></table>`),
    stray,
  ),
}));

it('the fast parser gives the tree that parse5 does, or none', () => {
  let taken = 0;
  fc.assert(
    fc.property(nodes, (body) => {
      const regular = atOnce(parseRegular(pageOf(body)));
      if (!regular) return;
      taken++;
      expect(regular.map(shapeOf)).toEqual(atOnce(parseAny(pageOf(body))).map(shapeOf));
    }),
    { seed: 5, numRuns: 6000 },
  );
  expect(taken).toBeGreaterThan(1000);
});

it.each([
  ['<p>Before.</p><![CDATA[ 1 > <p>After.</p>', 'Before.\n\nAfter.'],
  ['<p hidden>Unseen<div>Seen.</div></p>', 'Seen.'],
  ['<b>One<p>two</b> three</p>', '**One**\n\n**two** three'],
])('%s is repaired as in a browser', async (body, markdown) => {
  expect(await markdownOf(`<main><h1>T</h1>${body}</main>`)).toBe(`# T\n\n${markdown}\n`);
});
