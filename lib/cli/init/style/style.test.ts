import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apply } from '../apply.js';
import { planInit } from '../plan.js';
import { init, makeApp } from '../testing/app.js';

const ROUTE = 'app/api/negotiate/[...variant]/route.js';

/** The plan for an app that has this repository's copy of a tool. */
async function planWith(tool, files) {
  const root = makeApp({ 'app/page.js': '', ...files });
  mkdirSync(path.join(root, 'node_modules'));
  symlinkSync(path.resolve('node_modules', tool), path.join(root, 'node_modules', tool));
  const { changes, notes } = await planInit(root);
  apply(root, changes);
  return { notes: notes.join('\n'), files: Object.fromEntries(changes.map(({ file, text }) => [file, text])) };
}

test("new files have the quotes, semicolons, indent and commas of the app's code", async () => {
  const { files } = await init({ 'app/page.js': 'import a from "a"\n\nexport const b = {\n\tc: "d"\n}\n' });
  expect(files['negotiate.config.mjs']).toBe(`import { defineConfig } from "next-negotiate"

export default defineConfig({
\tsiteUrl: process.env.SITE_URL,
\tdefaultLocale: "en"
})
`);
});

test("the app's Prettier formats them, and leaves a file that was not formatted", async () => {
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
