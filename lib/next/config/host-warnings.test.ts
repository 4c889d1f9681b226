import { expect, test } from 'vitest';
import { makeApp } from '../../build/testing/app.js';
import { hostWarning } from './host-warnings.js';
import { describeHost } from './host.cjs';

const [SITE, LOCAL] = ['https://site.test', 'http://localhost:3000'];
const OPEN_NEXT = { NEXT_PRIVATE_STANDALONE: 'true', NEXT_PRIVATE_OUTPUT_TRACE_ROOT: '/app' };
const WORKER = { 'package.json': '{"devDependencies":{"@opennextjs/cloudflare":"1"}}' };

test.each([
  ['a Worker with no binding', { ...WORKER, 'wrangler.jsonc': '{}' }, SITE, OPEN_NEXT, 'no WORKER_SELF_REFERENCE'],
  ['a Worker with Node middleware', { ...WORKER, 'src/proxy.ts': '' }, SITE, OPEN_NEXT, 'to src/middleware.ts'],
  ['a Lambda function with no address', {}, LOCAL, OPEN_NEXT, 'SITE_URL'],
  ["a deploy from Netlify's CLI", {}, SITE, { NETLIFY: 'true', DEPLOY_URL: 'https://0--a.test' }, 'NEGOTIATE_APP_URL'],
])('%s is warned', (_name, files, origin, env, words) => {
  expect(hostWarning(makeApp(files, {}).root, origin, describeHost(env))).toContain(words);
});

test.each([
  ['a Worker with its binding', { ...WORKER, 'wrangler.toml': 'binding = "WORKER_SELF_REFERENCE"' }, LOCAL, OPEN_NEXT],
  ["a Lambda function at the site's address", {}, SITE, OPEN_NEXT],
  ['a Lambda function that is given its address', {}, LOCAL, { ...OPEN_NEXT, NEGOTIATE_APP_URL: SITE }],
  ['a Netlify preview', {}, SITE, { NETLIFY: 'true', DEPLOY_URL: 'https://01ab--a.test' }],
  ['a Node server', {}, LOCAL, { NEXT_PRIVATE_STANDALONE: 'true' }],
])('%s is not', (_name, files, origin, env) => {
  expect(hostWarning(makeApp(files, {}).root, origin, describeHost(env))).toBeUndefined();
});
