import fc from 'fast-check';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../check/browser/launch.js';
import { markdownOf } from '../testing/read.js';

const one = fc.constantFrom;
const joined = (part, between, maxLength, minLength = 1) =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(between));
const written = (write, ...parts) => fc.tuple(...parts).map((values) => write(...values));

// prettier-ignore
const simple = one(
  '.a', '.a', '.b', '.b', '.c', '.md\\:d', '#x', 'div', 'span', 'section', '*', 'div.a', '.a.b', '[data-s]', '[data-s="on"]',
  '[class~=a]', '[hidden]', ':not(.a)', '.b:not(:hover)', '.a:hover', '.a:not(:focus-within)', ':is(.a, #x)', ':where(.b, span)',
  ':first-child', '.b:last-child', ':nth-child(2n)', ':has(> .c)', ':has(+ .a)', ':lang(en)', ':root .c', '.a:-moz-focusring',
);
const complex = fc.oneof(
  simple,
  simple,
  written((a, between, b) => a + between + b, simple, one(' ', ' > ', ' + ', ' ~ '), simple),
);
const list = joined(complex, ', ', 2);

// prettier-ignore
const declaration = written((text, weight) => text + weight, one(
  'display: none', 'display: none', 'DISPLAY: NONE', 'display: block', 'display: inline', 'display: flex', 'display: nonsense',
  'display: revert', 'display: unset', 'display: var(--d)', 'display: var(--d, none)', 'display: var(--own)', '--d: none', '--d: block',
  '--d: var(--own, none)', '--own: none', '--d: initial', 'visibility: hidden', 'visibility: visible', 'visibility: inherit',
  'visibility: initial', 'font-size: 0', 'font-size: 1rem', 'font-size: 2em', 'font: 12px serif', 'text-decoration: line-through',
  'text-decoration: none', 'text-decoration: underline line-through red', 'text-decoration-line: /* a */ underline', 'all: unset', 'color: red',
), one('', '', '', ' !important'));
const declarations = joined(declaration, '; ', 2);

// prettier-ignore
const condition = one(
  '@layer one', '@layer two', '@layer one.inner', '@layer', '@media screen', '@media print', '@media not print',
  '@media (min-width: 1280px)', '@media (min-width: 1281px)', '@media (max-width: 79.99em)', '@media (600px <= width < 1300px)',
  '@media (width > 80rem)', '@media not all and (min-width: 48rem)', '@media only screen and (orientation: landscape)',
  '@media print, (hover: hover)', '@media (prefers-color-scheme: dark)', '@media (not (hover)) or (min-width: calc(40em + 1px))',
  '@supports (display: grid)', '@supports not (display: grid)', '@supports (-moz-orient: inline)',
);
const content = one('content: " gen "', 'content: " g\\65 n " attr(data-s) " "', 'content: none', 'display: none');

const { rules } = fc.letrec((tie) => ({
  rules: joined(tie('rule'), '\n', 6),
  rule: fc.oneof(
    { maxDepth: 2 },
    { weight: 5, arbitrary: written((selectors, body) => `${selectors} { ${body} }`, list, declarations) },
    written(
      (selector, pseudo, body) => `${selector}${pseudo} { ${body} }`,
      one('.a', '.b', '#x', '.a > *'),
      one('::before', ':after'),
      content,
    ),
    {
      weight: 2,
      arbitrary: written((outer, body, inner) => `${outer} { ${body}; ${inner} }`, list, declarations, tie('nested')),
    },
    { weight: 3, arbitrary: written((prelude, body) => `${prelude} { ${body} }`, condition, tie('rules')) },
    one(
      '@layer two, one;',
      '.a { color }',
      '..a { display: none }',
      '/* .a { display: none } */',
      '@unknown { .a { display: none } }',
    ),
  ),
  nested: written(
    (prelude, body, after) => `${prelude} { ${body} } ${after}`,
    fc.oneof(one('&.a', '& > .b', '.c &', '> span', '+ *', 'div:first-child', '.a, &.b'), condition),
    declarations,
    fc.oneof(fc.constant(''), declarations),
  ),
}));

