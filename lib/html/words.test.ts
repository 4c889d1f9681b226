import fc from 'fast-check';
import type { Nodes } from 'mdast';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkMath from 'remark-math';
import { expect, test } from 'vitest';
import { markdownOf } from './testing/read.js';

/** HTML, the words that a reader sees of it, and the kinds of markup that it may come to. */
interface Piece {
  html: string;
  words: string[];
  kinds: string[];
}

// prettier-ignore
const WORDS = [
  'tea', 'Größe', '緑茶', 'شاي', '😀', '42', '1.', '2)', '#', '##', '-', '+', '*', '**', '_', '__', '---', '===', '>', '|', '|-|', ':-',
  '*a*', '**a**', '_a_', 'a_b', '~a~', '~~a~~', '`', '`a`', '```', '$', '$a$', '$$', '\\', '\\*', 'a\\', '!', '[', ']', '[a]', '[a]:',
  '[a](b)', '![a](b)', '[^1]', '[x]', '[', '<b>', '</p>', '<!--', '<a@b.c>', '&amp;', '&#35;', '{a}', '"', '(', ')',
];

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

function joined(pieces: Piece[], between: string): Piece {
  const all = <Key extends 'words' | 'kinds'>(key: Key) => pieces.flatMap((piece) => piece[key]);
  return { html: pieces.map(({ html }) => html).join(between), words: all('words'), kinds: all('kinds') };
}

const some = (piece: fc.Arbitrary<Piece>, between = '') =>
  fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => joined(pieces, between));
const inside = (open: string, piece: fc.Arbitrary<Piece>, ...kinds: string[]) =>
  piece.map((each) => ({
    ...each,
    html: `<${open}>${each.html}</${open.split(' ')[0]}>`,
    kinds: [...each.kinds, ...kinds],
  }));
const unseen = (open: string) => inside(open, text).map(({ html }) => ({ html, words: [], kinds: [] }));

const text = some(
  fc.constantFrom(...WORDS).map((word) => ({ html: escaped(word), words: [word], kinds: [] })),
  ' ',
);

const { block } = fc.letrec<Record<string, Piece>>((tie) => ({
  span: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: text, weight: 6 },
    inside('em', tie('line'), 'emphasis'),
    inside('strong', tie('line'), 'strong'),
    inside('del', tie('line'), 'delete'),
    inside('span', tie('line')),
    inside('code', text, 'inlineCode'),
    inside('a href="/a_(b)"', text, 'link'),
    inside(
      'span class="inline-flex"',
      some(
        inside(
          'span',
          text.filter(({ html }) => html.length > 1),
        ),
      ),
    ),
    text.map((each) => ({ ...each, html: `<br>${each.html}`, kinds: ['break'] })),
    text.map((each) => ({ ...each, html: `<img src="/a.png" alt="${each.html}">`, kinds: ['image'] })),
    fc.oneof(unseen('span hidden'), unseen('script'), unseen('span data-markdown-ignore')),
  ),
  line: some(tie('span'), ' '),
  blocks: some(tie('block')),
  block: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: inside('p', tie('line')), weight: 3 },
    inside('div', tie('line')),
    inside('h2', tie('line'), 'heading'),
    inside('pre', text, 'code'),
    inside('section', tie('blocks')),
    inside('article', tie('blocks')),
    inside('a href="/card"', some(inside('div', text)), 'link').map((each) => ({
      ...each,
      html: `<div>${each.html}</div>`,
    })),
    inside('blockquote', tie('blocks'), 'blockquote'),
    inside('ul', some(inside('li', fc.oneof(tie('line'), tie('blocks')))), 'list', 'listItem'),
    inside('ol', some(inside('li', fc.oneof(tie('line'), tie('blocks')))), 'list', 'listItem'),
    inside(
      'details',
      fc.tuple(inside('summary', tie('line')), tie('blocks')).map((both) => joined(both, '')),
      'strong',
    ),
    inside('table', some(inside('tr', some(inside('td', tie('line'))))), 'table', 'tableRow', 'tableCell'),
  ),
}));

const SPANS = ['emphasis', 'strong', 'delete', 'link'];
const parser = remark().use(remarkGfm).use(remarkMath);

function textOf(node: Nodes): string {
  if (node.type === 'text' || node.type === 'inlineCode') return node.value;
  if (node.type === 'image') return node.alt!;
  if (!('children' in node)) return ` ${'value' in node ? node.value : ''} `;
  const inner = node.children.map(textOf).join('');
  return SPANS.includes(node.type) ? inner : ` ${inner} `;
}

function kindsOf(node: Nodes): string[] {
  // GFM's parser links an address in any text, escaped or not.
  if (node.type === 'link' && node.url.startsWith('mailto:')) return [];
  const own = node.type === 'listItem' && node.checked !== null ? 'task' : node.type;
  return [own, ...('children' in node ? node.children.flatMap(kindsOf) : [])];
}

const STRUCK = {
  html: '<p><strong><del><strong>tea</strong></del></strong> tea</p>',
  words: ['tea', 'tea'],
  kinds: ['strong', 'delete'],
};

test('no visible word of generated HTML is lost or becomes markup', async () => {
  await fc.assert(
    fc.asyncProperty(some(block), async ({ html, words, kinds }) => {
      const markdown = await markdownOf(`<main data-markdown-root><h1>Title</h1>${html}</main>`);
      const tree = parser.parse(markdown.replace('# Title\n', ''));
      // After an empty item, which leaves no line behind, the others have their numbers in brackets.
      expect(
        textOf(tree)
          .replace(/\(\d\)/g, '')
          .match(/\S+/g) ?? [],
      ).toEqual(words);
      expect(kindsOf(tree).filter((kind) => !['root', 'paragraph', 'text', ...kinds].includes(kind))).toEqual([]);
    }),
    { seed: 11, numRuns: 400, examples: [[STRUCK]] },
  );
});
