import { withoutUnknownOrigin } from '../document/relative-urls.js';
import { UNKNOWN_ORIGIN } from '../http/urls.js';
import type { IndexContext, IndexFile } from './context.js';
import { feed } from './feed.js';
import { llms } from './llms.js';
import { llmsFull } from './llms-full.js';
import { robots } from './robots.js';
import { sitemap } from './sitemap.js';
import { markdownSitemap } from './sitemap-markdown.js';

function llmsFiles(context: IndexContext, locale: string): IndexFile[] {
  const texts = llmsFull(context, locale);
  return [...llms(context, locale, texts), ...texts.map(({ file }) => file)];
}

/** Generates the indexes that the config turns on, except those that the app serves itself. */
export function generateIndexes(context: IndexContext): IndexFile[] {
  const on = context.config.indexes;
  // Sitemaps and Atom take only absolute URLs.
  const hasOrigin = context.site.origin !== UNKNOWN_ORIGIN;
  const files = Object.keys(context.site.locales).flatMap((locale) => [
    ...(on.llms ? llmsFiles(context, locale) : []),
    ...(on.feed && hasOrigin ? feed(context, locale) : []),
  ]);
  if (on.sitemap) files.push(...(hasOrigin ? sitemap(context) : []), ...markdownSitemap(context));
  if (on.robots) files.push(robots(context));
  return files
    .filter((file) => !context.isTaken(file.path))
    .map((file) => ({ ...file, text: withoutUnknownOrigin(file.text) }));
}
