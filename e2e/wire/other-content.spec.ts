import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { testContract, TYPES } from '../support/contract';
import { ask } from '../support/http';
import { attempt, nextBin, startNext } from '../support/process';
import { expect, startFork, test, writeFiles, type Site } from '../support/site';

const TITLE = '</script><b>"A" & \'B\': #1 --- 語';
const DRAFT_TEXT = 'Unpublishable quokka';

const CONTENT = {
  'blog/v1.2-notes.mdx': '---\ndate: 2024/12/05\n---\n# Release notes\n\n<Unheard>Its children stay.</Unheard>\n',
  'blog/日本語.md': '# 日本語のページ\n\n本文です。\n',
  'blog/title.md': `---\ntitle: ${JSON.stringify(TITLE)}\n---\nText.\n`,
  'blog/draft.mdx': `---\ntitle: ${DRAFT_TEXT}\ndraft: true\n---\n${DRAFT_TEXT}\n`,
};

function filesIn(dir: string): string[] {
  const entries = readdirSync(dir, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

test.describe('a site in one language, with no locale folder', () => {
  let site: Site;
  test.beforeAll(async () => {
    test.setTimeout(600_000);
    const prepare = (dir: string) => {
      writeFiles(join(dir, 'elsewhere'), CONTENT);
      writeFiles(dir, { '.env': 'CONTENT_DIR=elsewhere\n', 'public/own.md': 'A public file.' });
    };
    site = await startFork('other-content', prepare);
  });
  test.afterAll(() => site.stop());

  testContract({ url: () => site.url, path: '/blog/v1.2-notes', words: { en: 'Release notes' } });

  test('an unknown component renders its children', async () => {
    for (const suffix of ['html', 'md', 'json', 'txt']) {
      const { text } = await ask(site.url, `/blog/v1.2-notes.${suffix}`);
      expect([text.includes('Its children stay.'), text.includes('<Unheard')]).toEqual([true, false]);
    }
  });

  test('a slug in any script is served in every format', async () => {
    for (const accept of Object.values(TYPES)) {
      const answer = await ask(site.url, encodeURI('/blog/日本語'), { accept });
      expect([answer.headers['content-type'], answer.text]).toEqual([
        accept,
        expect.stringContaining('日本語のページ'),
      ]);
    }
  });

  test('a title stays text in YAML and in the script tag', async () => {
    const [html, markdown, jsonLd] = await Promise.all(
      ['html', 'md', 'jsonld'].map((end) => ask(site.url, `/blog/title.${end}`)),
    );
    const embedded = /<script type="application\/ld\+json">(.*?)<\/script>/s.exec(html.text)![1];
    expect(JSON.parse(embedded)).toEqual(JSON.parse(jsonLd.text));
    expect(Object.values(JSON.parse(embedded))).toContain(TITLE);
    expect(parse(markdown.text.split(/^---$/m)[1]).title).toBe(TITLE);
  });

  test('a date in the content never earns a 304', async () => {
    for (const suffix of ['md', 'html']) {
      const since = { 'if-modified-since': 'Thu, 05 Dec 2024 00:00:00 GMT' };
      const { status, headers } = await ask(site.url, `/blog/v1.2-notes.${suffix}`, since);
      expect([status, headers['last-modified']]).toEqual([200, undefined]);
    }
  });

  test('a draft is in no format and no file of the build', async () => {
    for (const accept of Object.values(TYPES))
      expect((await ask(site.url, '/blog/draft', { accept })).status).toBe(404);
    const built = ['.next', '.negotiate'].flatMap((folder) => filesIn(join(site.dir, folder)));
    expect(built.filter((file) => readFileSync(file).includes(DRAFT_TEXT))).toEqual([]);
  });

  test('a public file is left alone', async () => {
    const answer = await ask(site.url, '/own.md', { accept: 'application/json' });
    expect([answer.text, answer.headers.link]).toEqual(['A public file.', undefined]);
  });

  test('a missing precompressed file gives the next acceptable encoding', async () => {
    const brotli = filesIn(join(site.dir, '.next/server/edge/negotiate')).filter((file) => file.endsWith('.br'));
    for (const file of brotli) renameSync(file, `${file}.away`);
    const server = await startNext(site.dir);
    try {
      const codingFor = async (value: string) => {
        const answer = await ask(server.url, '/blog/v1.2-notes.md', { 'accept-encoding': value });
        expect(answer.text).toContain('Release notes');
        return answer.headers['content-encoding'];
      };
      expect([await codingFor('br, gzip'), await codingFor('br'), await codingFor('br, identity;q=0')]).toEqual([
        'gzip',
        undefined,
        'br',
      ]);
    } finally {
      await server.stop();
      for (const file of brotli) renameSync(`${file}.away`, file);
    }
  });

  test('bad content stops the build with file, line and fix, and runs no front matter', async () => {
    writeFiles(join(site.dir, 'broken'), {
      'a.md': '---\ntitle: ok\ntags: [open\n---\n',
      'b.mdx': '---js\n{ title: process.exit(7) }\n---\n',
      'c.mdx': '# Title\n\n<Open>\n',
    });
    const { code, output } = await attempt(process.execPath, [nextBin(site.dir), 'build'], {
      cwd: site.dir,
      env: { CONTENT_DIR: 'broken' },
    });
    expect(code).toBe(1);
    for (const file of ['a.md', 'b.mdx', 'c.mdx']) expect(output).toMatch(new RegExp(`${file}:\\d+: .*\\n\\s+Fix: `));
    expect((await ask(site.url, '/blog/title.md')).status).toBe(200);
  });
});
