import { setCallback, type OnResponse } from '../../routing/report.js';

export type { ResponseEvent } from '../../routing/report.js';

/** Call this from `instrumentation.ts`. On a Node server it installs the response hook. */
export async function register({ onResponse }: { onResponse?: OnResponse } = {}): Promise<void> {
  if (onResponse !== undefined && typeof onResponse !== 'function')
    throw new TypeError('next-negotiate: onResponse must be a function, as in register({ onResponse(event) {} }).');
  // When our CLI starts the app to read its pages, those requests are not reported.
  if (onResponse && !process.env.NEGOTIATE_COMMAND) setCallback(onResponse);
  // Next replaces this value while bundling, which keeps Node's modules out of the Edge bundle.
  if (process.env.NEXT_RUNTIME === 'nodejs') {
    const { installHook } = await import('./hook/install.js');
    await installHook();
  }
}
