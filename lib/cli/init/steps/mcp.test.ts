import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { init } from '../testing/app.js';

const SDK = '@modelcontextprotocol/server';
const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

test('a new app gets the route, the setting and the SDK, beside the rest of the wiring', async () => {
  const { status, files, output } = await init({}, '--mcp');
  expect([status, files['app/mcp/route.js']]).toEqual([0, "export { POST } from 'next-negotiate/mcp';\n"]);
  expect(files['negotiate.config.mjs']).toMatch(/\n {2}mcp: '\/mcp',\n[^]*siteUrl/);
  const { dependencies, scripts } = JSON.parse(files['package.json']);
  expect([dependencies[SDK], scripts.postbuild]).toEqual([peerDependencies[SDK], 'next-negotiate postbuild']);
  expect(output).toContain('Run `npm install`');
});

test('without the flag, nothing speaks of MCP', async () => {
  expect(JSON.stringify((await init()).files)).not.toMatch(/mcp|modelcontext/);
});

test('a wired app gains those three and nothing else', async () => {
  const { files, before } = await init((await init()).files, '--mcp');
  const changed = Object.keys(files).filter((name) => files[name] !== before[name]);
  expect(changed.sort()).toEqual(['.negotiate-init.patch', 'app/mcp/route.js', 'negotiate.config.mjs', 'package.json']);
});

test.each([
  ['pages/index.js', 'pages/api/mcp.js'],
  ['app/(docs)/mcp/page.js', 'app/api/mcp/route.js'],
  ['app/[locale]/mcp/page.js', 'app/api/mcp/route.js'],
  ['app/mcp/route.js', 'app/api/mcp/route.js'],
  ['content/mcp.md', 'app/api/mcp/route.js'],
])('with %s, the endpoint is %s', async (own, route) => {
  const { files } = await init({ [own]: '' }, '--mcp');
  expect([files[own], files[route]]).toEqual(['', expect.stringContaining('next-negotiate/mcp')]);
  expect(files['negotiate.config.mjs']).toContain("mcp: '/api/mcp'");
});

test("the app's own endpoints are left as they are", async () => {
  const { status, files, output } = await init({ 'app/mcp/route.js': '', 'app/api/mcp/route.js': '' }, '--mcp');
  expect([status, files['app/mcp/route.js'], files['app/api/mcp/route.js']]).toEqual([1, '', '']);
  expect(output).toContain('the app has its own /mcp and /api/mcp');
});