const attributes = written(
  (classes, others, style) => `class="${classes.join(' ')}" ${others}${style ? ` style="${style}"` : ''}`,
  fc.subarray(['a', 'b', 'c', 'md:d']),
  one('', '', '', 'id="x"', 'data-s="on"', 'data-s="off"', 'hidden'),
  fc.oneof(fc.constant(''), fc.constant(''), fc.constant(''), declarations),
);
const { elements } = fc.letrec((tie) => ({
  elements: joined(tie('element'), ' ', 3, 2),
  element: written(
    (tag, given, inner) => `<${tag} ${given}> WORD ${inner}</${tag}>`,
    one('div', 'span', 'section'),
    attributes,
    fc.oneof({ maxDepth: 2 }, fc.constant(''), tie('elements')),
  ),
}));

/** The frame is kept out of the generated rules' reach, since a page that hides all of itself is read all the same. */
const FRAME =
  'display: block !important; visibility: visible !important; font-size: 16px !important; text-decoration: none !important';

const pages = written(
  (sheets, body) => {
    let count = 0;
    const styles = sheets.map((css) => `<style>${css}</style>`).join('');
    return `<!doctype html><html lang="en" style="${FRAME}"><head><title>Title</title>
      <style>@property --own { syntax: "*"; inherits: false }</style>${styles}</head>
      <body style="${FRAME}"><main style="${FRAME}">${body.replaceAll('WORD', () => `w${count++}`)}</main></body></html>`;
  },
  fc.array(rules, { minLength: 1, maxLength: 2 }),
  elements,
);

/** Runs in the page. A word is shown if it is visible and has a box with an area. A struck one starts with a tilde. */
function shownWords() {
  const words = [];
  (function read(element, isInStruck) {
    if (!element.checkVisibility()) return;
    const style = getComputedStyle(element);
    const isStruck = isInStruck || style.textDecorationLine.includes('line-through');
    const add = (text) => words.push(...(text.match(/\w+/g) ?? []).map((word) => (isStruck ? `~${word}` : word)));
    const addGenerated = (pseudo) => {
      const { content, display, visibility, fontSize } = getComputedStyle(element, pseudo);
      if (content !== 'none' && display !== 'none' && visibility === 'visible' && fontSize !== '0px') add(content);
    };
    addGenerated('::before');
    for (const child of element.childNodes) {
      const range = document.createRange();
      range.selectNodeContents(child);
      if (child instanceof Element) read(child, isStruck);
      else if (style.visibility === 'visible' && range.getBoundingClientRect().width > 0) add(child.data);
    }
    addGenerated('::after');
  })(document.querySelector('main'), false);
  return words;
}

function wordsIn(node, isStruck = false) {
  if (node.type === 'text') return (node.value.match(/\w+/g) ?? []).map((word) => (isStruck ? `~${word}` : word));
  return (node.children ?? []).flatMap((child) => wordsIn(child, isStruck || node.type === 'delete'));
}

let browser;
beforeAll(async () => void (browser = await launchBrowser(process.cwd())));
afterAll(() => browser?.close());

test('generated HTML and CSS give the words that Chromium shows, struck where it strikes them', async () => {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const parser = remark().use(remarkGfm);
  const seen = { hidden: 0, struck: 0, generated: 0 };
  await fc.assert(
    fc.asyncProperty(pages, async (html) => {
      const shown = await tab.evaluate(
        `document.open(); document.write(${JSON.stringify(html)}); document.close(); (${shownWords})()`,
      );
      const markdown = await markdownOf(html, { root: 'main' });
      expect(wordsIn(parser.parse(markdown)).slice(1)).toEqual(shown);
      seen.hidden += Number(shown.length < html.match(/ w\d+ /g).length);
      seen.struck += Number(shown.some((word) => word.startsWith('~')));
      seen.generated += Number(shown.includes('gen'));
    }),
    { seed: 22, numRuns: 300 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
}, 180_000);
