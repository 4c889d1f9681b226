import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeApp } from '../testing/app.js';
import { entryFor, entryLines, needsOf } from './matcher.js';

const FACTS = {
  routes: { pages: [], handlers: [], files: [] },
  sources: [],
  routed: [],
  languages: [],
  indexes: [],
  strict: [],
};
const OURS = needsOf(FACTS)
  .flatMap((need) => entryLines(entryFor(need)))
  .join('\n');
const IMPORT = "import { createMiddleware } from 'next-negotiate/middleware';\n";

const file = (code, entries = OURS) => `${IMPORT}${code}\nexport const config = { matcher: [${entries}] };`;
const PLAIN = 'export default createMiddleware();';

async function warnings(files, config = {}) {
  const app = makeApp({ 'content/en/a.md': '# A', ...files }, config);
  await app.build();
  return app.logged.filter((line) => /proxy\.ts/.test(line));
}

test("init's matcher and the starter's need nothing more", async () => {
  expect(await warnings({ 'proxy.ts': file(PLAIN) })).toEqual([]);
  const wide = { 'proxy.ts': readFileSync('middleware.ts', 'utf8'), 'content/de/a.md': '# A' };
  expect(await warnings(wide, { strict: true, cors: true, localeRoutes: 'always' })).toEqual([]);
});

test.each([
  ['languages', { 'content/de/a.md': '# A' }, {}],
  ['languages', {}, { localeRoutes: 'always' }],
  ['strict mode', {}, { paths: { '/a': { strict: true } } }],
  ['strict mode', {}, { strict: true }],
  ['CORS', {}, { cors: true }],
  ['formats by Accept', { 'content/en/api/keys.md': '# Keys' }, {}],
])('a site that needs more for %s is given lines that mend it', async (purpose, files, config) => {
  const said = await warnings({ 'proxy.ts': file(PLAIN), ...files }, config);
  expect(said[0]).toContain(`proxy.ts:3: This matcher is too narrow for ${purpose}`);
  const lines = said.map((each) => each.split('`config.matcher`:')[1]).join('');
  expect(await warnings({ 'proxy.ts': file(PLAIN, OURS + lines), ...files }, config)).toEqual([]);
});

test.each([
  [
    "import { config as own } from './guard';\nexport default createMiddleware({ middleware, matcher: own.matcher, runOnce: true });",
    "'/admin/:path*',",
  ],
  ["export default createMiddleware({ middleware, matcher: '/admin/:path*', runOnce: true });", "'/admin/:path*',"],
  ["import { options } from './guard';\nexport default createMiddleware(options);", "'/admin/:path*',"],
  [
    'const options = { runOnce: true };\noptions.middleware = guard;\nexport default createMiddleware(options);',
    'Add the paths',
  ],
  [
    'const options = { runOnce: true };\nObject.assign(options, { middleware });\nexport default createMiddleware(options);',
    'Add the paths',
  ],
  [
    "const paths = ['/a'];\nconst own = { matcher: paths };\nexport default createMiddleware({ middleware, matcher: own.matcher, runOnce: true });",
    'Add the paths',
  ],
  ['const all = { ours: createMiddleware() };\nall.ours = guard;\nexport default all.ours;', 'Add the paths'],
  [
    "let paths = ['/a'];\nexport default createMiddleware({ middleware, matcher: paths, runOnce: true });",
    'Add the paths',
  ],
  ['export default createMiddleware({ middleware, runOnce: true });', 'Add the paths that your code must see'],
  ['export default createMiddleware(options());', 'Add the paths that your code must see'],
  ['export default guard(createMiddleware());', 'Add the paths that your code must see'],
])('a guard that Next would skip stops the build: %s', async (code, fix) => {
  const guard = {
    'guard.ts': `export const config = { matcher: ['/admin/:path*'] };
      export const options = { middleware, matcher: config.matcher, runOnce: true };`,
  };
  const [problem] = await makeApp({ 'proxy.ts': file(code), ...guard }, {}).problems();
  expect(problem).toMatchObject({ file: 'proxy.ts', fix: expect.stringContaining(fix) });
  expect(await warnings({ 'proxy.ts': file(code, `'/admin/:path*', ${OURS}`), ...guard })).toEqual([]);
});

test('middleware that was wired to run for each URL of a page stops the build, with any matcher or none', async () => {
  const call = 'export default createMiddleware({ middleware });';
  for (const text of [IMPORT + call, file(call, "'/:path*'")]) {
    const [problem] = await makeApp({ 'proxy.ts': text }, {}).problems();
    expect(problem).toMatchObject({ file: 'proxy.ts', line: 2, fix: expect.stringContaining('`runOnce: true`') });
  }
});
