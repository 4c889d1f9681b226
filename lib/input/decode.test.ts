import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeApp, problemsOf } from '../build/testing/app.js';
import { decodeText } from './decode.js';
import { ContentError } from './problems.js';

const TEXT = '# Größe\n\n“Café” – 5 €\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(`\uFEFF${TEXT}`).swap16()],
  ['a byte-order mark twice', Buffer.from(`\uFEFF\uFEFF${TEXT}`)],
])('%s gives the clean text', (_name, bytes) => {
  expect(decodeText(bytes, 'a.md')).toBe(TEXT);
});

test.each([
  ['Windows-1251', Buffer.from('a\n\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('Größe\n'), Buffer.from([0xe9])])],
  ['a NUL', Buffer.from('one\ntwo\0 and more text')],
])('%s is refused at its line, not guessed', async (_name, bytes) => {
  expect(await problemsOf(() => decodeText(bytes, 'a.md'))).toMatchObject([{ file: 'a.md', line: 2 }]);
});

const WINDOWS_1252 = Buffer.from('# Gr\xf6\xdfe\n\n\x93Caf\xe9\x94 \x96 5 \x80\n', 'latin1');

test.each([
  ['Windows-1252', WINDOWS_1252],
  ['UTF-16LE with no mark', utf16(TEXT)],
  ['UTF-16BE with no mark', utf16(TEXT).swap16()],
])('%s stops the build, with a command that converts it', async (_name, bytes) => {
  const app = makeApp({ "content/it's $a.md": bytes }, {});
  const [{ file, fix }] = await app.problems();
  expect(file).toBe("content/it's $a.md");
  execSync(fix.split('run: ')[1]);
  expect(await (await app.build()).markdown("/it's $a")).toContain('“Café” – 5 €');
});

test("the changelog's command converts Windows-1252", async () => {
  const app = makeApp({ 'content/page.md': WINDOWS_1252 }, {});
  execSync(/^iconv .*/m.exec(readFileSync('CHANGELOG.md', 'utf8'))[0], { cwd: app.root });
  expect(await (await app.build()).markdown('/page')).toContain('“Café” – 5 €');
});

test('any bytes give clean text or a content error', () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    try {
      return !/[\r\0]/.test(decodeText(Buffer.from(bytes), 'a.md'));
    } catch (error) {
      return error instanceof ContentError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
