import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileRouteTable } from '../../routing/route-table.js';
import { routesOf } from './app-routes.js';
import { middlewareFiles, readMiddlewareFile } from '../middleware/file.js';

describe("an app's routes", () => {
  const split = (names) => names.split(' ').map((name) => name.split('/'));
  const files = {
    app: split(
      '(shop)/about/page.tsx blog/[slug]/page.tsx blog/feed/route.ts docs/[[...all]]/page.tsx report.json/route.ts ' +
        '_parts/page.tsx @modal/(.)photo/page.tsx sitemap.ts blog/[slug]/opengraph-image.tsx about/layout.tsx',
    ),
    pages: split('_app.tsx 404.tsx old/index.tsx old/[...rest].tsx api/ping.ts rss.xml.ts'),
    public: split('docs/logo.png notes.md logo.png'),
  };
  const routeAt = compileRouteTable(routesOf(files, ['tsx', 'ts']));

  test.each([
    ['page', '/about /blog/x /blog/x.md /docs /docs/a/b /old /old/a/b'],
    [
      'nonPage',
      '/blog/feed /report.json /sitemap.xml /blog/x/opengraph-image /blog/x/opengraph-image-1a2b3c /api/ping',
    ],
    ['nonPage', '/rss.xml /docs/logo.png /notes.md /_next/image'],
    [undefined, '/ /blog /blog/x/y /_parts /photo /404 /_app /about/layout /constructor'],
  ])('%s: %s', (kind, paths) => {
    for (const each of paths.split(' ')) expect(routeAt(each)?.kind, each).toBe(kind);
  });
});

describe("a middleware's file", () => {
  const IMPORT = "import { createMiddleware } from 'next-negotiate/middleware';\n";
  function wrapped(code) {
    const root = mkdtempSync(path.join(os.tmpdir(), 'middleware-'));
    writeFileSync(path.join(root, 'proxy.ts'), code);
    const result = readMiddlewareFile(root, middlewareFiles(root, ['ts']))?.wrapped ?? true;
    rmSync(root, { recursive: true });
    return result;
  }

  test.each([
    'export default createMiddleware();',
    'export const proxy = createMiddleware({ middleware: guard, runOnce: true }); export const config = {};',
    'const ours = createMiddleware(); export { ours as middleware };',
  ])('is ours alone: %s', (code) => expect(wrapped(IMPORT + code)).toBe(false));

  test.each([
    'export default auth(createMiddleware());',
    'const ours = createMiddleware(); export function proxy(request) { return ours(request); }',
    'let ours = createMiddleware(); ours = guard; export default ours;',
    'export default createMiddleware(); export const middleware = guard;',
    "export default createMiddleware(); export * from './guard';",
    "export { default } from './guard';",
    'export default open ? createMiddleware() : guard;',
    'export default createMiddleware(',
  ])('may hold a guard: %s', (code) => expect(wrapped(IMPORT + code)).toBe(true));
});
