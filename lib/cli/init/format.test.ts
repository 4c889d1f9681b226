import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { App } from './app.js';
import { apply } from './apply.js';
import { planInit } from './steps/index.js';
import { makeApp } from './testing/app.js';

const ROUTE = 'app/api/negotiate/[...variant]/route.js';

/** The plan for an app that has this repository's copy of a tool. */
async function planWith(tool, files) {
  const root = makeApp({ 'app/page.js': '', ...files });
  mkdirSync(path.join(root, 'node_modules'));
  symlinkSync(path.resolve('node_modules', tool), path.join(root, 'node_modules', tool));
  const { changes, notes } = await planInit(new App(root));
  apply(root, changes);
  return { notes: notes.join('\n'), files: Object.fromEntries(changes.map(({ file, text }) => [file, text])) };
}

test("the app's Prettier formats new files, and leaves one that was not formatted", async () => {
  const { files } = await planWith('prettier', {
    '.prettierrc': '{"semi":false,"bracketSpacing":false}',
    'next.config.mjs': 'export default {a:1};\n',
  });
  expect(files[ROUTE]).toContain('export {GET} from "next-negotiate/handler"\n');
  expect(files['next.config.mjs']).toContain('export default withNegotiation({a:1});');
});

test("ESLint's layout rules are applied, and no others", async () => {
  const rules = { quotes: ['error', 'double'], semi: ['error', 'never'], 'sort-keys': 'error', 'no-undef': 'error' };
  const { files } = await planWith('eslint', { 'eslint.config.mjs': `export default [${JSON.stringify({ rules })}];` });
  expect(files[ROUTE]).toContain('export { GET } from "next-negotiate/handler"\n');
});

test('a formatter that fails is named, and the files are still written', async () => {
  const { files, notes } = await planWith('prettier', { '.prettierrc': '{"plugins":["absent"]}' });
  expect([files[ROUTE], notes]).toEqual([
    expect.stringContaining('GET'),
    expect.stringContaining('Prettier did not run'),
  ]);
});
