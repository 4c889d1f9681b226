import { expect, test } from 'vitest';
import { makeApp } from '../../build/testing/app.js';
import { mayHaveHook } from './has-hook.js';
import { describeHost } from './host.cjs';

test.each([
  [true, 'instrumentation.ts', false, {}],
  [true, 'src/instrumentation.page.js', false, { NEXT_PRIVATE_STANDALONE: 'true' }],
  [true, 'instrumentation.ts', false, { AWS_APP_ID: 'a', NEGOTIATE_HOOK: 'on' }],
  [false, 'instrumentation-client.ts', false, {}],
  [false, 'instrumentation.ts', true, {}],
  [false, 'instrumentation.ts', false, { NEGOTIATE_HOOK: 'off' }],
  [false, 'instrumentation.ts', false, { AWS_APP_ID: 'a' }],
  [false, 'instrumentation.ts', false, { NEXT_PRIVATE_STANDALONE: 'true', NEXT_PRIVATE_OUTPUT_TRACE_ROOT: '/' }],
])('%s with %s, for Vercel %s, and %j', (expected, file, isForVercel, env) => {
  expect(mayHaveHook(makeApp({ [file]: '' }).root, describeHost({ ...env, ...(isForVercel && { VERCEL: '1' }) }))).toBe(
    expected,
  );
});
