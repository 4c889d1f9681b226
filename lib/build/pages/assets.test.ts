import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { frontMatter, makeApp } from '../testing/app.js';

const assetsOf = ({ index }) => Object.entries(index.files).filter(([url]) => url.startsWith('/_content/'));

describe('files beside a source', () => {
  test('are published under their hash, and stay private if only private pages use them', async () => {
    const files = {
      'content/a.md': '![a](./a%20b.png) ![logo](../images/logo.svg)',
      'content/secret.md': '![a](./a%20b.png) ![plan](./plan.png)',
      'content/a b.png': 'a',
      'content/plan.png': 'plan',
      'content/unused.png': 'unused',
      'images/logo.svg': '<svg/>',
    };
    const built = await makeApp(files, { paths: { '/secret': { private: true } } }).build({ basePath: '/base' });
    const assets = assetsOf(built);
    expect(assets.map(([url, file]) => [path.basename(url), file.contentType, file.compressed, file.private])).toEqual([
      ['a b.png', 'image/png', false, undefined],
      ['logo.svg', 'image/svg+xml', true, undefined],
      ['plan.png', 'image/png', false, true],
    ]);
    expect(await built.markdown('/a')).toContain(`https://example.com/base${encodeURI(assets[0][0])}`);
  });

  test.each(['../.env', '../settings.json', './.hidden.png', './.git/a.png', './draft.md', './_part.md', './link.png'])(
    '%s is not',
    async (target) => {
      const hidden = ['.env', 'settings.json', 'content/.hidden.png', 'content/.git/a.png', 'content/_part.md'];
      const app = makeApp(Object.fromEntries(hidden.map((name) => [name, 'Confidential'])), {});
      app.write({
        'content/a.md': `![a](${target}) [a](${target})`,
        'content/draft.md': frontMatter({ draft: true }, 'Confidential'),
      });
      symlinkSync('../.env', app.at('content/link.png'));
      expect(assetsOf(await app.build())).toEqual([]);
      expect(JSON.stringify(app.stored())).not.toContain('Confidential');
    },
  );
});

describe('imports', () => {
  test('a published page cannot import a draft', async () => {
    const app = makeApp(
      { 'content/a.mdx': "import B from './b.mdx';\n\n<B />", 'content/b.mdx': frontMatter({ draft: true }) },
      {},
    );
    expect(await app.problems()).toMatchObject([{ file: 'content/b.mdx', message: expect.stringMatching(/draft/) }]);
  });

  async function importedFile(app) {
    const { view, page } = await app.build();
    const { module } = await view(page('/a').view);
    expect(app.stored()['modules.js']).toContain(`import('./modules/${module}.js')`);
    const [, specifier] = /["'](\.[^"']*chart\.tsx)["']/.exec(app.stored()[`modules/${module}.js`]);
    return path.join(app.at('.negotiate/build/modules'), specifier);
  }

  const PAGE = "import Chart from './chart';\n\n<Chart />";

  test('code in the app is imported by a relative path', async () => {
    const app = makeApp({ 'content/a.mdx': PAGE, 'content/chart.tsx': '' }, {});
    expect(await importedFile(app)).toBe(app.at('content/chart.tsx'));
  });

  test('code outside the workspace is copied, with what it imports', async () => {
    const outside = makeApp({ 'site/a.mdx': PAGE, 'site/chart.tsx': "export { n } from '../data';", 'data.ts': 'one' });
    const app = makeApp({}, { contentDir: outside.at('site') });
    const first = await importedFile(app);
    expect(first.startsWith(app.root)).toBe(true);
    outside.write({ 'data.ts': 'two' });
    expect(readFileSync(path.join(await importedFile(app), '../../data.ts'), 'utf8')).toBe('two');
    expect(existsSync(first)).toBe(false);

    outside.remove('data.ts');
    await app.build();
    expect(app.logged.join()).toMatch(/a\.mdx:1:/);
  });
});
