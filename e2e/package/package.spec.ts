import { existsSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { read } from '../apps/support/app';
import { installed, tarball } from '../apps/support/install';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { run } from '../support/process';
import { CHECKOUT } from '../support/site';

/** Each name is a promise: removing one is a breaking change. */
const EXPORTS = {
  '.': 'BodyOffers CacheKey ComponentRule ContentSource NegotiateConfig NegotiatedBody Negotiation Offers SourceEntry cacheKey defineConfig negotiate negotiateBody',
  './config': 'withNegotiation',
  './middleware': 'MiddlewareOptions createMiddleware',
  './handler': 'GET apiHandler',
  './instrumentation': 'ResponseEvent register',
  './server': 'AgentPointer Content JsonLd Page PageSummary SiteInfo getPage getSite listPages pageMetadata',
  './search': 'FoundPage isShownToAll searchPages suggestPages',
  './pages': 'AgentPointer Content PageHead',
  './client': 'PageActions PageActionsProps',
  './mcp': 'POST apiHandler',
};

let app: string;
let dir: string;
let manifest;

test.beforeAll(async () => {
  test.setTimeout(SETUP_TIMEOUT);
  app = await installed('next16');
  dir = path.join(app, 'node_modules/next-negotiate');
  manifest = JSON.parse(read(dir, 'package.json'));
});

function shipped(): string[] {
  const entries = readdirSync(dir, { recursive: true, encoding: 'utf8' });
  return entries.filter((name) => !name.startsWith('node_modules'));
}

test('publint passes', async () => {
  expect(await run('npx', ['publint', '--strict', await tarball()], { cwd: CHECKOUT })).not.toMatch(/Warnings|Errors/);
});

test('Are the Types Wrong passes, for every kind of resolution', async () => {
  const args = ['attw', '--no-definitely-typed', '--profile', 'strict', await tarball()];
  expect(await run('npx', args, { cwd: CHECKOUT })).toContain('No problems found');
});

test('the export list is as promised', () => {
  expect(Object.keys(manifest.exports)).toEqual([...Object.keys(EXPORTS), './package.json']);
  const files = Object.keys(EXPORTS).map((name) => manifest.exports[name].import ?? manifest.exports[name]);
  const roots = files.map(({ types }) => path.join(dir, types));
  const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const namesIn = (file: string) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!).map(({ name }) => name);
  expect(roots.map((file) => namesIn(file).sort().join(' '))).toEqual(Object.values(EXPORTS));
});

test('it holds the library, and nothing of the site or the tests', () => {
  expect(
    shipped()
      .filter((name) => !name.includes('/'))
      .sort(),
  ).toEqual(
    ['LICENSE', 'README.md', 'dist', 'package.json', 'recipes'].filter(
      (name) => name === 'dist' || existsSync(path.join(CHECKOUT, name)),
    ),
  );
  expect(shipped().filter((name) => /\.test\.|\/(testing|fixtures)\b|\.(mdx|tsbuildinfo)$/.test(name))).toEqual([]);
});

test('it depends on what it imports, and on nothing else', () => {
  const code = shipped().filter((name) => /^dist\/.*\.c?js$/.test(name));
  const specifiers = code.flatMap((name) => ts.preProcessFile(read(dir, name), true, true).importedFiles);
  const names = specifiers
    .map(({ fileName }) => fileName)
    .filter((name) => !name.startsWith('.') && !isBuiltin(name))
    .map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)![0]);
  const peers = Object.keys(manifest.peerDependencies);
  expect(peers.filter((name) => !manifest.peerDependenciesMeta[name]?.optional)).toEqual(['next', 'react']);
  const declared = [manifest.name, ...peers, ...Object.keys(manifest.dependencies)];
  expect([...new Set(names)].filter((name) => !declared.includes(name))).toEqual([]);

  const all = shipped()
    .filter((name) => /^dist\/.*\.c?[jt]s$/.test(name))
    .map((name) => read(dir, name))
    .join();
  const isUsed = (name: string) => new RegExp(`['"]${name.replace('@types/', '')}['"/]`).test(all);
  expect(Object.keys(manifest.dependencies).filter((name) => !isUsed(name))).toEqual([]);
});

test('the middleware entry needs nothing of Node, and is under 21 KB gzipped', () => {
  const { outputFiles } = buildSync({
    stdin: { contents: "export * from 'next-negotiate/middleware';", resolveDir: app },
    external: ['next/*', 'next-negotiate/generated/manifest'],
    platform: 'browser',
    format: 'esm',
    bundle: true,
    minify: true,
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length;
  console.log(`The middleware entry is ${size} bytes gzipped.`);
  expect(outputFiles[0].text).toContain('text/markdown');
  expect(size).toBeLessThan(21_000);
});
