import { expect, test } from 'vitest';
import { init } from '../testing/app.js';

const IMPORT = "import { withNegotiation } from 'next-negotiate/config';";
const REQUIRE = "const { withNegotiation } = require('next-negotiate/config');";

test.each([
  [
    'ts',
    'import type { NextConfig } from "next"; // types\n\nconst c: NextConfig = {};\nexport default c;\n',
    `import type { NextConfig } from "next"; // types\n${IMPORT}\n\nconst c: NextConfig = {};\nexport default withNegotiation(c);\n`,
  ],
  ['mts', 'export default {} satisfies C;', `${IMPORT}\n\nexport default withNegotiation({} satisfies C);`],
  ['mjs', 'export default a(b({ /* c */ }), d);', `${IMPORT}\n\nexport default withNegotiation(a(b({ /* c */ }), d));`],
  [
    'mjs',
    'export default async (phase) => ({});',
    `${IMPORT}\n\nexport default withNegotiation(async (phase) => ({}));`,
  ],
  ['mjs', 'export default function () {}', `${IMPORT}\n\nexport default withNegotiation(function () {});`],
  [
    'mjs',
    'export default async function c() {}\n',
    `${IMPORT}\n\nasync function c() {}\n\nexport default withNegotiation(c);\n`,
  ],
  [
    'mjs',
    'const c = await f();\nexport { c as default };',
    `${IMPORT}\n\nconst c = await f();\nexport default withNegotiation(c);`,
  ],
  [
    'js',
    '// @ts-check\n/** @type {C} */\nconst c = {}\nmodule.exports = c\n',
    `// @ts-check\n${REQUIRE}\n\n/** @type {C} */\nconst c = {}\nmodule.exports = withNegotiation(c)\n`,
  ],
  [
    'js',
    "'use strict';\r\nmodule.exports = () => ({});\r\n",
    `'use strict';\r\n${REQUIRE}\r\nmodule.exports = withNegotiation(() => ({}));\r\n`,
  ],
  [
    'js',
    "const a = require('a');\nmodule.exports = {};\nmodule.exports = a(module.exports);\n",
    `const a = require('a');\n${REQUIRE}\nmodule.exports = {};\nmodule.exports = withNegotiation(a(module.exports));\n`,
  ],
  [
    'js',
    'if (a) module.exports = b;\nelse module.exports = c;\n',
    `${REQUIRE}\n\nif (a) module.exports = b;\nelse module.exports = c;\n\nmodule.exports = withNegotiation(module.exports);\n`,
  ],
  ['js', '\uFEFFexport default {};', `\uFEFF${IMPORT}\n\nexport default withNegotiation({});`],
  ['mjs', "import a from 'a'; export default a;", `import a from 'a';\n${IMPORT}\n export default withNegotiation(a);`],
  [
    'mjs',
    '// withNegotiation, from next-negotiate/config\nexport default {};',
    `${IMPORT}\n\n// withNegotiation, from next-negotiate/config\nexport default withNegotiation({});`,
  ],
])('next.config.%s: %j', async (extension, before, after) => {
  const name = `next.config.${extension}`;
  const { status, files } = await init({ [name]: before });
  expect([status, files[name]]).toEqual([0, after]);
});

test.each([
  ['js', 'module.exports = {', 'does not parse'],
  ['js', '', 'exports no config'],
  ['js', Buffer.from('// \xe9\nmodule.exports = {};', 'latin1'), 'not UTF-8'],
  ['mjs', "export { default } from './shared.mjs';", 'not declared'],
  ['mjs', 'const withNegotiation = (c) => c;\nexport default {};', 'already uses the name'],
  ['cjs', 'module.exports = {};', 'Rename it'],
])('next.config.%s: %j is left, and so is the rest, which would not build', async (extension, text, reason) => {
  const { status, output, files, before } = await init({ [`next.config.${extension}`]: text });
  expect([status, files]).toEqual([1, before]);
  expect(output).toContain(reason);
  expect(output).toContain('withNegotiation(nextConfig)');
});
