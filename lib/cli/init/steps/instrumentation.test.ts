import { expect, test } from 'vitest';
import { init } from '../testing/app.js';

const IMPORT = "import { register as registerNegotiation } from 'next-negotiate/instrumentation';\n\n";
const CALL = 'await registerNegotiation();';

test.each([
  [
    'export async function register() {\n\tif (a) return;\n}\n',
    `${IMPORT}export async function register() {\n\t${CALL}\n\tif (a) return;\n}\n`,
  ],
  [
    'export function register(): void {\n  a();\n}',
    `${IMPORT}export async function register(): Promise<void> {\n  ${CALL}\n  a();\n}`,
  ],
  ['export const register = () => {};', `${IMPORT}export const register = async () => {\n  ${CALL}\n};`],
  [
    'export function register() {\n  (a ?? b)()\n}',
    `${IMPORT}export async function register() {\n  ${CALL}\n  (a ?? b)()\n}`,
  ],
  [
    'export const onRequestError = a;\n',
    "export const onRequestError = a;\n\nexport { register } from 'next-negotiate/instrumentation';\n",
  ],
])('%j', async (before, after) => {
  const { status, files } = await init({ 'instrumentation.ts': before });
  expect([status, files['instrumentation.ts']]).toEqual([0, after]);
});

test("only a new file comes with a word on Vercel's default tracing", async () => {
  expect((await init()).output).toContain('registerOTel()');
  expect((await init({ 'instrumentation.ts': 'export function register() {}' })).output).not.toContain('Vercel');
});

test.each([
  "export { register } from './tracing';",
  "export * from './tracing';",
  'export const register = () => trace();',
  'exports.register = () => {};',
])('%j is left, with the lines to add', async (text) => {
  const { status, files, output } = await init({ 'instrumentation.js': text });
  expect([status, files['instrumentation.js'], output]).toEqual([1, text, expect.stringContaining(CALL)]);
});
