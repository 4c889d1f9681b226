import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { frontMatter, makeApp } from '../testing/app.js';

const FILES = {
  'content/_part.md': '---\nowner: nobody\n---\nStow the *lines*.\n',
  'content/_long.md':
    '## One\n\nFirst.\n\n### Deep\n\nInner.\n\n## Two {#second}\n\n<!-- #region r -->\nLast.\n<!-- #endregion -->\n',
  'content/_code.mdx': 'export const knots = 6;\n\n<section id="speed">\nAt most {knots} knots.\n</section>\n\nOther.',
  'content/pkg/__init__.py': 'import os\r\n',
  'content/run.js':
    'one();\nif (a) {\n  // #region inner\n  two();\n  // #region more\n  three();\n  // #endregion\n  // #endregion inner\n}\n',
  'src/top.ts': 'top();\n',
};

async function page(name, text, files = {}, config = {}) {
  const app = makeApp({ ...FILES, ...files, [`content/${name}`]: text }, { indexes: { llms: false }, ...config });
  const read = async () => {
    const markdown = await (await app.build()).markdown(`/${name.replace(/\.mdx?$/, '')}`);
    return markdown.replace(/^[^]*?\n# .*\n/, '').trim();
  };
  const warnings = () => app.logged.filter((line) => line.startsWith('Warning')).join('\n');
  return { ...app, read, warnings };
}

describe.each(['a.md', 'a.mdx'])('in %s', (name) => {
  test.each([
    ['<include>./_part.md</include>', 'Stow the *lines*.'],
    ['Now: <include>./_part.md</include> Go.', 'Now: Stow the *lines*. Go.'],
    ['<!--@include: ./_part.md-->\n<!-- @include: @/_part.md -->', 'Stow the *lines*.\n\nStow the *lines*.'],
    ['- <!--@include: ./_part.md-->', '- Stow the *lines*.'],
    ['::include{file=_part.md}', 'Stow the *lines*.'],
    ['--8<-- "content/_part.md"', 'Stow the *lines*.'],
    ['{% include_relative _part.md %}', 'Stow the *lines*.'],
    ['{{% include "./_part.md" %}}', 'Stow the *lines*.'],
    ['![[_part]]', 'Stow the *lines*.'],
    ['<!--@include: ./_long.md{3,3}-->', 'First.'],
    ['<!--@include: ./_long.md#r-->', 'Last.'],
    ['<include>./_long.md#one</include>', '## One\n\nFirst.\n\n### Deep\n\nInner.'],
    ['<include>./_long.md#second</include>', '## Two\n\nLast.'],
    ['<include>./_code.mdx#speed</include>', 'At most 6 knots.'],
    ['<include>./pkg/__init__.py</include>', '```py\nimport os\n```'],
    ['<include cwd lang="tsx" meta="a">src/top.ts</include>', '```tsx a\ntop();\n```'],
    ['Before\n<<< @/src/top.ts{1 js} [Top]', 'Before\n\n```js {1} title="Top"\ntop();\n```'],
    ['<<< ./run.js#inner', '```js\ntwo();\nthree();\n```'],
    ['<<< ./_part.md', '```md\nStow the *lines*.\n```'],
    ['```js file=./run.js#L1-L2 showLineNumbers\n```', '```js showLineNumbers\none();\nif (a) {\n```'],
    ['```file="<rootDir>/src/top.ts"\n```', '```ts\ntop();\n```'],
    ['```js file=./run.js\nown();\n```', '```js file=./run.js\nown();\n```'],
    [
      '```\n<<< ./run.js\n```\n\n`<include>./_part.md</include>`',
      '```\n<<< ./run.js\n```\n\n`<include>./_part.md</include>`',
    ],
  ])('%j', async (text, expected) => {
    const app = await page(name, text);
    expect([await app.read(), app.warnings()]).toEqual([expected, '']);
  });
});

test('a file imported as text', async () => {
  const app = await page('a.mdx', 'import top from \'../src/top.ts?raw\';\n\n<Code lang="ts" code={top.trim()} />');
  expect([await app.read(), app.warnings()]).toEqual(['```ts\ntop();\n```', '']);
});

test('an edit to the included file builds the page again, and so does its coming or going', async () => {
  const app = await page('a.md', '<!--@include: ./_outer.md-->', { 'content/_outer.md': '<<< ../src/new.py' });
  expect(await app.read()).toBe('');
  for (const code of ['one()', 'two()']) {
    app.write({ 'src/new.py': code });
    expect(await app.read()).toContain(code);
  }
  app.write({ 'content/_outer.md': frontMatter({ draft: true }, '<<< ../src/new.py') });
  expect(await app.read()).toBe('');
});

test('a dot file may be included, and is no page', async () => {
  const { markdown, site } = await makeApp({
    'content/.shared.mdx': 'Shared words.',
    'content/.lintrc.json': '{ "quiet": true }',
    'content/a.mdx': '<include>.shared.mdx</include>\n\n<include meta=\'tab="Lint"\'>./.lintrc.json</include>',
  }).build();
  expect(await markdown('/a')).toContain('Shared words.\n\n**Lint**\n\n```json\n{ "quiet": true }');
  expect(Object.keys(site.pages)).toEqual(['/a']);
});

describe('what may not be included is in no file of the store, and the build warns', () => {
  const SECRET = 'kraken';
  const files = {
    '.env': SECRET,
    '.npmrc': SECRET,
    'content/.env.local': SECRET,
    '.notes/a.md': SECRET,
    'content/draft.md': frontMatter({ draft: true }, SECRET),
    'content/_unsure.md': frontMatter({ draft: 'maybe' }, SECRET),
    'content/exported.mdx': `export const metadata = { draft: true };\n\n${SECRET}`,
    'content/de/club/_part.md': SECRET,
    'content/en/club/list.csv': SECRET,
    'content/_broken.mdx': `<Open>${SECRET}`,
    'content/image.png': `PNG\0${SECRET}`,
  };
  const config = { locales: ['en', 'de'], paths: { '/club': { private: true } } };

  test.each([
    ['./nothing.md', 'no such file'],
    ['../.env', 'hidden'],
    ['../.npmrc', 'hidden'],
    ['./.env.local', 'hidden'],
    ['@/.notes/a.md', 'hidden'],
    ['./to-hidden.txt', 'hidden'],
    ['OUTSIDE', 'outside the app'],
    ['./to-outside.txt', 'outside the app'],
    ['./draft.md', 'a draft'],
    ['./to-draft.txt', 'a draft'],
    ['./_unsure.md', 'a draft'],
    ['./exported.mdx', 'a draft'],
    ['./de/club/_part.md', 'private'],
    ['./en/club/list.csv', 'private'],
    ['./to-private.txt', 'private'],
    ['./image.png', 'not text'],
    ['./run.js#none', 'no region'],
    ['./run.js#L90', 'no such lines'],
  ])('%s', async (target, reason) => {
    const outside = makeApp({ 'a.md': SECRET });
    const path = target.replace('OUTSIDE', `../../${outside.root.split('/').at(-1)}/a.md`);
    const app = await page('a.md', `Text.\n\n<<< ${path}\n\n<include>${path}</include>`, files, config);
    const links = {
      hidden: app.at('.env'),
      outside: outside.at('a.md'),
      draft: 'draft.md',
      private: 'en/club/list.csv',
    };
    for (const [name, to] of Object.entries(links)) symlinkSync(to, app.at(`content/to-${name}.txt`));
    expect(await app.read()).toBe('Text.');
    expect(app.warnings()).toMatch(new RegExp(`a.md:3: .* not included.*${reason}[^]*Also at: content/a.md:5`));
    expect(Object.values(app.stored()).join()).not.toContain(SECRET);
  });

  test('a file that cannot be parsed', async () => {
    const app = await page('a.md', '<!--@include: ./_broken.mdx-->', files, config);
    expect([await app.read(), app.warnings()]).toEqual(['', expect.stringContaining('Line 1: MDX syntax')]);
  });

  test('a private page, also where a slug has moved it there, but for another private page', async () => {
    const more = { 'content/b.md': frontMatter({ slug: '/club/b' }, 'Dues.'), 'content/club/c.md': '![[b]]' };
    const app = await page('a.md', '![[b]]', more, config);
    expect(await app.read()).toBe('');
    expect(await (await app.open()).markdown('/club/c')).toContain('Dues.');
  });

  test('any file, for an entry of a content source', async () => {
    const app = makeApp(FILES, {
      sources: [{ name: 'cms', load: async () => [{ path: '/a', body: '<<< @/src/top.ts' }] }],
    });
    expect(await (await app.build()).markdown('/a')).not.toContain('top()');
    expect(app.logged.join()).toContain('Only a file may include another');
  });

  test('a draft by its exported metadata, for an import too', async () => {
    const app = await page('a.mdx', "import Draft from './exported.mdx';\n\n<Draft />", files, config);
    expect([await app.read(), app.warnings()]).toEqual(['', expect.stringContaining('imports this draft')]);
  });

  test('a circle', async () => {
    const circle = { 'content/_b.md': 'B\n\n![[_c]]', 'content/_c.md': 'C\n\n![[_b]]\n\n![[a]]' };
    const app = await page('a.md', 'A\n\n![[_b]]', circle);
    expect([await app.read(), app.warnings()]).toEqual(['A\n\nB\n\nC', expect.stringContaining('includes itself')]);
  });
});

test('a wiki link finds a page by its file, its folder or its title, the nearest first', async () => {
  const files = {
    'content/first-aid.md': '# Emergencies',
    'content/boats/care.md': '# Care',
    'content/sails/care.md': '# Care',
    'content/sails/main.md': '[[care]]',
  };
  const app = await page('a.md', '[[First aid]] [[emergencies#Burns and cuts|help]] [[sails/care]]\n\n[[care]]', files);
  const urls = (await app.read()).replaceAll('https://example.com', '');
  expect(urls).toBe(
    '[First aid](/first-aid) [help](/first-aid#burns-and-cuts) [sails/care](/sails/care)\n\n[care](/boats/care)',
  );
  expect(app.warnings()).toMatch(/^Warning: content\/a.md:3: .* could also mean \/sails\/care.\n.*$/);
  expect(await (await app.open()).markdown('/sails/main')).toContain('/sails/care)');
  app.remove('content/first-aid.md');
  expect(await app.read()).toContain('\\[\\[First aid]]');
});
