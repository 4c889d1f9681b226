import { expect, test } from 'vitest';
import { init, packageJson } from '../testing/app.js';

const GUARD = 'export function middleware() {}\n';
const NO_BODY = `missing: [
        { type: 'header', key: 'content-length', value: '0*[1-9].*' },
        { type: 'header', key: 'transfer-encoding' },
      ],`;
const OURS = String.raw`// For next-negotiate: requests that may want another format, and have no body.
    {
      source: '/:path((?!_next/|api/).*)?',
      has: [{ type: 'header', key: 'accept', value: '.*(?:markdown|json|plain|[tn]/\\*|html\\s*;|[^ -@[-~]).*' }],
      ${NO_BODY}
    },
    {
      source: '/:path((?!_next/|api/)(?:_content/.*|.*\\.(?:mdx?|json|jsonld|txt|html|variants|xml)))',
      ${NO_BODY}
    },`;

test('a middleware moves aside unchanged, and keeps its matcher, settings and other exports', async () => {
  const own = `// Ours.\r\nexport type Role = 'a'\r\nexport const { roles } = load()\r\n${GUARD}export const config = { runtime: 'nodejs', matcher: '/a/:b*' } satisfies C\r\n`;
  const { status, files, output } = await init({ 'src/app/page.tsx': '', 'src/middleware.ts': own });
  expect([status, files['src/app-middleware.ts']]).toEqual([0, own]);
  expect(files['src/middleware.ts']).toBe(
    `import { createMiddleware } from 'next-negotiate/middleware';
import { middleware as appMiddleware, config as appConfig } from './app-middleware';

export default createMiddleware({ middleware: appMiddleware, matcher: appConfig.matcher, runOnce: true });

export { type Role, roles } from './app-middleware';

export const config = {
  runtime: 'nodejs',
  matcher: [
    '/a/:b*',
    ${OURS}
  ],
};
`,
  );
  expect(output).not.toContain('private: true');
});

test.each([
  ['middleware.js', 'export default auth(() => {});', "import appMiddleware from './app-middleware';"],
  [
    'middleware.js',
    "export { default } from 'auth';\nexport const config = { matcher: [] };",
    'import appMiddleware, { config as',
  ],
  ['middleware.js', "export { auth as middleware } from '@/auth';", 'import { middleware as appMiddleware }'],
  ['middleware.js', `${GUARD}export default other;`, 'import { middleware as appMiddleware }'],
  ['proxy.ts', 'export const proxy = () => {};', "import { proxy as appMiddleware } from './app-proxy';"],
  ['middleware.js', `${GUARD}export const runtime = 'nodejs';`, "export const runtime = 'nodejs';"],
])('%s: %j', async (name, text, line) => {
  const { status, files } = await init({ [name]: text });
  expect([status, files[`app-${name}`], files[name]]).toEqual([0, text, expect.stringContaining(line)]);
});

test('one with no matcher still runs on every request', async () => {
  expect((await init({ 'middleware.js': GUARD })).files['middleware.js']).not.toContain('matcher');
});

test("the app's route handlers and public files are left out of the matcher, unless that would hide a page", async () => {
  const files = ['public/prices.txt', 'public/a.png', 'app/up/[id]/route.js', 'app/docs/[...all]/route.js'];
  const pages = ['app/docs/intro/page.js', 'app/api/page.js', 'app/api/keys/page.js'];
  const after = await init(Object.fromEntries([...files, ...pages].map((name) => [name, ''])));
  expect(after.files['proxy.js']).toContain(String.raw`'/:path((?!_next/|prices\\.txt$|up/[^/]+$).*)?'`);
});

test('pages that have a translation are matched for browsers too', async () => {
  const { files } = await init({ 'content/en/a/b.md': '# B', 'content/de/a/b.md': '# B', 'content/en/c.md': '# C' });
  expect(files['proxy.js']).toMatch(/\(\?:\(\?:de\|en\)\/\)\?\(\?:a\)\(\?:\/\.\*\)\?/);
});

const WIDE = "matcher: ['/', '/((?!_next/static/[^%]*$|_next/image$).*)'";
const IMPORTS = "import { createMiddleware } from 'next-negotiate/middleware';\n";

test.each([
  'export default guard(createMiddleware());',
  'export default createMiddleware({ middleware: guard, runOnce: true });',
])('code that relies on the wide matcher keeps it: %s', async (line) => {
  const text = `${IMPORTS}${line}\nexport const config = { ${WIDE}] };\n`;
  expect((await init({ 'middleware.js': text })).files['middleware.js']).toBe(text);
});

test('on Next 15 a proxy.js is just a file', async () => {
  const { added } = await init({ 'package.json': packageJson('15.5.0'), 'proxy.js': 'export const proxy = 1;' });
  expect(added.filter((name) => /proxy|middleware/.test(name))).toEqual(['middleware.js']);
});

test.each([
  [{ 'middleware.js': 'export function (' }, 'does not parse'],
  [{ 'middleware.js': 'module.exports = () => {};' }, 'no default export'],
  [{ 'middleware.js': "export * from './guard';" }, '`export *`'],
  [{ 'middleware.js': `${GUARD}export const config = { matcher: paths };` }, 'not a plain literal'],
  [{ 'middleware.js': `${GUARD}export { config } from './guard';` }, 'not a plain literal'],
  [{ 'middleware.js': GUARD, 'app-middleware.ts': '' }, 'app-middleware.ts exists'],
  [{ 'middleware.js': GUARD, 'proxy.js': 'export function proxy() {}' }, 'only one of them'],
])('%j is left, with the lines to add', async (given, reason) => {
  const { status, output, files, added } = await init(given);
  expect([status, added.filter((name) => /proxy|middleware/.test(name))]).toEqual([1, []]);
  expect(files).toMatchObject(given);
  expect(output).toContain(reason);
  expect(output).toContain('createMiddleware({ middleware: yourFunction');
});

test('an app for Cloudflare Workers gets Edge middleware, not a proxy', async () => {
  const dependencies = { next: '16.4.0', 'next-negotiate': '*', '@opennextjs/cloudflare': '1' };
  const { added } = await init({ 'package.json': JSON.stringify({ dependencies }) });
  expect(added.filter((name) => /^(middleware|proxy)\./.test(name))).toEqual(['middleware.js']);
});
