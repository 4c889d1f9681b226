import { expect, it } from 'vitest';
import { validateConfig } from './validate.js';

const source = { file: 'negotiate.config.ts', text: 'export default {\n  appPages: {},\n};\n' };
const validating = (appPages) => () => validateConfig({ appPages }, source);

it.each([' ', 'a[', '.a >', '> a', 'a:nope', 'a::before', 'a,,b'])(
  '%j is no selector, and the error says why',
  (selector) => {
    expect(validating({ root: selector })).toThrow(
      /negotiate\.config\.ts:2[^]*appPages\.root.* cannot be .*: \w[^]*a CSS selector/,
    );
    expect(validating({ ignore: ['.ad', selector] })).toThrow(/appPages\.ignore\[?.1/);
  },
);

it.each(['main', '#a > .b, [data-x="1 >"]', 'li:has(a[href^="/x"]):not(.y)'])('%j is a selector', (selector) => {
  expect(validating({ root: selector, ignore: [selector] })).not.toThrow();
});

it('refuses `appPages: false`, and names the setting to use', () => {
  expect(validating(false)).toThrow(/:2: appPages cannot be false: every page negotiates[^]*negotiate: false/);
  expect(validating(true)).not.toThrow();
});
