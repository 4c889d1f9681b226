import { expect, test } from 'vitest';
import { init } from '../testing/app.js';

const STEP = 'next-negotiate postbuild';
const BUILD = 'next build';
const dependencies = { next: '16.0.0', 'next-negotiate': '*' };

async function scriptsAfter(scripts, files = {}, fields = {}) {
  const result = await init({ 'package.json': JSON.stringify({ ...fields, scripts, dependencies }), ...files });
  expect(result.status).toBe(0);
  return JSON.parse(result.files['package.json']).scripts;
}

test.each([
  [undefined, { build: BUILD, postbuild: STEP }],
  [{ build: BUILD }, { postbuild: STEP }],
  [{ build: BUILD, postbuild: 'next-sitemap' }, { postbuild: `next-sitemap && ${STEP}` }],
  [{ build: BUILD, postbuild: 'a || true' }, { postbuild: `${STEP} && a || true` }],
  [{ build: BUILD, postbuild: 'cp -r .next out' }, { postbuild: `${STEP} && cp -r .next out` }],
  [
    { build: `${BUILD} && cp -r public .next/standalone` },
    { build: `${BUILD} && ${STEP} && cp -r public .next/standalone` },
  ],
  [
    { build: `dotenv -e .env.live -- ${BUILD}` },
    { build: `dotenv -e .env.live -- ${BUILD} && dotenv -e .env.live -- ${STEP}` },
  ],
  [
    { build: BUILD, 'vercel-build': `migrate && ${BUILD}` },
    { postbuild: STEP, 'postvercel-build': STEP },
  ],
  [{ build: BUILD, 'vercel-build': 'migrate && npm run build' }, { postbuild: STEP }],
  [{ build: BUILD, postbuild: 'next-negotiate postbuild' }, {}],
  [{ build: 'run-s build:*', 'build:app': BUILD, 'build:pack': STEP }, {}],
])('scripts %j', async (scripts, changed) => {
  expect(await scriptsAfter(scripts)).toEqual({ ...scripts, ...changed });
});

test.each([
  ['Yarn 1', true, { 'yarn.lock': '# yarn lockfile v1' }],
  ['Yarn 4, by its lockfile', false, { 'yarn.lock': '__metadata:\n  version: 8' }],
  ['Yarn 4, by packageManager', false, {}, { packageManager: 'yarn@4.5.0' }],
  ['pnpm 9', true, { 'pnpm-lock.yaml': "lockfileVersion: '9.0'" }],
  ['pnpm 8', false, { 'pnpm-lock.yaml': "lockfileVersion: '6.0'" }],
  ['pnpm, told not to', false, { 'pnpm-workspace.yaml': 'enablePrePostScripts: false' }],
  ['npm with ignore-scripts', false, { '.npmrc': 'ignore-scripts=true' }],
])('%s runs postbuild by itself: %s', async (_name, runs, files, fields) => {
  const expected = runs ? { build: BUILD, postbuild: STEP } : { build: `${BUILD} && ${STEP}` };
  expect(await scriptsAfter({ build: BUILD }, files, fields)).toEqual(expected);
});

test.each([
  ['{"buildCommand": "next build"}', `{"buildCommand": "next build && ${STEP}"}`],
  [
    '{\n\t"buildCommand": "a && next build --webpack; b"\n}',
    `{\n\t"buildCommand": "a && next build --webpack && ${STEP}; b"\n}`,
  ],
  ['{"buildCommand": "pnpm build"}', '{"buildCommand": "pnpm build"}'],
  ['{"buildCommand": null}', '{"buildCommand": null}'],
])('vercel.json of %j', async (before, after) => {
  expect((await init({ 'vercel.json': before })).files['vercel.json']).toBe(after);
});

test('the rest of package.json keeps its bytes', async () => {
  const text = (more) =>
    `{\r\n\t"scripts": {\r\n\t\t"build": "next build",${more}\r\n\t\t"a": "\\u0062"\r\n\t},\r\n\t"dependencies": {"next": "16"}\r\n}`;
  const { files } = await init({ 'package.json': text('') });
  expect(files['package.json']).toBe(text(`\r\n\t\t"postbuild": "${STEP}",`));
});
