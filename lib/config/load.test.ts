import { afterEach, describe, expect, test, vi } from 'vitest';
import { makeApp, problemsOf } from '../build/testing/app.js';
import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { loadConfig } from './load.js';

afterEach(() => vi.unstubAllEnvs());

const load = (text, name = 'negotiate.config.ts') => loadConfig(makeApp({ [name]: text }).root);

describe('loading', () => {
  test('with no file, the defaults hold', async () => {
    const app = makeApp();
    expect(await loadConfig(app.root)).toMatchObject({
      origin: UNKNOWN_ORIGIN,
      mounts: [{ prefix: '/', dir: app.at('content') }],
      rules: [],
      indexes: { llms: true, sitemap: true, robots: true, feed: true },
    });
  });

  test.each([
    ['negotiate.config.ts', "const name: string = 'A';\nexport default { name };"],
    ['negotiate.config.mts', "export default { name: await Promise.resolve('A') };"],
    ['negotiate.config.js', "module.exports = { name: 'A' };"],
    ['negotiate.config.mjs', "\uFEFFexport default {\r\n  name: 'A',\r\n};\r\n"],
  ])('reads %s', async (name, text) => {
    expect((await load(text, name)).name).toBe('A');
  });

  test.each(['ts', 'mjs', 'js'])('reads a .%s config and its imports afresh', async (extension) => {
    const app = makeApp({
      [`negotiate.config.${extension}`]: `import { name } from './name.${extension}';\nexport default { name };`,
      [`name.${extension}`]: "export const name = 'One';",
    });
    expect(await loadConfig(app.root)).toMatchObject({ name: 'One', imports: [app.at(`name.${extension}`)] });
    app.write({ [`name.${extension}`]: "export const name = 'Two';" });
    expect((await loadConfig(app.root)).name).toBe('Two');
  });

  test("follows the app's path aliases", async () => {
    const app = makeApp({
      'tsconfig.json': '{ "compilerOptions": { /* note */ "paths": { "@/*": ["./src/*"] } } }',
      'src/name.ts': "export const name = 'Aliased';",
      'negotiate.config.ts': "import { name } from '@/name';\nexport default { name };",
    });
    expect((await loadConfig(app.root)).name).toBe('Aliased');
  });

  test("an empty variable is unset, and then Vercel's production URL counts", async () => {
    vi.stubEnv('SITE_URL', ' ');
    vi.stubEnv('VERCEL_PROJECT_PRODUCTION_URL', 'site.example.com');
    const config = await load("export default { siteUrl: process.env.SITE_URL, contentDir: '' };");
    expect(config.origin).toBe('https://site.example.com');
    expect(config.mounts[0].dir).toMatch(/content$/);
  });

  test('tags and prefixes get one spelling, shortest prefix first', async () => {
    const paths = { '/caf%C3%A9/menu/': { private: true }, '/a': { schemaType: 'Article' }, '/b': { strict: false } };
    const config = { siteUrl: 'HTTPS://Example.com:443/', defaultLocale: 'pt_br', strict: true, paths };
    expect(await load(`export default ${JSON.stringify(config)}`)).toMatchObject({
      origin: 'https://example.com',
      defaultLocale: 'pt-BR',
      rules: [{ prefix: '/', strict: true }, { prefix: '/b' }, { prefix: '/café/menu', private: true }],
      schemaTypes: [{ prefix: '/a', schemaType: 'Article' }],
    });
  });
});

describe('a bad config', () => {
  test.each([
    ["siteURL: 'x'", /siteURL is not a setting/, /siteUrl/],
    ["siteUrl: 'example.com'", /siteUrl cannot be 'example.com'/, /https:/],
    ["siteUrl: 'https://user:word@example.com'", /\*\*\*@example/, /origin/],
    ["siteUrl: 'https://example.com/?a'", /siteUrl/, /origin/],
    ["cacheControl: 'public\\r\\nSet-Cookie: a=b'", /cacheControl/, /one line/],
    ["contentSignal: 'search'", /contentSignal/, /search=yes/],
    ["defaultLocale: 'english'", /defaultLocale/, /language tag/],
    ["strict: 'true'", /strict/, /true or false/],
    ["paths: { 'docs': {} }", /key of paths.docs/, /slash/],
    ["paths: { '/secret/*': { private: true } }", /secret/, /wildcard/],
    ["paths: { '/a': { privat: true } }", /paths\["\/a"\].privat is not/, /private/],
    ["paths: { '/a': { clientHints: ['User-Agent'] } }", /clientHints/, /Client Hint/],
    ["paths: { '/a': { clientHints: ['*'] } }", /clientHints/, /header name/],
    ["components: { Note: 'text' }", /components.Note/, /function/],
    ["labels: { de: { pointer: 'Hier' } }", /pointer/, /\{link\}/],
    ["sources: [{ name: 'cms' }]", /load/, /function/],
  ])('%s', async (setting, message, fix) => {
    const problems = await problemsOf(() =>
      load(`// strict: a note\nexport default {\n  listings: true,\n  ${setting},\n};`),
    );
    expect(problems).toMatchObject([
      { line: 4, message: expect.stringMatching(message), fix: expect.stringMatching(fix) },
    ]);
    expect(problems[0].file).toMatch(/negotiate\.config\.ts$/);
  });

  test('reports all faults at once', async () => {
    const problems = await problemsOf(() => load('export default {\n  strict: 1,\n  listings: 1,\n};'));
    expect(problems.map(({ line }) => line)).toEqual([2, 3]);
  });

  test.each([
    ['\n\nexport default { a: ; };', 3],
    ['\n\nconst a = missing();\nexport default a;', 3],
    ["import a from 'not-installed';\nexport default a;", 1],
    ['export const config = {};', 1],
    ['export default () => ({});', 1],
    ['', 1],
  ])('code that gives no config: %j', async (text, line) => {
    expect(await problemsOf(() => load(text))).toMatchObject([{ line }]);
  });

  test('two config files', async () => {
    const app = makeApp({ 'negotiate.config.ts': 'export default {}', 'negotiate.config.js': 'export default {}' });
    expect(await problemsOf(() => loadConfig(app.root))).toMatchObject([{ fix: 'Keep one of the two.' }]);
  });
});

test("the default export may be another file's", async () => {
  const files = {
    'shared.ts': "export default { name: 'Quay' };",
    'negotiate.config.ts': "export { default } from './shared';",
  };
  expect((await loadConfig(makeApp(files).root)).name).toBe('Quay');
});
