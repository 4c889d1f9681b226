import { expect, test } from 'vitest';
import { makeApp } from '../build/testing/app.js';

function page(name, kilobytes) {
  const block = (at) => `## ${name} ${at}\n\n\`\`\`\n${'茶 tea\n'.repeat(1250)}\`\`\`\n\n`;
  return [
    `content/${name}.md`,
    `# ${name}\n\n${Array.from({ length: kilobytes / 10 }, (_, at) => block(at)).join('')}`,
  ];
}

test('a large llms-full.txt also comes in parts, which lose nothing and which llms.txt names with their sizes', async () => {
  const pages = [page('about', 10), page('guides/huge', 420), page('guides/brew/a', 60), page('notes/a', 20)];
  const store = await makeApp(Object.fromEntries(pages), {}).build();
  const listed = [
    ...(await store.file('/llms.txt')).matchAll(/\(https:\/\/example\.com(\S*llms-full\S*)\): (\d+) KB/g),
  ];
  expect(listed.map(([, path]) => path)).toEqual([
    '/llms-full.txt',
    '/llms-full-1.txt',
    '/guides/llms-full.txt',
    '/guides/llms-full-1.txt',
    '/guides/brew/llms-full.txt',
    '/notes/llms-full.txt',
  ]);
  const [whole, ...parts] = await Promise.all(listed.map(([, path]) => store.file(path)));
  const sizes = [whole, ...parts].map((text) => Math.ceil(Buffer.byteLength(text) / 1000));
  expect(listed.map(([, , size]) => Number(size))).toEqual(sizes);
  expect(Math.max(...sizes.slice(1))).toBeLessThanOrEqual(400);
  const linesOf = (text) => text.match(/^(## .*|茶 tea)$/gm).sort();
  expect(linesOf(parts.join(''))).toEqual(linesOf(whole));
}, 60_000);
