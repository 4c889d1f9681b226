import { expect, test } from 'vitest';
import { init } from '../testing/app.js';

const config = (rule) => ({ 'next.config.mjs': `export default { rewrites: () => [${rule}] };` });

test.each([
  [{ 'proxy.js': "import { a } from 'fumadocs-core/negotiation';\nexport default a;" }, 'Your proxy serves markdown'],
  [{ 'middleware.js': "export default (r) => r.headers.get('accept') === 'text/markdown';" }, 'Your middleware serves'],
  [config("{ source: '/docs/:path*.mdx', destination: '/raw/:path*' }"), 'rewrites /docs/:path*.mdx to markdown'],
  [
    config("{ source: '/:p*', has: [{ key: 'accept', value: 'text/markdown' }], destination: '/raw' }"),
    'rewrites /:p* to',
  ],
])('the negotiator in %j is named', async (files, words) => {
  expect((await init(files)).output).toContain(words);
});

test('other middleware and rewrites are not', async () => {
  const files = { 'proxy.js': 'export default () => {};', ...config("{ source: '/a/:b', destination: '/c/:b' }") };
  expect((await init(files)).output).not.toMatch(/serves markdown|to markdown of its own/);
});
