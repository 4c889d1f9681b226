import { mkdirSync, readdirSync, readlinkSync, statSync, chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { App } from './init/app.js';
import { apply } from './init/apply.js';
import { planInit } from './init/steps/index.js';
import { filesOf, init, initIn, makeApp, packageJson } from './init/testing/app.js';

const ROUTE = 'api/negotiate/[...variant]';

describe("the app's shape", () => {
  test.each([
    [
      'JavaScript on Next 16',
      {},
      `app/${ROUTE}/route.js instrumentation.js negotiate.config.mjs next.config.mjs proxy.js`,
    ],
    [
      'TypeScript under src/, on Next 15',
      { 'package.json': packageJson('^15.1.0'), 'tsconfig.json': '{}', 'src/app/page.tsx': '' },
      `negotiate.config.ts next.config.ts src/app/${ROUTE}/route.ts src/instrumentation.ts src/middleware.ts`,
    ],
    [
      'the Pages Router, with the installed version over the listed one',
      {
        'package.json': packageJson('latest'),
        'node_modules/next/package.json': '{"version":"15.5.2"}',
        'pages/a.js': '',
      },
      `instrumentation.js middleware.js negotiate.config.mjs next.config.mjs pages/${ROUTE}.js`,
    ],
    [
      'both routers, and a src/ that Next ignores',
      { 'app/page.js': '', 'pages/a.js': '', 'src/app/page.js': '' },
      `app/${ROUTE}/route.js instrumentation.js negotiate.config.mjs next.config.mjs proxy.js`,
    ],
    [
      'pageExtensions',
      { 'pages/a.page.tsx': '', 'next.config.ts': "export default { pageExtensions: ['page.tsx', 'page.ts'] };" },
      `instrumentation.page.ts negotiate.config.ts pages/${ROUTE}.page.ts proxy.page.ts`,
    ],
  ])('%s', async (_name, files, expected) => {
    const { status, added } = await init(files);
    expect([status, added.join(' ')]).toEqual([0, `.gitignore .negotiate-init.patch ${expected}`]);
  });

  test('an app that lacks the package is told so', async () => {
    expect((await init({ 'package.json': '{"dependencies":{"next":"16"}}' })).output).toContain('Install it');
  });
});

test.each([
  [{ 'package.json': undefined }, 'no package.json'],
  [{ 'package.json': '{' }, 'cannot be read'],
  [{ 'package.json': '{}' }, 'does not use Next.js'],
  [{ 'package.json': packageJson('14.2.0') }, '15.5 or later'],
  [{ 'package.json': packageJson('~15.4.0') }, '15.5 or later'],
  [{ 'app/page.js': undefined }, 'no app/ or pages/'],
  [{ 'next.config.js': "module.exports = {\n  output: 'export',\n};" }, 'next.config.js:2: negotiation needs a server'],
])('it refuses %j', async (given, message) => {
  const { status, output, files, before } = await init(given);
  expect([status, output, files]).toEqual([2, expect.stringContaining(message), before]);
});

describe('flags', () => {
  const given = { 'next.config.mjs': 'export default {};\n', 'proxy.js': 'export function proxy() {}' };

  test('--dry-run shows the diff, and writes nothing', async () => {
    const root = makeApp(given);
    const before = filesOf(root);
    const { status, output, files } = await initIn(root, '--dry-run');
    expect([status, files]).toEqual([0, before]);
    expect(output).toMatch(/--- a\/next.config.mjs\n.*\n-export default \{\};\n.*\+export default withNegotiation/s);
    expect(output).toContain('rename from proxy.js\nrename to app-proxy.js');
    expect(output).toContain('--- /dev/null\n+++ b/instrumentation.js');
  });

  test('with no terminal and no --yes, nothing is written', async () => {
    const root = makeApp(given);
    const before = filesOf(root);
    expect(await initIn(root)).toEqual({ status: 2, output: expect.stringContaining('Pass --yes'), files: before });
  });
});

describe('writing', () => {
  test('a failure undoes all that went before', async () => {
    const root = makeApp({ 'next.config.js': 'module.exports = {};', 'proxy.js': 'export function proxy() {}' });
    mkdirSync(path.join(root, '.gitignore'));
    const before = [filesOf(root), readdirSync(root, { recursive: true })];
    const { status, output, files } = await initIn(root, '--yes');
    expect([status, output]).toEqual([2, expect.stringContaining('Nothing was changed, since .gitignore')]);
    expect([files, readdirSync(root, { recursive: true })]).toEqual(before);
  });

  test('a file that was saved while the question stood is not overwritten', async () => {
    const root = makeApp({ 'next.config.js': 'module.exports = {};' });
    const { changes } = await planInit(new App(root));
    writeFileSync(path.join(root, 'next.config.js'), 'newer');
    expect(() => apply(root, changes)).toThrow('changed since it was read');
    expect(filesOf(root)['next.config.js']).toBe('newer');
  });

  test('a link stays a link, and a file keeps its mode', async () => {
    const root = makeApp({ 'shared.js': 'module.exports = {};' });
    symlinkSync('shared.js', path.join(root, 'next.config.js'));
    chmodSync(path.join(root, 'shared.js'), 0o600);
    expect((await initIn(root, '--yes')).files['shared.js']).toContain('withNegotiation({})');
    expect(readlinkSync(path.join(root, 'next.config.js'))).toBe('shared.js');
    expect(statSync(path.join(root, 'shared.js')).mode & 0o777).toBe(0o600);
  });

  test("the app's own route at the handler's path is left", async () => {
    const file = `app/${ROUTE}/route.js`;
    const { status, output, files } = await init({ [file]: 'export function GET() {}' });
    expect([status, files[file], output]).toEqual([1, 'export function GET() {}', expect.stringContaining('reserved')]);
  });

  test.each([
    ['.next', '.next\n.negotiate/\n'],
    ['.next\r\n', '.next\r\n.negotiate/\r\n'],
    ['/.negotiate\n', '/.negotiate\n'],
  ])('.gitignore of %j', async (before, after) => {
    expect((await init({ '.gitignore': before })).files['.gitignore']).toBe(after);
  });
});
