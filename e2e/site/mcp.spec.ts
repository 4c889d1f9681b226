import { ask } from '../support/http';
import { connect, openClient } from '../support/mcp';
import { attempt } from '../support/process';
import { scratch } from '../support/scratch';
import { installTool, NODE } from './support/install-tool';
import { ARTICLE, expect, test } from './support/test';

const CONFORMANCE = '@modelcontextprotocol/conformance@0.1.16';

/** The others call tools, prompts and resources that only the suite's own example server has, or need a session. */
const SCENARIOS = ['server-initialize', 'ping', 'tools-list', 'dns-rebinding-protection'];

for (const mode of ['legacy', 'auto'] as const) {
  test(`the official client uses all three tools, with ${mode} version negotiation`, async ({ site }) => {
    const options = { versionNegotiation: { mode } };
    const client = await openClient(`${site.url}/mcp`, {}, options);
    expect(client.getNegotiatedProtocolVersion()).toMatch(mode === 'auto' ? /^2026/ : /^2025/);
    expect((await client.listTools()).tools.map(({ name, annotations }) => [name, annotations?.readOnlyHint])).toEqual([
      ['search', true],
      ['get_page', true],
      ['list_pages', true],
    ]);
    const tools = await connect(`${site.url}/mcp`, {}, options);
    const [found] = (await tools('search', { query: 'akamai' })).results;
    expect(found).toMatchObject({ path: '/en/articles/caching', section: 'caches-differ', heading: 'Caches differ' });
    const section = await tools('get_page', { path: found.path, section: found.section });
    expect(section.text).toMatch(/^## Caches differ\n[^]*Akamai/);
    expect((await tools('get_page', { path: `${found.path}#${found.section}` })).text).toBe(section.text);

    const german = await tools('get_page', { path: `/en${ARTICLE}`, language: 'de-CH' });
    expect([german.text, german.language]).toEqual([(await ask(site.url, `/de${ARTICLE}.md`)).text, 'de']);
    const { pages } = await tools('list_pages', { under: '/articles', language: 'de' });
    expect(pages.map(({ path }) => path)).toEqual(
      expect.arrayContaining([`/de${ARTICLE}`, '/en/articles/compression']),
    );
    for (const { path, title } of pages) expect((await tools('get_page', { path })).text).toContain(`# ${title}`);
  });
}

test('llms.txt names the endpoint, which reads pages and nothing else', async ({ site }) => {
  expect((await ask(site.url, '/llms.txt')).text).toContain(`\`${site.url}/mcp\``);
  expect((await ask(site.url, '/mcp', { accept: 'text/event-stream' })).status).toBe(405);
  const tools = await connect(`${site.url}/mcp`);
  expect((await tools('get_page', { path: '/search?q=akamai' })).text).toContain('Caches differ');
  expect((await tools('get_page', { path: '/articles/cahcing' })).text).toMatch(/404[^]*articles\/caching/);
  for (const path of ['/api/search?q=vary', '/playground/api', '/mcp', '/llms.txt', '/icon.svg'])
    expect(await tools('get_page', { path }), path).toMatchObject({
      isError: true,
      text: expect.stringContaining('is not a page'),
    });
});

test('the conformance scenarios that apply pass', async ({ site }) => {
  test.skip(!NODE, 'The suite needs Node 22 or later: run the tests with one, or set NODE24 to its path.');
  const bin = await installTool(CONFORMANCE, 'conformance');
  for (const scenario of SCENARIOS) {
    const args = [bin, 'server', '--url', `${site.url}/mcp`, '--scenario', scenario];
    const { code, output } = await attempt(NODE!, args, { cwd: scratch('conformance') });
    expect([code, output], scenario).toEqual([0, expect.stringMatching(/Passed: ([1-9])\/\1, 0 failed/)]);
  }
});
