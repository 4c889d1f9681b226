import { expect, test } from 'vitest';
import { init } from './testing/app.js';

const MDX = { 'next.config.mjs': "export default { pageExtensions: ['js', 'mdx'] };" };

const empty = (names) => Object.fromEntries(names.split(' ').map((name) => [name, '']));

test.each([
  ['content/notes/x.mdx app/notes/[slug]/page.js', ''],
  ['src/content/x.md src/app/[...slug]/page.js', "contentDir: 'src/content',"],
  ['content/de/x.md app/(site)/[locale]/[slug]/page.js', "localeRoutes: 'always',"],
  ['app/(site)/about/page.mdx', "mounts: { '/': 'app' },"],
  ['src/pages/about.mdx', "mounts: { '/': 'src/pages' },"],
  ['_posts/x.md pages/posts/[slug].js', "mounts: { '/posts': '_posts' },"],
  ['data/blog/x.md app/blog/[...slug]/page.js', "mounts: { '/blog': 'data/blog' },"],
  ['content/posts/x.md app/blog/[slug]/page.js', "mounts: { '/blog': 'content/posts' },"],
  ['docs/x.md app/docs/[[...slug]]/page.js', "mounts: { '/docs': 'docs' },"],
  ['docs/internal.md app/[...slug]/page.js app/README.md', ''],
])('%s', async (names, setting) => {
  const { files } = await init({ ...MDX, ...empty(names) });
  expect(files['negotiate.config.mjs']).toBe(`import { defineConfig } from 'next-negotiate';

export default defineConfig({
  siteUrl: process.env.SITE_URL,
  defaultLocale: 'en',${setting && `\n  ${setting}`}
});
`);
});

test('it says where the formats come from', async () => {
  expect((await init(empty('content/x.md app/blog/[slug]/page.js'))).output).toContain('a file of content/ is served');
  expect((await init()).output).toContain('the app needs no markdown');
});

test('a config of the app is left as it is', async () => {
  const { files, added, status } = await init({ 'negotiate.config.js': 'export default load();' });
  expect(added.filter((name) => name.startsWith('negotiate'))).toEqual([]);
  expect([status, files['negotiate.config.js']]).toEqual([0, 'export default load();']);
});

test("Nextra's contentDirBasePath is the content folder's mount, and its page.mdx files are sources", async () => {
  const config = "export default nextra({ contentDirBasePath: '/docs' })({});";
  const { files } = await init({
    'next.config.mjs': config,
    'package.json': '{"dependencies":{"next":"16","nextra":"4"}}',
    ...empty('content/index.mdx app/docs/[[...p]]/page.js app/a/page.mdx'),
  });
  expect(files['negotiate.config.mjs']).toContain(
    "  contentDir: false,\n  mounts: { '/': 'app', '/docs': 'content' },\n",
  );
});
