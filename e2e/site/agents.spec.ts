import path from 'node:path';
import jsonld from 'jsonld';
import { ask } from '../support/http';
import { attempt, run } from '../support/process';
import { CHECKOUT } from '../support/site';
import { installTool, NODE } from './support/install-tool';
import { SCHEMA_CONTEXT } from './support/schema-context';
import { ARTICLE, expect, test } from './support/test';

const AFDOCS = 'afdocs@0.24.0';
/**
 * Vercel's checker shuffles the sitemap with `Math.random`, and takes no seed. The home page must not come first, since
 * the checker would ask for its markdown at `http://host.md`.
 */
const FIXED_SAMPLE = 'data:text/javascript,Math.random=()=>0';

test('afdocs reports no failure and no warning', async ({ site }) => {
  test.skip(!NODE, 'afdocs needs Node 22 or later: run the tests with one, or set NODE24 to its path.');
  test.setTimeout(300_000);
  const { output } = await attempt(NODE!, [
    await installTool(AFDOCS, 'afdocs'),
    'check',
    site.url,
    '--request-delay',
    '0',
    '--format',
    'json',
    '--quiet',
  ]);
  const { results } = JSON.parse(output);
  expect(results.filter(({ status }) => status !== 'pass' && status !== 'skip')).toEqual([]);
  expect(results.filter(({ status }) => status === 'pass').length).toBeGreaterThan(24);
});

test("Vercel's checker passes all but its User-Agent check, whichever page it samples", async ({ site }) => {
  const bin = path.join(CHECKOUT, 'node_modules/.bin/agent-readability');
  const args = ['--import', FIXED_SAMPLE, bin, 'audit', site.url, '--json'];
  const { categories, score } = JSON.parse(await run(process.execPath, args));
  const checks = Object.values<{ checks }>(categories).flatMap((category) => category.checks);
  console.log(`agent-readability gives ${score} of 100.`);
  expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(['Agent UA → markdown']);
  for (const [, url] of (await ask(site.url, '/sitemap.md')).text.matchAll(/\]\(http:\/\/[^/]+(.+?)\)/g))
    expect((await ask(site.url, url)).text, url).toMatch(/^description: [^]*^last_updated: /m);

  // Three of the five pages that it samples must pass each check of the HTML, so at most two of the site's may fail one.
  const urls = [...(await ask(site.url, '/sitemap.xml')).text.matchAll(/<loc>http:\/\/[^/]+(.*?)<\/loc>/g)];
  const pages = await Promise.all(urls.map(async ([, url]) => ({ url, html: (await ask(site.url, url)).text })));
  expect(pages.length).toBeGreaterThan(5);
  for (const wanted of [/(<h[1-3]\b[^]*?){3}/, /<meta name="description" content="[^"]{50}/]) {
    const failing = pages.filter(({ html }) => !wanted.test(html)).map(({ url }) => url);
    expect(failing.length, `${wanted} is not in ${failing.join(', ')}`).toBeLessThan(3);
  }
});

test("jsonld.js loads an article's URL and expands it", async ({ site }) => {
  const load = jsonld.documentLoaders.node();
  const documentLoader = (url: string) =>
    url.startsWith(site.url)
      ? load(url)
      : { documentUrl: url, document: { 'https://schema.org': SCHEMA_CONTEXT }[url] };
  const [article] = await jsonld.expand(site.url + ARTICLE, { documentLoader, safe: true });
  expect(article).toMatchObject({
    '@type': ['http://schema.org/Article'],
    'http://schema.org/headline': [{ '@value': 'How negotiation works' }],
    'http://schema.org/url': [{ '@id': site.url + ARTICLE }],
    'http://schema.org/datePublished': [{ '@type': 'http://schema.org/Date', '@value': '2026-12-21' }],
  });
});
