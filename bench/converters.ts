import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { labelsFor } from '../dist/document/labels.js';
import { renderFormat } from '../dist/formats/index.js';
import { contentKey, interruptionOf, parseHtml, readDocument, type PageSheets } from '../dist/html/index.js';
import type { Addressing } from '../dist/http/site.js';
import { run } from '../e2e/support/process';
import { scratch } from '../e2e/support/scratch';

export type Convert = (html: string, url?: string, sheets?: PageSheets) => string | Promise<string>;

const PACKAGES = ['turndown@7.2.5', 'turndown-plugin-gfm@1.0.2', '@mdream/js@1.7.2', 'defuddle@0.19.13'];
export const PAGE_URL = 'https://example.com/page';

export function siteAt(origin: string): Addressing {
  return { origin, basePath: '', trailingSlash: false, defaultLocale: 'en', locales: { en: 'en' } };
}

/** All that a server does with a response whose content it has not seen, once it has the page's style sheets. */
export async function ours(
  html: string,
  url: string = PAGE_URL,
  sheets?: PageSheets,
  format: 'markdown' | 'json' | 'text' = 'markdown',
): Promise<string> {
  interruptionOf(html);
  contentKey(html);
  const { origin, pathname } = new URL(url);
  const frame = { url, path: pathname, locale: 'en', site: siteAt(origin), labels: labelsFor };
  return renderFormat(await readDocument(await parseHtml(html, sheets), frame, {}), format);
}

/** The others are installed in the scratch folder, and each is set up to leave out chrome as its docs say. */
export async function converters(): Promise<Record<string, Convert>> {
  const dir = scratch('converters');
  if (!existsSync(path.join(dir, 'package-lock.json'))) {
    mkdirSync(dir, { recursive: true });
    writeFileSync(path.join(dir, 'package.json'), '{}');
    await run('npm', ['install', '--ignore-scripts', ...PACKAGES], { cwd: dir });
  }
  const require = createRequire(path.join(dir, 'package.json'));
  const load = (name: string) => import(pathToFileURL(require.resolve(name)).href);
  const [{ htmlToMarkdown }, { withMinimalPreset }] = await Promise.all(
    ['@mdream/js', '@mdream/js/preset/minimal'].map(load),
  );
  const { Defuddle } = await import(pathToFileURL(path.join(dir, 'node_modules/defuddle/dist/node.js')).href);
  const turndown = new (require('turndown'))({ headingStyle: 'atx', codeBlockStyle: 'fenced' })
    .use(require('turndown-plugin-gfm').gfm)
    .remove(['title', 'script', 'style', 'noscript', 'nav', 'footer', 'aside', 'button']);
  return {
    'next-negotiate': ours,
    Turndown: (html) => turndown.turndown(html),
    '@mdream/js': (html, url = PAGE_URL) => htmlToMarkdown(html, withMinimalPreset({ origin: new URL(url).origin })),
    async Defuddle(html, url = PAGE_URL) {
      // With `useAsync`, it may ask other sites for a page's content.
      const { document } = require('linkedom').parseHTML(html);
      const { title, content } = await Defuddle(document, url, { markdown: true, useAsync: false });
      return `# ${title}\n\n${content}`;
    },
  };
}
