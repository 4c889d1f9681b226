import { expect, test } from 'vitest';
import { makeApp } from '../testing/app.js';

test.each([
  ["import { Tab } from 'absent'; export const tab = <Tab />;", false],
  ["import { Props } from 'absent'; export let props: Props;", true],
  ["export const sample = `\nimport a from 'absent';`;", true],
  ["import 'client-only';", true],
])('a component among the content that has %s is bundled: %s', async (line, isBundled) => {
  const app = makeApp({
    'content/a.mdx': "import { Demo } from './demo';\n\n<Demo>Words.</Demo>",
    'content/demo.tsx': `${line}\nexport const Demo = () => null;`,
  });
  const { page, view } = await app.build();
  expect((await view(page('/a').view)).module !== undefined).toBe(isBundled);
  expect(app.logged.join().includes('does not resolve')).toBe(!isBundled);
});
